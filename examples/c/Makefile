PROGRAM = build/primes.bin
START = --org 0x4000 --entry main --symbols build/primes.noi

include ../common.mk

build/calls.h:
	mkdir -p build
	$(JUMPBLOCK) ref --format c > $@

# --debug puts the source lines among the symbols.
build/primes.bin: primes.c build/calls.h
	sdcc -mz80 --debug --no-std-crt0 --code-loc 0x4000 --data-loc 0x8000 -Ibuild -o build/ primes.c
	objcopy -I ihex -O binary build/primes.ihx $@
