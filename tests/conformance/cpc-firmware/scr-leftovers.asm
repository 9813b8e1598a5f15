; What the display calls leave in registers that are said to be corrupt, and what GRA RESET leaves alone.
	include "cpc.inc"

main:
	ld bc,0x0612
	FW SCR_SET_BORDER
	SHOW "SCR SET BORDER -> A=%a BC=%B DE=%D HL=%H"
	ld a,3
	ld bc,0x0612
	FW SCR_SET_INK
	SHOW "SCR SET INK -> A=%a BC=%B DE=%D HL=%H"
	ld hl,0xC010
	ld de,0x0309
	ld c,0xF0
	FW SCR_FLOOD_BOX
	SHOW "SCR FLOOD BOX -> C=%c DE=%D HL=%H"
	ld de,40
	ld hl,200
	FW SCR_DOT_POSITION
	SHOW "SCR DOT POSITION above the screen -> HL=%H"
	ld a,255
	ld hl,buf
	FW TXT_SET_MATRIX
	SHOW "TXT SET MATRIX -> BC=%B HL=%H"
	ld a,1
	FW SCR_ACCESS
	FW GRA_RESET
	call plot
	call plot
	ld de,8
	ld hl,8
	FW GRA_TEST_ABSOLUTE
	SHOW "plotted twice in XOR mode, after GRA RESET -> A=%a"
	ret

plot:	ld de,8
	ld hl,8
	FW GRA_PLOT_ABSOLUTE
	ret
