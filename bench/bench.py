#!/usr/bin/env python3
"""Times Jumpblock beside its peers, and prints a Markdown table. docs/speed.md describes the method."""

import argparse
import os
import re
from pathlib import Path

from rig import ROOT, WORKLOADS, Rig, Usage, figure

LISTINGS = ROOT / "tests" / "conformance" / "cpc-bench"
SIDE_BY_SIDE = {
    "cpc": ["jumpblock_system=cpc", "jumpblock_cpc_model=cpc6128", "cap32_model=6128", "cap32_ram=128",
            "cap32_autorun=enabled", "cap32_statusbar=disabled", "cap32_floppy_sound=disabled"],
    "zx": ["jumpblock_system=zx", "jumpblock_zx_model=zx48", "fuse_machine=Spectrum 48K"],
}


def cpc_disc(rig: Rig, name: str, listing: Path | None = None) -> Path:
    file = [listing, "--as", "basic", "--name", "DISC.BAS"] if listing else \
        [rig.assemble(name), "--org", "0x4000", "--entry", "0x4000", "--name", "DISC.BIN"]
    return rig.medium(f"{name}.dsk", file)


def speed_row(rig: Rig, system: str, work: str, content: object, target: str, start: int = 750) -> None:
    peer = rig.options.cap32 if system == "cpc" else rig.options.fuse

    def speed(core: Path) -> float:
        name = re.sub(r"\W+", "_", work)
        cpu, emulated = rig.play(core, content, start, rig.options.frames, name, SIDE_BY_SIDE[system])
        return emulated / cpu

    rig.compare(work, "× real time", lambda: speed(rig.core), (lambda: speed(peer)) if peer else None, target)


def processor(rig: Rig) -> None:
    program = rig.options.zexdoc or rig.assemble("crunch", "com")
    lines = rig.options.zexdoc_tests + 1 if rig.options.zexdoc_tests else 1000
    peer = [rig.build / "bench" / "z80ex_cpm", program, lines]
    *text, t_states = rig.call(*peer).split("\n")[:-1]
    last_line = [line.strip() for line in text if line.strip()][-1]
    millions = int(t_states) / 1e6
    rig.compare(f"{program.name} on the whole PCW, beside libz80ex", "MHz",
                lambda: millions / rig.run(program, "--seconds", 100000, "--until", last_line).cpu,
                lambda: millions / rig.measure(*peer).cpu, "2.5; 4")


def cpc(rig: Rig) -> None:
    speed_row(rig, "cpc", "CPC at the prompt", "-", "5; 10", 150)
    speed_row(rig, "cpc", "CPC scrolling BASIC loop", cpc_disc(rig, "scroll", WORKLOADS / "cpc_scroll.bas"), "5; 10")
    speed_row(rig, "cpc", "CPC game", cpc_disc(rig, "cpc_game"), "5; 10")
    speed_row(rig, "cpc", "CPC raster demo", cpc_disc(rig, "cpc_demo"), "3; 10")
    for path in rig.options.cpc:
        speed_row(rig, "cpc", f"CPC {path.name}", path, "5; 10", rig.options.warm_up)


def zx(rig: Rig) -> None:
    loader = rig.write("loader.bas", '10 CLEAR 32767: LOAD ""CODE: CLS: RANDOMIZE USR 32768\n')
    loop = rig.medium("zx_loop.tap", [WORKLOADS / "zx_loop.bas", "--as", "basic", "--entry", 10])
    game = rig.medium("zx_game.tap", [loader, "--as", "basic", "--entry", 10],
                      [rig.assemble("zx_game"), "--org", 32768])
    speed_row(rig, "zx", "Spectrum at the prompt", "-", "1.5; 3", 150)
    speed_row(rig, "zx", "Spectrum BASIC loop", loop, "1.5; 3")
    speed_row(rig, "zx", "Spectrum game", game, "1.5; 3")
    for path in rig.options.zx:
        speed_row(rig, "zx", f"Spectrum {path.name}", path, "1.5; 3", rig.options.warm_up)


def basic_row(rig: Rig, listing: Path) -> None:
    """The peer has no printer, so its copy of the listing tells its start and end by the border's colour."""
    marked = "1 BORDER 6\n" + listing.read_text().replace("PRINT#8,", "BORDER 18:PRINT")
    disc = cpc_disc(rig, "listing", rig.write("marked.bas", marked))

    def ours() -> float:
        usage = rig.run(listing, "--machine", "cpc6128", "--turbo", "--quiet", "--printer", "-")
        if usage.output.split() != listing.with_suffix(".cpc6128.out").read_text().split():
            raise SystemExit(f"bench: {listing.name} gave the wrong result: {usage.output}")
        return 1000 * usage.cpu

    def peer() -> float:
        return 1000 * rig.play(rig.options.cap32, disc, "red", "green", listing.stem, SIDE_BY_SIDE["cpc"])[0]

    rig.compare(f"{listing.name} with --turbo", "ms", ours, peer if rig.options.cap32 else None, "50; 200", True)


def basic(rig: Rig) -> None:
    for listing in sorted(LISTINGS.glob("*.bas")):
        basic_row(rig, listing)


def start(rig: Rig) -> None:
    line = rig.write("line.bas", '10 PRINT "hello"\n').name
    for model, program in [("cpc6128", [line]), ("zx48", [line]), ("pcw8256", ["--command", "DIR M:"])]:
        rig.compare(f"A one-line run on the {model}, beside an empty C program", "ms",
                    lambda: 1000 * rig.run(*program, "--machine", model).cpu,
                    lambda: 1000 * rig.measure(rig.build / "bench" / "empty").cpu, "at most 10; 3", runs=10)


def check(rig: Rig) -> None:
    for game in [cpc_disc(rig, "cpc_game"), *rig.options.cpc]:
        rig.compare(f"--check on {game.name}, beside none", "ms",
                    lambda: 1000 * rig.run(game, "--seconds", 60, "--check", statuses=(0, 1)).cpu,
                    lambda: 1000 * rig.run(game, "--seconds", 60).cpu, "at most 4; 2")


def memory(rig: Rig) -> None:
    game = cpc_disc(rig, "cpc_game")
    runs: list[list[object]] = [
        [game, "--screenshot", "end.png", "--wav", "end.wav"],
        [WORKLOADS / "zx_loop.bas", "--machine", "zx128"],
        [rig.assemble("crunch", "com"), "--machine", "pcw8512"],
    ]
    peak = max(rig.run(*run, "--seconds", 60).megabytes for run in runs)
    rig.row("Resident memory of a headless run, worst system", f"{figure(peak)} MB", "", "", "under 24 MB", "")
    rig.compare("Memory after 1000 emulated seconds, beside 100", "MB",
                lambda: rig.run(game, "--seconds", 1000).megabytes,
                lambda: rig.run(game, "--seconds", 100).megabytes, "1")


def rewind(rig: Rig) -> None:
    """The window runs at true speed, so this takes over a minute."""
    game = cpc_disc(rig, "cpc_game")
    os.environ.update(SDL_VIDEODRIVER="dummy", SDL_AUDIODRIVER="dummy")
    os.environ.update({f"XDG_{kind}_HOME": str(rig.folder) for kind in ("CONFIG", "DATA", "STATE")})
    short, long = (rig.measure(rig.jumpblock, "play", game, "--seconds", seconds).megabytes for seconds in (1, 61))
    rig.row("A minute of rewind: the window's growth", f"{figure(long - short)} MB", "", "", "under 32 MB", "")


def scaling(rig: Rig) -> None:
    game = cpc_disc(rig, "cpc_game")
    rig.compare("1000 emulated seconds, beside 100", "ms", lambda: 1000 * rig.run(game, "--seconds", 1000).cpu,
                lambda: 1000 * rig.run(game, "--seconds", 100).cpu, "about 10")
    blocks = rig.medium("block.tap", [rig.write("block.bin", "x" * 1000), "--org", 40000]).read_bytes()
    for count in (400, 4000):
        (rig.folder / f"{count}.tap").write_bytes(blocks * count)

    def load(count: int) -> float:
        command = f'FOR i=1 TO {count}: CLS: LOAD ""CODE: NEXT i'
        return 1000 * rig.run("--machine", "zx48", "--tape", f"{count}.tap", "--command", command, "--quiet",
                              "--seconds", 100000).cpu

    rig.compare("Loading a tape of 4000 files, beside 400", "ms", lambda: load(4000), lambda: load(400), "about 10")


def tests(rig: Rig) -> None:
    spec = (WORKLOADS / "spec.yaml").read_text()
    rig.assemble("cpc_game")
    specs = [rig.write(f"spec{number}.yaml", spec) for number in range(100)]

    def test(count: int, jobs: int) -> Usage:
        return rig.measure(rig.jumpblock, "test", "--jobs", jobs, *specs[:count])

    rig.compare("100 tests, beside 10", "ms", lambda: 1000 * test(100, 1).cpu, lambda: 1000 * test(10, 1).cpu,
                "about 10")
    rig.compare("test --jobs 2, beside --jobs 1, elapsed", "ms", lambda: 1000 * test(100, 2).elapsed,
                lambda: 1000 * test(100, 1).elapsed, "1.8", True)


GROUPS = {group.__name__: group for group in (processor, cpc, zx, basic, start, check, memory, scaling, tests, rewind)}


def existing(name: str) -> Path:
    if not Path(name).exists():
        raise argparse.ArgumentTypeError(f"{name} does not exist")
    return Path(name).resolve()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=GROUPS, default=list(GROUPS), help="the groups of rows to run")
    parser.add_argument("--build", type=existing, default=ROOT / "build", help="the build folder")
    parser.add_argument("--cap32", type=existing, help="the peer core for the CPC")
    parser.add_argument("--fuse", type=existing, help="the peer core for the Spectrum")
    parser.add_argument("--zexdoc", type=existing, help="zexdoc.com, in place of our own CP/M workload")
    parser.add_argument("--zexdoc-tests", type=int, metavar="N", help="stop zexdoc after its first N tests")
    parser.add_argument("--cpc", type=existing, action="append", default=[], help="a real program to time as well")
    parser.add_argument("--zx", type=existing, action="append", default=[], help="the same, for the Spectrum")
    parser.add_argument("--warm-up", type=int, default=3000, help="frames in which a real program loads (3000)")
    parser.add_argument("--frames", type=int, default=1500, help="frames that are timed (1500)")
    parser.add_argument("--runs", type=int, default=5, help="runs for each median (5)")
    rig = Rig(parser.parse_args())
    rig.row("Work", "Jumpblock", "Beside", "Ratio", "Target; aim", "Range of ratios")
    rig.row(*["---"] * 6)
    for name in rig.options.only:
        GROUPS[name](rig)


if __name__ == "__main__":
    main()
