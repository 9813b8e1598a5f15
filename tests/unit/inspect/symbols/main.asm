        DEVICE ZXSPECTRUM128
SIZE    EQU $8001
count = 3
        MACRO twice
.again  djnz .again
        nop
        ENDM
        STRUCT point
x       BYTE
y       BYTE
        ENDS
        ORG $8000
start:  ld b,count
.loop   call gfx.draw
        twice
1       djnz .loop
        inc a : dec a
        IF 0
never:  nop
        ENDIF
        DUP 2
        nop
        EDUP
        ret
        INCLUDE "gfx.asm"
text:   db "Hello, world",0
here    point 1,2
        ds 10
face    ld a,(ix+1)
alone
@glob:  set 1,(ix+2)
a_label_that_is_quite_long:ld a,1
patched+1: ld a,0
placed  point = $9000
        PAGE 3
        ORG $C000
banked: ret
