; AMSDOS: |CPM, and what a boot sector finds.
	include "cpc.inc"
	include "amsdos.inc"

main:
	ld a,0x41
	ld e,0
	BIOS 0x83
	ld hl,ids
	ld de,0
	BIOS 0x86
	ld hl,boot
	ld de,0
	ld c,0x41
	BIOS 0x85
	BAR "CPM",0
	ret

boot:	jp booted
booted:	ld (buf),sp
	SHOW "BC=%B %m"
	BYTES "SP",buf,2
	BYTES "the jumpblock",0xBE80,63
	ld hl,buf
	ld de,0
	ld c,0x41
	call 0xBE89
	RESULT "a sector through it"
	BYTES "its first byte",buf,1
	exx
	ld bc,0x1234
	exx
	PAUSE 10
	call 0xBE9B
	dw SCR_GET_MODE
	exx
	SHOW "mode %a, and BC' is still %B"
	di
	halt

ids:	IRP sector,0x41,0x46,0x42,0x47,0x43,0x48,0x44,0x49,0x45
	db 0,0,sector,2
	ENDM
