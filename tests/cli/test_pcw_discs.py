"""Disc images in a PCW, checked against cpmtools and libdsk."""

import random
import subprocess

from harness import CliTest

# Ours, cpmtools' and libdsk's names for a format, and the machine for it.
FORMATS = [("pcw180", "pcw", "pcw180", "pcw8256"), ("pcw720", "cf2dd", "pcw720", "pcw8512"),
           ("data", "cpcdata", "cpcdata", "pcw8256"), ("system", "cpcsys", "cpcsys", "pcw8256")]

HELLO = 'include "cpm.inc"\nmain: line "hello"\nret'


class DiscTest(CliTest):
    def tool(self, *words):
        return subprocess.run(words, cwd=self.folder, check=True, capture_output=True, text=True).stdout

    def disc(self, name, *files):
        self.jumpblock("media", "new", name, "--format", "pcw180")
        if files:
            self.jumpblock("media", "put", name, *files)
        return name

    def test_what_we_write_passes_fsck_and_reads_back_through_libdsk(self):
        content = random.Random(1).randbytes(70 * 1024)
        self.write("a/data.bin", content)
        for ours, diskdef, libdsk, machine in FORMATS:
            with self.subTest(format=ours):
                image = f"{ours}.dsk"
                self.jumpblock("media", "new", image, "--format", ours)
                self.jumpblock("run", "--machine", machine, "--folder", "a", "--disc", image, "--write", "--command",
                               "copy data.bin b:gone ! copy data.bin b2:kept ! era b:gone ! copy b2:kept b:again")
                self.tool("dsktrans", "-format", libdsk, "-otype", "edsk", image, "copy.dsk")
                options = ["-f", diskdef, "-T", "edsk"]
                self.assertNotRegex(self.tool("fsck.cpm", "-n", *options, "copy.dsk"), "Error|Warning")
                for name in "2:kept", "0:again":
                    self.tool("cpmcp", *options, "copy.dsk", name, "back")
                    self.assertEqual(self.read("back"), content)

    def test_what_cpmtools_writes_is_read(self):
        content = random.Random(2).randbytes(100 * 1024)
        self.write("data.bin", content)
        for ours, diskdef, libdsk, machine in FORMATS:
            with self.subTest(format=ours):
                (self.folder / ours).mkdir()
                self.tool("dskform", "-type", "edsk", "-format", libdsk, "theirs.dsk")
                self.tool("cpmcp", "-f", diskdef, "-T", "edsk", "theirs.dsk", "data.bin", "0:data.bin")
                self.jumpblock("run", "--machine", machine, "--folder", ours, "--disc", "theirs.dsk",
                               "--command", "copy b:data.bin a:")
                self.assertEqual(self.read(f"{ours}/data.bin"), content)

    def test_a_disc_starts_its_profile_or_its_only_program(self):
        self.assemble(HELLO, "hello.com")
        self.write("other.com", b"\xc9")
        self.write("profile.sub", "hello\r\nhello\r\n")
        self.assertEqual(self.jumpblock("run", self.disc("one.dsk", "hello.com")).stdout, "hello\n")
        self.assertEqual(self.jumpblock("run", self.disc("sub.dsk", "hello.com", "other.com", "profile.sub")).stdout,
                         "hello\nhello\n")
        self.assertIn("HELLO.COM, OTHER.COM. Choose with --command",
                      self.jumpblock("run", self.disc("two.dsk", "hello.com", "other.com"), status=2).stderr)
        self.assertEqual(self.jumpblock("run", "two.dsk", "--command", "hello").stdout, "hello\n")

    def test_one_drive_stands_for_b_when_the_user_says_so(self):
        self.write("x.txt", "")
        done = self.jumpblock("run", self.disc("x.dsk", "x.txt"), "--command", "dir b:", "--screen-text", "screen",
                              stdin=" ")
        self.assertIn("Please put the disc for B: into the drive", done.stderr)
        self.assertEqual(done.stdout, "B: X        TXT\n")
        self.assertIn(b"Drive is B:", self.read("screen"))

    def test_an_empty_drive_asks_before_the_bdos_hears_of_it(self):
        self.assemble('include "cpm.inc"\nmain: sys 45, 0FFh\ntry_h "select", 14, 1\nret', "b.com")
        unanswered = self.jumpblock("run", "b.com", "--machine", "pcw8512", status=1)
        self.assertIn("B: drive not ready - Retry, Ignore or Cancel?", unanswered.stderr)
        cancelled = self.jumpblock("run", "b.com", "--machine", "pcw8512", stdin="rc")
        self.assertEqual((cancelled.stderr.count("not ready"), cancelled.stdout), (2, "select: A=FF H=04\n"))

    def test_the_controller_can_be_given_commands_through_the_xbios(self):
        self.assemble("""
        include "cpm.inc"
        include "pcw.inc"
main:   copy block, common, 15
        xbios 00A4h
        ld c,0
        ld d,1
        xbios 00B3h
        call show_carry
        ld hl,common
        xbios 00ADh
        ld b,4
        call hex_bytes
        quote '', buf+1, 11
        ret
block:  db 1
        dw buf, 512
        db 9, 66h,0,1,0,1,2,9,2Ah,0FFh""", "raw.com")
        done = self.jumpblock("run", self.disc("raw.dsk", "raw.com"))
        self.assertEqual(done.stdout, ' carry=1 07 00 00 00 "RAW     COM"\n')
