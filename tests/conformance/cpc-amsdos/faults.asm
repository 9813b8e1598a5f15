; AMSDOS: a missing disc, a missing sector, a changed disc and a full one.
	include "cpc.inc"
	include "amsdos.inc"

main:
	call echo
	ld hl,answers
	call answer_with
	ld a,2
	BIOS 0x89
	OPEN_IN "b:x"
	RESULT "a wrong key, Retry, Cancel"
	ld hl,buf
	ld de,0x0500
	ld c,0x43
	BIOS 0x84
	RESULT "Ignore"
	ld hl,buf
	BIOS 0x85
	RESULT "Cancel"
	SHOW "HL=%H"
	BYTES_HL "results",4

	SHOW "-- the directory changes under two open files"
	MAKE "a",5000
	OPEN_IN "a"
	OPEN_OUT "b"
	ALTER 1,2
	ld a,'x'
	call CAS_OUT_CHAR
	call CAS_OUT_CLOSE
	RESULT "CAS OUT CLOSE"
	call CAS_IN_CHAR
	RESULT "CAS IN CHAR"

	SHOW "-- no room"
	MAKE "f1",0xF000
	MAKE "f2",0xF000
	OPEN_OUT "f3"
	ld hl,0
	ld de,0xF000
	ld a,2
	call CAS_OUT_DIRECT
	RESULT "CAS OUT DIRECT"
	call CAS_OUT_ABANDON
	ld de,buf
	call CAS_CATALOG
	ret

answers: db "xrcic"
