PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
BUILD_INPUTS := pyproject.toml CMakeLists.txt $(wildcard kernel/*)
INSTALL := $(BIN)/python -m pip install --quiet --config-settings=build-dir=$(VENV)/build

SANITIZED_TESTS := tests/circuits tests/enum tests/synthesis \
	tests/analysis/test_tiles.py tests/analysis/test_verdict.py

.PHONY: demo test lint format bench sanitize clean

demo: $(VENV)/.installed
	$(BIN)/sigma3 check examples/majority8.cnf

test: lint
	$(BIN)/pytest -q

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

format: $(VENV)/.dev
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

# Bytecode is written first, as an ordinary install has it.
bench: $(VENV)/.bench
	$(BIN)/python -m compileall -q src
	$(BIN)/python benchmarks/run.py $(ARGS)

# Python itself is not built with the sanitizers, so their runtime is loaded first, and Python's
# own leaks go unreported. The tests that start other programs are left out.
sanitize: | build/sanitize/bin/python
	build/sanitize/bin/python -m pip install --quiet --editable '.[dev]' \
		--config-settings=build-dir=build/sanitize/build \
		--config-settings=cmake.define.SIGMA3_SANITIZE=ON
	LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
		ASAN_OPTIONS=detect_leaks=0 build/sanitize/bin/pytest -q --capture=sys $(SANITIZED_TESTS)

clean:
	rm -rf $(VENV) build dist .mypy_cache .pytest_cache .ruff_cache .hypothesis

%/bin/python:
	$(PYTHON) -m venv $*

$(VENV)/.installed: $(BUILD_INPUTS) | $(BIN)/python
	$(INSTALL) --editable .
	touch $@

$(VENV)/.dev: $(BUILD_INPUTS) | $(BIN)/python
	$(INSTALL) --config-settings=cmake.define.SIGMA3_STRICT=ON --editable '.[dev]'
	touch $@ $(VENV)/.installed

$(VENV)/.bench: $(BUILD_INPUTS) | $(BIN)/python
	$(INSTALL) --editable '.[bench]'
	touch $@ $(VENV)/.installed
