; AMSDOS: the pieces of the driver that copy protection calls by address.
	include "cpc.inc"
	include "amsdos.inc"

main:
	ld c,7
	call KL_ROM_SELECT
	push bc
	ld de,0x0300
	ld hl,0x1234
	call read_id
	SHOW "read ID: carry=%y A=%a DE=%D HL=%H"
	BYTES "track",0xBE4F,1
	ld de,0x0400
	ld c,0xC2
	call read
	SHOW "read: carry=%y A=%a DE=%D C=%c"
	BYTES "the end of it",buf+511,2
	ld a,2
	ld (0xBE66),a
	ld a,0xFF
	ld (0xBE78),a
	ld c,0x42
	call read
	SHOW "no such sector: carry=%y A=%a HL=%H"
	pop bc
	call KL_ROM_DESELECT
	ret

SEND	MACRO value
	ld a,value
	call 0xC95C
	ENDM

read_id:
	call 0xC976
	call 0xC766
	call 0xC947
	ld bc,0xFB7E
	SEND 0x4A
	SEND e
	jp 0xC91C

read:	call 0xC976
	ld a,c
	ld (0xBE74),a
	ld hl,attempt
	jp 0xC6FF
attempt:
	SHOW "  an attempt"
	ld hl,(0xBE74)
	ld bc,0xFB7E
	SEND 0x46
	SEND e
	SEND d
	SEND 0
	SEND l
	SEND 2
	SEND l
	ld a,17
	call 0xC959
	di
	SEND 0xFF
	ld hl,buf
	call 0xC6E5
	ei
	call 0xC907
	ld a,(0xBE4D)
	add a,a
	ret c
	xor a
	ret
