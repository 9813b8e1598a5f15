; Like a CPC game: the firmware's interrupts, software sprites in mode 0, the joystick, and three channels of sound.
COUNT   equ 12
WIDTH   equ 4
HEIGHT  equ 16
RIGHT   equ 80 - WIDTH
BOTTOM  equ 200 - HEIGHT

        org 0x4000
        xor a
        call 0xBC0E             ; SCR SET MODE
        call place_sprites
frame:  call 0xBD19             ; MC WAIT FLYBACK
        call move_sprites
        call 0xBB24             ; KM GET JOYSTICK
        ld hl,pitch
        inc (hl)
        ld hl,note
        ld a,(hl)               ; channels A, B and C in turn
        add a,a
        and 7
        jr nz,play
        inc a
play:   ld (hl),a
        call 0xBCAA             ; SOUND QUEUE
        jr frame

note:   db 1, 0, 0
pitch:  db 0, 1, 0, 12, 10, 0

screen_address:
        ld l,e
        ld e,d
        ld d,0
        ld h,d
        ld a,l
        srl l
        srl l
        srl l
        ld b,h
        ld c,l
        add hl,hl
        add hl,hl
        add hl,bc
        rept 4
        add hl,hl
        endm
        add hl,de
        and 7
        rlca
        rlca
        rlca
        or 0xC0
        or h
        ld h,a
        ret

line_down:
        ld a,h
        add a,8
        ld h,a
        ret nc
        push bc
        ld bc,0xC050
        add hl,bc
        pop bc
        ret

        include "sprites.inc"
