; AMSDOS: which names are good.
	include "cpc.inc"
	include "amsdos.inc"

TRY	MACRO name
	OPEN_OUT name
	RESULT name
	call user_and_name
	call CAS_OUT_ABANDON
	ENDM

main:
	ld a,0xC9
	ld (TXT_OUTPUT),a
	TRY "a b"
	TRY " a"
	TRY "a."
	TRY ".a"
	TRY "a.b c"
	TRY "a.b.c"
	TRY "1a:x"
	TRY "a1:x"
	TRY "15 a:x"
	TRY "15:x"
	TRY "05:x"
	TRY ":x"
	TRY "a:"
	TRY "12345678 .123  "
	TRY "!x#"
	TRY "a_b"
	TRY "a:a:x"
	TRY "p:x"
	ret

user_and_name:
	ret nc
	BYTES_HL "  user and name",12
	ret
