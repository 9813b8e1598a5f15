"""How a CPC's screen text becomes lines on stdout."""

from harness import CliTest

SEND = """
    org 0x4000
    ld hl,text
    ld b,finish-text
next:
    ld a,(hl)
    inc hl
    call 0xBB5A
    djnz next
    {then}
    ret
text: db {text}
finish:
"""


class Transcript(CliTest):
    def printed(self, text, then="", *options):
        program = self.assemble(SEND.format(text=text, then=then))
        return self.jumpblock("run", program, "--org", "0x4000", *options).stdout.rstrip("\n")

    def test_line_feeds_end_lines_and_control_codes_leave_no_trace(self):
        self.assertEqual(self.printed('15,2,"one",13,10,13,10,24,"two",7,28,1,65,65'), "one\n\ntwo")

    def test_text_that_wraps_stays_one_line(self):
        self.assertEqual(self.printed('26,0,3,0,1,"a line that wraps and rolls"'), "a line that wraps and rolls")

    def test_moving_along_a_row_gives_spaces_and_moving_elsewhere_a_new_line(self):
        self.assertEqual(self.printed('31,5,5,"a",31,9,5,"b",31,2,5,"c",31,3,9,"d",12,"e"'), "a   b\nc\nd\ne")

    def test_a_full_row_ends_where_the_cursor_is_placed(self):
        self.assertEqual(self.printed('26,0,3,0,9,"full",31,1,2,"next"'), "full\nnext")

    def test_symbols_become_look_alikes(self):
        self.assertEqual(self.printed("163,143,228,1,27"), "£█♥⊖")

    def test_nothing_is_printed_while_the_vdu_is_disabled(self):
        for machine in "cpc464", "cpc6128":
            self.assertEqual(self.printed('"a",21,"b",6,"c"', "", "--machine", machine), "ac")

    def test_graphic_characters_are_text_too(self):
        elsewhere = "ld de,50\n ld hl,90\n call 0xBBC0\n ld a,'c'\n call 0xBBFC"
        self.assertEqual(self.printed('5,"a",5,"b"', elsewhere), "ab\nc")

    def test_an_edited_line_appears_once_as_it_was_entered(self):
        edit = "ld hl,0x8000\n ld (hl),0\n call 0xBD5E"
        self.assertEqual(self.printed('"Name? "', edit, "--type", r"Jp{DEL}e{LEFT}o\n"), "Name? Joe")
