"""A host folder as drive A: of a PCW."""

import os
import subprocess

from harness import JUMPBLOCK, CliTest

HEAD = 'include "cpm.inc"\ninclude "cpm-files.inc"\nmain:\n'

# Copies the first file named to the second, which it never closes unless told to.
COPY = HEAD + """
        copy 6Ch, fcb, 16
        sys 15, 5Ch
        sys 19, fcb
        sys 22, fcb
more:   sys 20, 5Ch
        or a
        jp nz,done
        sys 21, fcb
        jr more
done:
"""


class FolderTest(CliTest):
    def run_program(self, source, arguments="", *options, **how):
        (self.folder / "a").mkdir(exist_ok=True)
        self.assemble(source, "tool.com")
        return self.jumpblock("run", "tool.com", "--folder", "a", "--args", arguments, *options, **how).stdout

    def prompt(self, line, **how):
        return self.jumpblock("run", "--machine", "pcw8256", "--folder", "a", "--command", line, **how)

    def names(self):
        return sorted(path.name for path in (self.folder / "a").iterdir())

    def test_text_reaches_programs_with_cr_lf_however_it_was_saved(self):
        show = HEAD + "open 'IN      TXT'\nsys 20, fcb\nquote 'text', buf, 7\nret"
        for saved in b"a\nb\n", b"a\r\nb\r\n", b"a\rb\r", b"\xef\xbb\xbfa\nb\r\n", "a\nb\n".encode("utf-16"):
            with self.subTest(saved=saved):
                self.write("a/in.txt", saved)
                self.assertEqual(self.run_program(show), 'text "a<0D><0A>b<0D><0A><1A>"\n')
                self.assertEqual(self.read("a/in.txt"), saved)

    def test_a_text_type_settles_the_doubtful_cases(self):
        show = HEAD + "open 'IN      TXT'\nsys 20, fcb\nquote 'text', buf, 4\nret"
        for saved in b"a\nb".ljust(128), b"a\nb\x1a", "a\nb".encode("utf-16-le"), "a\nb".encode("utf-16-be"):
            with self.subTest(saved=saved):
                self.write("a/in.txt", saved)
                self.assertEqual(self.run_program(show), 'text "a<0D><0A>b"\n')

    def test_a_binary_type_is_never_converted(self):
        self.write("a/in.txt", "a\n")
        self.write("a/in.dat,5", "a\n")
        self.prompt("copy in.txt out.dat ! copy 5:in.dat raw.dat")
        self.assertEqual((self.read("a/out.dat")[:4], self.read("a/raw.dat")[:3]), (b"a\r\n\x1a", b"a\n\x1a"))

    def test_text_made_from_unix_text_is_unix_text(self):
        text = "".join(f"line {n}\n" for n in range(5000)).encode()
        self.write("a/in.txt", text)
        self.run_program(COPY + "sys 16, fcb\nret", "in.txt out.txt")
        self.assertEqual(self.read("a/out.txt"), text)

    def test_other_files_are_copied_byte_for_byte(self):
        for content in bytes(range(256)) * 300, b"one\r\ntwo\r\n".ljust(128, b"\x1a"), b"a\nb".ljust(128):
            with self.subTest(content=content[:8]):
                self.write("a/in", content)
                self.run_program(COPY + "sys 16, fcb\nret", "in out")
                self.assertEqual(self.read("a/out"), content)

    def test_a_file_that_is_never_closed_is_kept(self):
        content = bytes(range(256)) * 100
        self.write("a/in.bin", content)
        for ending, options in ("ret", []), ("jr $", ["--seconds", "5"]):
            with self.subTest(ending=ending):
                self.run_program(COPY + ending, "in.bin out.bin", *options)
                self.assertEqual(self.read("a/out.bin"), content)
                (self.folder / "a/out.bin").unlink()

    def test_a_kill_at_any_step_of_replacing_a_file_leaves_the_old_or_the_new(self):
        new = bytes(range(256)) * 40
        self.write("a/in.bin", new)
        self.assemble(COPY + "sys 16, fcb\nret", "a/tool.com")
        for how in (["--machine", "pcw8256", "--command", "tool in.bin out.bin"],
                    ["--machine", "pcw8256", "--command", "copy in.bin out.bin"],
                    ["--machine", "cpc6128", "--command", 'MEMORY &3FFF:LOAD"in",&4000:SAVE"out",b,&4000,10240']):
            for step in range(1, 20):
                self.write("a/out.bin", "old")
                done = subprocess.run(["strace", "-o", os.devnull, "-e", f"inject=/^rename:signal=KILL:when={step}",
                                       JUMPBLOCK, "run", "--folder", "a", "--turbo", *how], cwd=self.folder,
                                      stdin=subprocess.DEVNULL, capture_output=True)
                self.assertIn(self.read("a/out.bin")[-len(new):], (b"old", new), how)
                if done.returncode == 0:
                    break
            self.assertEqual((step > 1, self.read("a/out.bin")[-len(new):]), (True, new))

    def test_a_read_only_file_is_neither_replaced_nor_erased(self):
        self.write("a/new.txt", "new")
        os.chmod(self.folder / self.write("a/keep.txt", "old"), 0o444)
        self.assertIn("keep.txt could not be removed", self.prompt("era keep.txt", status=1).stderr)
        self.assertRegex(self.prompt("copy new.txt keep.txt", status=2).stderr, "keep.txt: .* read-only")
        self.assertEqual((self.names(), self.read("a/keep.txt")), (["keep.txt", "new.txt"], b"old"))

    def test_an_editor_s_backup_and_a_deleted_file_reach_the_host(self):
        for name in "x.txt", "x.bak", "x.tmp", "gone":
            self.write("a/" + name, name)
        renames = "".join(f"file 'X       {old}'\nnew_name 'X       {new}'\nsys 23, fcb\n"
                          for old, new in (("TXT", "BAK"), ("TMP", "TXT")))
        self.run_program(HEAD + "file 'X       BAK'\nsys 19, fcb\nsys 19, 5Ch\n" + renames + "ret", "gone")
        self.assertEqual({name: self.read("a/" + name) for name in self.names()},
                         {"x.bak": b"x.txt", "x.txt": b"x.tmp"})

    def test_a_submit_file_s_text_becomes_the_pcw_s(self):
        self.assemble(HEAD + "quote 'tail', 81h, 3\nret", self.write("a/tail.com", ""))
        for encoding in "utf-8", "cp1252", "utf-16":
            self.write("go.sub", "; €\ntail £é\n".encode(encoding))
            self.assertEqual(self.jumpblock("run", "go.sub", "--folder", "a").stdout, 'tail " <A3><E1>"\n')
        self.assertIn("go.sub: line 2: the PCW has no character U+20AC",
                      self.jumpblock("run", self.write("go.sub", "dir\ntail €"), status=2).stderr)

    def test_a_large_folder_with_large_files_is_seen_whole(self):
        for number in range(4200):
            self.write(f"a/f{number}.x", "")
        with open(self.folder / "a/zz.bin", "wb") as large:
            large.seek((20 << 20) - 128)
            large.write(b"\x34\x12".ljust(128))
        source = HEAD + "size 'size', 'ZZ      BIN'\nopen 'ZZ      BIN'\nseek 2, 7FFFh\nread 'last', 33\nret"
        self.assertEqual(self.run_program(source),
                         "size: A=00 records= 00 80 02\nlast: A=00 ex=1F s2=27 cr=7F data=1234\n")

    def test_a_long_name_survives_being_replaced(self):
        self.write("a/A long story.text", "old\r\n\x1a")
        self.write("a/new.txt", "new\r\n".ljust(128, "\x1a"))
        self.jumpblock("run", "--machine", "pcw8256", "--folder", "a",
                       "--command", "ren old.bak=a-long-s.tex ! ren a-long-s.tex=new.txt")
        self.assertEqual(self.names(), ["A long story.text", "old.bak"])
        self.assertEqual(self.read("a/A long story.text")[:3], b"new")

    def test_other_users_have_files_of_their_own(self):
        self.run_program(HEAD + "sys 32, 5\ncreate 'mine    DAT', 1\nret")
        self.assertEqual(self.names(), ["mine.dat,5"])
        done = self.jumpblock("run", "--machine", "pcw8256", "--folder", "a", "--command", "dir ! user 5 ! dir")
        self.assertEqual(done.stdout, "No File\nA: MINE     DAT\n")

    def test_names_that_would_leave_the_folder_are_refused(self):
        source = HEAD + "".join(f"file '{name:11}'\ntry 'make', 22, fcb\n" for name in ("../X", "/TMP/X", "..", " "))
        self.assertEqual(self.run_program(source + "ret"), "make: A=FF\n" * 4)
        self.assertEqual(self.names(), [])

    def test_a_link_out_of_the_folder_is_neither_read_nor_written(self):
        self.write("outside.txt", "private")
        (self.folder / "a").mkdir()
        (self.folder / "a/link.txt").symlink_to("../outside.txt")
        source = HEAD + "file 'LINK    TXT'\ntry 'open', 15, fcb\ntry 'make', 22, fcb\nret"
        self.assertEqual(self.run_program(source, status=2), "open: A=FF\nmake: A=FF\n")
        self.assertEqual(self.read("outside.txt"), b"private")

    def test_random_writes_and_truncation_reach_the_host(self):
        self.run_program(HEAD + """create 'R       DAT', 1
        seek 0, 300
        stamp 300
        sys 34, fcb
        seek 0, 400
        sys 34, fcb
        sys 16, fcb
        seek 0, 300
        sys 99, fcb
        ret""")
        self.assertEqual(self.read("a/r.dat")[128:], bytes(299 * 128) + b"\x2c\x01" + b"\x2c" * 126)

    def test_a_saved_state_goes_on_with_its_open_files(self):
        content = bytes(range(256)) * 400
        self.write("a/in.bin", content)
        self.run_program(COPY + "sys 16, fcb\nret", "in.bin out.bin", "--seconds", "0.7", "--save-state", "half")
        self.assertTrue(0 < len(self.read("a/out.bin")) < len(content))
        self.jumpblock("run", "half", "--folder", "a")
        self.assertEqual(self.read("a/out.bin"), content)
