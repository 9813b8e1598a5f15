PROGRAM = roman.bas

include ../common.mk

# A BASIC program is a Unix filter too: echo 1984 | make -s filter
.PHONY: filter
filter:
	@$(JUMPBLOCK) run $(PROGRAM) --turbo
