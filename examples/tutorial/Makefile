MACHINE = cpc6128
PROGRAM = build/stars.bin
START = --org 0x4000

include ../common.mk
