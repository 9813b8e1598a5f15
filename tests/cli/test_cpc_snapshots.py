"""CPC snapshots as assemblers and other emulators write them."""

import itertools
import struct

from harness import CliTest
from test_cpc_start import disc, prints

IFF, SP, PC, CONTROL, ROM, KILOBYTES, MODEL, MOTOR, CYLINDER, CRTC = (
    0x1B, 0x21, 0x23, 0x40, 0x55, 0x6B, 0x6D, 0x9C, 0x9D, 0xA4)
RAM, BANK = 0x100, 0x10000
EXIT = ["--exit-port", "0x3F", "--seconds", "5"]
LEAVE = " ld bc,0xFF3F\n out (c),a\n jr $\n"


def packed(bank):
    runs = ((byte, len(list(run))) for byte, run in itertools.groupby(bank))
    return b"".join(bytes([0xE5, min(255, count - at), byte]) for byte, count in runs for at in range(0, count, 255))


def chunk(name, data):
    return name + struct.pack("<I", len(data)) + data


def put(snapshot, address, *words):
    struct.pack_into(f"<{len(words)}H", snapshot, RAM + address, *words)


class FromAssemblers(CliTest):
    """These hold the program and nothing else: no firmware, no ROM on, interrupts off."""

    def header(self, version, kilobytes=0):
        header = bytearray(b"MV - SNA".ljust(RAM, b"\0"))
        header[0x10], header[CONTROL], header[0x59], header[MODEL] = version, 0x8D, 0x82, 2 * (version > 1)
        header[0x43:0x51] = bytes([63, 40, 46, 0x8E, 38, 0, 25, 30, 0, 7, 0, 0, 0x30, 0])
        struct.pack_into("<HH", header, SP, 0xC000, 0x1000)
        struct.pack_into("<H", header, KILOBYTES, kilobytes)
        return header

    def base(self, source):
        return (bytes(0x1000) + self.read(self.assemble(" org 0x1000\n" + source + LEAVE))).ljust(BANK, b"\0")

    def test_every_version_and_way_of_storing_memory_runs(self):
        base, extra = self.base(" ld bc,0x7FC4\n out (c),c\n ld a,(0x4000)\n"), b"\x2A".ljust(BANK, b"\0")
        chunks = chunk(b"MEM0", packed(base)) + chunk(b"MEM1", packed(extra))
        debugging = chunk(b"REMU", b"brk 4096 0;") + chunk(b"BRKS", bytes(5)) + chunk(b"SYMB", b"")
        for kind, content in {
            "version 1": self.header(1, 128) + base + extra,
            "version 2, as from sjasmplus": self.header(2, 128) + base + extra,
            "version 2 and padding": self.header(2, 128) + base + extra + b"\x1A" * 100,
            "packed, as from rasm": self.header(3) + chunks + debugging,
            "unknown chunks first": self.header(3) + debugging + chunks,
            "chunks that are not packed": self.header(3) + chunk(b"MEM1", extra) + chunk(b"MEM0", base),
            "a chunk after plain memory": self.header(3, 64) + base + chunk(b"MEM1", packed(extra)),
            "a chunk over plain memory": self.header(3, 128) + b"\xFF" * 2 * BANK + chunks,
        }.items():
            with self.subTest(kind):
                done = self.jumpblock("run", self.write("Démo 1.SNA", bytes(content)), *EXIT, status=42)
                self.assertEqual(done.stderr, "")

    def test_one_with_the_size_of_a_spectrum_snapshot_is_still_the_cpcs(self):
        content = self.header(3) + chunk(b"MEM0", packed(self.base(" ld a,42\n")))
        for size in (49179, 131103, 147487):
            self.write("same.sna", bytes(content + chunk(b"FILL", bytes(size - len(content) - 8))))
            self.jumpblock("run", "same.sna", *EXIT, status=42)

    def test_an_expansion_that_is_still_blank_is_fitted(self):
        base = self.base(" ld bc,0x7FCC\n out (c),c\n ld hl,0x4000\n dec (hl)\n ld c,0xC4\n out (c),c\n ld a,(hl)\n"
                         " add a,42\n")
        chunks = chunk(b"MEM0", packed(base)) + chunk(b"MEM8", packed(bytes(BANK)))
        self.write("big.sna", bytes(self.header(3) + chunks))
        self.jumpblock("run", "big.sna", *EXIT, status=42)

    def test_what_the_machine_cannot_take_is_named(self):
        memory = chunk(b"MEM0", packed(self.base(" ld a,42\n")))
        for field, value, name, note in [
            (CRTC, 0, b"MX09", "576K"),
            (CRTC, 0, b"LOWR", "--rom lower"),
            (CRTC, 0, b"RM05", "--rom SLOT"),
            (CRTC, 2, b"SYMB", "CRTC of type 2"),
            (MODEL, 4, b"CPC+", "CPC Plus"),
        ]:
            header = self.header(3)
            header[field] = value
            self.write("odd.sna", bytes(header + memory + chunk(name, b"\1")))
            self.assertIn(note, self.jumpblock("run", "odd.sna", *EXIT, status=42).stderr)

    def test_a_loader_finds_the_disc_turning_and_seeks_from_the_track_it_was_on(self):
        base = self.base("""
            ld hl,bytes
            ld bc,0xFB7F
            ld e,5
        send: ld a,(hl)
            inc hl
            out (c),a
            dec e
            jr nz,send
            dec c
        wait: in a,(c)
            jp p,wait
            inc c
            rept 4
            in a,(c)
            endm
            jr done
        bytes: db 0x0F,0,7, 0x4A,0 ; seek to track 7, and read an ID
        done:
        """)
        header = self.header(3, 64)
        header[MOTOR], header[CYLINDER] = 1, 5
        self.write("data.dsk", disc({}))
        self.jumpblock("run", self.write("loader.sna", bytes(header + base)), "--disc", "data.dsk", *EXIT, status=7)


class WithTheFirmware(CliTest):
    def snapshot(self, *arguments):
        self.jumpblock("run", *arguments, "--save-state", "ours.sna")
        return bytearray(self.read("ours.sna"))

    def test_the_prompt_goes_on_from_there(self):
        self.snapshot("--machine", "cpc464", "--command", "a=42")
        self.assertEqual(self.jumpblock("run", "ours.sna", "--command", "PRINT a").stdout, " 42 \n")

    def test_each_version_goes_on_using_its_disc(self):
        self.write("game.dsk", disc({"PART.BAS": prints("loaded")}))
        snapshot = self.snapshot("--machine", "cpc464", "--disc", "game.dsk", "--command", "CAT")
        self.assertEqual(snapshot[MOTOR], 1)
        for snapshot[0x10] in (1, 2, 3):
            self.write("old.sna", bytes(snapshot))
            done = self.jumpblock("run", "old.sna", "--disc", "game.dsk", "--command", 'RUN"PART')
            self.assertEqual(done.stdout, "loaded\n")


class InsideTheOriginalBasic(CliTest):
    """Our own snapshot of a program is given the stacks that the original was seen to have at the same place."""

    PROGRAM = """10 ON ERROR GOTO 90:GOSUB 20:ERROR 5:END
        20 FOR i%=3 TO 10 STEP 7:FOR x=2 TO 1.5 STEP -0.5:n=0
        30 WHILE n<1:AFTER 1 GOSUB 50
        40 IF n=0 THEN 40
        45 WEND:PRINT i%;x:NEXT x,i%:RETURN
        50 IF PEEK(&8000)=0 THEN 50
        60 n=1:RETURN
        90 PRINT ERR:RESUME NEXT"""
    REST = "3 2 3 1.5 10 2 10 1.5 5".split()
    FRAMES = bytes.fromhex("00 008301720106 43020a000700019f018c010a02060210"
                           "490200000040810000008080ffbb018c010502010216 c501f201c90107 0169acdc0106")
    STATEMENT, TEXT, ARRAYS_END, STACK_TOP = 0xAE34, 0xAE75, 0xAE89, 0xB08B
    IN_LINE_50, END_OF_LINE_50, RETURN_IN_LINE_60 = 0x210, 0x222, 0x22D
    AFTER_STATEMENT = 0xDD8B

    def setUp(self):
        super().setUp()
        self.jumpblock("run", self.write("wait.bas", self.PROGRAM), "--machine", "cpc464", "--seconds", "2",
                       "--save-state", "ours.sna")
        self.snapshot = snapshot = bytearray(self.read("ours.sna"))
        snapshot[RAM + 0xAE8B:RAM + 0xAE8B + len(self.FRAMES)] = self.FRAMES
        put(snapshot, 0xAE32, 0xAEC5, self.IN_LINE_50, self.IN_LINE_50 - 1)
        put(snapshot, self.STACK_TOP, 0xAEC5)
        put(snapshot, 0xAC66, 0xC879, 0x00FD, 0x01DD)  # the timer's routine, and where it broke in
        put(snapshot, 0xADAF, struct.unpack_from("<H", snapshot, RAM + 0xADAF)[0] + 1)  # ON ERROR
        snapshot[RAM + 0x8000] = 1

    def resume(self, pc, stack, control=0x85, options=(), status=0):
        stack = [*stack, self.AFTER_STATEMENT]
        put(self.snapshot, 0xC000 - 2 * len(stack), *stack)
        struct.pack_into("<HH", self.snapshot, SP, 0xC000 - 2 * len(stack), pc)
        self.snapshot[CONTROL], self.snapshot[ROM], self.snapshot[IFF] = control, 0, 1
        struct.pack_into("<HH", self.snapshot, 0x26, 0, 0x7F00 + control)
        return self.jumpblock("run", self.write("theirs.sna", bytes(self.snapshot)), *options, status=status)

    def test_the_statement_starts_again_with_its_loops_subroutines_timers_and_error_trap(self):
        done = self.resume(0xDD43, [0xD085, 0xCF0B])
        self.assertEqual(done.stdout.split(), self.REST)
        self.assertIn("line 50 starts again", done.stderr)

    def test_so_it_does_from_a_firmware_call_and_on_the_return_from_a_patch(self):
        self.assertEqual(self.resume(0x0F2F, [0x1355, 0xB99A, 0x7F85, 0xC374], 0x89).stdout.split(), self.REST)
        self.snapshot[RAM + 0x8001] = 0xC9
        self.assertEqual(self.resume(0x8001, [0xC374]).stdout.split(), self.REST)

    def test_called_code_returns_into_them(self):
        put(self.snapshot, self.TEXT, self.END_OF_LINE_50)
        self.snapshot[RAM + 0x8001] = 0xC9
        done = self.resume(0x8001, [0xF1EA])
        self.assertEqual((done.stdout.split(), done.stderr), (self.REST, ""))

    def test_a_statement_that_cannot_be_done_twice_is_refused_and_a_command_goes_to_the_prompt(self):
        put(self.snapshot, self.STATEMENT, self.RETURN_IN_LINE_60)
        self.assertEqual(self.snapshot[RAM + self.RETURN_IN_LINE_60 + 1], 0xC9)
        self.assertIn("--command RUN", self.resume(0xDD43, [], status=2).stderr)
        self.assertEqual(self.resume(0xDD43, [], options=["--command", "PRINT i%"]).stdout, " 3 \n")

    def test_memory_that_is_being_moved_is_refused(self):
        self.resume(0xFFF5, [0xD657], status=2)
        put(self.snapshot, self.ARRAYS_END, struct.unpack_from("<H", self.snapshot, RAM + self.ARRAYS_END)[0] + 1)
        self.resume(0xDD43, [0xD657], status=2)
