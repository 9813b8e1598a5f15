; Addresses inside routines that compilers, adventure systems and loaders call.
        include "zx.inc"
main:
        call ownfont
        STREAM 2
        ld bc,0x0305
        call 0x0A9B
        SHOW "0x0A9B: pos=%P"
        ld a,"f"
        call 0x18C1
        call 0x1FF8
        SAY "0x18C1, 0x1FF8: pos=%P"
        DUMP "attribute",0x5865,1
        EOL
        call 0x0B03
        ld de,FONT+8*("p"-32)
        call 0x0B7F
        SHOW "0x0B7F: BC=%B HL=%H"
        ld bc,0x1021
        call 0x0C55
        SHOW "0x0C55: BC=%B HL=%H pos=%P"
        ld a,22
        ld de,0x0A6D
        call 0x0A7D
        call print
        db 5,1,"at",FIN
        ROW 3
        ROW 4
        ROW 5
        call 0x164D
        BITS "0x164D",FLAGS,2
        call 0x1642
        BITS "0x1642",FLAGS,2
        EOL
        ld hl,0x9000
        ld de,0x8123
        call 0x19DD
        SHOW "0x19DD: BC=%B DE=%D HL=%H"
        ld hl,3
        call 0x0E93
        SHOW "0x0E93: BC=%B"
        ld a,3
        call 0x1727
        SHOW "0x1727: BC=%B HL=%H"
        or 1
        call 0x1FC6
here:   ld de,here
        or a
        sbc hl,de
        SHOW "0x1FC6 gives its return address: %z"
        call 0x096F
        call 0x1792
        ld hl,0x300F
        call operate
        ld hl,0x3014
        call operate
        ld hl,0x30CA
        call operate
        ld hl,0x31AF
        call operate
        ld hl,0x343C
operate:
        ld (routine+1),hl
        SAY "%H:"
        ld hl,numbers
        ld de,0xE000
        ld bc,10
        call 0x33C3
        ld hl,0xE000
        ld de,0xE005
routine:
        call 0
        DUMP "first",0xE000,5
        EOL
        ret
numbers:
        db 0x83,0x70,0,0,0
        db 0,0,3,0,0
