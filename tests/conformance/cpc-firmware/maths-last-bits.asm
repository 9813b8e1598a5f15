; Maths pack: every bit of its functions, and the arguments that are too small for their approximations.
	include "cpc.inc"

x	equ buf
y	equ buf+8

; Applies an entry to each of the arguments.
EACH	MACRO entry,title
	LOCAL next
	SHOW title
	ld de,arguments
	ld b,(arguments_end-arguments)/5
next:	push bc
	push de
	ld hl,x
	MATHS REAL_MOVE
	ld de,y
	MATHS entry
	call result
	pop hl
	ld de,5
	add hl,de
	ex de,hl
	pop bc
	djnz next
	ENDM

main:
	EACH REAL_SQR,"SQR"
	EACH REAL_LOG,"LOG"
	EACH REAL_LOG10,"LOG10"
	EACH REAL_EXP,"EXP"
	COPY r_23,y,5
	EACH REAL_POWER,"to the power 23"
	COPY r_m39,y,5
	EACH REAL_POWER,"to the power -39"
	ld hl,x
	ld a,0
	ld c,0x8F
	COPY arguments+10,x,4
	MATHS REAL_FROM_BINARY_256
	SHOW "FROM BINARY 256, with C=&8F -> %r"
	call angles
	SHOW "-- degrees"
	ld a,1
	MATHS REAL_ANGLE_MODE
angles:	EACH REAL_SIN,"SIN"
	EACH REAL_COS,"COS"
	EACH REAL_TAN,"TAN"
	EACH REAL_ATN,"ATN"
	ret

result:	ld hl,x
	jr nc,failed
	SHOW "  %r"
	ret
failed:	SHOW "  fails: zero=%z sign=%s"
	ret

r_23:	db 0x00,0x00,0x00,0x38,0x85
r_m39:	db 0x00,0x00,0x00,0x9C,0x86
arguments:
	db 0x00,0x00,0x00,0x00,0x00	; 0
	db 0x47,0xAC,0xC5,0x27,0x70	; 0.00001
	db 0x33,0x33,0x33,0x33,0x80	; 0.7
	db 0xA2,0xDA,0x0F,0x49,0x81	; pi / 2
	db 0x00,0x00,0x00,0xA0,0x82	; -2.5
	db 0xA2,0xDA,0x0F,0x49,0x82	; pi
	db 0x00,0x00,0x00,0x44,0x86	; 49
	db 0x00,0x00,0x00,0x34,0x87	; 90
	db 0x00,0x00,0x24,0x74,0x94	; 1000000
arguments_end:
