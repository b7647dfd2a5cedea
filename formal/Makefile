# Builds the library, or one file of it: `make Weighted/Cover.vo`. A warning is an error.
MAKEFLAGS += --jobs=2
SOURCES := $(wildcard *.v */*.v)

library: $(SOURCES:.v=.vo)

%.vo: %.v
	coqc -noglob -w +default -Q . Sigma3 $<

.depends: $(SOURCES)
	@coqdep -Q . Sigma3 $^ > $@

clean:
	rm -f *.vo* */*.vo* .*.aux */.*.aux .*.cache .depends

ifneq ($(MAKECMDGOALS),clean)
-include .depends
endif

.PHONY: library clean
