"""Starting each kind of file on a CPC."""

import struct

from harness import CliTest

BASIC, PROTECTED, BINARY = 0, 1, 2
SECTOR = 512

PRINT_TEXT = """
    ld hl,text
next: ld a,(hl)
    inc hl
    or a
    jr z,done
    call 0xBB5A
    jr next
text: db "{}",13,10,0
done: ret
"""


def with_header(body, kind=BINARY, load=0x4000, entry=0x4000):
    header = bytearray(128)
    header[1:12] = b"FILE       "
    struct.pack_into("<BxxHxHH", header, 18, kind, load, len(body), entry)
    struct.pack_into("<H", header, 64, len(body))
    struct.pack_into("<H", header, 67, sum(header[:67]))
    return bytes(header) + body


def tokenised(statement):
    """A program of one line, with its header."""
    line = struct.pack("<HH", len(statement) + 5, 10) + statement + b"\0"
    return with_header(line + b"\0\0", BASIC, 0x170, 0)


def prints(text):
    return tokenised(b'\xBF"' + text.encode() + b'"')


def runs(name):
    return tokenised(b'\xCA"' + name.encode() + b'"')


def disc(files, boot=None):
    """A disc of data format, or of system format if it has a boot sector. A name that ends in * is hidden."""
    start = 2 * 9 * SECTOR if boot else 0
    data = bytearray(b"\xE5" * 40 * 9 * SECTOR)
    data[:len(boot or b"")] = boot or b""
    for number, (name, content) in enumerate(files.items()):
        stem, _, extension = name.rstrip("*").partition(".")
        entry = bytearray(b"\0" + f"{stem:8}{extension:3}".encode() + bytes(20))
        entry[10] |= 0x80 * name.endswith("*")
        entry[15:17] = (len(content) + 127) // 128, 2 + number
        data[start + 32 * number:start + 32 * number + 32] = entry
        data[start + 1024 * (2 + number):start + 1024 * (2 + number) + len(content)] = content
    image = b"MV - CPCEMU Disk-File\r\nDisk-Info\r\n".ljust(48, b"\0") + struct.pack("<BBH", 40, 1, 0x1300)
    image = image.ljust(256, b"\0")
    for track in range(40):
        header = b"Track-Info\r\n".ljust(16, b"\0") + bytes([track, 0, 0, 0, 2, 9, 0x4E, 0xE5])
        header += b"".join(bytes([track, 0, (0x41 if boot else 0xC1) + n, 2, 0, 0, 0, 0]) for n in range(9))
        image += header.ljust(256, b"\0") + data[track * 9 * SECTOR:(track + 1) * 9 * SECTOR]
    return image


class Programs(CliTest):
    def code(self, text, origin=0x4000):
        return self.read(self.assemble(f" org {origin}\n" + PRINT_TEXT.format(text)))

    def test_bare_code_is_called_on_a_clear_screen_and_returns_to_the_prompt(self):
        self.write("bare", self.code("called"))
        for machine in ("cpc464", "cpc664", "cpc6128"):
            done = self.jumpblock("run", "bare", "--org", "0x4000", "--machine", machine, "--screen-text", "-")
            self.assertEqual(done.stdout.split(), ["called", "called", "Ready"])

    def test_bare_code_under_basic_starts_as_a_program(self):
        done = self.jumpblock("run", self.write("low", self.code("low", 0x40)), "--org", "0x40")
        self.assertEqual(done.stdout, "low\n")

    def test_a_binary_with_a_header_may_load_over_basics_workspace(self):
        self.write("high.xyz", with_header(self.code("high", 0xAC80), load=0xAC80, entry=0xAC80))
        self.assertEqual(self.jumpblock("run", "high.xyz").stdout, "high\n")

    def test_org_skips_a_header(self):
        self.write("both.bin", with_header(self.code("body"), entry=0))
        self.assertEqual(self.jumpblock("run", "both.bin", "--org", "0x4000").stdout, "body\n")

    def test_basic_runs_as_tokens_and_as_text(self):
        self.assertEqual(self.jumpblock("run", self.write("tokens", prints("tokens"))).stdout, "tokens\n")
        self.assertEqual(self.jumpblock("run", self.write("text", '10 print "£5"\r\n')).stdout, "£5\n")

    def test_a_screen_is_shown(self):
        self.write("picture.scr", with_header(b"\x5A" * 0x4000, load=0xC000, entry=0))
        self.jumpblock("run", "picture.scr", "--dump", "0xC000:0x4000:screen")
        self.assertEqual(self.read("screen"), b"\x5A" * 0x4000)

    def test_a_tape_starts_on_a_machine_with_drives_too(self):
        self.jumpblock("run", "--machine", "cpc464", "--tape", "made.cdt", "--write",
                       "--command", '10 PRINT "from tape"\nSAVE"!GAME"')
        for machine in ([], ["--machine", "cpc6128"]):
            self.assertEqual(self.jumpblock("run", "made.cdt", *machine).stdout, "from tape\n")

    def test_a_tapes_low_level_reads_as_one_and_a_stopped_tape_as_zero(self):
        samples = bytes(1000) + b"\xFF" * 1000  # two seconds low, two high
        self.write("level.cdt", b"ZXTape!\x1A\1\x14\x15" + struct.pack("<HHBHx", 875, 0, 8, len(samples)) + samples)
        show = "PRINT INP(&F500)\\128:t=TIME:WHILE TIME<t+{}:WEND"
        done = self.jumpblock("run", "--tape", "level.cdt", "--command", ":".join([
            show.format(0), "OUT &F600,16", show.format(300), "OUT &F600,0", show.format(0)]))
        self.assertEqual(done.stdout.split(), ["0", "1", "0"])

    def test_bad_programs_are_refused_with_the_cause(self):
        for content, options, cause in [
            (with_header(bytes(100))[:-1], [], "truncated"),
            (with_header(bytes(100), entry=0), [], "no entry address"),
            (with_header(bytes(100), load=0xFFF0), [], "do not fit"),
            (with_header(bytes(0xB000), BASIC, 0x170, 0)[:128] + (b"\x08\0\1\0\xC5ab\0" * 0x1600), [], "do not fit"),
            (b"\xC9" * 17, ["--org", "0xFFF0"], "do not fit"),
            (b"", ["--org", "0x4000"], "empty"),
            (disc({})[:100], [], "truncated"),
        ]:
            with self.subTest(cause):
                done = self.jumpblock("run", self.write("bad.bin", content), *options, status=2)
                self.assertIn("bad.bin", done.stderr)
                self.assertIn(cause, done.stderr)

    def test_a_command_must_fit_the_machine(self):
        self.assertIn("U+4E2D", self.jumpblock("run", "--command", "PRINT\"中", status=2).stderr)
        self.assertIn("255", self.jumpblock("run", "--command", "'" * 256, status=2).stderr)


class Discs(CliTest):
    def test_the_program_is_chosen_as_a_person_would(self):
        data = with_header(bytes(10), entry=0)
        go = self.read(self.assemble(" org 0x4000\n" + PRINT_TEXT.format("go")))
        for files, chosen, why in [
            ({"ONLY.BAS": prints("go"), "DATA.BIN": data}, "ONLY.BAS", "only program"),
            ({"A.BAS": prints("no"), "DISC": prints("go")}, "DISC", "customary"),
            ({"B.BAK": prints("no"), "B.BAS": prints("go")}, "B.BAS", "backups"),
            ({"A.BAS*": prints("no"), "B.BAS": prints("go")}, "B.BAS", "hidden"),
            ({"A.BAS*": prints("no"), "B.BAS*": prints("go"), "B.BIN": with_header(b"\xC7")}, "B.BAS", "BASIC"),
            ({"B.BIN": with_header(b"\xC7"), "B.BAS*": with_header(go)}, "B.BAS", "before .BIN"),
            ({"A.BAS": prints("go"), "Z.BAS": runs("a")}, "Z.BAS", "no other program loads it"),
            ({"A.BAS": prints("no"), "SPACE.BAS": prints("go")}, "SPACE.BAS", "named like the disc"),
            ({"TEXT.BAS": b'10 PRINT"go"\r\n\x1A', "NOTES.TXT": b"10 things\r\n\x1A"}, "TEXT.BAS", "only program"),
        ]:
            with self.subTest(why):
                done = self.jumpblock("run", self.write("Space Race (1986).DSK", disc(files)), "--machine", "cpc464")
                self.assertEqual(done.stdout, "go\n")
                self.assertIn(f'RUN"{chosen}, as', done.stderr)
                self.assertIn(why, done.stderr)

    def test_an_ambiguous_disc_lists_its_candidates_and_a_command_settles_it(self):
        self.write("two.dsk", disc({"LEFT.BAS": prints("left"), "RIGHT.BAS": prints("right")}))
        self.assertIn("LEFT.BAS, RIGHT.BAS", self.jumpblock("run", "two.dsk", status=2).stderr)
        self.assertEqual(self.jumpblock("run", "two.dsk", "--command", 'RUN"RIGHT').stdout, "right\n")

    def test_a_boot_sector_is_started_with_cpm(self):
        boot = self.read(self.assemble(" org 0x100\n ld a,7\n ld bc,0xFF3F\n out (c),a\n jr $"))
        done = self.jumpblock("run", self.write("boot.dsk", disc({}, boot)), "--exit-port", "0x3F", status=7)
        self.assertIn("|CPM", done.stderr)

    def test_a_disc_with_nothing_to_start_says_how_to_insert_it(self):
        self.assertIn("--disc", self.jumpblock("run", self.write("blank.dsk", disc({})), status=2).stderr)


class ScreenAndKeys(CliTest):
    def screen(self, command):
        return self.jumpblock("run", "--quiet", "--command", command, "--screen-text", "-").stdout.split("\n")

    def test_screen_text_reads_every_mode_inverse_video_and_a_rolled_screen(self):
        for mode in range(3):
            rows = self.screen(f'MODE {mode}:FOR i=1 TO 30:PRINT i:NEXT:PRINT CHR$(24)"Inverse"CHR$(24)')
            self.assertEqual(rows[22:25], [" 30", "Inverse", "Ready"])

    def test_screen_text_knows_redefined_characters(self):
        rows = self.screen('SYMBOL AFTER 65:SYMBOL 65,1,2,3,4,5,6,7,8:CLS:PRINT "BAB":PLOT 3,365:PLOT 9,361')
        self.assertEqual(rows[0], "BAB")

    def test_no_key_is_lost_while_a_program_is_busy(self):
        keys = "the quick brown fox jumps"
        self.write("busy.bas", '10 t=TIME:WHILE TIME<t+1500:WEND:LINE INPUT a$:PRINT "["a$"]"')
        self.assertIn(f"[{keys}]", self.jumpblock("run", "busy.bas", "--type", keys + "\\n").stdout)
