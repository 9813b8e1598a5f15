; Like a Spectrum game: the system's interrupts, software sprites in contended memory, the keyboard, and a beep.
COUNT   equ 12
WIDTH   equ 2
HEIGHT  equ 16
RIGHT   equ 32 - WIDTH
BOTTOM  equ 192 - HEIGHT

        org 0x8000
        call place_sprites
frame:  halt
        call move_sprites
        ld a,0xFB
        in a,(0xFE)
        ld a,5
        ld c,12
beep:   xor 0x10
        out (0xFE),a
        ld b,60
        djnz $
        dec c
        jr nz,beep
        jr frame

screen_address:
        ld a,e
        and 7
        or 0x40
        ld h,a
        ld a,e
        rra
        rra
        rra
        and 0x18
        or h
        ld h,a
        ld a,e
        rla
        rla
        and 0xE0
        or d
        ld l,a
        ret

line_down:
        inc h
        ld a,h
        and 7
        ret nz
        ld a,l
        add a,32
        ld l,a
        ret c
        ld a,h
        sub 8
        ld h,a
        ret

        include "sprites.inc"
