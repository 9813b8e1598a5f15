        MODULE gfx
draw:   ld a,1
.next:  dec a
        jr nz,.next
        ret
        ENDMODULE
