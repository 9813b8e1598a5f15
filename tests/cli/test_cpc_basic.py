"""Locomotive BASIC from the command line: listings, `list`, filters and the prompt."""

from harness import CliTest


def pokes(code):
    """Statements that put code at &9000."""
    return f'FOR i=0 TO {len(code) - 1}:POKE &9000+i,VAL("&"+MID$("{code.hex()}",2*i+1,2)):NEXT'


class Listings(CliTest):
    def output(self, listing, *options, **more):
        return self.jumpblock("run", self.write("a.bas", listing), *options, **more)

    def test_lines_come_in_any_order_and_replace_or_delete_earlier_ones(self):
        listing = '30 print"c"\n10 PRINT"x"\n\n20 ?"gone"\n  10 Print"a"\n20\n'
        self.assertEqual(self.output(listing).stdout, "a\nc\n")

    def test_encodings_and_line_endings_make_no_difference(self):
        for encoding, end in ("utf-8-sig", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r"):
            with self.subTest(encoding):
                listing = f'10 PRINT ASC("£"){end}20 PRINT 2{end}\x1a'.encode(encoding)
                self.assertEqual(self.output(listing).stdout.split(), ["163", "2"])

    def test_strings_keep_line_feeds_and_codes_written_as_latin_1(self):
        self.assertEqual(self.output('10 PRINT LEN("a\nb");ASC("\xcf")\n').stdout.split(), ["3", "207"])

    def test_a_line_that_cannot_be_entered_is_named(self):
        for line, cause in (("PRINT 1", "line number"), ("70000 END", "line number"),
                            ('20 PRINT"\u4e2d"', "U+4E2D"), ("20 REM " + "x" * 260, "255 characters")):
            with self.subTest(cause):
                message = self.output(f"10 END\n{line}\n", status=2).stderr
                self.assertIn("a.bas: line 2", message)
                self.assertIn(cause, message)

    def test_an_error_is_printed_and_fails_the_run(self):
        self.assertEqual(self.output("10 NEXT\n", status=1).stdout, "Unexpected NEXT in 10\n")

    def test_a_program_filters_standard_input(self):
        listing = '10 WIDTH 255:WHILE 1:LINE INPUT a$:PRINT#8,UPPER$(a$):WEND\n'
        done = self.output(listing, "--quiet", "--printer", "-", stdin="one\ntwo, three\n")
        self.assertEqual(done.stdout.splitlines(), ["ONE", "TWO, THREE"])

    def test_saved_programs_are_listed_with_or_without_a_header_and_protection(self):
        listing = '10 SAVE"plain":SAVE"hidden",p:GOTO 20\n20 PRINT"£";1.5E+20;&FF\n'
        self.output(listing.lower(), "--folder", ".")
        self.write("bare", self.read("plain.bas")[128:])
        for name in "plain.bas", "hidden.bas", "bare":
            self.assertEqual(self.jumpblock("list", name).stdout, listing)

    def test_machine_code_can_give_basic_a_command(self):
        for machine, obey in ("cpc464", 0xC0B5), ("cpc664", 0xC0B4), ("cpc6128", 0xC0B4):
            code = self.assemble(f' org 0x9000\n call 0xB900\n ld hl,text\n jp {obey}\ntext: db "a=6:goto 20",0')
            listing = f'10 MEMORY &8FFF:{pokes(self.read(code))}:CALL &9000:PRINT"never"\n20 PRINT a*7\n'
            self.assertEqual(self.output(listing, "--machine", machine).stdout.split(), ["42"])

    def test_a_protection_can_move_basics_memory_and_run_a_program_from_a_line(self):
        for machine, take_memory, clear_error, run_from_line, end_pointer in (
                ("cpc464", 0xF4C4, 0xCA84, 0xE9E3, 0xAE83), ("cpc664", 0xF544, 0xCB3A, 0xEAA3, 0xAE66),
                ("cpc6128", 0xF53F, 0xCB37, 0xEA9E, 0xAE66)):
            code = self.assemble(f"""
                org 0x9000
                call 0xB900
                ld de,0x2000
                ld hl,0x7FFF
                call {take_memory}
                ld (0x8000),hl
                call {clear_error}
                push de
                ld hl,0x16F
                ld bc,0x400
                ldir
                ld ({end_pointer}),de
                pop de
                ld hl,6
                add hl,de
                ex de,hl
                jp {run_from_line}""")
            listing = ('10 CLS\n'
                       '20 IF PEEK(&9000) THEN PRINT a;ERR;HEX$(HIMEM);" ";HEX$(PEEK(&8000)+256*PEEK(&8001)):END\n'
                       '30 a=1:ON ERROR GOTO 40:ERROR 9\n'
                       f'40 {pokes(self.read(code))}:CALL &9000\n')
            self.assertEqual(self.output(listing, "--machine", machine).stdout.split(), ["0", "0", "7FFF", "5ED1"])

    def test_machine_code_can_enter_basic_at_run_and_at_ready(self):
        listing = ('10 IF PEEK(30000) THEN PRINT"again":POKE &9009,&{}:POKE &900A,&C0:CALL &9000:PRINT"never"\n'
                   '20 POKE 30000,1:FOR i=0 TO 12:READ a$:POKE &9000+i,VAL("&"+a$):NEXT:CALL &9000\n'
                   '30 DATA 21,C,90,AF,DF,9,90,C9,0,{},0,0\n')
        for machine, ready, run in ("cpc464", "64", "BD,E9"), ("cpc664", "58", "7D,EA"), ("cpc6128", "58", "78,EA"):
            self.assertEqual(self.output(listing.format(ready, run), "--machine", machine).stdout, "again\n")


class Prompt(CliTest):
    def screen(self, keys):
        done = self.jumpblock("run", "--command", "CLS", "--type", keys, "--quiet", "--screen-text", "-")
        return done.stdout.rstrip().splitlines()

    def test_the_copy_cursor_enters_a_line_again(self):
        rows = self.screen("?6*7\\n" + "{SHIFT+UP}" * 3 + "{COPY}" * 4 + "\\n")
        self.assertEqual(rows, ["Ready", "?6*7", " 42", "Ready", "?6*7", " 42", "Ready"])

    def test_escape_stops_a_listing(self):
        lines = "".join(f"{number} REM\n" for number in range(2, 300))
        done = self.jumpblock("run", self.write("a.bas", "1 LIST\n" + lines), "--type", "{ESC}{ESC}")
        self.assertTrue(done.stdout.endswith("Break in 1\n"), done.stdout[-50:])
        self.assertNotIn("299 REM", done.stdout)

    def test_the_three_keys_reset_the_machine(self):
        rows = self.screen("10 goto 10\\nrun\\n{CTRL+SHIFT+ESC}{WAIT 2}list\\n")
        self.assertEqual(rows[-5:], [" BASIC 1.1", "", "Ready", "list", "Ready"])
