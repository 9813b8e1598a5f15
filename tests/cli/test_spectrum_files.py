"""Starting each kind of Spectrum file, and what comes out: tapes, snapshots, screens and the printer's paper."""

import functools
import struct
import subprocess

from harness import CliTest

COUNTER = '10 FOR i=1 TO 200: LET s=SQR i: NEXT i\n20 PRINT "done ";i\n'
GREETING = " org 0x8000\n ld a,2\n call 0x1601\n ld a,'k'\n rst 0x10\n ld a,13\n rst 0x10\n ret\n end 0x8000\n"

# Times eight pulses by the port alone, and sends "L" for each long one and "s" for each short one.
PULSE_READER = """ org 0x8000
 di
 ld d,8
 ld c,0
lead: call pulse
 cp 55
 jr c,lead
 cp 90
 jr nc,lead
next: call pulse
 cp 55
 jr nc,next
 cp 25
 ld a,"s"
 jr c,send
 ld a,"L"
send: out (0x3F),a
 dec d
 jr nz,next
 ei
 ret
pulse: ld b,0
wait: inc b
 in a,(0xFE)
 xor c
 and 0x40
 jr z,wait
 xor c
 ld c,a
 ld a,b
 ret
 end 0x8000
"""


def block(flag, data):
    """As a TAP holds it."""
    body = bytes([flag]) + data
    return struct.pack("<H", len(body) + 1) + body + bytes([functools.reduce(int.__xor__, body)])


def tzx(kind, layout="", *fields):
    return bytes([kind]) + struct.pack("<" + layout, *fields)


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

    def test_extensions_may_be_in_capitals_or_wrong(self):
        tape = self.read(self.assemble(GREETING, "a.tzx", "--tzxbas"))
        self.run_48k(self.write("a.bas", COUNTER), "--seconds", "9", "--save-state", "a.z80")
        for name in "GAME.TZX", "game.tap", "game.z80", "game.sna", "game.mdr":
            self.assertRegex(self.jumpblock("run", self.write(name, tape)).stdout, "k\n$")
            self.assertEqual(self.jumpblock("run", self.write(name, self.read("a.z80"))).stdout, "done 201\n")

    def test_a_loader_of_its_own_hears_loops_calls_and_what_follows_stops_and_pauses(self):
        short, long = tzx(0x13, "BH", 1, 600), tzx(0x13, "BH", 1, 1400)
        tape = self.read(self.assemble(PULSE_READER, "a.tzx", "--tzxbas")) + b"".join([
            tzx(0x20, "H", 0), tzx(0x2A, "I", 0), tzx(0x20, "H", 500), tzx(0x12, "HH", 2600, 200),
            tzx(0x24, "H", 2), long, short, tzx(0x25),
            tzx(0x26, "Hhh", 2, 2, 2), tzx(0x23, "h", 4), short, long, tzx(0x27), tzx(0x12, "HH", 2600, 4)])
        for speed in [], ["--slow-tape"]:
            done = self.jumpblock("run", self.write("a.tzx", tape), "--quiet", "--debug-port", "0x3f", *speed)
            self.assertEqual(done.stdout, "LsLssLsL")

    def test_the_edge_on_which_a_tape_ends_is_heard_whichever_way_it_goes(self):
        for leader in 200, 201:
            tape = self.read(self.assemble(PULSE_READER, "a.tzx", "--tzxbas"))
            self.write("a.tzx", tape + tzx(0x12, "HH", 2600, leader) + tzx(0x12, "HH", 600, 8))
            done = self.jumpblock("run", "a.tzx", "--quiet", "--debug-port", "0x3f", "--seconds", "9")
            self.assertEqual(done.stdout, "s" * 8)

    def heard_after(self, frames, *signal, listens_first):
        """The pulses that are read by a loader which is deaf for some frames."""
        listen = " ld c,0\n" + " call pulse\n" * 3 if listens_first else ""
        wait = f" org 0x8000\n di\n{listen} ld e,{frames}\n ei\nidle: halt\n dec e\n jr nz,idle\n"
        source = PULSE_READER.replace(" org 0x8000\n", wait)
        tape = self.read(self.assemble(source, "a.tap", "--tapbas"))
        blocks = b"ZXTape!\x1a\x01\x14"
        while tape:
            size = 2 + struct.unpack_from("<H", tape)[0]
            blocks, tape = blocks + tzx(0x10, "H", 7) + tape[:size], tape[size:]
        self.write("a.tzx", blocks + b"".join(signal))
        return self.jumpblock("run", "a.tzx", "--quiet", "--debug-port", "0x3f", "--seconds", "9").stdout

    def test_the_tape_runs_on_through_a_loader_s_short_wait_but_not_through_a_long_one_or_a_pause(self):
        first = tzx(0x12, "HH", 2600, 800) + tzx(0x12, "HH", 600, 8)
        second = tzx(0x12, "HH", 2600, 2000) + tzx(0x12, "HH", 1400, 8) + tzx(0x12, "HH", 2600, 4)
        for listens_first in False, True:
            self.assertEqual(self.heard_after(50, first, second, listens_first=listens_first), "L" * 8)
            self.assertEqual(self.heard_after(100, first, second, listens_first=listens_first), "s" * 8)
            self.assertEqual(self.heard_after(50, first, tzx(0x20, "H", 300), second, listens_first=listens_first),
                             "s" * 8)

    def test_a_loader_that_has_heard_a_fast_leader_may_leave_the_rest_to_the_system(self):
        source = " org 0x8000\n di\n ld c,2\nlead: ld b,0\n call 0x05E3\n jr nc,lead\n ld ix,0xE000\n ld de,4\n" \
                 " ld a,255\n or a\n scf\n ex af,af'\n call 0x058F\n ei\n ret\n end 0x8000\n"
        turbo = tzx(0x11, "6HBHHB", 1600, 667, 735, 855, 1710, 900, 8, 0, 6, 0) + block(255, b"fast")[2:]
        self.write("a.tzx", self.read(self.assemble(source, "a.tzx", "--tzxbas")) + turbo)
        self.jumpblock("run", "a.tzx", "--slow-tape", "--seconds", "40", "--dump", "0xE000:4:loaded")
        self.assertEqual(self.read("loaded"), b"fast")

    def test_the_tape_plays_on_through_a_run_of_bits_that_are_too_short_to_count(self):
        edge = " ld b,0\n call 0x05E7\n ld a,b\n"
        source = f" org 0x8000\n di\n ld de,0\nquiet:{edge} sub 20\n cp 20\n jr nc,quiet\n" \
                 f"lead:{edge} cp 7\n jr nc,lead\nbits:{edge} inc de\n cp 7\n jr c,bits\n" \
                 " ld (0xE000),de\n ei\n ret\n end 0x8000\n"
        signal = tzx(0x12, "HH", 2168, 200) + tzx(0x12, "HH", 560, 6000) + tzx(0x12, "HH", 2168, 9)
        self.write("a.tzx", self.read(self.assemble(source, "a.tzx", "--tzxbas")) + signal)
        self.jumpblock("run", "a.tzx", "--seconds", "9", "--dump", "0xE000:2:count")
        self.assertEqual(struct.unpack("<H", self.read("count")), (6000,))

    def test_machine_code_that_loads_saved_system_variables_returns_to_after_their_save(self):
        source = " org 0x8000\n ld ix,23552\n ld de,1000\n ld a,255\n scf\n call 0x0556\n jr nc,0x8000\n ret\n"
        loader = self.read(self.assemble(source))
        self.run_48k(self.write("a.bas", '10 SAVE "all" CODE 23552,1000\n20 PRINT "on"\n'), "--tape",
                     self.write("a.tap", b""), "--write", "--type", "y")
        done = self.run_48k(self.write("a.bin", loader), "--org", "0x8000", "--tape", "a.tap")
        self.assertEqual(done.stdout, "on\n")

    def test_a_copy_of_the_loader_reads_a_block_that_is_too_fast_for_the_loader_itself(self):
        source = " org 0x8000\n ld hl,0x0556\n ld de,0x9000\n ld bc,175\n ldir\n" \
                 " ld ix,0xE000\n ld de,4\n ld a,255\n scf\n jp 0x9000\n end 0x8000\n"
        turbo = tzx(0x11, "6HBHHB", 1400, 400, 400, 400, 800, 3000, 8, 0, 6, 0) + block(255, b"fast")[2:]
        self.write("a.tzx", self.read(self.assemble(source, "a.tzx", "--tzxbas")) + turbo)
        self.jumpblock("run", "a.tzx", "--seconds", "20", "--dump", "0xE000:4:loaded")
        self.assertEqual(self.read("loaded"), b"fast")

    def test_a_tape_s_name_settles_its_model_before_its_code_does(self):
        tape = self.read(self.assemble(" org 0x8000\n ld bc,0x7FFD\n ret\n end 0x8000\n", "a.tap", "--tapbas"))
        for name, size in ("game.tap", 131103), ("game 48K.tap", 49179), ("game 48K-128K.tap", 131103):
            self.jumpblock("run", self.write(name, tape), "--save-state", "a.sna")
            self.assertEqual(len(self.read("a.sna")), size)

    def test_a_tzx_s_title_or_list_of_hardware_may_ask_for_the_128k(self):
        tape = self.read(self.assemble(GREETING, "a.tzx", "--tzxbas"))
        for label, size in [(tzx(0x33, "4B", 1, 0, 3, 1), 131103), (tzx(0x33, "4B", 1, 0, 1, 3), 131103),
                            (tzx(0x33, "7B", 2, 0, 1, 0, 0, 3, 2), 49179),
                            (tzx(0x32, "HBBB1sBB4s", 10, 2, 1, 1, b"x", 0, 4, b"128k"), 131103),
                            (tzx(0x32, "HBBB4sBB1s", 10, 2, 1, 4, b"128k", 0, 1, b"x"), 49179)]:
            self.jumpblock("run", self.write("game.tzx", tape + label), "--save-state", "a.sna")
            self.assertEqual(len(self.read("a.sna")), size)

    def test_a_tape_that_pages_on_a_48k_gets_one_note(self):
        for value, machine, notes in (0x11, "zx48", 1), (0x30, "zx48", 0), (0x11, "zx128", 0):
            self.assemble(f" org 0x8000\n ld bc,0x7FFD\n ld a,{value}\n out (c),a\n out (c),a\n ret\n end 0x8000\n",
                          "a.tap", "--tapbas")
            done = self.jumpblock("run", "a.tap", "--machine", machine)
            self.assertEqual(done.stderr.count("--machine zx128"), notes)

    def test_a_tape_s_loader_can_tell_the_128k_by_bankm(self):
        self.assemble(" org 0x8000\n ld a,(23388)\n add a,'0'\n out (0x3F),a\n ret\n end 0x8000\n", "a.tap", "--tapbas")
        for machine, expected in ("zx128", "@"), ("zx48", "0"):
            done = self.jumpblock("run", "a.tap", "--machine", machine, "--quiet", "--debug-port", "0x3f")
            self.assertEqual(done.stdout, expected)

    def test_the_unread_end_of_a_block_is_not_taken_for_a_leader(self):
        load = " ld ix,0xE000\n ld de,2\n ld a,255\n scf\n call 0x0556\n"
        tape = self.read(self.assemble(f" org 0x8000\n{load}{load} ret\n end 0x8000\n", "a.tap", "--tapbas"))
        self.write("a.tap", tape + block(255, b"no" + b"\xff" * 60 + bytes(9)) + block(255, b"ok"))
        self.jumpblock("run", "a.tap", "--dump", "0xE000:2:loaded")
        self.assertEqual(self.read("loaded"), b"ok")

    def test_a_loader_may_take_over_in_the_middle_of_a_block(self):
        source = " org 0x8000\n di\n ld ix,0xE000\n ld de,1\n ld a,255\n or a\n scf\n ex af,af'\n call 0x0562\n" \
                 " inc de\n ld b,0xB2\n call 0x05C8\n ei\n ret\n end 0x8000\n"
        tape = self.read(self.assemble(source, "a.tap", "--tapbas")) + block(255, b"abcd")
        self.jumpblock("run", self.write("a.tap", tape), "--dump", "0xE000:2:loaded")
        self.assertEqual(self.read("loaded"), b"ac")

    def test_a_program_that_reads_past_the_end_waits_and_says_so_once(self):
        self.assemble(GREETING, "a.tap", "--tap")
        for speed in [], ["--slow-tape"]:
            done = self.run_48k("--tape", "a.tap", "--command", 'LOAD "" CODE: PRINT "one": LOAD "" CODE: PRINT "two"',
                                "--seconds", "15", *speed)
            self.assertRegex(done.stdout, "one\n$")
            self.assertEqual(done.stderr.count("the tape has ended"), 1)

    def test_stray_bytes_after_a_tap_are_passed_over_but_a_block_cut_short_is_refused(self):
        tape = self.read(self.assemble(GREETING, "a.tap", "--tapbas"))
        for stray in b"\n", b"\x1a" * 100, b"Saved by a tool\r\n":
            self.assertRegex(self.jumpblock("run", self.write("a.tap", tape + stray)).stdout, "k\n$")
        for cut, number in (tape[:-5], 4), (tape + block(255, bytes(50))[:20], 5):
            self.assertIn(f"a.tap: the tape is truncated: it breaks off in block {number}",
                          self.jumpblock("run", self.write("a.tap", cut), status=2).stderr)

    def test_another_computer_s_tap_is_not_called_just_truncated(self):
        self.write("a.tap", b"C64-TAPE-RAW" + b"0" * 40000)
        self.assertIn("not a Spectrum's tape", self.jumpblock("run", "a.tap", status=2).stderr)

    def test_a_tzx_may_have_its_version_the_wrong_way_round(self):
        tape = self.read(self.assemble(GREETING, "a.tzx", "--tzxbas"))
        self.assertRegex(self.jumpblock("run", self.write("a.tzx", tape[:8] + b"\x0a\x01" + tape[10:])).stdout, "k\n$")

    def test_basic_pages_the_128k_with_a_poke(self):
        command = "CLEAR 30000: POKE 23388,17: POKE 50000,1: POKE 23388,19: POKE 50000,3: POKE 23388,17: " \
                  "PRINT PEEK 50000"
        for machine, expected in ("zx128", "1\n"), ("zx48", "3\n"):
            self.assertEqual(self.jumpblock("run", "--machine", machine, "--command", command).stdout, expected)

    def stopped_in_rom(self, stack):
        """An SNA of an interrupt with `stack` under it and ERR_SP spoiled. At 8000 it sends A, then C, and ends."""
        self.run_48k("--save-state", "a.sna")
        sna = bytearray(self.read("a.sna"))
        ram = memoryview(sna)[27:]
        code = self.read(self.assemble(" out (0x3F),a\n ld a,c\n out (0x3F),a\n xor a\n out (0x5F),a\n"))
        ram[0x4000:0x4000 + len(code)] = code
        struct.pack_into("<H", ram, 0x5C3D - 0x4000, 0x7000)
        struct.pack_into("<BB", ram, 0x5C3B - 0x4000, 0x88, 0)
        struct.pack_into(f"<{len(stack) + 1}H", ram, 0x5000, 0x0038, *stack)
        struct.pack_into("<H", sna, 5, ord("!"))
        struct.pack_into("<H", sna, 23, 0x9000)
        return self.run_48k(self.write("a.sna", sna), "--type", "y", "--debug-port", "0x3f", "--exit-port", "0x5f",
                            "--quiet", "--seconds", "3").stdout

    def test_a_snapshot_of_machine_code_that_waits_for_a_key_goes_on_waiting(self):
        self.assertEqual(self.stopped_in_rom([0x10B4, 0x15FE, 0x2758, 0x15E1, 0x8000]), "y!")
        self.assertEqual(self.stopped_in_rom([0x15E8, 0x2758, 0x15E1, 0x8000]), "y!")
        self.assertEqual(len(self.stopped_in_rom([0x1F3E, 0x8000])), 2)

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
