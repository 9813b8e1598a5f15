; Kernel: express asynchronous events on the timer lists. ! means that interrupts were off.
	include "cpc.inc"
fast	equ buf
first	equ buf+16
second	equ buf+32
TICKER	MACRO block,class,routine
	ld hl,block+6
	ld b,class
	ld de,routine
	call KL_INIT_EVENT
	ld hl,block
	ld de,1
	ld bc,0
	call KL_ADD_TICKER
	ENDM
main:
	halt
	ld hl,fast
	ld b,0xC1
	ld de,express
	call KL_NEW_FAST_TICKER
	ld a,5
	ld (fast+4),a
	PAUSE 3
	ld hl,fast
	FW KL_DEL_FAST_TICKER
	NOTES "a fast ticker with a count of 5, for 3 interrupts"
	BYTES "count",fast+4,1
	halt
	TICKER first,0x81,normal
	TICKER second,0xC1,express
	PAUSE 12
	ld hl,first
	FW KL_DEL_TICKER
	ld hl,second
	FW KL_DEL_TICKER
	NOTES "a normal ticker, then an express one"
	ret
normal:	NOTE 'n'
	jr state
express:
	NOTE 'X'
state:	ld a,i
	ret pe
	NOTE '!'
	ret
