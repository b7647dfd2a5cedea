PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
BUILD_INPUTS := pyproject.toml CMakeLists.txt $(wildcard kernel/*)
INSTALL := $(BIN)/python -m pip install --quiet --config-settings=build-dir=$(VENV)/build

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

clean:
	rm -rf $(VENV) build dist .mypy_cache .pytest_cache .ruff_cache .hypothesis

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: $(BUILD_INPUTS) | $(BIN)/python
	$(INSTALL) --editable .
	touch $@

$(VENV)/.dev: $(BUILD_INPUTS) | $(BIN)/python
	$(INSTALL) --config-settings=cmake.define.SIGMA3_STRICT=ON --editable '.[dev]'
	touch $@ $(VENV)/.installed
