; The heart of both games: COUNT sprites of WIDTH bytes by HEIGHT lines bounce about, drawn with XOR.
; The includer gives those, RIGHT and BOTTOM, and screen_address (D = x, E = y -> HL) and line_down (HL).

place_sprites:
        ld ix,sprites
        ld b,COUNT
        ld de,0x0105
place:  ld (ix+0),d
        ld (ix+1),1
        ld (ix+2),e
        ld (ix+3),1
        inc d
        inc d
        ld a,e
        add a,13
        ld e,a
        call draw
        call next_sprite
        djnz place
        ret

move_sprites:
        ld ix,sprites
        ld b,COUNT
move:   call draw
        push ix
        pop hl
        ld c,RIGHT
        call bounce
        ld c,BOTTOM
        call bounce
        call draw
        call next_sprite
        djnz move
        ret

next_sprite:
        rept 4
        inc ix
        endm
        ret

; HL points at a position and its speed, and steps past them; C is the limit.
bounce: ld a,(hl)
        inc hl
        add a,(hl)
        cp c
        jr nc,turn
        dec hl
        ld (hl),a
        inc hl
        inc hl
        ret
turn:   xor a
        sub (hl)
        ld (hl),a
        inc hl
        ret

draw:   push bc
        push de
        ld d,(ix+0)
        ld e,(ix+2)
        call screen_address
        ld de,shape
        ld b,HEIGHT
row:    push hl
        rept WIDTH
        ld a,(de)
        xor (hl)
        ld (hl),a
        inc de
        inc hl
        endm
        pop hl
        call line_down
        djnz row
        pop de
        pop bc
        ret

shape:  rept WIDTH * HEIGHT, n
        db low (n * 37 + 90)
        endm
sprites:
        ds 4 * COUNT
