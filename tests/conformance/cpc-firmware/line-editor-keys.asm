; The line editor: moving in a line, overwriting, line numbers and the copy cursor. The keys come from an expansion.
	include "cpc.inc"

k_copy	equ 0xE0
k_up	equ 0xF0
k_down	equ 0xF1
k_left	equ 0xF2
k_copy_up equ 0xF4
k_copy_right equ 0xF7
k_start	equ 0xF8
k_end	equ 0xF9
k_row_start equ 0xFA
k_overwrite equ 0xE1

main:
	call test_font
	ld b,0x80
	ld c,keys_end-keys
	ld hl,keys
	FW KM_SET_EXPAND
	ld a,69
	ld b,0x80
	FW KM_SET_TRANSLATE
	call send
	db 26,0,7,0,11,"abcdef",13,10,STOP
	ld b,4
empty:	FILL buf,32,0
	call edit
	djnz empty
	COPY numbered,buf,7
	call edit
	COPY numbered,buf,7
	call edit
	CELLS "screen",0,0,8,10
	ret

edit:	ld hl,buf
	MATHS TEXT_INPUT
	SAY "["
char:	ld a,(hl)
	inc hl
	or a
	call nz,put_char
	jr nz,char
	SHOW "]"
	call send
	db 13,10,STOP
	ret

numbered:
	db "10 end",0
keys:	db k_copy_up,k_copy,k_copy_right,k_copy,"x",k_copy,13
	db k_up,k_copy,"y",k_copy,k_copy,13
	db "p",k_copy,"q",k_left,k_left,k_left,"r",13
	db "0123456789",k_up,"u",k_down,k_end,k_row_start,"v",k_start,"w",13
	db "n",13
	db k_start,k_overwrite,"99",13
keys_end:
