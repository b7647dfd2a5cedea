# Builds the library, or one file of it: `make Weighted/Cover.vo`.
MAKEFLAGS += --jobs=2
SOURCES := $(wildcard *.v */*.v)

library: $(SOURCES:.v=.vo)

%.vo: %.v
	coqc -noglob -w +default -Q . Sigma3 $<

.depends: $(SOURCES)
	@coqdep -Q . Sigma3 $^ > $@

-include .depends

.PHONY: library
