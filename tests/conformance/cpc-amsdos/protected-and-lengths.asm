; AMSDOS: scrambled files, and the lengths in the workspace that programs change.
	include "cpc.inc"
	include "amsdos.inc"

main:
	FILL 0x3000,300,0
	OPEN_OUT "secret"
	ld hl,0x3000
	ld de,300
	ld a,1
	call CAS_OUT_DIRECT
	call CAS_OUT_CLOSE
	ld hl,0x1000
	ld de,0
	ld c,0xC5
	BIOS 0x84
	BYTES "on the disc",0x1080,4
	OPEN_IN "secret"
	call CAS_IN_CHAR
	SHOW "read back: %a"
	BYTES "mode, buffer and pointer",0xA750,5
	BYTES "left in the buffer",0xA768,2
	BYTES "left in the file",0xA795,3
	ld hl,1
	ld (0xA795),hl
	call CAS_IN_CHAR
	RESULT "with one byte left"
	call CAS_IN_CHAR
	RESULT "and none"
	call CAS_IN_CLOSE
	FILL 0x1000,8,0x11
	OPEN_IN "secret"
	ld hl,3
	ld (0xA795),hl
	ld hl,0x1000
	call CAS_IN_DIRECT
	BYTES "CAS IN DIRECT of three",0x1000,5
	call CAS_IN_CLOSE
	BYTES "the motor after CAS IN CLOSE",0xBE5F,1
	OPEN_IN "secret"
	PAUSE 1400
	BYTES "the motor a while after a read",0xBE5F,1
	PAUSE 200
	BYTES "and after five seconds",0xBE5F,1
	ret
