"""Folders depend one way, as docs/architecture.md draws."""

import re
import subprocess
import unittest
from pathlib import Path

from harness import JUMPBLOCK, ROOT

LAYERS = ["base", "z80", "media", "chips", "guest", "os", "machines", "inspect", "api"]
SYSTEMS = {"cpc", "zx", "pcw"}
STANDARD_HEADERS = {"assert.h", "float.h", "inttypes.h", "limits.h", "math.h", "stdalign.h", "stdarg.h", "stdbool.h",
                    "stddef.h", "stdint.h", "stdio.h", "stdlib.h", "string.h"}


def includes(folder):
    for path in sorted((ROOT / folder).rglob("*.[ch]")):
        for bracket, name in re.findall(r'(?m)^#include ([<"])([^>"]+)', path.read_text()):
            yield path.relative_to(ROOT / folder).parts, bracket, name.split("/")


def is_allowed(source, bracket, header):
    if bracket == "<":
        return header[0] in STANDARD_HEADERS
    if len(header) == 1:
        return True
    if source[0] == "os" and header[0] == "chips":
        return False
    if header[1] in SYSTEMS and source[0] in ("os", "machines") and source[1] not in (header[1], "systems.c"):
        return False
    return LAYERS.index(header[0]) <= LAYERS.index(source[0])


class Layers(unittest.TestCase):
    def test_the_core_includes_only_what_lies_below(self):
        self.assertEqual([(source, header) for source, bracket, header in includes("src")
                          if not is_allowed(source, bracket, header)], [])

    def test_front_ends_use_only_the_public_header(self):
        self.assertEqual([(source, header) for source, _, header in includes("host")
                          if "node_modules" not in source and (ROOT / "src").joinpath(*header).exists()], [])

    def test_a_front_end_shares_only_what_is_in_common(self):
        allowed = {"common": {"common"}, "libretro": {"common", "libretro"}, "web": {"common", "web"},
                   "sdl": {"common", "sdl"}, "cli": {"common", "cli", "web"}}
        self.assertEqual([(source, header) for source, bracket, header in includes("host")
                          if bracket == '"' and len(header) > 1 and header[0] not in allowed[source[0]]
                          and header != ["cli", "commands.h"]], [])

    def test_the_library_has_no_variables_and_does_no_io(self):
        table = subprocess.run(["objdump", "-t", Path(JUMPBLOCK).with_name("libjumpblock.a")], capture_output=True,
                               text=True, check=True).stdout
        if "__asan" in table:
            self.skipTest("the sanitizers add both")
        self.assertIn("jb_create", table)
        self.assertEqual(re.findall(r"(?m) O \.(?:bss|data(?!\.rel\.ro)).* (\S+)$", table), [])
        io = r"f?open|f?read|f?write|f?puts|f?putc|putchar|v?f?printf|std(?:in|out|err)|getenv|time|clock|rand|exit"
        self.assertEqual(re.findall(rf"(?m)\*UND\*.* ({io})$", table), [])
