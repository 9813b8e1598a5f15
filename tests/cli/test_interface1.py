"""The Interface 1 from BASIC and the command line: reports, cartridges, the serial line and the network."""

from harness import CONFORMANCE, CliTest

BLANK = (CONFORMANCE / "media" / "zx-blank.mdr").read_bytes()

# Statements, and the report that the original ends them with. Drive 2 is write-protected, and drive 3 is empty.
REPORTS = [
    ('CAT 9', "Invalid drive number"),
    ('CAT 3', "Microdrive not present"),
    ('CAT', "Missing drive number"),
    ('CAT #16,1', "Invalid stream number"),
    ('CAT #7,1', "O Invalid stream"),
    ('FORMAT "x"', "Invalid device expression"),
    ('FORMAT "m";1', "Missing name"),
    ('FORMAT "m";1;"12345678901"', "Invalid name"),
    ('FORMAT "m";2;"a"', "Drive 'write' protected"),
    ('FORMAT "b"', "Missing baud rate"),
    ('FORMAT "n";65', "Invalid station number"),
    ('OPEN #4;"n"', "Missing station number"),
    ('SAVE *"t" CODE 50000,2', "Invalid device expression"),
    ('SAVE *"m";1;"a" DATA z()', "2 Variable not found"),
    ('SAVE *"m";1;"a": SAVE *"m";1;"a"', "Writing to a 'read' file"),
    ('FOR i=65 TO 67: SAVE *"m";1;CHR$ i CODE 0,60000: NEXT i', "Microdrive full"),
    ('SAVE *"m";1;"a": LOAD *"m";1;"a" CODE', "Wrong file type"),
    ('SAVE *"m";1;"a" CODE 50000,10: LOAD *"m";1;"a" CODE 50000,5', "CODE error"),
    ('SAVE *"m";1;"a" LINE 1: MERGE *"m";1;"a"', "MERGE error"),
    ('SAVE *"m";1;"a": OPEN #4;"m";1;"a"', "Wrong file type"),
    ('OPEN #4;"m";1;"a": INPUT #4;a', "Reading a 'write' file"),
    ('OPEN #4;"m";1;"a": CLOSE #4: OPEN #4;"m";1;"a": PRINT INKEY$#4', "8 End of file"),
    ('MOVE #2 TO #3', "J Invalid I/O device"),
    ('OPEN #4;"n";0: PRINT #4;1: INPUT #4;a', "Reading a 'write' file"),
    ('POKE 50000,207: POKE 50001,51: RANDOMIZE USR 50000', "Hook code error"),
]


class Interface1(CliTest):
    def basic(self, program, *options, **how):
        return self.jumpblock("run", self.write("a.bas", program), "--machine", "zx48", "--turbo", *options, **how)

    def test_faults_give_the_original_reports(self):
        drives = "--microdrive", self.write("a.mdr", BLANK), "--microdrive", self.write("b.mdr", BLANK[:-1] + b"\1")
        for statements, report in REPORTS:
            with self.subTest(statements):
                screen = self.basic(f"10 {statements}\n", *drives, "--quiet", "--screen-text", "-", status=1).stdout
                self.assertIn(f"\n{report}, 10:", screen)

    def test_a_mistyped_command_is_refused_with_its_line(self):
        self.assertIn("a.bas:2", self.basic('10 CAT 1\n20 ERASE "m";1\n', "--if1", status=2).stderr)

    def test_running_off_the_end_is_no_failure(self):
        self.assertIn("Program finished", self.basic("10 CLS #: GO TO 99\n", "--if1", "--screen-text", "-").stdout)

    def test_a_new_cartridge_is_written_and_starts_itself(self):
        self.basic('10 SAVE *"m";1;"run" LINE 20: STOP\n20 PRINT "booted"\n', "--microdrive", "new.mdr", "--write")
        self.assertEqual(self.jumpblock("run", "new.mdr").stdout, "booted\n")
        self.assertEqual(self.jumpblock("run", "--microdrive", "new.mdr", "--command", "RUN").stdout, "booted\n")
        self.assertIn('PRINT "booted"', self.jumpblock("list", "new.mdr").stdout)

    def test_a_cartridge_with_several_programs_lists_them(self):
        self.basic('10 SAVE *"m";1;"one": SAVE *"m";1;"two"\n', "--microdrive", "new.mdr", "--write")
        self.assertIn("one, two", self.jumpblock("run", "new.mdr", status=2).stderr)

    def test_merge_replaces_lines_and_variables_and_keeps_the_rest(self):
        self.basic('5 LET total=1: LET a$="ab": SAVE *"m";1;"a": STOP\n30 PRINT total;other;LEN a$\n',
                   "--microdrive", "new.mdr", "--write")
        program = '10 LET total=7: LET other=8: LET a$="x": MERGE *"m";1;"a"\n20 PRINT "kept"\n30 PRINT "old"\n'
        self.assertEqual(self.basic(program, "--microdrive", "new.mdr").stdout, "kept\n182\n")

    def test_the_text_channel_spells_keywords_and_the_binary_one_changes_nothing(self):
        self.basic('10 OPEN #4;"t": OPEN #5;"b": PRINT #4;"a";CHR$ 245;CHR$ 144;CHR$ 7: PRINT #5;CHR$ 245;CHR$ 7\n',
                   "--serial-out", "out")
        self.assertEqual(self.read("out"), b"a PRINT ?\r\n\xf5\x07\r")

    def test_serial_input_comes_from_a_pipe(self):
        program = '10 OPEN #4;"t": INPUT #4;a$;n: PRINT a$;n*2;INKEY$#4;LEN INKEY$#4\n'
        self.assertEqual(self.basic(program, "--serial-in", "-", stdin="abc\r21\rz").stdout, "abc42z0\n")

    def test_a_program_goes_out_on_the_serial_line_and_comes_back(self):
        self.basic('10 LET v=3: SAVE *"b" LINE 20: STOP\n20 PRINT "back ";v\n', "--serial-out", "sent")
        self.assertEqual(self.jumpblock("run", "--serial-in", "sent", "--command", 'LOAD *"b"').stdout, "back 3\n")

    def test_break_ends_a_wait_for_a_device_that_is_not_there(self):
        for channel in '"b"', '"n";2':
            screen = self.basic(f'10 OPEN #4;{channel}: PRINT #4;1: CLOSE #4\n', "--if1", "--type", "{ESC}",
                                "--screen-text", "-", status=1).stdout
            self.assertIn("L BREAK into program", screen)

    def test_two_stations_talk_both_ways(self):
        station = self.write("b.bas", '10 FORMAT "n";2: OPEN #4;"n";1: LET s=0\n'
                                      '20 FOR i=1 TO 300: INPUT #4;n: LET s=s+n: NEXT i: CLOSE #4\n'
                                      '30 OPEN #4;"n";1: PRINT #4;s: CLOSE #4: PRINT "answered"\n')
        done = self.basic('10 OPEN #4;"n";2: FOR i=1 TO 300: PRINT #4;i: NEXT i: CLOSE #4\n'
                          '20 OPEN #4;"n";2: INPUT #4;s: PRINT s\n', "--station", station)
        self.assertEqual((done.stdout, done.stderr), ("45150\n", "answered\n"))

    def test_a_program_is_broadcast(self):
        station = self.write("b.bas", '10 DIM a(400): LET a(400)=9: PAUSE 100: SAVE *"n";0 LINE 20: STOP\n'
                                      '20 PRINT a(400)\n')
        self.assertEqual(self.basic('10 LOAD *"n";0\n', "--station", station).stdout, "9\n")
