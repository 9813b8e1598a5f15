; Where the resident kernel's routines begin, and the variables that they use. MODEL is 464, 664 or 6128.
; The addresses are the original's: programs patch the interrupt handler in place, and a snapshot from another emulator
; brings its own resident kernel, which the restarts in our ROM must still enter.

PLACE	MACRO name,on_firmware_10,on_firmware_11
	IF MODEL = 464
name	equ on_firmware_10
	ELSE
name	equ on_firmware_11
	ENDIF
	ENDM

	PLACE INTERRUPT,	0xB939,0xB941
	PLACE LOW_PCHL,		0xB97C,0xB984
	PLACE LOW_JUMP,		0xB982,0xB98A
	PLACE FAR_PCHL,		0xB9B1,0xB9B9
	PLACE FAR_ICALL,	0xB9B9,0xB9C1
	PLACE FAR_CALL,		0xB9BF,0xB9C7
	PLACE SIDE_PCHL,	0xBA10,0xBA17
	PLACE SIDE_CALL,	0xBA16,0xBA1D
	PLACE FIRM_JUMP,	0xBA2E,0xBA35
	PLACE L_ROM_ENABLE,	0xBA4A,0xBA51
	PLACE L_ROM_DISABLE,	0xBA54,0xBA58
	PLACE U_ROM_ENABLE,	0xBA5E,0xBA5F
	PLACE U_ROM_DISABLE,	0xBA68,0xBA66
	PLACE ROM_RESTORE,	0xBA72,0xBA70
	PLACE ROM_SELECT,	0xBA7E,0xBA79
	PLACE PROBE_ROM,	0xBA83,0xBA7E
	PLACE ROM_DESELECT,	0xBA8C,0xBA87
	PLACE CURR_SELECTION,	0xBAA2,0xBA9D
	PLACE COPY_UP,		0xBAA6,0xBAA1
	PLACE COPY_DOWN,	0xBAAC,0xBAA7
	PLACE RAM_LAM,		0xBACB,0xBAC6

; These match workspace.h.
	PLACE pending_flags,	0xB104,0xB831
	PLACE scan_countdown,	0xB192,0xB8BF
	PLACE sync_queue,	0xB193,0xB8C0
	PLACE priority,		0xB195,0xB8C2
	PLACE background_limit,	8,16
	IF MODEL = 6128
selected_rom equ 0xB8D6
	ELSE
	PLACE selected_rom,	0xB1A8,0xB8D5
	ENDIF
foreground equ selected_rom+1
foreground_rom equ foreground+2
	PLACE rom_workspaces,	selected_rom+2,selected_rom+4

; Pads up to a fixed address.
AT	MACRO address
	IF $ > address
	.ERROR the code before this place is too long
	ENDIF
	ds 0+(address)-$
	ENDM
