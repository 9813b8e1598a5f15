; Support for the cpc-amsdos cases. A case includes this file after cpc.inc.

; Each opens the file whose name is given. Changes AF BC DE HL IX.
OPEN	MACRO entry,name,buffer
	LOCAL text,go
	jr go
text:	db name
go:	ld hl,text
	ld b,go-text
	ld de,buffer
	call entry
	ENDM
OPEN_IN	MACRO name
	OPEN CAS_IN_OPEN,name,buf
	ENDM
OPEN_OUT MACRO name
	OPEN CAS_OUT_OPEN,name,buf2
	ENDM
; Saves memory from &4000 as a binary file.
MAKE	MACRO name,length
	OPEN_OUT name
	ld hl,0x4000
	ld de,length
	ld bc,0x1234
	ld a,2
	call CAS_OUT_DIRECT
	call CAS_OUT_CLOSE
	ENDM
; Prints a title, and the carry; without it, the zero flag and A too.
RESULT	MACRO title
	SAY title
	call show_result
	ENDM

; Changes a byte of the directory's first sector.
ALTER	MACRO offset,bits
	ld hl,0x1000
	ld de,0
	ld c,0xC1
	BIOS 0x84
	ld a,(0x1000+(offset))
	xor bits
	ld (0x1000+(offset)),a
	BIOS 0x85
	ENDM

; Calls a command whose name is a single byte. Changes nothing on the way in.
BIOS	MACRO command
	SAVE
	ld a,command
	call find_bios
	UNSAVE
	rst 0x18
	dw far
	ENDM

; Calls a bar command with the first `count` of the parameters set by STRING and NUMBER. Number 0 is the last.
BAR	MACRO name,count
	LOCAL text,go
	jr go
text:	db name
go:	ld hl,go-1
	set 7,(hl)
	ld hl,text
	call find_command
	ld a,count
	ld ix,parameters
	rst 0x18
	dw far
	ENDM
NUMBER	MACRO place,value
	ld hl,value
	ld (parameters+2*place),hl
	ENDM
STRING	MACRO place,string
	LOCAL text,descriptor,go
	jr go
text:	db string
descriptor: db descriptor-text
	dw text
go:	NUMBER place,descriptor
	ENDM

show_result:
	jr c,_good
	SHOW " -> carry=0 zero=%z A=%a"
	ret
_good:	SHOW " -> carry=1"
	ret
find_bios:
	ld hl,_command
	ld (hl),a
find_command:
	call KL_FIND_COMMAND
	ld (far),hl
	ld a,c
	ld (far+2),a
	ret
_command:	db 0
far:	ds 3
parameters: ds 6

; Copies what is sent to the screen into the report.
echo:	COPY IND_TXT_OUT_ACTION,_shown,3
	PATCH IND_TXT_OUT_ACTION,_copied
	ret
_copied: cp 10
	call z,put_char
	cp 32
	call nc,put_char
_shown:	ds 3

; Has KM WAIT CHAR give the characters at HL, one after another.
answer_with:
	ld (_answers),hl
	PATCH KM_WAIT_CHAR,_answer
	ret
_answer: push hl
	ld hl,(_answers)
	ld a,(hl)
	inc hl
	ld (_answers),hl
	pop hl
	scf
	ret
_answers: dw 0
