; Sound manager: envelopes that end in a hardware section, empty envelopes, and sounds with no tone.
	include "cpc.inc"
; Queues a sound on channel A. Changes AF BC DE HL IX.
SOUND	MACRO volume_envelope,tone_envelope,period,noise_period,duration
	LOCAL block,go
	jr go
block:	db 0x81,volume_envelope,tone_envelope
	dw period
	db noise_period,5
	dw duration
go:	ld hl,block
	FW SOUND_QUEUE
	ENDM
ENVELOPE MACRO entry,number,sections
	ld a,number
	ld hl,sections
	FW entry
	ENDM
main:
	ENVELOPE SOUND_AMPL_ENVELOPE,1,hardware_last
	ENVELOPE SOUND_AMPL_ENVELOPE,2,hardware_between
	ENVELOPE SOUND_AMPL_ENVELOPE,3,empty
	ENVELOPE SOUND_TONE_ENVELOPE,1,rising
	SOUND 1,0,100,0,-3
	TRACE "a hardware section last, played three times",8,60
	PAUSE 700
	SAY "2.5 s on:"
	call chip
	PAUSE 90
	SAY "2.8 s on:"
	call chip
	SOUND 2,0,100,0,0
	TRACE "steps after a hardware section count from 0",8,60
	SOUND 3,0,100,0,0
	PAUSE 590
	SAY "an empty envelope, 1.97 s on:"
	call chip
	PAUSE 20
	SAY "2.03 s on:"
	call chip
	SOUND 0,0,0,4,50
	SAY "period 0:"
	call chip
	SOUND 0,1,0,0,50
	SAY "period 0 with a tone envelope:"
	call chip
	FW SOUND_RESET
	ret
chip:	xor a
	call read_psg_pair
	SAY " period %.D"
	ld a,7
	call read_psg
	SAY " mixer %a"
	ld a,8
	call read_psg
	SHOW " volume %.a"
	ret
hardware_last:
	db 2, 1,1,4, 0x80+10,1,1
hardware_between:
	db 3, 1,1,4, 0x80+12,1,1, 2,3,2
rising:	db 1, 1,9,50
empty:	ds 16
