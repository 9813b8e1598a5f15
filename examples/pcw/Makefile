MACHINE = pcw8256
PROGRAM = build/letters.com
START = --folder . --args letters.asm

include ../common.mk

build/letters.com: build/letters.bin
	cp $< $@
