; Should print a row of five stars. docs/tutorial.md finds out why it does not.

        include "calls.inc"

        org 0x4000

start:  ld b,5
stars:  ld a,'*'
        call TXT_WR_CHAR
        djnz stars
        ret
