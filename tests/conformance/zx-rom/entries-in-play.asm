; Inner entries that games call once they are being played.
        include "zx.inc"
main:
        call ownfont
        STREAM 2
        ei
        halt
        ld hl,0
        ld (0x5C78),hl
        ld de,100
        ld hl,400
        call 0x03B6
        ld a,(0x5C78)
        SHOW "0x03B6: frames=%a %i"

        di
        ld hl,0x1234
        ld (0x5C78),hl
        ld bc,0x0708
        call 0x1E56
        ld hl,(0x5C76)
        ei
        SHOW "0x1E56: SEED=%H BC=%B"

        xor a
        ld de,0xFEFF
        ld bc,0x00FF
        call 0x2D34
        SHOW "0x2D34: %K %N"
        call dropall

        ld a,"S"
        ld bc,0xFF00
        ld de,0x0853
        call 0x0334
        SAY "0x0334: %a"
        ld a,"5"
        ld bc,0x1800
        ld de,0x0835
        call 0x0334
        SHOW " %a"
        SAY "0x0347:"
        ld de,0x001B
        call 0x0347
        SAY " %a"
        ld de,"Z"
        call 0x0347
        SHOW " %a"

        ld a,13
        call blank
        ld a,6
        call blank
        ld a,16
        call blank
        ld a,22
        call blank
        ld a," "
        call blank
        ld a,"!"
        call blank

        ld hl,0x5000
        ld (hl),0x01
        ld a,0xFE
        ld b,3
        call 0x22F0
        ld hl,0x5000
        ld a,0xFE
        ld b,8
        call 0x22F0
        DUMP "0x22F0: pixels",0x5000,1
        EOL

        ld de,0x09A1
        xor a
        call 0x0C0A
        ld de,0x09A1
        ld a,4
        call 0x0C0A
        ROW 0
        ROW 1
        ld bc,0x0A10
        ld hl,0x48D1
        ld a,"q"
        call 0x0B24
        ld de,(0x5C88)
        SHOW "0x0B24: BC=%B HL=%H S_POSN=%D"
        ld de,0xE000
        call 0x0B7F
        ld de,(0x5C88)
        SHOW "0x0B7F: BC=%B HL=%H S_POSN=%D"

        ld hl,0x0516            ; AT 5,
        ld (0x5C0E),hl
        ld a,9
        ld de,0x9000
        call 0x0A8A
        ld hl,(0x5C51)
        ld e,(hl)
        ld (hl),0xF4
        inc hl
        ld d,(hl)
        ld (hl),0x09
        ld bc,(0x5C88)
        SHOW "0x0A8A: output=%D S_POSN=%B"

        res 5,(iy+2)
        ld a,0x12
        call 0x10BC
        call key
        ld a,"k"
        ld de,0x10A8
        call 0x1113
        call key
        STREAM 0
        ld (iy+85),0x29
        set 3,(iy+2)
        call 0x1120
        BITS "0x1120: TV_FLAG",0x5C3C,0x28
        DUMP "ATTR_T",0x5C8F,1
        EOL

        call grown
        ld de,(0x5C84)
        ld hl,(0x5C8F)
        SAY "0x0D34: BC=%B DF_CC=%D ATTR_T=%H"
        BITS "TV_FLAG",0x5C3C,0x01
        DUMP "P_FLAG",0x5C91,1
        EOL
        call asked
        ld hl,(0x5C8F)
        SAY "0x0CC5: BC=%B ATTR_T=%H"
        BITS "TV_FLAG",0x5C3C,0x01
        DUMP "P_FLAG",0x5C91,1
        EOL
        ROW 0
        call 0x0CD2
        SHOW "0x0CD2: BC=%B"
        ROW 0
        ld hl,0x5900
        ld (hl),0xC7
        call 0x0BE4
        DUMP "0x0BE4: attribute",0x5900,1
        EOL
        ld hl,0x0102
        ld (0x5C7D),hl
        ld bc,0x2F02
        xor a
        ld (0x5C91),a
        ld (0x5000),a
        call 0x22E9
        WORD "0x22E9: COORDS",0x5C7D
        DUMP "pixels",0x5000,1
        EOL
        TRY 0x0C86
        SHOW "0x0C86: err=%E"
        ret

grown:
        ld hl,0x0A0B
        ld (0x5C88),hl
        ld hl,0x1721
        push hl
        ld hl,0x0311
        push hl
        ld hl,0x0004
        push hl
        jp 0x0D34

asked:
        ld hl,0x402A
        push hl
        ld hl,0x0100
        push hl
        jp 0x0CC5

key:
        ld b,a
        sbc a,a
        ld c,a
        ld hl,(0x5C4F)
        inc hl
        inc hl
        ld e,(hl)
        inc hl
        ld d,(hl)
        SHOW "key and carry=%B input=%D"
        ret

blank:
        ld hl,0x9000
        call 0x007D
        ld b,a
        sbc a,a
        ld c,a
        SHOW "0x007D: code and carry=%B HL=%H"
        ret
