; Saving a block pulse by pulse, in Z80 code so that the pulses are exact. A is the flag, IX the start, DE the length.

        PUBLIC SAVE_BLOCK, SAVE_WITH_LEADER, COMMON_RETURN

ULA             equ 0xFE
SPACE_ROW       equ 0x7F
COMMON_RETURN   equ 0x053F

AT      macro address
        if $ > address
        .error The code before this entry is too long
        endif
        ds address - $
        endm

        org 0x04C2
        ld hl,COMMON_RETURN
        push hl
SAVE_BLOCK:
        ld hl,8063              ; pulses of leader before a header
        or a
        jp p,SAVE_WITH_LEADER
        ld hl,3223

        AT 0x04D0
SAVE_WITH_LEADER:
        di
        ex af,af'
        ld c,2                  ; red; each pulse turns over the border and MIC
leader: ld b,160                ; 2168 T-states
        call pulse
        dec hl
        ld a,h
        or l
        cp 0                    ; for its time
        jr nz,leader
        ld b,45                 ; 667
        call pulse
        ld a,c
        xor 3                   ; blue and yellow from here on
        ld c,a
        ld b,51                 ; 735
        call pulse
        ex af,af'
        ld l,a
        ld b,55

; L is the byte, H the checksum, and B the wait that is left of a short pulse.
send:   ld a,h
        xor l
        ld h,a
        scf
        rl l                    ; the 1 that comes in marks the end
sendbit:
        sbc a,a
        and 66                  ; the difference between 855 and 1710
        push af
        add a,b
        ld b,a
        call pulse
        pop af
        add a,60
        ld b,a
        nop
        call pulse
        ld b,58
        sla l
        jr nz,sendbit

        ld a,SPACE_ROW
        in a,(ULA)
        rrca
        ret nc
        ld a,d
        and e
        inc a
        scf
        ret z                   ; DE is FFFF once the checksum has gone
        ld l,(ix+0)
        ld a,d
        or e
        jr nz,more
        ld l,h
more:   inc ix
        dec de
        ld b,48
        jr send

; Ends a pulse after 13 T-states for each of B.
pulse:  djnz pulse
        ld a,c
        xor 0x0F
        ld c,a
        out (ULA),a
        ret
