; Key manager: when a held key repeats, and when KM TEST BREAK is called. Times are in scans from the first key.
	include "cpc.inc"
main:
	ld hl,0x0A03
	FW KM_SET_DELAY
	PATCH IND_KM_TEST_BREAK,hook
	FW KM_WAIT_KEY
	SAY "delay 10, period 3: %a at 0"
	ld de,0
scan:	PAUSE 6
	inc de
	call KM_READ_KEY
	jr nc,none
	SAY ", %a at %.D"
none:	ld a,e
	cp 21
	jr c,scan
	call newline
	NOTES "calls of KM TEST BREAK"
	PAUSE 90
	SAY "not read for 15 scans:"
more:	call KM_READ_KEY
	jr nc,drained
	SAY " %a"
	jr more
drained:
	call newline
wait:	FW KM_WAIT_KEY
	cp 13
	jr nz,wait
	PAUSE 240
	FW KM_READ_KEY
	SHOW "ENTER repeats: %y"
	FW KM_INITIALISE
	ret
hook:	NOTE 't'
	ret
