; Key manager: bit 7 of an expansion token makes no difference, and what a call leaves when there is no key.
	include "cpc.inc"
main:
	ld b,5
	ld c,2
	ld hl,text
	FW KM_SET_EXPAND
	SHOW "KM SET EXPAND B=5 -> carry=%y"
	ld a,0x85
	ld l,1
	FW KM_GET_EXPAND
	SHOW "KM GET EXPAND A=&85 L=1 -> A=%a carry=%y"
	ld a,5
	ld l,0
	FW KM_GET_EXPAND
	SHOW "KM GET EXPAND A=5 L=0 -> A=%a carry=%y"
	ld b,32
	ld c,2
	ld hl,text
	FW KM_SET_EXPAND
	SHOW "KM SET EXPAND B=32 -> carry=%y"
	ld a,0x55
	FW KM_READ_CHAR
	SHOW "KM READ CHAR -> A=%a carry=%y zero=%z"
	ld a,0x55
	FW KM_READ_KEY
	SHOW "KM READ KEY -> A=%a carry=%y zero=%z"
	FW KM_RESET
	ret
text:	db "xy"
