; Text VDU: which calls bring the cursor back into its window, reading a cell whose pen is its paper, and
; the one code that clears outside the window.
	include "cpc.inc"

main:
	call test_font
	call send
	db 26,2,5,1,3,"abcd",STOP
	FW TXT_RD_CHAR
	SHOW "TXT RD CHAR past the right edge -> A=%a carry=%y"
	call where
	call send
	db 31,9,1,0,STOP
	SHOW "code 0 past the right edge"
	call where
	call send
	db 31,1,3,15,0,STOP
	FW TXT_RD_CHAR
	SHOW "TXT RD CHAR of a blank, with pen 0 on paper 0 -> A=%a carry=%y"
	call noise
	call send
	db 26,4,9,0,5,19,STOP
	SUM "code 19 on the top row of the screen"
	ret

where:	FW TXT_GET_CURSOR
	SHOW "TXT GET CURSOR -> H=%.h L=%.l"
	ret
