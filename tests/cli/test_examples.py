"""The examples build and pass their own specs, and the tutorial goes as it is written."""

import re
import shutil
import subprocess

from harness import JUMPBLOCK, ROOT, CliTest


class Examples(CliTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "examples", self.folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("build"))

    def make(self, example, *targets):
        done = subprocess.run(["make", "-C", self.folder / example, f"JUMPBLOCK={JUMPBLOCK}", *targets],
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        self.assertEqual(done.returncode, 0, done.stdout)
        return done.stdout

    def test_each_example_passes_its_specs(self):
        for example in ["cpc", "spectrum", "pcw", "c", "basic"]:
            with self.subTest(example):
                self.assertRegex(self.make(example, "test"), r"# [1-9]\d* passed, 0 failed")

    def test_sdcc_s_source_lines_reach_the_trace_and_the_coverage(self):
        self.make("c")
        done = self.jumpblock("run", "c/build/primes.bin", "--org", 0x4000, "--entry", "main", "--symbols",
                              "c/build/primes.noi", "--trace", "--coverage", "lcov.info")
        self.assertRegex(done.stderr, r"print_number\+\d+ \(primes\.c:\d+\)  TXT OUTPUT")
        self.assertIn("SF:primes.c\n", self.read("lcov.info").decode())

    def test_the_tutorial(self):
        page = (ROOT / "docs" / "tutorial.md").read_text()
        self.make("tutorial")
        done = self.jumpblock("run", "tutorial/build/stars.bin", "--org", "start", "--symbols",
                              "tutorial/build/stars.sym",
                              "--check", "--quiet", "--seconds", 2, status=1)
        self.assertIn(done.stderr.splitlines()[0], page)
        self.write("tutorial/stars.yaml", re.search(r"```yaml\n(.*?)```", page, re.S)[1])
        self.jumpblock("test", "tutorial", status=1)
        source = self.read("tutorial/stars.asm").decode()
        self.write("tutorial/stars.asm", source.replace("call TXT_WR_CHAR", "push bc\n call TXT_WR_CHAR\n pop bc"))
        self.assertIn("2 passed", self.make("tutorial", "clean", "test"))
