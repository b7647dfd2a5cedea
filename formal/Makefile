# Builds the library, or one file of it: `make Weighted/Cover.vo`. A warning is an error,
# but for a deprecation: the newer names do not exist in Coq 8.16.
MAKEFLAGS += --jobs=2
SOURCES := $(wildcard *.v */*.v)

# Rocq 9 may come without Coq's commands.
ifneq ($(shell command -v coqc 2>/dev/null),)
COMPILE := coqc
DEPEND := coqdep
else
COMPILE := rocq compile
DEPEND := rocq dep
endif

library: $(SOURCES:.v=.vo)

%.vo: %.v
	$(COMPILE) -noglob -w +default,-deprecated -Q . Sigma3 $<

.depends: $(SOURCES)
	@$(DEPEND) -Q . Sigma3 $^ > $@

clean:
	rm -f *.vo* */*.vo* .*.aux */.*.aux .*.cache .depends

ifneq ($(MAKECMDGOALS),clean)
-include .depends
endif

.PHONY: library clean
