; The part of the kernel that lives in RAM, where it can switch the ROMs: the high kernel's entries, the restarts'
; routines and the interrupt handler.
; variant 464: MODEL=464
; variant 664: MODEL=664
; variant 6128: MODEL=6128
;
; Between calls B' addresses the gate array, C' is its mode and ROM state, and carry' is clear. The other alternate
; registers are scratch, and are only touched with interrupts off.

	include "layout.inc"
	PUBLIC INTERRUPT,LOW_PCHL,LOW_JUMP,FAR_PCHL,FAR_ICALL,FAR_CALL,SIDE_PCHL,SIDE_CALL,FIRM_JUMP,RAM_LAM
	PUBLIC L_ROM_ENABLE,L_ROM_DISABLE,U_ROM_ENABLE,U_ROM_DISABLE,ROM_RESTORE,ROM_SELECT,PROBE_ROM,ROM_DESELECT
	PUBLIC CURR_SELECTION,COPY_UP,COPY_DOWN

EXT_INTERRUPT equ 0x003B
TICK	equ 0x00B1		; these two are in interrupt.c
SERVE_PENDING equ 0x010A

GATE_ARRAY equ 0x7F
ROM_LATCH equ 0xDF
LOWER_OFF equ 2			; bits of C'
UPPER_OFF equ 3
ROM_BITS equ 0x0C
FIRST_STATE_SELECT equ 0xFC	; from here on, a far address gives a ROM state and not a ROM

; Takes the ROM state from bits 2 and 3 of A into C, and keeps the mode. Clears carry.
MERGE	MACRO
	xor c
	and ROM_BITS
	xor c
	ld c,a
	ENDM

; DE = the word at HL, which moves to its second byte.
FETCH	MACRO
	ld e,(hl)
	inc hl
	ld d,(hl)
	ENDM

; Sends C' to the gate array and goes back to the program's registers.
LEAVE	MACRO
	out (c),c
	exx
	ei
	ret
	ENDM

	org 0xB900
	jp U_ROM_ENABLE
	jp U_ROM_DISABLE
	jp L_ROM_ENABLE
	jp L_ROM_DISABLE
	jp ROM_RESTORE
	jp ROM_SELECT
	jp CURR_SELECTION
	jp PROBE_ROM
	jp ROM_DESELECT
	jp COPY_UP
	jp COPY_DOWN

; KL POLL SYNCHRONOUS
	ld a,(sync_queue+1)
	or a
	ret z
	push hl
	jr compare_priority

	IF MODEL != 464
; KL SCAN NEEDED
	AT 0xB92A
	ld a,1
	ld (scan_countdown),a
	ret
	ENDIF

compare_priority:
	ld hl,(sync_queue)
	inc hl
	inc hl
	inc hl			; its class
	ld a,(priority)
	cp (hl)
	pop hl
	ret

; ---- The interrupt

	AT INTERRUPT
	di			; a program's own handler may pass on to this one with interrupts on
	ex af,af'
	jr c,external
	scf			; marks the interrupt path
	exx
; The gate array has let go of the line by now; another device will interrupt again. This comes early, so that a
; program whose own handler takes nearly all the time between two interrupts does not meet the next one here.
	ei
	ex af,af'
	di
	push af
	ld b,GATE_ARRAY		; unpackers leave B' changed, and get away with it thanks to this
	push bc
	res LOWER_OFF,c
	out (c),c
	call TICK
served:	pop bc
	ex af,af'
	or a
	ex af,af'
	ld a,(pending_flags)	; bit 7: an interrupt further out is already at work on them
	dec a
	cp 0x7F
	jr nc,resume
	push bc
	res LOWER_OFF,c
	out (c),c
	exx
	call SERVE_PENDING
	exx
	pop hl
	ld a,l
	MERGE			; an event routine may have changed the mode
resume:	pop af
	jr leave_state

external:
	ex af,af'
	pop hl			; the way back into the handler, which is not taken
	push af
	push bc
	set LOWER_OFF,c
	out (c),c
	call EXT_INTERRUPT
	jr served

; ---- Low jumps. The routine finds on the stack a way back, the old BC', and the caller's return address.

	AT LOW_PCHL
	di
	push hl
	exx
	pop de
	jr low_address

	AT LOW_JUMP
	di
	exx
	pop hl
	FETCH
low_address:
	ex af,af'
	ld a,d
	res 7,d
	res 6,d
	REPT 4
	rrca
	ENDM
; Calls DE' in the ROM state of A'.
call_in_state:
	push bc
	ld hl,restore_state
enter:	push hl
	push de
take_state:
	MERGE
	ex af,af'
leave_state:
	LEAVE

restore_state:
	di
	exx
	ex af,af'
	pop hl
	ld a,l
	jr take_state

; ---- Far calls. With a ROM select, the routine finds on the stack a way back, the old IY, the old ROM and state, and
; the caller's return address. AMSDOS reaches past the first three to see which entry was called.

	AT FAR_PCHL
	di
	push hl
	ex af,af'
	ld a,c
	exx
	pop de
	jr far_select

	AT FAR_ICALL
	di
	push hl
	exx
	pop hl
	jr far_address

	AT FAR_CALL
	di
	exx
	pop hl
	FETCH
	inc hl
	push hl
	ex de,hl
far_address:
	ex af,af'
	FETCH
	inc hl
	ld a,(hl)
far_select:
	cp FIRST_STATE_SELECT
	jr c,call_in_rom
far_state:
	add a,a
	add a,a
	jr call_in_state

; Calls DE' in upper ROM A'. A background ROM gets the address of its workspace in IY.
call_in_rom:
	ld hl,selected_rom
	ld b,(hl)
	push bc
	push iy
	call latch
	IF MODEL = 464
	or a
	jr z,no_workspace
	ENDIF
	cp background_limit
	jr nc,no_workspace
	add a,a
	add a,low rom_workspaces
	ld l,a			; the table shares a page with selected_rom
	ld a,(hl)
	inc l
	ld h,(hl)
	ld l,a
	push hl
	pop iy
no_workspace:
	ld hl,restore_rom
	ld a,1 shl LOWER_OFF
	jr enter

restore_rom:
	di
	exx
	ex af,af'
	pop iy
	pop de
	ld a,d
	call latch
	ld a,e
	jr take_state

	AT SIDE_PCHL
	di
	push hl
	exx
	pop de
	jr side_address

	AT SIDE_CALL
	di
	exx
	pop hl
	FETCH
	inc hl
	push hl
side_address:
	ex af,af'
	ld a,d
	set 7,d
	set 6,d
	rlca
	rlca
	and 3
	ld hl,foreground_rom
	add a,(hl)
	jr call_in_rom

	AT FIRM_JUMP
	di
	exx
	pop hl
	FETCH
	ld hl,firm_return
	push hl
	push de
	res LOWER_OFF,c
	LEAVE
firm_return:
	di
	exx
	set LOWER_OFF,c
	LEAVE

; ---- The high kernel

SWITCH	MACRO place,operation,rom
	AT place
	di
	exx
	ld a,c
	operation rom,c
	ENDM

	SWITCH L_ROM_ENABLE,res,LOWER_OFF
	jr switched
	SWITCH L_ROM_DISABLE,set,LOWER_OFF
	jr switched
	SWITCH U_ROM_ENABLE,res,UPPER_OFF
	jr switched
	SWITCH U_ROM_DISABLE,set,UPPER_OFF
switched:
	LEAVE

	AT ROM_RESTORE
	di
	exx
	MERGE
	jr switched

	AT ROM_SELECT
	call U_ROM_ENABLE
	jr exchange_rom

	AT PROBE_ROM
	call ROM_SELECT
	ld hl,(0xC001)
	ld a,(0xC000)

	AT ROM_DESELECT
	push af
	ld a,b
	call ROM_RESTORE
	pop af
; Selects ROM C. Gives the old one in C, and A in B.
exchange_rom:
	push hl
	ld hl,selected_rom
	ld b,ROM_LATCH
	di
	out (c),c
	ld b,(hl)
	ld (hl),c
	ei
	ld c,b
	ld b,a
	pop hl
	ret

	AT CURR_SELECTION
	ld a,(selected_rom)
	ret

	AT COPY_UP
	di
	exx
	ld e,low copy_up_in_ram
	jr copy

	AT COPY_DOWN
	di
	exx
	ld e,low copy_down_in_ram
copy:	ld d,high copy_up_in_ram
	ex af,af'
	ld a,ROM_BITS
	jp call_in_state
copy_up_in_ram:
	ldir
	ret
copy_down_in_ram:
	lddr
	ret

; Selects ROM A', with the alternate registers in.
latch:	ld (selected_rom),a
	ld b,ROM_LATCH
	out (c),a
	ld b,GATE_ARRAY
	ret

	AT RAM_LAM
	di
	exx
	ld a,c
	set LOWER_OFF,a		; not OR, since the flags are kept
	set UPPER_OFF,a
	out (c),a
	exx
	ld a,(hl)
	exx
	LEAVE

; Programs tell the firmware's version by these four bytes: a - b = c - d means 1.1.
	AT 0xBAE4
	IF MODEL = 464
	db 1,0,0,0
	ELSE
	db 0,0,0,0
	ENDIF
