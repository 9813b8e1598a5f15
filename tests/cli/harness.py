"""What the command-line tests share: a scratch folder, and ways to build programs and run jumpblock in it."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CONFORMANCE = ROOT / "tests" / "conformance"
JUMPBLOCK = os.path.abspath(os.environ.get("JUMPBLOCK", ROOT / "build" / "jumpblock"))


class CliTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        """Makes a file in the scratch folder from text or bytes, and returns its name."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def read(self, name):
        return (self.folder / name).read_bytes()

    def assemble(self, source, name="code.bin", *options):
        self.write("code.asm", source)
        subprocess.run(["pasmo", "-I", CONFORMANCE / "include", *options, "code.asm", name, "code.sym"],
                       cwd=self.folder, check=True)
        return name

    def jumpblock(self, *arguments, status=0, stdin=None, **options):
        """Runs the program and checks its exit status. The result's stdout and stderr are text."""
        source = {"stdin": subprocess.DEVNULL} if stdin is None else {"input": stdin.encode()}
        done = subprocess.run([JUMPBLOCK, *map(str, arguments)], cwd=self.folder, capture_output=True, timeout=60,
                              **source, **options)
        done.stdout, done.stderr = (stream.decode(errors="replace") for stream in (done.stdout, done.stderr))
        self.assertEqual(done.returncode, status, f"stdout: {done.stdout[-500:]}\nstderr: {done.stderr[-2000:]}")
        return done
