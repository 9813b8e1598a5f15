; Curves made of straight threads, drawn with the ROM's PLOT and DRAW and coloured in bands.

        include "calls.inc"

ATTRIBUTES      equ 0x5800
CENTRE_X        equ 128
CENTRE_Y        equ 80
THREADS         equ 15

        org 0x8000

start:  exx                     ; DRAW uses HL', which BASIC needs back
        push hl
        exx
        xor a
        out (0xFE),a
        call colour
        ld a,2
        call SELECT_STREAM
        ld hl,caption
        call print
        ld de,0x0101
        call quarter
        ld de,0x01FF
        call quarter
        ld de,0xFF01
        call quarter
        ld de,0xFFFF
        call quarter
        call colour
done:   halt
        ld a,(0x5C08)           ; the last key pressed
        cp ' '
        jr nz,done
        exx
        pop hl
        exx
        ret

; Threads from the horizontal axis to the vertical one. D and E are 1 or -1: the way they run, up and across.
quarter:
        ld a,THREADS
thread: push af
        push de
        call spans
        push bc
        ld a,c
        bit 7,e
        jr nz,right
        neg
right:  add a,CENTRE_X
        ld c,a
        ld b,CENTRE_Y
        call 0x22E5             ; PLOT at C,B
        pop bc
        pop de
        push de
        call 0x24BA             ; DRAW by C,B
        pop de
        pop af
        dec a
        jr nz,thread
        ret

; Gives thread A's width in C and its height in B.
spans:  ld b,a
        add a,a
        add a,a
        add a,a
        ld c,a
        ld a,THREADS+1
        sub b
        ld b,a
        add a,a
        add a,a
        add a,b
        ld b,a
        ret

; Bright ink on black, changing every three rows.
colour: ld hl,ATTRIBUTES
        ld de,inks
band:   ld a,(de)
        or a
        ret z
        ld b,3*32
cell:   ld (hl),a
        inc hl
        djnz cell
        inc de
        jr band

print:  ld a,(hl)
        inc a
        ret z
        dec a
        push hl
        rst 0x10
        pop hl
        inc hl
        jr print

caption: db 22,0,2, "JUMPBLOCK on the ZX Spectrum", 13, 255
inks:   db 0x47, 0x42, 0x46, 0x44, 0x45, 0x43, 0x41, 0x47, 0
