; Cassette manager: files and a record written to a blank tape and read back, with the messages that they bring.
	include "cpc.inc"
data	equ 0x1000
copy	equ 0x2000
; Each opens the file whose name is given. Changes AF BC DE HL IX.
OPEN	MACRO entry,name
	LOCAL text,go
	jr go
text:	db name
go:	ld hl,text
	ld b,go-text
	ld de,buf
	FW entry
	ENDM
RECORD	MACRO entry,address,sync
	ld hl,address
	ld de,300
	ld a,sync
	FW entry
	SHOW "-> carry=%y zero=%z A=%a IX=%X"
	ENDM
main:
	FW JUMP_RESTORE
	ld hl,data
fill:	ld a,l
	add a,h
	ld (hl),a
	inc hl
	bit 5,h
	jr z,fill
	ld a,1
	FW CAS_NOISY
	OPEN CAS_OUT_OPEN,"Code  "
	ld hl,data
	ld de,2100
	ld bc,0x1234
	ld a,2
	FW CAS_OUT_DIRECT
	FW CAS_OUT_CLOSE
	SHOW "a binary file written -> carry=%y zero=%z"
	OPEN CAS_OUT_OPEN,"text"
	ld bc,2049
write:	ld a,c
	FW CAS_OUT_CHAR
	dec bc
	ld a,b
	or c
	jr nz,write
	FW CAS_OUT_CLOSE
	SHOW "a text file written -> carry=%y zero=%z"
	BYTES "the buffer",buf,2
	REPT 2
	SAY "CAS WRITE "
	RECORD CAS_WRITE,data,0x77
	ENDM

	OPEN CAS_IN_OPEN,"code "
	SHOW "CAS IN OPEN -> carry=%y zero=%z A=%a BC=%.B DE=%D"
	BYTES_HL "header",28
	xor a
	FW CAS_NOISY
	ld hl,copy
	FW CAS_IN_DIRECT
	SHOW "CAS IN DIRECT -> carry=%y zero=%z HL=%H"
	BYTES "across the blocks",copy+2046,4
	BYTES "at the end",copy+2098,4
	FW CAS_IN_CLOSE
	ld a,1
	FW CAS_NOISY
	OPEN CAS_IN_OPEN,"TEXT"
	SHOW "CAS IN OPEN -> carry=%y zero=%z A=%a BC=%.B DE=%D"
	xor a
	FW CAS_NOISY
	FW CAS_IN_CHAR
	FW CAS_RETURN
	ld hl,copy
	FW CAS_IN_DIRECT
	SHOW "CAS IN DIRECT after CAS IN CHAR -> carry=%y zero=%z"
	ld bc,0
read:	FW CAS_TEST_EOF
	jr nc,ended
	FW CAS_IN_CHAR
	ld e,a
	inc bc
	jr read
ended:	SHOW "%.B characters, the last %e; zero=%z"
	FW CAS_IN_CLOSE
	SAY "CAS READ "
	RECORD CAS_READ,copy,0x77
	BYTES "at its end",copy+298,2
	ld hl,copy+280
	inc (hl)
	SAY "CAS CHECK with a byte changed "
	RECORD CAS_CHECK,copy,0x77
	ld a,1
	FW CAS_NOISY
	ld l,2
row:	ld h,1
	push hl
	dec l
	FW TXT_SET_CURSOR
	ld b,24
cell:	FW TXT_RD_CHAR
	call put_char
	ld a,9
	call TXT_OUTPUT
	djnz cell
	SHOW "|"
	pop hl
	inc l
	bit 2,l
	jr z,row
	ret
