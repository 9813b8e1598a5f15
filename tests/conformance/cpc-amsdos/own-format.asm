; AMSDOS: a parameter block for ten sectors a track, which is not to be detected.
	include "cpc.inc"
	include "amsdos.inc"

main:
	call echo
	COPY block,0xA890,25
	ld d,0
track:	ld hl,ids
	ld b,10
id:	ld (hl),d
	inc hl
	ld (hl),0
	inc hl
	ld a,0x2B
	sub b
	ld (hl),a
	inc hl
	ld (hl),2
	inc hl
	djnz id
	ld hl,ids
	ld e,0
	BIOS 0x86
	inc d
	ld a,d
	cp 3
	jr nz,track
	MAKE "a",9000
	ld de,buf
	call CAS_CATALOG
	ld hl,0x1000
	ld de,0
	ld c,0x25
	BIOS 0x84
	BYTES "the header, after the directory",0x1000,12
	OPEN_IN "a"
	ld hl,0x1000
	call CAS_IN_DIRECT
	RESULT "CAS IN DIRECT"
	call CAS_IN_CLOSE
	ret

block:	db 40,0, 3,7,0, 199,0, 63,0, 0xC0,0, 16,0, 0,0, 0x21,10,0x10,0x20,0xE5,2,4, 0,0,0xFF
ids:	ds 40
