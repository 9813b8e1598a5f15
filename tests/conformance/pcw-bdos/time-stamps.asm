; BDOS 100 and 102 on a directory with room for stamps: when a file is stamped, and where.
        include "cpm.inc"
        include "pcw.inc"
        include "cpm-files.inc"

xdpb    equ common+100h
sector  equ common+800h

; Sets the clock to a day and an hour.
clock   macro day, hour
        ld hl,day
        ld (now),hl
        poke now+2, hour
        sys 104, now
        endm

stamps  macro words, eleven
        file eleven
        sys 102, fcb
        say words
        show ': A=', a
        dump ' stamps', fcb+24, 8
        endm

label   macro words, flags
        file 'STAMPED    '
        poke fcb+12, flags
        try_h words, 100, fcb
        endm

main:   call make_room
        sys 13, 0
        sys 26, buf
        sys 45, 0FFh
        sys 14, 1
        clock 3000, 1
        create 'EARLY   DAT', 1
        stamps 'made before the label', 'EARLY   DAT'
        label 'label: create and update', 30h
        try 'label byte', 101, 1

        clock 3001, 2
        file 'NEW     DAT'
        sys 22, fcb
        stamps 'just made', 'NEW     DAT'
        clock 3002, 3
        open 'NEW     DAT'
        sys 16, fcb
        stamps 'opened and closed', 'NEW     DAT'
        clock 3003, 4
        open 'NEW     DAT'
        sys 21, fcb
        stamps 'written', 'NEW     DAT'
        clock 3004, 5
        open 'NEW     DAT'
        sys 21, fcb
        clock 3005, 6
        sys 21, fcb
        sys 16, fcb
        stamps 'written twice and closed', 'NEW     DAT'
        clock 3006, 7
        file 'NEW     DAT'
        new_name 'RENAMED DAT'
        sys 23, fcb
        stamps 'renamed', 'RENAMED DAT'
        clock 3007, 8
        file 'RENAMED DAT'
        seek 0, 0
        sys 99, fcb
        stamps 'truncated', 'RENAMED DAT'

        clock 3008, 9
        label 'label: access', 40h
        open 'EARLY   DAT'
        sys 21, fcb
        sys 16, fcb
        stamps 'accessed and written', 'EARLY   DAT'
        file 'EARLY   DAT'
        sys 17, fcb
        dump 'the label', buf+32, 32
        dump 'the stamps', buf+96, 32

        file 'RENAMED DAT'
        sys 19, fcb
        label 'label: no stamps', 0
        create 'LATE    DAT', 1
        stamps 'in the place of a deleted file', 'LATE    DAT'
        ret

now:    db 0,0,0,0

; Gives every fourth entry of B: to stamps, as INITDIR does.
make_room:
        ld c,1
        ld ix,xdpb
        xbios 0092h
        fill sector, 512, 0E5h
        ld hl,sector+96
        ld c,4
field:  ld (hl),21h
        ld b,31
blank:  inc hl
        ld (hl),0
        djnz blank
        ld de,97
        add hl,de
        dec c
        jr nz,field
        ld de,0100h
write:  push de
        ld bc,0101h
        ld hl,sector
        ld ix,xdpb
        xbios 0089h
        pop de
        inc e
        ld a,e
        cp 9
        jr nz,same_track
        ld de,0200h
same_track:
        ld hl,0207h
        or a
        sbc hl,de
        jr nz,write
        ret
