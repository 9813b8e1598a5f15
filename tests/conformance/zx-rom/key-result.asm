; What the keyboard routine leaves in A: with no key, for a new one, and while that is held.
        include "zx.inc"
main:
        di
        set 3,(iy+1)
        res 5,(iy+1)
        call 0x02BF
        SHOW "none: %a"
wait:
        call 0x02BF
        bit 5,(iy+1)
        jr z,wait
        SHOW "new: %a"
        call 0x02BF
        SHOW "held: %a"
        ei
        ret
