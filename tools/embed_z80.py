#!/usr/bin/env python3
"""Assembles each src/**/NAME.asm with pasmo into NAME.z80.inc, for C to include.

The results are committed, so that building needs no assembler; --check fails if one is out of date.

NAME.z80.inc defines the array NAME_code, and NAME_SYMBOL for each PUBLIC symbol. A line of the source such as

    ; variant v10: VERSION=10

assembles it once for each variant, with those symbols defined, and the names begin NAME_v10 instead.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BYTES_PER_LINE = 16


def assemble(source: Path, name: str, definitions: list[str]) -> list[str]:
    with tempfile.TemporaryDirectory() as work:
        binary, symbols = Path(work, "code"), Path(work, "symbols")
        options = [word for definition in definitions for word in ("--equ", definition)]
        subprocess.run(["pasmo", "--public", *options, source.name, binary, symbols], cwd=source.parent, check=True)
        code = binary.read_bytes()
        public = re.findall(r"^(\w+)\s+EQU\s+([0-9A-F]+)H", symbols.read_text(), re.MULTILINE)
    lines = [""]
    if public:
        lines += ["enum {", *(f"    {name}_{symbol}".upper() + f" = 0x{int(at, 16):04X}," for symbol, at in public),
                  "};"]
    lines.append(f"static const uint8_t {name}_code[] = {{")
    for start in range(0, len(code), BYTES_PER_LINE):
        lines.append("    " + " ".join(f"0x{byte:02X}," for byte in code[start:start + BYTES_PER_LINE]))
    return [*lines, "};"]


def embed(source: Path) -> str:
    lines = [f"/* Made from {source.name} by tools/embed_z80.py. */"]
    variants = re.findall(r"^; variant (\w+):(.*)$", source.read_text(), re.MULTILINE)
    for variant, definitions in variants or [("", "")]:
        lines += assemble(source, f"{source.stem}_{variant}".rstrip("_"), definitions.split())
    return "\n".join(lines) + "\n"


def main() -> int:
    stale = 0
    for source in sorted(ROOT.glob("src/**/*.asm")):
        target, text = source.with_suffix(".z80.inc"), embed(source)
        if target.exists() and target.read_text() == text:
            continue
        if "--check" in sys.argv:
            print(f"{target.relative_to(ROOT)} is out of date: run tools/embed_z80.py")
            stale += 1
        else:
            target.write_text(text)
    return 1 if stale else 0


if __name__ == "__main__":
    sys.exit(main())
