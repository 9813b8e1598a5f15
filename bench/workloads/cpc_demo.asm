; Like a CPC demo: interrupts off, a hardware scroll, and three changes of ink on nearly every line, so that no row of
; the picture is the same as in the frame before.
        org 0x4000
        di
        ld hl,0xC000
fill:   ld a,l
        xor h
        and 0x3C
        ld (hl),a
        inc hl
        ld a,h
        or l
        jr nz,fill

frame:  ld b,0xF5
flyback:
        in a,(c)
        rra
        jr nc,flyback
        inc l
        ld bc,0xBC0D            ; the screen's start
        out (c),c
        inc b
        out (c),l
        ld b,0                  ; past the flyback
        djnz $
        ld de,290
        ld bc,0x7F10
line:   ld a,e                  ; 64 microseconds
        add a,l
        and 0x1F
        or 0x40
        out (c),c               ; the border
        out (c),a
        ld h,0                  ; the paper, twice
        out (c),h
        out (c),a
        xor 7
        ds 14
        out (c),a
        ds 13
        dec de
        ld a,d
        or e
        jr nz,line
        jr frame
