"""Makes the workloads' media, runs things, and turns their times into rows of the table."""

import argparse
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Callable, NamedTuple, Sequence

ROOT = Path(__file__).resolve().parent.parent
WORKLOADS = ROOT / "bench" / "workloads"


class Usage(NamedTuple):
    cpu: float
    elapsed: float
    megabytes: float
    output: str


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


class Rig:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.build: Path = options.build
        self.folder = self.build / "bench" / "work"
        self.folder.mkdir(exist_ok=True)
        self.jumpblock = self.build / "jumpblock"
        self.core = self.build / "jumpblock_libretro.so"

    def call(self, *command: object, statuses: Sequence[int] = (0,)) -> str:
        words = [str(word) for word in command]
        done = subprocess.run(words, cwd=self.folder, stdin=subprocess.DEVNULL, capture_output=True, errors="replace")
        if done.returncode not in statuses:
            sys.exit(f"bench: {' '.join(words)} failed:\n{done.stdout[-500:]}{done.stderr[-500:]}")
        return done.stdout

    def write(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text)
        return self.folder / name

    def assemble(self, name: str, extension: str = "bin") -> Path:
        self.call("pasmo", "-I", WORKLOADS, WORKLOADS / f"{name}.asm", f"{name}.{extension}")
        return self.folder / f"{name}.{extension}"

    def medium(self, name: str, *files: Sequence[object]) -> Path:
        """A disc or tape; each file is given as the arguments of `jumpblock media put`."""
        self.call(self.jumpblock, "media", "new", name, "--force")
        for file in files:
            self.call(self.jumpblock, "media", "put", name, *file)
        return self.folder / name

    def measure(self, *command: object, statuses: Sequence[int] = (0,)) -> Usage:
        output, figures = self.call(self.build / "bench" / "measure", *command, statuses=statuses)[:-1].rsplit("\n", 1)
        cpu, elapsed, kilobytes = map(float, figures.split())
        return Usage(cpu, elapsed, kilobytes / 1024, output)

    def run(self, *arguments: object, statuses: Sequence[int] = (0,)) -> Usage:
        return self.measure(self.jumpblock, "run", *arguments, statuses=statuses)

    def play(self, core: Path, content: object, start: object, frames: object, name: str,
             options: Sequence[str] = ()) -> tuple[float, float]:
        """The CPU seconds and emulated seconds of a libretro core. Its last picture is left in the folder."""
        output = self.call(self.build / "bench" / "retro_host", core, content, start, frames,
                           f"{name}.{core.stem}.ppm", *options)
        cpu, emulated, _, samples = map(float, output.splitlines()[-1].split())
        if not samples:
            sys.exit(f"bench: {core.name} made no sound")
        return cpu, emulated

    def compare(self, work: str, unit: str, ours: Callable[[], float], other: Callable[[], float] | None, target: str,
                inverse: bool = False, runs: int = 1) -> None:
        """Takes both figures in turn, so that a change in the host's load meets both, and prints their medians."""
        pairs = [(ours(), other() if other else 0) for _ in range(runs * self.options.runs)]
        mine, theirs = (statistics.median(side) for side in zip(*pairs))
        if not other:
            self.row(work, f"{figure(mine)} {unit}", "", "", target, "")
            return
        ratios = sorted(b / a if inverse else a / b for a, b in pairs)
        ratio = theirs / mine if inverse else mine / theirs
        spread = f"{figure(ratios[len(ratios) // 10])} to {figure(ratios[-1 - len(ratios) // 10])}"
        self.row(work, f"{figure(mine)} {unit}", f"{figure(theirs)} {unit}", figure(ratio), target, spread)

    @staticmethod
    def row(*cells: str) -> None:
        print("| " + " | ".join(cells) + " |", flush=True)
