"""--trace, --profile, --coverage and ref."""

import json
import re
import shutil
import subprocess
import unittest

from harness import CliTest

HELLO = """
        org 0x4000
TXT_OUTPUT equ 0xBB5A
start:  ld hl,text
next:   ld a,(hl)
        or a
        jr z,done
        call TXT_OUTPUT
        inc hl
        jr next
done:   call spin
        call 0xBB78
        ret
spin:   ld b,100
        djnz $
        ret
unused: ret
text:   db "H",27,0
"""

MODELS = ["cpc464", "cpc664", "cpc6128", "zx48", "zx128", "pcw8256", "pcw8512"]


class Trace(CliTest):
    def hello(self, *options, **rest):
        return self.jumpblock("run", self.assemble(HELLO), "--org", "start", "--symbols", "code.sym", *options, **rest)

    def test_a_line_has_time_caller_name_arguments_and_results(self):
        lines = self.hello("--trace").stderr.splitlines()
        self.assertEqual(len(lines), 3)
        self.assertRegex(lines[0], r"^ +\d\.\d{6}  0x4007 next\+4  TXT OUTPUT\(character A='H'\)  <\d{4} us>$")
        self.assertIn(r"A='\x1B'", lines[1])
        self.assertRegex(lines[2], r"TXT GET CURSOR\(\) -> column H=2, row L=1")

    def test_tools_do_not_change_what_the_machine_does(self):
        self.hello("--save-state", "plain.state")
        self.hello("--save-state", "watched.state", "--trace", "--check", "--profile", "p")
        self.assertEqual(self.read("plain.state"), self.read("watched.state"))
        self.hello("--save-state", "checked.state", "--check")
        self.assertEqual(self.read("plain.state"), self.read("checked.state"))

    def test_the_spectrum_s_literals_numbers_and_reports(self):
        program = self.assemble(" org 0x8000\n ld a,7\n call 0x2D28\n rst 0x28\n db "
                                "0xA2,0x0F,0x34,0xF1,0x40,0,0,0,0x04,0xC1,0x38\n"
                                " rst 8\n db 0x0A\n")
        trace = self.jumpblock("run", program, "--org", "0x8000", "--machine", "zx48", "--trace", status=1).stderr
        self.assertRegex(trace, r"CALCULATE\(literals inline=\[0.5 add 1.5 multiply store\(1\) end\]\) -> .* \(11.25\)")
        self.assertIn("ERROR(code inline=0x0A (report B)) did not return", trace)

    def test_where_a_far_call_leads(self):
        program = self.assemble(" org 0x4000\n rst 0x18\n dw far\nback: ret\nfar: dw back\n db 0xFF\n")
        trace = self.jumpblock("run", program, "--org", "0x4000", "--trace").stderr
        self.assertIn("FAR CALL(address inline=0x4004 (0x4003 in ROM 0xFF))", trace)

    def test_filters(self):
        for pattern, count in [("text", 3), ("txt_output", 2), ("TXT*CURSOR", 1), ("!TXT OUTPUT", 1),
                               ("keys,screen", 0)]:
            self.assertEqual(len(self.hello("--trace-only", pattern).stderr.splitlines()), count, pattern)
        self.assertIn("nothing", self.hello("--trace-only", "nothing", status=2).stderr)

    def test_json_lines(self):
        self.hello("--trace-json", "calls.jsonl")
        calls = [json.loads(line) for line in self.read("calls.jsonl").splitlines()]
        self.assertEqual([call["name"] for call in calls], ["TXT OUTPUT", "TXT OUTPUT", "TXT GET CURSOR"])
        self.assertEqual((calls[0]["caller"], calls[0]["symbol"], calls[0]["arguments"][0]["value"]),
                         (0x4007, "next", 72))

    def test_summary(self):
        self.assertRegex(self.hello("--trace-summary").stderr, r" 2  TXT OUTPUT\n.* 1  TXT GET CURSOR\n.* 3  total\n$")

    def test_basic_s_calls_name_their_line(self):
        done = self.jumpblock("run", self.write("a.bas", "10 REM\n20 BORDER 5\n"), "--trace-only", "screen")
        self.assertRegex(done.stderr, r"line 20  SCR SET BORDER\(.*=5")

    def test_the_spectrum(self):
        code = self.assemble(" org 0x8000\n ld a,2\n call 0x1601\n ld a,65\n rst 16\n ret\n")
        lines = self.jumpblock("run", code, "--org", 0x8000, "--machine", "zx48", "--trace").stderr.splitlines()
        self.assertEqual(len(lines), 2)
        self.assertRegex(lines[0], r"0x8002  SELECT STREAM\(.*A=2\)")
        self.assertRegex(lines[1], r"0x8007  .*A='A'")

    def test_cp_m(self):
        code = self.assemble(" org 0x100\n ld c,9\n ld de,text\n call 5\n call 0xFC5A\n dw 0xE3\n ld c,0\n jp 5\n"
                             "text: db 'Hi$'\n", "code.com")
        lines = self.jumpblock("run", code, "--trace").stderr.splitlines()
        self.assertEqual(len(lines), 3)
        self.assertIn('"Hi"', lines[0])
        self.assertIn("CD VERSION() -> machine A=1", lines[1])
        self.assertIn("did not return", lines[2])

    def test_a_profile_adds_up_and_has_exact_times(self):
        self.hello("--profile", "callgrind.out")
        text = self.read("callgrind.out").decode()
        own = re.sub(r"calls=.*\n.*\n", "", text)
        costs = [int(cost) for cost in re.findall(r"(?m)^\w+ \d+ (\d+)$", own)]
        self.assertEqual(sum(costs), int(re.search(r"summary: (\d+)", text)[1]))
        self.assertIn(f"fn=spin\n0x4014 0 8\n0x4016 0 {99 * 16 + 12}\n", text)
        self.assertRegex(text, r"fn=next\ncfi=\(system\)\ncfn=TXT OUTPUT\ncalls=2 ")

    def test_a_profile_and_coverage_of_basic_are_by_line(self):
        listing = self.write("a.bas", "10 FOR i=1 TO 5\n\n20 a=SIN(i)\n30 NEXT:END\n40 PRINT\n")
        self.jumpblock("run", listing, "--profile", "p", "--coverage", "c")
        times = {int(line): int(time) for line, time in re.findall(r"fn=line (\d+)\n0 \d+ (\d+)",
                                                                   self.read("p").decode())}
        self.assertEqual(max(times, key=times.get), 20)
        self.assertRegex(self.read("c").decode(), r"SF:a.bas\nDA:1,1\nDA:3,5\nDA:4,5\nDA:5,0\n(.*\n)*LF:4\nLH:3\n")

    def test_coverage_with_symbols_alone_is_by_routine(self):
        self.hello("--coverage", "c")
        self.assertIn("FNDA:1,spin\n", self.read("c").decode())
        self.assertIn("FNDA:0,unused\n", self.read("c").decode())
        self.assertNotIn("TXT_OUTPUT", self.read("c").decode())

    def tool(self, *command):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    @unittest.skipUnless(shutil.which("callgrind_annotate"), "valgrind is not installed")
    def test_callgrind_annotate_reads_a_profile(self):
        self.hello("--profile", "p")
        table = self.tool("callgrind_annotate", "--inclusive=yes", "--threshold=100", "p")
        self.assertRegex(table, r"1,616 .*:spin\n")
        self.assertRegex(table, r"\(system\):TXT OUTPUT\n")

    @unittest.skipUnless(shutil.which("genhtml"), "lcov is not installed")
    def test_genhtml_reads_the_coverage_of_symbols_and_of_basic(self):
        self.hello("--coverage", "code.info")
        self.jumpblock("run", self.write("a.bas", "10 END\n20 PRINT\n"), "--coverage", "basic.info")
        totals = self.tool("genhtml", "-o", "html", "code.info", "basic.info")
        self.assertIn("(5 of 8 lines)", totals)
        self.assertIn("(4 of 6 functions)", totals)
        [page] = self.folder.glob("html/*/code.sym.gcov.html")
        self.assertRegex(page.read_text(), r" 0 : unused")


class Ref(CliTest):
    def test_by_name_or_address_in_any_notation(self):
        for query in [["TXT OUTPUT"], ["txt", "output"], ["txt_output"], ["0xBB5A"], ["&bb5a"], ["BB5A"], ["47962"]]:
            self.assertRegex(self.jumpblock("ref", *query).stdout, r"^TXT OUTPUT \(text\)\n  Call +CALL 0xBB5A\n")

    def test_a_call_that_moves_shows_each_model_s_address(self):
        self.assertIn("cpc464 (at 0xBD3D), cpc664 (at 0xBD5E), cpc6128", self.jumpblock("ref", "0xBD61").stdout)

    def test_words_search_the_summaries(self):
        self.assertIn("MC WAIT FLYBACK", self.jumpblock("ref", "frame", "flyback").stdout)
        self.assertIn("xyzzy", self.jumpblock("ref", "xyzzy", status=2).stderr)

    def test_each_line_of_a_list_starts_with_a_hex_number(self):
        for model in MODELS:
            lines = self.jumpblock("ref", "--machine", model).stdout.splitlines()
            self.assertGreater(len(lines), 100)
            self.assertEqual([line for line in lines if not re.match(r"[0-9A-F]{2,4} ", line)], [])

    def test_include_files_assemble_and_compile(self):
        for model in MODELS:
            self.write("calls.inc", self.jumpblock("ref", "--machine", model, "--format", "asm").stdout)
            self.assemble(' include "calls.inc"\n' + (" call TXT_OUTPUT\n" if "cpc" in model else " call 0xBB5A\n"))
            self.assertEqual(self.read("code.bin"), b"\xCD\x5A\xBB")
            self.write("calls.h", self.jumpblock("ref", "--machine", model, "--format", "c").stdout)
            subprocess.run(["cc", "-fsyntax-only", "-Wall", "-Werror", "calls.h"], cwd=self.folder, check=True)
            self.write("calls.s", self.jumpblock("ref", "--machine", model, "--format", "sdas").stdout)
            subprocess.run(["sdasz80", "-o", "calls.rel", "calls.s"], cwd=self.folder, check=True)
