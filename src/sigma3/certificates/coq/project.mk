# `make` has Coq check Statement.v and all that it rests on, and prints its theorems with their
# assumptions. It was written by sigma3, and needs only Coq. `make JOBS=8` uses more cores.
JOBS ?= 2
MAKEFLAGS += --jobs=$(JOBS)
PATHS := -Q library Sigma3 -Q data Certificate
SOURCES := Statement.v $(wildcard library/*.v library/*/*.v data/*.v)

# Coq reads a long list by recursion, so it gets all the stack that the system allows.
COQC = ulimit -s "$$(ulimit -H -s)"; coqc -noglob $(PATHS)

Statement.vo: always

%.vo: %.v
	@echo coqc $<
	@$(COQC) $<

.depends: $(SOURCES)
	@coqdep $(PATHS) $^ > $@

-include .depends

.PHONY: always
