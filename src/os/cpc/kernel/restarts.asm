; The start of the lower ROM. Its first 64 bytes are copied to the RAM under it.
; variant 464: MODEL=464
; variant 664: MODEL=664
; variant 6128: MODEL=6128

	include "layout.inc"

	IF MODEL = 664
POWER_ON equ 0x057B
	ELSE
	PLACE POWER_ON,0x0580,0x0591
	ENDIF

	org 0
	ld bc,0x7F89		; not DI: programs take that here for a Multiface
	out (c),c		; mode 1, with the lower ROM alone
	jp POWER_ON

	AT 0x08
	jp LOW_JUMP
	jp LOW_PCHL
	push bc
	ret			; demos call this as a known RET

	AT 0x10
	jp SIDE_CALL
	jp SIDE_PCHL
	push de
	ret

	AT 0x18
	jp FAR_CALL
	jp FAR_PCHL
	jp (hl)

	AT 0x20
	jp RAM_LAM
	jp FAR_ICALL

	AT 0x28
	jp FIRM_JUMP

	AT 0x30
	rst 0			; for the user to replace. In the ROM, a routine here passes on to RAM

	AT 0x38
	jp INTERRUPT
	ret			; for the user's handler of external interrupts

; In the ROM alone: calls the foreground program.
	AT 0x40
	rst 0x18
	dw foreground
	rst 0
