; A CP/M program that only computes: a CRC over a block that it keeps stirring. It stands in for zexdoc.
        org 0x100
        ld hl,2500
round:  push hl
        ld hl,block
        ld de,block + 1
        ld bc,255
        ldir
        ld ix,block
        ld hl,(crc)
        ld c,0
byte:   ld a,(ix+0)
        add a,l
        ld (ix+0),a
        call add_to_crc
        inc ix
        dec c
        jr nz,byte
        ld (crc),hl
        pop hl
        dec hl
        ld a,h
        or l
        jr nz,round
        ld de,done
        ld c,9
        jp 5

add_to_crc:
        xor h
        ld h,a
        ld de,0x1021
        ld b,8
shift:  add hl,hl
        jr nc,next
        ld a,h
        xor d
        ld h,a
        ld a,l
        xor e
        ld l,a
next:   djnz shift
        ret

done:   db "done", 13, 10, "$"
crc:    dw 0xFFFF
block:  db 1
