"""jumpblock run: how a run ends, its options and outputs, and standard input."""

import struct
import wave

from harness import CliTest

FOR_EVER = " org 0x4000\nspin: jr spin\n"


class Ending(CliTest):
    def test_the_prompt_ends_a_run_and_only_the_program_s_text_is_printed(self):
        self.assertEqual(self.jumpblock("run", self.write("a.bas", '10 PRINT "hello"\n')).stdout, "hello\n")
        self.assertEqual(self.jumpblock("run", "a.bas", "--quiet").stdout, "")

    def test_an_untrapped_error_is_status_1(self):
        self.jumpblock("run", self.write("a.bas", "10 RETURN\n"), status=1)

    def test_the_default_limit_says_so_and_a_given_one_does_not(self):
        code = self.assemble(" org 0x4000\n di\n halt\n")
        self.assertIn("default limit", self.jumpblock("run", code, "--org", 0x4000).stderr)
        self.assertEqual(self.jumpblock("run", code, "--org", 0x4000, "--seconds", 2.5).stderr, "")

    def test_until_text(self):
        self.write("a.bas", '10 PRINT "aaab";"later":GOTO 10\n')
        self.assertEqual(self.jumpblock("run", "a.bas", "--until", "aab").stdout, "aaab")
        self.assertIn("never printed", self.jumpblock("run", "a.bas", "--until", "c", "--seconds", 2, status=1).stderr)

    def test_until_an_address_in_any_notation(self):
        code = self.assemble(FOR_EVER)
        for address in ["0x4000", "&4000", "#4000", "$4000", "4000h", "16384", "spin"]:
            self.assertEqual(self.jumpblock("run", code, "--org", address, "--until-pc", address, "--symbols",
                                            "code.sym").stderr, "")
        self.jumpblock("run", code, "--org", 0x4000, "--until-pc", 0x4001, "--seconds", 2, status=1)

    def test_the_debug_and_exit_ports(self):
        code = self.assemble(" org 0x4000\n ld a,65\n out (1),a\n ld a,42\n out (2),a\n out (1),a\n ret\n")
        for machine in ["cpc6128", "zx48"]:
            origin = 0x4000 if machine == "cpc6128" else 0x8000
            done = self.jumpblock("run", code, "--machine", machine, "--org", origin, "--debug-port", 1, "--exit-port",
                                  2, status=42)
            self.assertEqual(done.stdout, "A")

    def test_unimplemented_rom_is_status_3_with_the_caller_and_the_way_out(self):
        code = self.assemble(" org 0x4000\n call 0xB906\n call 0x1235\n ret\n")
        done = self.jumpblock("run", code, "--org", 0x4000, "--screenshot", "s.png", status=3)
        self.assertRegex(done.stderr, r"0x1235.*called from 0x4003.*--rom lower=")

    def test_the_last_of_a_repeated_option_wins(self):
        self.assertEqual(self.jumpblock("run", "--command", "PRINT 1", "--command=PRINT 2").stdout, " 2 \n")


class Usage(CliTest):
    def test_mistakes_are_status_2_and_named(self):
        self.write("a.bas", "10 END\n")
        for words, message in [(["--screnshot", "x"], "unknown option --screnshot"), (["--seconds"], "needs a value"),
                               (["--seconds", "-1"], "--seconds -1"), (["--machine", "c64"], "c64"),
                               (["--dump", "1:2"], "ADDR:LEN:FILE"), (["--rom", "lower"], "SLOT=FILE"),
                               (["--type", "{NOSUCH}"], "NOSUCH"), (["--type", "{WAIT x}"], "seconds"),
                               (["--org", "0x10000"], "0xFFFF"), (["--entry", "1"], "--org"), (["b.bas"], "one file"),
                               (["--junit", "x"], "does not apply"), (["--screenshot", "no/s.png"], "no/s.png"),
                               (["--screen-text", "a.bas"], "would replace an input")]:
            self.assertIn(message, self.jumpblock("run", "a.bas", *words, status=2).stderr)

    def test_help_lists_commands_and_options(self):
        self.assertIn("jumpblock debug", self.jumpblock("--help").stdout)
        self.assertIn("--until-pc ADDR", self.jumpblock("run", "--help").stdout)


class Outputs(CliTest):
    def test_all_outputs_are_the_same_each_time(self):
        self.write("a.bas", '10 SOUND 1,142,50,15:POKE 30000,77:PRINT "x";RND:PRINT#8,"p":FOR i=1 TO 500:NEXT\n')
        names = ["s.png", "s.wav", "s.txt", "s.state", "s.bin", "s.prn"]
        results = []
        for _ in range(2):
            self.jumpblock("run", "a.bas", "--screenshot", "s.png", "--wav", "s.wav", "--screen-text", "s.txt",
                           "--save-state", "s.state", "--dump", "30000:2:s.bin", "--printer", "s.prn")
            results.append([self.read(name) for name in names])
        self.assertEqual(results[0], results[1])
        self.assertEqual((self.read("s.bin"), self.read("s.prn")), (b"M\0", b"p\r\n"))
        self.assertRegex(self.read("s.txt").decode(), r"^x 0\.\d+\nReady\n")
        self.assertEqual(struct.unpack(">II", self.read("s.png")[16:24]), (768, 544))

    def test_sound_has_the_right_pitch(self):
        self.jumpblock("run", self.write("a.bas", "10 SOUND 2,142,300,15:GOTO 10\n"), "--seconds", 3, "--wav", "s.wav")
        with wave.open(str(self.folder / "s.wav")) as sound:
            self.assertAlmostEqual(sound.getnframes(), 3 * sound.getframerate(), delta=2)
            left = struct.unpack(f"<{2 * sound.getnframes()}h", sound.readframes(-1))[::2][-sound.getframerate():]
        self.assertAlmostEqual(sum(a < 0 <= b for a, b in zip(left, left[1:])), 440, delta=2)

    def test_a_saved_state_resumes(self):
        self.write("a.bas", "10 FOR i=1 TO 99:PRINT i;:NEXT\n")
        first = self.jumpblock("run", "a.bas", "--seconds", 1.7, "--save-state", "s").stdout
        self.assertEqual(first + self.jumpblock("run", "s").stdout, self.jumpblock("run", "a.bas").stdout)
        self.assertNotIn("99", first)


class Keys(CliTest):
    def test_typing_loses_nothing_on_any_machine(self):
        for machine in ["cpc464", "cpc6128", "zx48"]:
            listing = self.write("a.bas", "10 INPUT LINE a$\n20 PRINT \"[\";a$;\"]\"\n" if machine == "zx48" else
                                 "10 LINE INPUT a$\n20 PRINT \"[\";a$;\"]\"\n")
            done = self.jumpblock("run", listing, "--machine", machine, "--type", "aaBBx{DEL}{SPACE}11;{WAIT 0.5}{{\\n")
            self.assertIn("[aaBB 11;{]", done.stdout)

    def test_a_pipe_feeds_a_waiting_program_and_its_end_ends_the_run(self):
        self.write("a.bas", '10 LINE INPUT "",a$:PRINT#8,UPPER$(a$):GOTO 10\n')
        done = self.jumpblock("run", "a.bas", "--quiet", "--printer", "-", stdin="\ufeffone\r\ntwo")
        self.assertEqual((done.stdout, done.stderr), ("ONE\r\nTWO\r\n", ""))

    def test_a_pipe_feeds_a_polling_program_but_not_one_that_only_clears_the_keyboard(self):
        self.write("a.bas", '10 WHILE INKEY$<>"":WEND\n20 a$=INKEY$:IF a$="" THEN 20\n30 PRINT a$\n')
        self.assertEqual(self.jumpblock("run", "a.bas", stdin="q").stdout, "q\n")
