MACHINE = cpc6128
PROGRAM = build/demo.bin
START = --org 0x4000

include ../common.mk
