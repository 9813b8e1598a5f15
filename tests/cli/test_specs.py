"""jumpblock test."""

from xml.etree import ElementTree

from harness import CliTest

LIBRARY = """
        org 0x4000
start:  ld a,'>'
        call 0xBB5A
        call 0xBB06
        jp 0xBB5A
add16:  add hl,de
        ld (sum),hl
        ret
slow:   ld b,0
wait:   ex (sp),hl
        ex (sp),hl
        djnz wait
        ret
copy:   ldir
        ret
never:  jr never
sum:    dw 0
buffer: ds 8
"""
HEAD = "file: code.bin\norg: start\nsymbols: code.sym\n"


class Specs(CliTest):
    def spec(self, text, *options, status=0):
        self.assemble(LIBRARY)
        return self.jumpblock("test", self.write("a.yaml", HEAD + text), *options, status=status)

    def test_calls_with_registers_and_memory(self):
        done = self.spec("""
machine: [cpc464, cpc6128]
tests:
  - name: adds
    call: add16
    registers: {hl: 0xFFFF, de: 3}
    expect:
      registers: {hl: 2, carry: true}
      words: {sum: 2}
      cycles: 44
  - name: copies
    machine: cpc664
    call: copy
    memory: {buffer: ["ab", -1]}
    registers: {hl: buffer, de: buffer+4, bc: 3}
    expect: {memory: {buffer+4: [0x61, "b", 255, 0]}}
""")
        self.assertEqual(done.stdout, "TAP version 13\n1..3\nok 1 - a.yaml: adds [cpc464]\nok 2 - a.yaml: adds "
                         "[cpc6128]\n"
                         "ok 3 - a.yaml: copies\n# 3 passed, 0 failed, 0 skipped\n")

    def test_a_failure_shows_expected_beside_actual_with_its_line(self):
        out = self.spec("call: add16\nregisters: {hl: 1, de: 2}\nexpect:\n  registers: {hl: 4}\n  memory: {sum: [3, "
                        "1]}\n"
                        "  cycles: 43\n", status=1).stdout
        self.assertIn("# a.yaml:7: hl: expected 0x0004 (4), got 0x0003 (3)\n", out)
        self.assertRegex(out, r"expected 0x40..: 03 01\n#   got      0x40..: 03 00")
        self.assertIn("cycles: expected at most 43, took 44", out)

    def test_a_budget_leaves_out_interrupts(self):
        cycles = 8 + 256 * (48 + 16) - 4 + 12
        self.spec(f"call: slow\nexpect: {{cycles: {cycles}}}\n")
        self.spec(f"call: slow\nexpect: {{cycles: {cycles - 1}}}\n", status=1)

    def test_a_routine_that_never_returns_fails(self):
        self.assertIn("never did not return", self.spec("call: never\nseconds: 3\n", status=1).stdout)

    def test_keys_and_text(self):
        self.spec("type: x\nexpect: {output: '>x', text: [x], screen: Ready}\n")
        self.spec("input: y\nexpect: {output: '>y'}\n")
        self.assertIn('expected ">z"\n#   got      ">x"', self.spec("type: x\nexpect: {output: '>z'}\n",
                                                                    status=1).stdout)

    def test_a_basic_error_fails_unless_it_is_expected(self):
        self.jumpblock("test", self.write("a.yaml", "command: ERROR 5\n"), status=1)
        self.jumpblock("test", self.write("a.yaml", "command: ERROR 5\nexpect: {status: 1, text: Improper}\n"))

    def test_pictures(self):
        spec = "type: {}\nexpect: {{picture: shot.png}}\n"
        self.assertIn("--update writes it", self.spec(spec.format("x"), status=1).stdout)
        self.spec(spec.format("x"), "--update")
        self.spec(spec.format("x"))
        self.assertRegex(self.spec(spec.format("y"), status=1).stdout, r"\d+ pixels differ from shot.png")
        self.assertEqual(self.read("shot.cpc6128.diff.png")[:4], b"\x89PNG")
        self.assertNotEqual(self.read("shot.cpc6128.actual.png"), self.read("shot.png"))

    def test_paths_are_relative_to_the_spec_and_a_folder_stands_for_its_specs(self):
        self.write("specs/p.bas", "10 PRINT 42\n")
        self.write("specs/p.yaml", "\ufefffile: p.bas\r\nexpect:\r\n  text: 42\r\n".encode("utf-16-le"))
        self.assertIn("ok 1 - specs/p.yaml", self.jumpblock("test", "specs").stdout)

    def test_jobs_keep_the_order_and_shards_share_all_the_tests(self):
        tests = "call: add16\ntests:\n" + "".join(f"  - name: t{i}\n" for i in range(7))
        self.assertEqual(self.spec(tests, "--jobs", 3).stdout, self.spec(tests).stdout)
        shares = [self.spec(tests, "--shard", f"{k}/3").stdout.splitlines()[2:-1] for k in (1, 2, 3)]
        self.assertEqual(sorted(line.split()[-1] for share in shares for line in share), [f"t{i}" for i in range(7)])
        self.assertEqual([len(share) for share in shares], [3, 2, 2])

    def test_names_and_output_stay_text_in_tap_and_junit(self):
        self.write("a.yaml", 'tests:\n  - name: "<b>&\\" # SKIP \\e[31m\\nok 9"\n    command: PRINT"]]><x>"\n'
                   "    expect: {text: absent}\n  - {name: later, command: END, skip: not yet}\n")
        out = self.jumpblock("test", "a.yaml", "--junit", "r.xml", status=1).stdout
        self.assertIn('not ok 1 - a.yaml: <b>&" \\# SKIP ?[31m ok 9\n', out)
        self.assertIn("ok 2 - a.yaml: later # SKIP not yet\n", out)
        root = ElementTree.fromstring(self.read("r.xml"))
        self.assertEqual((root.get("tests"), root.get("failures"), root.get("skipped")), ("2", "1", "1"))
        self.assertIn("]]><x>", root.find(".//failure").text)

    def test_a_bad_spec_is_named_by_file_and_line_before_anything_runs(self):
        for text, message in [("expect:\n  regs: {a: 1}\n", 'a.yaml:5: cannot expect "regs"'),
                              ("colour: red\n", 'a.yaml:4: unknown key "colour"'),
                              ("entry: &4000\n", "a.yaml:4: entry has no value; quote"),
                              ("machine: cpc9\n", "a.yaml:4: machine cpc9"),
                              ("org: 1\n", "a.yaml:4: org is given twice"),
                              ("expect: {registers: {q: 1}}\n", "no register or flag named q"),
                              ("tests:\n\t- name: x\n", "a.yaml:5: not valid YAML"),
                              ("machine: [zx48, ZX48]\n", "a.yaml:4: zx48 is given twice"),
                              ("tests: [x]\n", "a.yaml:4: a test needs"),
                              ("tests: &a [*a]\n", "a.yaml: its aliases make it endless"),
                              ("x: " + "[" * 100000, "nested more deeply than the limit")]:
            done = self.spec(text, status=2)
            self.assertIn(message, done.stderr)
            self.assertEqual(done.stdout, "")

    def test_an_unknown_symbol_is_an_error(self):
        self.assertIn("a.yaml:4: nowhere is not", self.spec("call: nowhere\n", status=2).stdout)
