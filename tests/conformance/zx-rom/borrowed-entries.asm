; What commercial loaders and games borrow from the middle of the ROM, and what they expect of the registers.
        include "zx.inc"
main:
        call ownfont
        STREAM 2
        call 0x0555
        call 0x1600
        ld hl,jumped
        jp 0x1715
jumped:
        ld bc,0x003F
        ld a,"o"
        call 0x1E7D
        EOL
        ld de,0x1234
        call count
        ld de,0x127F
        call count
        ld hl,0x4840
        ld bc,0x0200
        call 0x0E88
        SHOW "0x0E88: BC=%B DE=%D HL=%H"
        ld bc,0x1421
        ld hl,0x4080
        ld a,"q"
        call 0x0B24
        SHOW "0x0B24: BC=%B HL=%H"
        ld bc,0x141F
        call 0x0DD9
        ld de,letters
        ld bc,2
        ld a,b
        call 0x203D
        ROW 4
        ld hl,0xE000
        ld b,0x86
        call 0x0B3B
        SAY "0x0B3B: HL=%H"
        DUMP "lines",0xE000,8
        EOL
        ld bc,0x0102
        ld de,0x0304
        ld hl,0x0506
        call handler
        SHOW "0x004A: BC=%B DE=%D HL=%H %i"
        ld ix,0x03D1
        ld hl,0x0102
        ld de,3
        ld bc,0
        ld a,0x28
        di
        call 0x03CA
        SHOW "0x03CA: DE=%D %i"
        call literals
        ld bc,0x0307
        call 0x200A
        ld bc,(0x5C88)
        SHOW "0x200A: S_POSN=%B"
        ld a,"u"
        call 0x35D0
        push hl
        call 0x2BF1
        pop hl
        or a
        sbc hl,de
        ld a,(de)
        SHOW "0x35D0: %a BC=%B HL-start=%H"
        ld de,0x1600
        call operands_of
        ld de,0x1601
        call operands_of
        ld de,0x0000
        call operands_of
        ld de,0xC850
        call operands_of

; POKE 57344.25,7, run from its keyword.
        ld hl,(0x5C5D)
        push hl
        ld hl,operands
        ld (0x5C5D),hl
        ld a,0xF4
        ld bc,0x00F4
        call 0x1B44
        pop hl
        ld (0x5C5D),hl
        ld hl,(0x5C65)
        or a
        sbc hl,de
        SAY "0x1B44: BC=%B STKEND-DE=%H"
        exx
        SAY " BC'=%B DE'=%D"
        exx
        DUMP "poked",0xE000,1
        EOL
        ret
letters:
        db "rs"
operands:
        db "1",14,0x90,0x60,0x00,0x40,0x00,",7",14,0,0,7,0,0,13

; DE is what to give in AF.
operands_of:
        ld hl,(0x5C5D)
        push hl
        ld hl,0x9000
        ld (0x5C5D),hl
        push de
        pop af
        call 0x0085
        sbc a,a
        ld bc,(0x5C5D)
        SHOW "0x0085: carry=%a HL=%H CH_ADD=%B"
        pop hl
        ld (0x5C5D),hl
        ret

handler:
        di
        push af
        push hl
        push bc
        push de
        jp 0x004A

count:
        di
        exx
        xor a
        ld r,a
        call 0x3008
        push af
        ld a,r
        exx
        pop bc
        res 3,c
        res 5,c
        ei
        SHOW "0x3008: R=%a F=%c DE'=%D"
        ret

; (7 * 3) - 7, with each literal's routine taken from the table.
literals:
        call stacknum
        db 0,0,7,0,0
        call stacknum
        db 0,0,3,0,0
        call 0x35BF
        ld c,0x01
        call binary
        ld a,2
        ld c,0x40
        call unary
        ld c,0x04
        call binary
        ld a,2
        ld c,0x41
        call unary
        ld c,0x03
        call binary
        ld (0x5C65),de
        SHOW "literals: %K %N"
        jp dropall
binary:
        ld (0x5C65),de
        ld d,h
        ld e,l
        push bc
        ld bc,-5
        add hl,bc
        pop bc
        jr lookup
unary:
        ld (0x5C65),de
lookup:
        push hl
        ld hl,0x32D7
        ld b,0
        add hl,bc
        add hl,bc
        ld c,(hl)
        inc hl
        ld b,(hl)
        pop hl
        push bc
        ret
