MACHINE = zx48
PROGRAM = build/threads.bin
START = --machine $(MACHINE) --org 0x8000

include ../common.mk
