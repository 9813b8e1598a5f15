# What the examples' Makefiles share. Each names its PROGRAM and the options to START it.

JUMPBLOCK ?= $(or $(wildcard ../../build/jumpblock),jumpblock)

.PHONY: all play test clean
.DELETE_ON_ERROR:

all: $(PROGRAM)

play: all
	$(JUMPBLOCK) play $(PROGRAM) $(START) --watch

test: all
	$(JUMPBLOCK) test . $(TEST_FLAGS)

clean:
	rm -rf build

# The names of the system calls come from Jumpblock's own table.
build/calls.inc:
	mkdir -p build
	$(JUMPBLOCK) ref --machine $(MACHINE) --format asm > $@

build/%.bin build/%.sym: %.asm build/calls.inc
	pasmo -I build $< build/$*.bin build/$*.sym
