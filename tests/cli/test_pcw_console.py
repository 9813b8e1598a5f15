"""CP/M programs in a pipe, and at a terminal."""

import os
import pty
import select
import subprocess

from harness import JUMPBLOCK, CliTest

HEAD = 'include "cpm.inc"\ninclude "pcw.inc"\nmain:\n'

# Capitalises its input as far as ^Z. The way that it gets a key in A goes in between.
FILTER = HEAD + """%s
        cp 26
        ret z
        and 0DFh
        call putc
        cp 13
        ld a,10
        call z,putc
        jp main
"""

WAYS_TO_READ = {
    "BDOS 1": "sys 1, 0",
    "BIOS": "bios 3",
    "polling": "sys 6, 0FFh\nor a\njr z,main",
    "polling and counting": "ld hl,(buf)\ninc hl\nld (buf),hl\nbios 2\nor a\njr z,main\nbios 3",
}


class PipeTest(CliTest):
    def test_a_filter_gets_its_input_and_its_end_with_no_echo(self):
        for way, code in WAYS_TO_READ.items():
            with self.subTest(way=way):
                self.assemble(FILTER % code, "up.com")
                done = self.jumpblock("run", "up.com", "--seconds", "60", stdin="one\r\ntwo\n" * 100)
                self.assertEqual(done.stdout, "ONE\nTWO\n" * 100)

    def test_lines_are_read_without_blank_ones_between(self):
        self.assemble(HEAD + """poke buf, 80
        sys 10, buf
        call newline
        ld a,(buf+2)
        cp 26
        ret z
        ld a,(buf+1)
        quote 'got', buf+2, a
        jp main""", "lines.com")
        self.assertEqual(self.jumpblock("run", "lines.com", stdin="a\nb").stdout, 'got "a"\ngot "b"\n')

    def test_a_program_that_checks_for_a_break_loses_no_input(self):
        self.assemble(HEAD + """ld hl,20000
work:   push hl
        sys 6, 0FFh
        ld b,100
        djnz $
        pop hl
        dec hl
        ld a,h
        or l
        jr nz,work
        try 'key', 1, 0
        ret""", "busy.com")
        self.assertEqual(self.jumpblock("run", "busy.com", stdin="ab").stdout, "key: A=61\n")

    def test_a_program_that_stirs_a_number_at_its_prompt_is_waiting(self):
        self.assemble(HEAD + """say '>'
stir:   ld hl,buf
        inc (hl)
        ld b,200
        djnz $
        sys 6, 0FFh
        or a
        jr z,stir
        jp putc""", "game.com")
        self.assertEqual(self.jumpblock("run", "game.com", "--seconds", "2", stdin="k").stdout, ">k")

    def test_the_checker_lets_a_result_be_read_from_hl(self):
        self.assemble(HEAD + "try_hl 'drive', 25, 0\nret", "hl.com")
        self.assertEqual(self.jumpblock("run", "hl.com", "--check").stdout, "drive: HL=0000\n")

    def test_the_prompt_takes_commands_from_a_pipe(self):
        done = self.jumpblock("run", "--machine", "pcw8512", stdin="m:\nshow\n")
        self.assertEqual(done.stdout, "M: RW, Space:    364k\n")


class TerminalTest(CliTest):
    def start(self, *arguments):
        self.terminal, self.line = pty.openpty()
        self.addCleanup(os.close, self.terminal)
        self.addCleanup(os.close, self.line)
        self.process = subprocess.Popen(["setsid", "--ctty", "--wait", JUMPBLOCK, "run", *arguments], cwd=self.folder,
                                        stdin=self.line, stdout=self.line, stderr=self.line)
        self.addCleanup(self.process.wait)
        self.addCleanup(self.process.kill)

    def expect(self, text, keys=b""):
        os.write(self.terminal, keys)
        seen = b""
        while text not in seen:
            self.assertTrue(select.select([self.terminal], [], [], 20)[0], f"expected {text} in {seen}")
            seen += os.read(self.terminal, 4096)
        return seen

    def test_the_prompt_edits_recalls_and_ends_with_control_d(self):
        self.start("--machine", "pcw8256")
        self.expect(b"A>")
        self.expect(b"No File", b"dxr\x1b[D\x7fi\r")
        self.expect(b"No File", b"\x1b[A\r")
        self.expect(b"A>", b"\x03")
        os.write(self.terminal, b"\x04")
        self.assertEqual(self.process.wait(20), 0)

    def test_a_full_screen_program_is_drawn_with_ansi_sequences(self):
        self.assemble(HEAD + """escape 'E'
        at 5, 10
        escape 'p'
        emit 'Hi'
        escape 'q'
        emit 0A3h
        escape ']'
        bios 3
        show ' ', a
        ret""", "full.com")
        self.start("full.com")
        seen = self.expect("\x1b[6;11H\x1b[0;7mHi\x1b[m£]".encode())
        self.assertNotIn(b"A>", seen.partition(b"\x1b[?7l")[0])
        self.expect(b"1F", b"\x1b[A")
        self.assertEqual(self.process.wait(20), 0)
