"""Starting each kind of Spectrum file, and what comes out: tapes, snapshots, screens and the printer's paper."""

import struct
import subprocess

from harness import CliTest

COUNTER = '10 FOR i=1 TO 200: LET s=SQR i: NEXT i\n20 PRINT "done ";i\n'
GREETING = " org 0x8000\n ld a,2\n call 0x1601\n ld a,'k'\n rst 0x10\n ld a,13\n rst 0x10\n ret\n end 0x8000\n"


class SpectrumFiles(CliTest):
    def run_48k(self, *arguments, **how):
        return self.jumpblock("run", "--machine", "zx48", *arguments, **how)

    def tool(self, *arguments):
        return subprocess.run(arguments, cwd=self.folder, check=True, capture_output=True, text=True).stdout

    def test_an_assembler_s_tape_starts_at_once_or_pulse_by_pulse_whatever_its_name(self):
        for option in "--tapbas", "--tzxbas":
            self.assemble(GREETING, "game.DAT", option)
            for speed in [], ["--slow-tape"]:
                self.assertRegex(self.jumpblock("run", "game.DAT", *speed).stdout, "k\n$")

    def test_a_saved_tape_is_the_same_at_either_speed_and_other_tools_read_it(self):
        program = self.write("a.bas", '10 SAVE "me" LINE 20: STOP\n20 PRINT "again"\n')
        self.run_48k(program, "--tape", "fast.tap", "--write", "--type", "y")
        self.run_48k(program, "--tape", "slow.tzx", "--write", "--type", "y", "--slow-tape")
        self.tool("tapeconv", "slow.tzx", "slow.tap")
        self.assertEqual(self.read("slow.tap"), self.read("fast.tap"))
        self.tool("tape2wav", "fast.tap", "sound.wav")
        self.assertRegex(self.jumpblock("run", "sound.wav").stdout, "again\n$")
        self.assertIn('PRINT "again"', self.jumpblock("list", "sound.wav").stdout)

    def test_a_snapshot_taken_in_basic_goes_on_in_every_format(self):
        for name in "a.sna", "a.z80", "a.szx":
            self.run_48k(self.write("a.bas", COUNTER), "--seconds", "9", "--save-state", name)
            self.tool("snapconv", name, "converted.z80")
            for snapshot in name, "converted.z80":
                self.assertEqual(self.jumpblock("run", self.write("anonymous", self.read(snapshot))).stdout,
                                 "done 201\n")

    def test_a_snapshot_of_a_wait_after_then_asks_the_if_again(self):
        program = self.write("a.bas", '10 PRINT "once": IF 1 THEN INPUT n: PRINT n+1\n')
        self.run_48k(program, "--seconds", "4", "--save-state", "a.z80")
        self.assertEqual(self.jumpblock("run", "a.z80", stdin="41\n").stdout, "41\n42\n")

    def test_a_snapshot_inside_a_routine_that_cannot_start_again_is_refused(self):
        sna = bytearray(49179)
        sna[23:25] = struct.pack("<H", 0x8000)
        sna[27 + 0x4000:27 + 0x4002] = struct.pack("<H", 0x1680)
        self.assertRegex(self.jumpblock("run", self.write("a.sna", sna), status=2).stderr, "a.sna.*0x1680.*--rom main")

    def test_a_128k_snapshot_needs_that_model(self):
        self.jumpblock("run", "--machine", "zx128", "--save-state", "a.z80")
        self.assertIn("--machine zx128", self.run_48k("a.z80", status=2).stderr)

    def test_broken_files_are_named_with_the_cause(self):
        for name in "a.z80", "a.szx", "a.tap", "a.tzx", "a.mdr", "a.sna":
            self.assertRegex(self.run_48k(self.write(name, b"\xf3\x7f" * 40), status=2).stderr,
                             f"{name}: .*(truncated|not a tape)")

    def test_a_screen_is_shown_whole(self):
        screen = bytes(range(256)) * 27
        self.jumpblock("run", self.write("a.scr", screen), "--seconds", "4", "--dump", "16384:6912:shown")
        self.assertEqual(self.read("shown"), screen)

    def test_the_zx_printer_gives_text_and_a_picture(self):
        program = self.write("a.bas", '10 LPRINT "Total: £";12: PRINT "on screen": COPY\n')
        self.run_48k(program, "--printer", "text", "--printer-picture", "paper.png")
        self.assertEqual(self.read("text").decode(), "Total: £12\non screen" + "\n" * 22)
        self.assertEqual(struct.unpack(">II", self.read("paper.png")[16:24]), (256, 8 + 176))
