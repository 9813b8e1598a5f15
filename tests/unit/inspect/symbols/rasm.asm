SIZE equ #4001
count=5
 org #4000
macro twice
@again: djnz @again
mend
start: ld b,count
.loop: call show
 twice (void)
 djnz .loop
 ret
module gfx
draw: ret
module off
show: jp #bb5a
face: db 1,2
