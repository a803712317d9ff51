#!/usr/bin/env python3
"""Measures permissive shields for hardware at its real size.

    bench/hardware.py                     every table
    bench/hardware.py speed size          some of them

`speed` and `growth` time the whole process with Verilog written, beside ltlsynt where that is on
the PATH. `size` counts gates beside guards that were written directly in RTL, and `ice40` places
and routes. `games` runs `check` on the safety games in the folder that $SYNTCOMP names, beside the
solver that $ABSSYNTHE names, if any. Tables are in Markdown.
"""

import argparse
import csv
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path

import cases
import families
from run import count_and_gates, ms, print_table

JOBS = cases.DATA / "hardware"
Rows = Iterable[list[object]]


class Hardware:
    def __init__(self, options: argparse.Namespace, folder: Path) -> None:
        self.program = str(options.program.resolve())
        self.limit: float = options.limit
        self.folder = folder

    def timed(self, *command: str, limit: float | None = None) -> tuple[float | None, int, str]:
        """Seconds, or None past the limit; peak megabytes; and what the command printed."""
        start = time.perf_counter()
        done = subprocess.run(
            ["time", "-q", "-f", "%M", "timeout", str(limit or self.limit), *command],
            cwd=self.folder, capture_output=True, text=True, check=False)
        seconds = None if done.returncode == 124 else time.perf_counter() - start
        return seconds, int(done.stderr.split()[-1]) // 1024, done.stdout

    def build(self, text: str, *flags: str) -> tuple[float | None, int]:
        (self.folder / "s.txt").write_text(text, encoding="utf-8")
        seconds, megabytes, said = self.timed(
            self.program, "s.txt", "--kind", "permissive", "-o", "s.v", *flags)
        return seconds if said.startswith("Built") else None, megabytes

    def speed(self) -> None:
        def rows() -> Rows:
            for job in sorted(JOBS.glob("*.txt")):
                seconds, megabytes = self.build(job.read_text())
                proof, _, said = self.timed(
                    self.program, "verify", "s.txt", "--kind", "permissive", "--shield", "s.v")
                verdict = ms(proof) if said.startswith("Proved") else "not proved"
                yield [job.stem, ms(seconds), megabytes, verdict]

        print_table("Real jobs", ["case", "ms", "MB", "proof ms"], rows())

    def growth(self) -> None:
        def rows() -> Rows:
            for name, (make, sizes) in families.FAMILIES.items():
                for size in sizes:
                    seconds, megabytes = self.build(make(size))
                    gates = ""
                    if seconds is not None:
                        said = self.timed(self.program, "s.txt", "--kind", "permissive",
                                          "--no-status", "--report", "-")[2]
                        gates = json.loads(said or "{}").get("circuit", {}).get("gates", "")
                    yield [name, size, ms(seconds), megabytes, gates, self.ltlsynt(name, size)]

        print_table("Families", ["family", "size", "ms", "MB", "gates", "ltlsynt ms"], rows())

    def ltlsynt(self, family: str, size: int) -> str:
        """It only decides the game, and corrects nothing."""
        if family not in families.IN_LTL or not shutil.which("ltlsynt"):
            return ""
        formula, outputs = families.IN_LTL[family](size)
        (self.folder / "s.ltl").write_text(formula, encoding="utf-8")
        seconds, _, said = self.timed(
            "ltlsynt", "-F", "s.ltl", f"--outs={outputs}", "--realizability", limit=10)
        return ms(seconds) if seconds is None or "REALIZABLE" in said else "failed"

    def size(self) -> None:
        def rows() -> Rows:
            more = {"junction": "priority in order\n"}
            for name in ("half_bridge", "junction", "stream_hold"):
                self.build((JOBS / f"{name}.txt").read_text() + more.get(name, ""), "--no-status")
                lines = (self.folder / "s.v").read_text().splitlines()
                code = sum(1 for line in lines if line.strip()[:2] not in ("", "//"))
                row: list[object] = [name, code, count_and_gates(self.folder), ""]
                if (direct := JOBS / f"{name}_direct.v").exists():
                    shutil.copy(direct, self.folder / "s.v")
                    row[-1] = count_and_gates(self.folder)
                yield row

        print_table("AND gates after ABC", ["case", "lines of code", "ours", "direct RTL"], rows())
        self.build((JOBS / "motor.txt").read_text(), "--no-status", "-o", "shield.h")
        subprocess.run(["arm-none-eabi-gcc", "-mcpu=cortex-m4", "-mthumb", "-Os", "-c", "-I.",
                        str(cases.ROOT / "bench" / "software" / "step.c")],
                       cwd=self.folder, check=True)
        text = self.timed("arm-none-eabi-size", "step.o")[2].splitlines()[1].split()[0]
        print(f"\nThe step of motor, on a Cortex-M4: {text} bytes.")

    def ice40(self) -> None:
        def rows() -> Rows:
            for name in ("three_phase", "axi_stream", "axi_lite"):
                self.build((JOBS / f"{name}.txt").read_text(), "--no-status")
                (self.folder / "top.v").write_text(registered((self.folder / "s.v").read_text()))
                log = self.timed("yosys", "-p", "read_verilog s.v top.v; "
                                 "synth_ice40 -top top -json top.json")[2]
                self.timed("nextpnr-ice40", "--hx8k", "--package", "ct256", "--json", "top.json",
                           "--freq", "100", "--timing-allow-fail", "--seed", "1", "-l", "pnr.log")
                speeds = re.findall(r"Max frequency.*?: ([\d.]+) MHz",
                                    (self.folder / "pnr.log").read_text())
                yield [name, re.findall(r"SB_LUT4 +(\d+)", log)[-1], speeds[-1]]

        print_table("On an iCE40 HX8K, between registers", ["case", "LUTs", "MHz"], rows())

    def games(self) -> None:
        folder = Path(os.environ.get("SYNTCOMP", cases.ROOT.parent / "shared/corpus/syntcomp"))
        if not (folder / "index.tsv").exists():
            print(f"\nThe games are left out, as {folder} has no index.tsv.")
            return

        def rows() -> Rows:
            decided = theirs_decided = 0
            with open(folder / "index.tsv", encoding="utf-8", newline="") as stream:
                for game in csv.DictReader(stream, delimiter="\t"):
                    path = str((folder / game["file"]).resolve())
                    seconds, _, said = self.timed(self.program, "check", path, "-j1", limit=10)
                    verdict = said.split(":")[0].lower()
                    decided += verdict == game["status"]
                    theirs, their_ms = self.by_abssynthe(peer, path) if peer else ("", "")
                    theirs_decided += theirs == game["status"]
                    yield [game["file"], game["status"], verdict, ms(seconds), theirs, their_ms]
            yield ["decided as published", "", decided, "", theirs_decided if peer else "", ""]

        peer = os.environ.get("ABSSYNTHE")
        print_table("Safety games", ["game", "published", "ours", "ms", "AbsSynthe", "ms"], rows())

    def by_abssynthe(self, program: str, game: str) -> tuple[str, str]:
        """Its verdict, which is in its exit code alone, and its time."""
        seconds, _, code = self.timed("sh", "-c", '"$0" "$1" >&2; echo $?', program, game, limit=10)
        return {"10": "realizable", "20": "unrealizable"}.get(code.strip(), ""), ms(seconds)


def registered(verilog: str) -> str:
    """A module `top` that puts a register at each port of the shield."""
    ports = re.findall(r"^ +(input|output) +wire (\[\d+:0\] )?(\w+)", verilog, re.MULTILINE)[1:]
    lines = ["module top(input clk"]
    lines += [f", {way} {'reg ' * (way == 'output')}{bits}{name}" for way, bits, name in ports]
    lines += [");"]
    for way, bits, name in ports:
        move = f"{name}_q <= {name}" if way == "input" else f"{name} <= {name}_q"
        lines += [f"{'reg' if way == 'input' else 'wire'} {bits}{name}_q;",
                  f"always @(posedge clk) {move};"]
    wiring = ", ".join(f".{name}({name}_q)" for _, _, name in ports)
    return "\n".join([*lines, f"shield guard(.clk(clk), {wiring});", "endmodule", ""])


def print_tables(bench: Callable[[argparse.Namespace, Path], object], tables: list[str],
                 description: str | None) -> int:
    """Reads the command line, and calls the method of `bench` for each table that it names."""
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("tables", nargs="*", help=f"any of {', '.join(tables)}")
    parser.add_argument("--program", type=Path, default=cases.ROOT / "build" / "shieldsynth")
    parser.add_argument("--limit", type=float, default=60, help="seconds, for each run")
    options = parser.parse_args()
    if unknown := set(options.tables) - set(tables):
        parser.error(f"no table {', '.join(sorted(unknown))}")
    if not options.program.exists():
        parser.error(f"{options.program} is not built")
    with tempfile.TemporaryDirectory() as folder:
        for name in options.tables or tables:
            getattr(bench(options, Path(folder)), name)()
    return 0


if __name__ == "__main__":
    sys.exit(print_tables(Hardware, ["speed", "growth", "size", "ice40", "games"], __doc__))
