"""A host folder as a CPC's drive A."""

import os

from harness import CliTest


class FolderTest(CliTest):
    def setUp(self):
        super().setUp()
        os.mkdir(self.folder / "a")

    def basic(self, line, *options, status=0):
        return self.jumpblock("run", "--folder", "a", "--command", line, *options, status=status).stdout

    def names(self):
        return sorted(os.listdir(self.folder / "a"))

    def test_a_listing_loads_in_any_encoding_and_line_ending(self):
        text = '10 PRINT "£";\n20 PRINT 1'
        for content in (text.encode(), text.encode("utf-8-sig"), text.replace("\n", "\r\n").encode("utf-16"),
                        text.replace("\n", "\r").encode("cp1252") + b"\r\x1a"):
            self.write("a/Hello.BAS", content)
            self.assertEqual(self.basic('RUN"hello', "--machine", "cpc464"), "£ 1 \n")

    def test_what_is_written_is_exact_and_comes_back(self):
        self.basic('OPENOUT"log.txt":FOR i=1 TO 999:PRINT#9,i:NEXT:CLOSEOUT:SAVE"mem",B,&C000,300,&1234')
        self.assertEqual(self.names(), ["log.txt", "mem.bin"])
        self.assertEqual(self.read("a/log.txt"), "".join(f" {i} \r\n" for i in range(1, 1000)).encode())
        self.assertEqual(len(self.read("a/mem.bin")), 128 + 300)
        self.assertEqual(self.basic('OPENIN"log.txt":WHILE NOT EOF:INPUT#9,n:t=t+n:WEND:PRINT t'), " 499500 \n")

    def test_a_protected_program_runs_again(self):
        self.basic('10 PRINT"secret"\nSAVE"p",P')
        self.assertNotIn(b"secret", self.read("a/p.bas"))
        self.assertEqual(self.basic('RUN"p'), "secret\n")

    def test_bare_code_loads_like_code_with_a_header(self):
        self.write("a/my_code.bin", b"\n\x1a\r\x07")
        self.assertEqual(self.basic('MEMORY &3FFF:LOAD"my_code",&4000:PRINT PEEK(&4001);PEEK(&4003)'), " 26  7 \n")

    def test_saving_keeps_the_host_name_and_a_backup(self):
        self.write("a/Notes.TXT", "old")
        self.basic('OPENOUT"notes.txt":PRINT#9,"new";:CLOSEOUT')
        self.assertEqual(self.names(), ["Notes.TXT", "notes.bak"])
        self.assertEqual((self.read("a/Notes.TXT"), self.read("a/notes.bak")), (b"new", b"old"))

    def test_a_read_only_file_is_neither_replaced_nor_erased(self):
        os.chmod(self.folder / self.write("a/keep.txt", "old"), 0o444)
        self.assertIn("KEEP    .TXT is read only", self.basic('|ERA,"*.*"'))
        self.assertIn("write fail", self.basic('OPENOUT"keep.txt":PRINT#9,"new":CLOSEOUT', status=2))
        self.assertEqual(self.read("a/keep.txt"), b"old")

    def test_long_names_are_cut_down_and_numbered(self):
        for name in "A long name.text", "A long name 2.text", "a-long-n.tex", ".hidden", "größe":
            self.write("a/" + name, bytes(3000))
        self.assertEqual(self.basic("CAT").split("\n")[3:5],
                         ["A-LONG-N.TEX   3K   A-LONG~2.TEX   3K", "A-LONG~1.TEX   3K   GR--E   .      3K"])

    def test_erasing_and_renaming(self):
        for name in "one.a", "two.a", "three.b", "four.a":
            self.write("a/" + name, name)
        self.basic('|REN,"new.c","two.a":|ERA,"*.a"')
        self.assertEqual(self.names(), ["new.c", "three.b"])
        self.assertIn("NEW     .C     THREE   .B", self.basic("|DIR"))

    def test_nothing_outside_is_reached(self):
        self.write("outside.bas", "10 PRINT 1")
        os.symlink("../outside.bas", self.folder / "a" / "link.bas")
        self.assertIn("not found", self.basic('RUN"link', status=1))
        self.assertIn("Bad command", self.basic('RUN"../outside', status=1))

    def test_drive_b_is_still_a_disc(self):
        self.jumpblock("media", "new", "b.dsk")
        self.write("a/in.txt", "line\n")
        self.basic('OPENIN"in.txt":OPENOUT"b:out":LINE INPUT#9,a$:PRINT#9,a$:CLOSEOUT', "--disc-b", "b.dsk", "--write")
        self.jumpblock("media", "get", "b.dsk", "out", "-o", "out")
        self.assertEqual(self.read("out"), b"line\r\n")
