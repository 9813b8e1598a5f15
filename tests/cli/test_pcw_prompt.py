"""The CP/M prompt: its commands, submit files, and how programs are started."""

from harness import CliTest

SAY_TAIL = """
        include "cpm.inc"
main:   ld a,(80h)
        quote 'tail', 81h, a
        ret
"""

FAIL = """
        include "cpm.inc"
main:   sys 108, 0FF01h
        ret
"""

ASK = """
        include "cpm.inc"
main:   poke buf, 40
        sys 10, buf
        call newline
        ld a,(buf+1)
        quote 'got', buf+2, a
        ret
"""


class PromptTest(CliTest):
    def setUp(self):
        super().setUp()
        self.write("a/one.txt", "first\r\n\x1a")
        self.write("a/two.txt", "second\r\n\x1a")
        for name, source in ("say", SAY_TAIL), ("fail", FAIL), ("ask", ASK):
            self.assemble(source, f"a/{name}.com")

    def run_lines(self, lines, *options, **how):
        machine = "--machine", "pcw8256", "--folder", "a"
        return self.jumpblock("run", *machine, "--command", lines, *options, **how).stdout

    def test_dir_lists_what_matches(self):
        self.assertEqual(self.run_lines("dir *.txt"), "A: ONE      TXT : TWO      TXT\n")
        self.assertEqual(self.run_lines("dir *.bas"), "No File\n")

    def test_dir_and_dirsys_tell_of_each_others_files(self):
        self.assemble("""
        include "cpm.inc"
main:   file 'ONE     TXT'
        poke fcb+10, 'X'+80h
        sys 30, fcb
        ret""", "a/hide.com")
        self.assertEqual(self.run_lines("hide ! dir *.txt ! dirs *.txt"),
                         "A: TWO      TXT\nSYSTEM FILE(S) EXIST\nA: ONE      TXT\nNON-SYSTEM FILE(S) EXIST\n")

    def test_erasing_by_wildcard_asks_first(self):
        self.run_lines("era *.txt", stdin="n")
        self.assertTrue((self.folder / "a/one.txt").exists())
        self.run_lines("erase *.txt", stdin="y")
        self.assertEqual(list(self.folder.glob("a/*.txt")), [])

    def test_rename_takes_patterns_and_spares_existing_files(self):
        self.assertIn("TWO.TXT - File Exists", self.run_lines("ren two.txt=one.txt", status=1))
        self.run_lines("rename *.old=*.txt")
        self.assertEqual(self.read("a/two.old"), b"second\r\n\x1a")

    def test_files_are_copied_between_drives_and_users(self):
        self.assertEqual(self.run_lines("copy *.txt m: ! pip m:x.txt[g3]=m:two.txt ! 3m: ! dir ! type x.txt"),
                         "ONE.TXT\nTWO.TXT\nM: X        TXT\nsecond\n")

    def test_pip_joins_text_and_prints(self):
        self.assertEqual(self.run_lines("pip both.txt=one.txt,two.txt ! pip lst:=both.txt", "--printer", "-"),
                         "first\r\nsecond\r\n")

    def test_a_copy_that_does_not_fit_leaves_the_old_file(self):
        self.write("a/big.bin", bytes(200_000))
        self.assertEqual(self.run_lines("copy one.txt m:x ! copy big.bin m:x ! type m:x ! show m:", status=1),
                         "ERROR: M:X - Disk Full\nfirst\nM: RW, Space:    109k\n")

    def test_a_program_takes_the_place_of_a_stand_in_but_not_of_dir(self):
        self.write("a/pip.com", self.read("a/say.com"))
        self.write("a/dir.com", self.read("a/say.com"))
        self.assertEqual(self.run_lines("pip x ! dir one.* ! dir [full]"),
                         'tail " X"\nA: ONE      TXT\ntail " [FULL]"\n')

    def test_an_unknown_command_fails(self):
        self.assertEqual(self.run_lines("nothing here", status=1), "NOTHING HERE?\n")

    def test_a_colon_skips_a_command_after_a_failure(self):
        self.assertEqual(self.run_lines("say 1 ! :say 2 ! fail ! :say 3 ! say 4!!", status=1),
                         'tail " 1"\ntail " 2"\ntail " 4!"\n')

    def test_submit_files_take_arguments_give_input_and_nest(self):
        self.write("a/outer.sub", "; a comment\nsubmit inner $2\nask\n<$1 $$5\n<unread\nsay last\n")
        self.write("a/inner.sub", "say $1$2\n")
        self.assertEqual(self.run_lines("outer x y"), 'tail " Y"\nX $5\ngot "X $5"\ntail " LAST"\n')

    def test_a_failure_inside_a_submit_file_fails_the_run(self):
        self.write("job.sub", "\ufefffail\r\nsay $1\r\n".encode("utf-16-le"))
        done = self.jumpblock("run", "job.sub", "--folder", "a", "--args", "on", status=1)
        self.assertEqual(done.stdout, 'tail " ON"\n')

    def test_commands_left_in_a_cpm_2_submit_file_are_run(self):
        self.assemble("""
        include "cpm.inc"
main:   file '$$$     SUB'
        sys 22, fcb
        copy second, buf, 8
        sys 21, fcb
        copy first, buf, 8
        sys 21, fcb
        sys 16, fcb
        ret
first:  db 5,'SAY 1'
second: db 5,'SAY 2'""", "a/queue.com")
        self.assertEqual(self.run_lines("queue"), 'tail " 1"\ntail " 2"\n')
        self.assertFalse((self.folder / "a/$$$.sub").exists())

    def test_type_pauses_for_a_user_at_the_keyboard_only(self):
        self.write("a/long.txt", "".join(f"line {n}\n" for n in range(40)))
        self.assertEqual(self.run_lines("type long.txt").count("line"), 40)
        typed = self.jumpblock("run", "--machine", "pcw8256", "--folder", "a", "--type", r"type long.txt\n").stdout
        self.assertTrue(typed.endswith("line 29\nPress RETURN to Continue "), typed)

    def test_the_last_line_can_be_recalled_and_edited(self):
        done = self.jumpblock("run", "--machine", "pcw8256", "--folder", "a",
                              "--type", r"say abc\n{PASTE}{LEFT}{LEFT}{ALT+K}z\n")
        self.assertEqual(done.stdout, 'tail " ABC"\ntail " AZ"\n')

    def test_a_program_from_the_host_gets_its_arguments_whole(self):
        self.write("My Type.COM", self.read("a/say.com"))
        done = self.jumpblock("run", "My Type.COM", "--args", "a!b £", "--command", "dir")
        self.assertEqual(done.stdout, 'tail " A!B <A3>"\nA: MY-TYPE  COM\n')

    def test_what_cannot_be_run_is_refused(self):
        self.write("big.com", bytes(485 * 128))
        self.assertIn("big.com: its 62080 bytes", self.jumpblock("run", "big.com", status=2).stderr)
        self.assertIn("can be given 125", self.jumpblock("run", "a/say.com", "--args", "x" * 126, status=2).stderr)
        self.write("a/big.com", bytes(485 * 128))
        self.assertEqual(self.run_lines("big", status=1), "Cannot load Program\n")
        self.write("a/big.com", b"\xc3\0\0".ljust(484 * 128))
        self.assertEqual(self.run_lines("big"), "")
