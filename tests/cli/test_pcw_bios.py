"""Programs that patch the disc entries of a PCW's BIOS."""

import random

from harness import CliTest

HEAD = """
        include "cpm.inc"
        include "cpm-files.inc"
; Makes an entry go to a routine of `resident`, and that routine's last jump to where the entry went.
hook    macro entry, routine, last
        ld hl,(0FC01h+3*entry)
        ld (last+common+1),hl
        ld hl,routine+common
        ld (0FC01h+3*entry),hl
        endm
common  equ 0E000h-resident
main:   copy resident, 0E000h, 200h
"""

# Counts the writes, notes the bank, and refuses them while `guard` is set.
MONITOR = HEAD + """
        hook 14, on_write, to_write
        sys 45, 0FFh
        file 'NEW     DAT'
        try 'make', 22, fcb
        dump 'writes and bank', count+common, 2
        poke guard+common, 2
        try_h 'write', 21, fcb
        try_h 'drive C', 14, 2
        ret
resident:
on_write:
        ld hl,count+common
        inc (hl)
        inc hl
        ld a,(0FEA0h)
        ld (hl),a
        ld a,(guard+common)
        or a
        ret nz
to_write: jp 0
count:  db 0, 0FFh
guard:  db 0
"""

# Leaves behind drive D:, 16K in block 15, with sectors of 256 bytes in reverse order.
RAM_DISC = HEAD + """
        hook 9, on_select, to_select
        hook 10, on_track, to_track
        hook 11, on_sector, to_sector
        hook 12, on_dma, to_dma
        hook 13, on_read, to_read
        hook 14, on_write, to_write
        ld a,8Fh
        out (0F1h),a
        fill 4000h, 4000h, 0E5h
        ld a,85h
        out (0F1h),a
        ret
resident:
on_select:
        ld a,c
        sub 3
        ld (other+common),a
        ld hl,header+common
        ret z
to_select: jp 0
on_track: ld (track+common),bc
to_track: jp 0
on_sector: ld (sector+common),bc
to_sector: jp 0
on_dma: ld (dma+common),bc
to_dma: jp 0
on_read: call locate+common
        jr z,move
to_read: jp 0
on_write: call locate+common
        ex de,hl
        jr z,move
to_write: jp 0
move:   ld a,8Fh
        out (0F1h),a
        ld bc,256
        ldir
        ld a,81h
        out (0F1h),a
        xor a
        ret
locate: ld a,(track+common)
        add a,a
        add a,a
        ld hl,sector+common
        add a,(hl)
        add a,40h
        ld h,a
        ld l,0
        ld de,(dma+common)
        ld a,(other+common)
        or a
        ret
other:  db 1
track:  dw 0
sector: dw 0
dma:    dw 0
header: dw skew+common, 0, 0, 0, 0, 0, dpb+common
skew:   db 3, 2, 1, 0
dpb:    db 8,0, 3, 7, 0, 15,0, 31,0, 80h,0, 0,80h, 0,0, 1, 1
"""


class PatchedBiosTest(CliTest):
    def test_a_patch_sees_each_write_once_in_bank_0_and_may_refuse_it(self):
        self.assertEqual(self.jumpblock("run", self.assemble(MONITOR, "monitor.com")).stdout,
                         "make: A=00\nwrites and bank 01 00\nwrite: A=FF H=02\ndrive C: A=FF H=04\n")

    def test_a_patch_can_add_a_drive_and_a_state_can_be_saved_while_it_works(self):
        content = random.Random(1).randbytes(14 * 1024)
        self.write("a/in.bin", content)
        self.assemble(RAM_DISC, "a/ram.com")
        self.assemble('include "cpm.inc"\nmain: line "hello"\nret', "a/hello.com")
        self.jumpblock("media", "new", "b.dsk", "--format", "pcw720")
        commands = ("ram ! copy hello.com d: ! copy in.bin d: ! d:hello ! show d: ! copy d:in.bin b: ! "
                    "copy b:in.bin m: ! copy m:in.bin out.bin ! era d:in.bin ! dir d:")
        start = ["--machine", "pcw8256", "--disc", "b.dsk", "--command", commands]
        expected = "hello\nD: RW, Space:      0k\nD: HELLO    COM\n"
        self.assertEqual(self.jumpblock("run", "--folder", "a", *start).stdout, expected)
        self.assertEqual(self.read("a/out.bin"), content)

        (self.folder / "a/out.bin").unlink()
        first = self.jumpblock("run", "--folder", "a", *start, "--seconds", "3", "--save-state", "half").stdout
        self.assertFalse((self.folder / "a/out.bin").exists())
        self.assertEqual(first + self.jumpblock("run", "half", "--folder", "a").stdout, expected)
        self.assertEqual(self.read("a/out.bin"), content)
