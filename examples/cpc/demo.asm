; A block that jumps along under a title, drawn with nothing but firmware calls.
; It hops by itself; any key makes it leap, and ESC ends the program.

        include "calls.inc"

BLOCK_WIDTH     equ 6           ; bytes, which are two pixels each in mode 0
BLOCK_HEIGHT    equ 20
GROUND          equ 40          ; the line that the block stands on, from the bottom
HOP             equ 7           ; lines a frame, on leaving the ground
LEAP            equ 11
ESCAPE          equ 0xFC

        org 0x4000

start:  xor a
        call SCR_SET_MODE
        call set_inks
        call draw_title
        call draw_ground
        ld hl,caption
        call print
frame:  call MC_WAIT_FLYBACK
        xor a
        call draw_block
        call move
        ld a,1
        call draw_block
        halt                    ; the flyback is over after two interrupts
        halt
        call KM_READ_CHAR
        jr nc,frame
        cp ESCAPE
        jr z,leave
        ld a,LEAP
        ld (spring),a
        jr frame
leave:  call SCR_RESET
        ld a,1
        jp SCR_SET_MODE

; Moves the block on by one frame.
move:   ld hl,direction
        ld a,(column)
        add a,(hl)
        ld (column),a
        jr z,turn
        cp 80-BLOCK_WIDTH
        jr nz,fall
turn:   xor a
        sub (hl)
        ld (hl),a
fall:   ld hl,speed
        ld a,(height)
        add a,(hl)
        ld (height),a
        dec (hl)
        or a
        ret nz
        ld a,(spring)
        ld (hl),a
        ld a,HOP
        ld (spring),a
        ld hl,bounce
        jp SOUND_QUEUE

; Draws the block in pen A.
draw_block:
        ld c,a
        ld a,(height)
        add a,GROUND+BLOCK_HEIGHT
        ld l,a
        ld a,(column)
        ld h,a
        ld de,BLOCK_WIDTH*256+BLOCK_HEIGHT
        ; falls into box

; Fills D bytes by E lines in pen C, from byte column H and down from line L.
box:    push de
        ld a,c
        call SCR_INK_ENCODE
        push af
        ld e,h
        ld d,0
        sla e
        ld h,d
        call SCR_DOT_POSITION
        pop af
        ld c,a
        pop de
        jp SCR_FLOOD_BOX

draw_ground:
        ld hl,GROUND
        ld de,80*256+4
        ld c,10
        call box
        ld hl,GROUND-4
        ld de,80*256+6
        ld c,11
        jr box

; Each pixel of the font becomes a box, and each of its rows has its own pen.
draw_title:
        ld hl,title
        ld b,4
letter: ld a,(hl)
        or a
        ret z
        push hl
        push bc
        call fetch_matrix
        pop bc
        ld ix,matrix
        ld h,b
        ld l,190
        ld c,2
row:    ld a,(ix+0)
        push hl
pixel:  add a,a
        push af
        push bc
        push hl
        ld de,1*256+7
        call c,box
        pop hl
        pop bc
        pop af
        inc h
        or a
        jr nz,pixel
        pop hl
        ld a,l
        sub 7
        ld l,a
        inc ix
        inc c
        ld a,c
        cp 10
        jr nz,row
        ld a,b
        add a,8
        ld b,a
        pop hl
        inc hl
        jr letter

; Copies the shape of character A, which lies in the lower ROM.
fetch_matrix:
        call TXT_GET_MATRIX
        call KL_L_ROM_ENABLE
        ld de,matrix
        ld bc,8
        ldir
        jp KL_ROM_RESTORE

set_inks:
        ld bc,0
        call SCR_SET_BORDER
        ld hl,inks
        xor a
ink:    ld b,(hl)
        ld c,b
        push af
        push hl
        call SCR_SET_INK
        pop hl
        pop af
        inc hl
        inc a
        cp inks_end-inks
        jr nz,ink
        ret

; Prints the text at HL, up to a zero.
print:  ld a,(hl)
        or a
        ret z
        call TXT_OUTPUT
        inc hl
        jr print

title:  db "JUMPBLOCK",0
caption: db 15,12, 31,4,10, "No original ROM",13,10, 15,13, 31,2,24, "Any key to leap up",13,10,0
inks:   db 0, 26, 25, 24, 15, 6, 7, 8, 5, 2, 18, 9, 20, 13
inks_end:
bounce: db 0x82, 0, 0           ; channel B at once, with no envelopes
        dw 478                  ; the C below middle C
        db 0, 6
        dw 4

column:    db 10
direction: db 1
height:    db 0
speed:     db HOP
spring:    db HOP
matrix:    ds 8
