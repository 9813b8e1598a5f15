; LETTERS FILE: a CP/M program that charts how often each letter occurs in a text file.

BDOS            equ 0x0005
FCB             equ 0x005C
RECORD          equ 0x0080
END_OF_TEXT     equ 0x1A
ESC             equ 0x1B
LONGEST_BAR     equ 80

        org 0x100

start:  ld de,FCB
        ld c,15                 ; open
        call BDOS
        inc a
        jr z,absent
read:   ld de,FCB
        ld c,20                 ; read the next record
        call BDOS
        or a
        jr nz,chart
        ld hl,RECORD
scan:   ld a,(hl)
        cp END_OF_TEXT
        jr z,chart
        push hl
        call tally
        pop hl
        inc l
        jr nz,scan
        jr read

absent: ld de,no_file
        call print
        ld de,0xFF00
        ld c,108                ; set the return code: failure
        call BDOS
        rst 0

chart:  ld de,heading
        call print
        ld hl,counts
        ld a,'A'
line:   push af
        call show
        ld de,bar_on
        call print
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        push hl
        call scale
        inc b
        jr bar_end
bar:    ld a,' '
        call show
bar_end: djnz bar
        ld de,bar_off
        call print
        pop hl
        pop af
        inc a
        cp 'Z'+1
        jr nz,line
        rst 0

; Counts character A if it is a letter, and keeps the highest count.
tally:  and 0xDF
        sub 'A'
        cp 26
        ret nc
        add a,a
        ld e,a
        ld d,0
        ld hl,counts
        add hl,de
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc de
        ld (hl),d
        dec hl
        ld (hl),e
        ld hl,(highest)
        sbc hl,de               ; the ADD left no carry
        ret nc
        ld (highest),de
        ret

; Gives in B the length of the bar for count DE.
scale:  ld hl,0
        ld bc,LONGEST_BAR*256
share:  add hl,de
        push de
        ld de,(highest)
        or a
        sbc hl,de
        jr nc,whole
        add hl,de
        dec c
whole:  inc c
        pop de
        djnz share
        ld b,c
        ret

; These two keep BC and HL.
show:   ld e,a
        ld a,2
        jr system
print:  ld a,9
system: push bc
        push hl
        ld c,a
        call BDOS
        pop hl
        pop bc
        ret

heading: db 13,10, "Letters in the file, counted under CP/M Plus with no boot disc", 13,10,10, "$"
no_file: db "No such file", 13,10, "$"
bar_on:  db " ", ESC,"p", "$"
bar_off: db ESC,"q", 13,10, "$"
highest: dw 1
counts:  ds 2*26
