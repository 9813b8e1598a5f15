; A 720K disc in drive B: its parameters, 16-bit block numbers, both sides, and its capacity.
        include "cpm.inc"
        include "cpm-files.inc"

free    macro words
        sys 46, 1
        say words
        dump ': free records', buf, 3
        endm

main:   sys 45, 0FFh
        try_h 'select B', 14, 1
        sys 31, 0
        ld b,26
        say 'XDPB'
        call hex_bytes
        call newline
        free 'blank'
        create 'FIRST   DAT', 150
        free 'after 150 records'
        file 'FIRST   DAT'
        sys 17, fcb
        dump 'entry 0', buf, 32
        dump 'entry 1', buf+32, 32

        file 'FULL    DAT'
        sys 22, fcb
        ld hl,0
more:   push hl
        call stamp_record
        sys 21, fcb
        pop hl
        or a
        jr nz,full
        inc hl
        jr more
full:   show 'full: A=', a
        show_decimal ' after records: ', hl
        call newline
        try 'close', 16, fcb
        free 'full'
        size 'size', 'FULL    DAT'
        file 'FULL    DAT'
        poke fcb+12, 10
        poke fcb+14, 0
        try 'open extent 10', 15, fcb
        dump 'its blocks', fcb+16, 16
        seek 0, 5487
        read 'the last record', 33
        dump 'its blocks', fcb+16, 16
        seek 0, 2000
        read 'record 2000', 33
        file 'FULL    DAT'
        seek 0, 199
        try 'truncate to 200 records', 99, fcb
        free 'truncated'
        ret
