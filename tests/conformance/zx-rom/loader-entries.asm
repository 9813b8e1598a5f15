; Ways into the middle of the loader, and all the flags that it leaves. zx-blocks.tap has eight blocks without headers.
        include "zx.inc"
LOAD    macro length,entry,value
        ld ix,0xE000
        ld de,length
        ld a,255
        or a
        scf
        ex af,af'
        di
        ld a,value
        ld c,2
        call entry
        ei
        SAY "%i"
        call state
        endm
main:
        LOAD 8,0x055C,0x08
        LOAD 8,through_hl,0
        LOAD 8,0x0563,0xBF
        ld ix,0xE000
        ld de,1
        ld a,0x55
        scf
        call 0x0556             ; passes over a block
        LOAD 6,0x0569,0x02
        LOAD 3,0x056A,0x02      ; the block is longer
        ld a,1
        ld (0x5C74),a
        ld hl,0xE000
        ld de,8
        call 0x07F4
        jp state
through_hl:
        pop hl
        jp 0x0561
state:
        push af
        pop bc
        SAY " AF=%B DE=%D IX=%X"
        DUMP "data",0xE000,8
        EOL
        ret
