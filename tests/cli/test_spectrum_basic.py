"""Sinclair BASIC from the command line: listings, the transcript, piped input, and loaders that use the ROM's own."""

from harness import CONFORMANCE, CliTest

BLOCKS = CONFORMANCE / "media" / "zx-blocks.tap"
SEND_LOADED = """
        ld a,'0'
        adc a,0
        out (0x3F),a
        ld hl,0xE000
        ld bc,0x083F
        otir
        ei
        ret
"""


class SpectrumTest(CliTest):
    def basic(self, listing, *arguments, **how):
        return self.jumpblock("run", self.write("program.bas", listing), "--machine", "zx48", *arguments, **how)


class Listings(SpectrumTest):
    def test_keywords_may_be_in_lower_case_or_run_together(self):
        listing = "10 for i=1 to 2:gosub 30:next i:stop\n30 PRINTi;CHR$65:return\n"
        self.assertEqual(self.basic(listing).stdout, "1A\n2A\n")

    def test_variables_may_look_like_keywords(self):
        listing = "10 LET line=2: LET total=3: LET val2=4: LET len=5\n20 PRINT line;total;val2;len-1;LEN \"ab\"\n"
        self.assertEqual(self.basic(listing).stdout, "23442\n")

    def test_labels_comments_and_continued_lines_need_no_numbers(self):
        listing = "# count\nlet n=0\n@again:\nlet n=n+1: \\\n  if n<3 then goto @again\nprint n\n"
        self.assertEqual(self.basic(listing).stdout, "3\n")

    def test_both_kinds_of_escape_give_codes(self):
        listing = '10 LET a$="\\b\\::\\*\\{200}`£{C}{7F}{-1}{INK 2}"\n'
        listing += '20 FOR i=1 TO LEN a$: PRINT CODE a$(i);" ";: NEXT i\n'
        self.assertEqual(self.basic(listing).stdout.split(), "145 143 127 200 96 96 146 127 129 16 2".split())

    def test_a_bad_line_is_named_with_the_place_of_the_fault(self):
        done = self.basic("10 PRINT 1\n\n20 PRINT 2+*3\n", status=2)
        self.assertRegex(done.stderr, r"program\.bas:3: .*syntax error at: \*3")
        self.assertEqual(done.stdout, "")

    def test_what_cannot_be_tokenised_is_named(self):
        self.assertRegex(self.basic('10 REM\n20 PRINT "é"\n', status=2).stderr, r"program\.bas:2: .*U\+00E9")
        self.assertRegex(self.basic("10000 REM\n", status=2).stderr, r"program\.bas:1: .*1 to 9999")
        self.assertRegex(self.basic("goto @nowhere\n", status=2).stderr, r"program\.bas:1: .*@nowhere")

    def test_a_remark_may_hold_any_character(self):
        self.assertEqual(self.basic("10 LIST: REM café\n").stdout, "  10 LIST : REM caf?\n")

    def test_an_empty_listing_is_called_that(self):
        self.assertIn("the listing has no lines", self.basic("\n", status=2).stderr)

    def test_a_listing_too_big_for_memory_is_refused(self):
        listing = "".join(f"{number} REM {'x' * 1000}\n" for number in range(1, 50))
        self.assertRegex(self.basic(listing, status=2).stderr, r"program\.bas:41: .*no room")

    def test_a_listing_in_sinclair_basic_chooses_the_spectrum(self):
        self.assertEqual(self.jumpblock("run", self.write("a.bas", "10 PRINT AT 0,0;PEEK 23609\n")).stdout, "0\n")

    def test_a_saved_program_lists_as_text_that_reads_back(self):
        listing = '10 IF a<=1.5 THEN PRINT "\\a\\:.\\{16}\\{2}"; INK 2;CHR$ 65\n20 SAVE "p": REM PRINT  \\\\\n'
        self.write("out.tap", b"")
        self.basic("1 LET a=9\n" + listing, "--tape", "out.tap", "--write", "--type", "x")
        self.assertEqual(self.jumpblock("list", "out.tap").stdout, "1 LET a=9\n" + listing)


class Transcript(SpectrumTest):
    def test_a_failure_is_reported_on_a_line_of_its_own(self):
        self.assertEqual(self.basic('10 PRINT "a";b\n', status=1).stdout, "a\n2 Variable not found, 10:1\n")

    def test_long_output_is_not_held_up_by_the_scroll_prompt(self):
        done = self.basic("10 FOR i=1 TO 60: PRINT i: NEXT i\n")
        self.assertEqual(done.stdout.split(), [str(n) for n in range(1, 61)])

    def test_piped_lines_answer_input_and_a_bad_one_is_passed_over(self):
        done = self.basic("10 INPUT a: INPUT b$: INPUT LINE c$: PRINT a;b$;c$\n", stdin='2+\nint pi\nx"y\nto\n')
        self.assertEqual(done.stdout.splitlines()[-1], '3x"yto')

    def test_a_piped_key_outlasts_pause_for_inkey(self):
        self.assertEqual(self.basic("10 PAUSE 0: PRINT INKEY$\n", stdin="k").stdout, "k\n")


class Loaders(CliTest):
    def load(self, source, *arguments):
        code = self.assemble(" org 0x8000\n" + source)
        return self.jumpblock("run", code, "--org", "0x8000", "--machine", "zx48", "--tape", BLOCKS, "--quiet",
                              "--debug-port", "0x3f", *arguments).stdout

    def test_a_copy_of_the_loader_works_with_its_calls_moved(self):
        self.assertEqual(self.load("""
moved   equ 0x9056
        ld hl,0x0556
        ld de,moved
        ld bc,0x0605-0x0556
        ldir
        ld hl,moved
        ld b,0x0605-0x0556
scan:   ld a,(hl)
        inc hl
        cp 0xCD
        jr nz,next
        inc hl
        ld (hl),high moved
        dec hl
next:   djnz scan
        ld ix,0xE000
        ld de,8
        ld a,0xFF
        scf
        call moved
""" + SEND_LOADED), "1\1\2\3\4\5\6\7\10")

    def test_a_loader_of_its_own_can_find_the_leader_with_the_edge_routines_and_go_on_inside_ours(self):
        self.assertEqual(self.load("""
        di
        ld c,2
again:  ld h,0
tone:   ld b,0x9C
        call 0x05E3
        jr nc,again
        ld a,b
        sub 0xCF
        cp 10
        jr nc,again
        inc h
        jr nz,tone
sync:   ld b,0xC9
        call 0x05E7
        ld a,b
        cp 0xD4
        jr nc,sync
        call 0x05E7
        ld ix,0xE000
        ld de,8
        ld a,0xFF
        or a
        scf
        ex af,af'
        ld b,0xB0
        call 0x05C8
""" + SEND_LOADED), "1\1\2\3\4\5\6\7\10")
