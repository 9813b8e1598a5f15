; BDOS 59: absolute and relocatable overlays, bad addresses, and that it needs the loader to be resident.
        include "cpm.inc"
        include "cpm-files.inc"

load    macro words, eleven, address
        fill 6000h, 400h, 0EEh
        open eleven
        ld hl,address
        ld (fcb+33),hl
        try_h words, 59, fcb
        endm

main:   ld a,(second_run)
        or a
        jp nz,with_loader
        sys 14, 12
        create 'PLAIN   OVL', 2
        load 'without the loader', 'PLAIN   OVL', 6000h

        fill buf, 180h, 0
        ld hl,module_end-module
        ld (buf+1),hl
        copy module, buf+100h, module_end-module+1
        file 'MOVABLE PRL'
        ld e,3
        call write_file

; This program again, behind a header that keeps the loader.
        fill buf, 100h, 0
        poke buf, 0C9h
        ld hl,0F00h
        ld (buf+1),hl
        poke buf+3, 0C9h
        poke buf+13, 0FFh
        poke second_run, 1
        copy 100h, buf+100h, 0F00h
        file 'AGAIN   COM'
        ld e,32
        call write_file
        copy command, 80h, 8
        sys 47, 0

command: db 'M:AGAIN',0
second_run: db 0

; Writes E records.
write_file:
        push de
        sys 22, fcb
        pop de
        ld c,44
        call bdos
        sys 21, fcb
        sys 44, 1
        sys 16, fcb
        ret

with_loader:
        sys 14, 12
        ld hl,(6)
        show16 'top of the TPA ', hl
        call newline
        ld l,14
        ld b,11
        say 'the loader:'
        call quoted
        call newline
        load 'absolute', 'PLAIN   OVL', 6010h
        dump '  before and in record 0', 600Fh, 4
        dump '  record 1', 6090h, 3
        dump '  its end', 610Fh, 2
        try_hl '  DMA address', 49, get_dma
        load 'relocatable', 'MOVABLE PRL', 6100h
        dump '  code', 6100h, module_end-module
        call 6100h
        show '  it returns ', a
        call newline
        load 'below the TPA', 'PLAIN   OVL', 0080h
        load 'over the loader', 'PLAIN   OVL', 0F2C0h
        ret

get_dma: db 3Ch,0

; Assembled for address 0100, and followed by a bit for each byte.
base    equ 100h-$
module: ld a,(answer+base)
        ret
answer: db 42h
module_end:
        db 20h
