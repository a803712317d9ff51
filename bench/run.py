#!/usr/bin/env python3
"""Measures shieldsynth beside the published tools and the tests' plain solver.

    bench/run.py                 every table
    bench/run.py paper           Tables 2 and 3 of the paper, with our columns beside theirs
    bench/run.py growth --plot growth.svg

Tables are in Markdown. Times are of the whole process with Verilog written, the least of a few
runs. Rows whose published files are not in ../shared/corpus are left out. Exits with 1 if a figure
differs from data/expected.tsv.
"""

import argparse
import json
import math
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cases
import plot
from cases import Case

STAGES = ["read", "automata", "product", "monitor", "game", "solve", "circuit", "gates", "emit"]
COLUMNS = ["ms", "ms by stage", "MB", "registers", "gates"]


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    report: Any

    def cells(self) -> list[object]:
        stages = " ".join(f"{1000 * self.report['seconds'].get(s, 0):.0f}" for s in STAGES)
        size = self.report.get("circuit", {"registers": "", "gates": self.report["status"]})
        return [ms(self.seconds), stages, round(self.megabytes), size["registers"], size["gates"]]


def ms(seconds: float | None) -> str:
    if seconds is None:
        return "over the limit"
    return f"{1000 * seconds:.1f}" if seconds < 0.1 else f"{1000 * seconds:,.0f}"


def print_table(title: str, header: list[str], rows: Iterable[list[object]]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{' --- |' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def output_of(folder: Path, *command: str) -> str:
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


def count_and_gates(folder: Path) -> int:
    """Of the file s.v, after Yosys and ABC."""
    output_of(folder, "yosys", "-q", "-p", "read_verilog s.v; synth -flatten -auto-top; dffunmap; "
              "aigmap; opt_clean; write_aiger -zinit s.aig")
    stats = output_of(folder, "berkeley-abc", "-c", "read s.aig; strash; dc2; dc2; print_stats")
    return int(re.findall(r"and =\s*(\d+)", stats)[0])


class Bench:
    def __init__(self, options: argparse.Namespace, folder: Path) -> None:
        self.options = options
        self.folder = folder
        self.verilog = folder / "s.v"
        self.wrong: list[str] = []

    def timed(self, command: list[str], limit: float | None = None) -> float | None:
        """The least time of up to five runs that together take about a second."""
        times: list[float] = []
        while len(times) < 5 and sum(times) < 1:
            start = time.perf_counter()
            try:
                subprocess.run(command, capture_output=True, timeout=limit, check=False)
            except subprocess.TimeoutExpired:
                return None
            times.append(time.perf_counter() - start)
        return min(times)

    def command(self, case: Case, *flags: str) -> list[str]:
        program = str(self.options.build / "shieldsynth")
        return [program, *case.files, "--kind", case.kind, "-o", str(self.verilog), *flags]

    def run(self, case: Case, *flags: str) -> Run:
        command = self.command(case, *flags)
        # GNU time is small, and a child's peak memory starts at its parent's.
        first = subprocess.run(
            ["time", "-q", "-f", "%M", *command, "--report", "-"], capture_output=True, check=False
        )
        kilobytes = int(first.stderr.split()[-1])
        return Run(self.timed(command) or 0, kilobytes / 1024, json.loads(first.stdout))

    def thread_gain(self, case: Case) -> float:
        """The median of five pairs of runs, so that a slow spell falls on both sides."""
        one, two = self.command(case, "-j1"), self.command(case, "-j2")
        return statistics.median((self.timed(one) or 0) / (self.timed(two) or 1) for _ in range(5))

    def plain(self, case: Case) -> float | None:
        solver = str(self.options.build / "tests" / "plain_solver")
        return self.timed([solver, "--maximal", case.kind, *case.files], self.options.plain_limit)

    def rows(self, name: str, *groups: str) -> Iterable[tuple[dict[str, str], Case]]:
        for row in cases.table(name):
            if groups and row["group"] not in groups:
                continue
            if files := cases.files_of(row, self.folder):
                yield row, Case(row["case"], files)

    def figures(self, row: dict[str, str], run: Run) -> list[str]:
        """States, k and l, held against the table."""
        if run.report["status"] != "ok":
            found = [run.report["status"], "", ""]
        else:
            found = [str(run.report["spec"]["states"])]
            found += [json.dumps(run.report["recovery"][name]) for name in "kl"]
        if found != [row["states"], row["k"], row["l"]]:
            self.wrong.append(row["case"])
        return found

    def paper(self) -> None:
        def lines() -> Iterable[list[object]]:
            theirs = ours = plain = 0.0
            for row, case in self.rows("expected.tsv", "paper"):
                run, twin = self.run(case), self.plain(case)
                states, _, helped = self.figures(row, run)
                published = [row["published_l"], row["published_seconds"]]
                yield [case.name, states, helped, *published, ms(twin), *run.cells()]
                theirs += float(row["published_seconds"])
                ours += run.seconds
                plain += math.inf if twin is None else twin
            yield ["all", "", "", "", f"{theirs:,.0f}", ms(plain), ms(ours), "", "", "", ""]

        header = ["case", "states", "l", "paper's l", "paper's s", "plain ms", *COLUMNS]
        print_table("The paper's Tables 2 and 3", header, lines())

    def published(self) -> None:
        peers = cases.table("peers.tsv")

        def lines() -> Iterable[list[object]]:
            for row, case in self.rows("expected.tsv", "beyond", "amba", "ltl", "misc"):
                run = self.run(case)
                stabilizing = self.run(Case(case.name, case.files, "k-stabilizing"))
                rerun = [peer["seconds"] for peer in peers if peer["case"] == case.name]
                yield [case.name, *self.figures(row, run), row["published_seconds"],
                       ", ".join(rerun), ms(self.plain(case)), ms(stabilizing.seconds),
                       *run.cells()]

        header = ["case", "states", "k", "l", "published s", "peers s", "plain ms"]
        print_table("The other known cases", [*header, "k-stabilizing ms", *COLUMNS], lines())

    def large(self) -> None:
        def lines() -> Iterable[list[object]]:
            known = [c for _, c in self.rows("expected.tsv") if c.name == "map15:1+5a+6"]
            for case in known + cases.generated(self.folder):
                run = self.run(case, "-j2")
                size = [run.report["spec"]["states"], f"{run.report['game']['positions']:,}"]
                yield [case.name, *size, f"{self.thread_gain(case):.2f}", *run.cells()]

        header = ["case", "states", "positions", "gain of two threads", *COLUMNS]
        print_table("Large missions", header, lines())

    def beside(self) -> None:
        """This build and another in turn, so that a slow spell falls on both."""
        def measure(command: list[str]) -> tuple[float, int]:
            used = subprocess.run(["time", "-q", "-f", "%M", *command], capture_output=True,
                                  check=False).stderr.split()[-1]
            return self.timed(command) or 0, int(used) // 1024

        def lines() -> Iterable[list[object]]:
            known = [case for _, case in self.rows("expected.tsv")]
            for case in known + cases.generated(self.folder):
                ours = self.command(case)
                now, then = measure(ours), measure([str(self.options.beside), *ours[1:]])
                yield [case.name, ms(now[0]), ms(then[0]), f"{now[0] / then[0]:.2f}",
                       now[1], then[1]]

        if self.options.beside:
            header = ["case", "ms", "other ms", "ratio", "MB", "other MB"]
            print_table("Beside another build", header, lines())

    def growth(self) -> None:
        series = {
            "grids": [cases.grid(self.folder, side) for side in (8, 12, 16, 20, 25, 32)],
            "roads": [cases.roads(self.folder, size) for size in (62, 125, 250, 500, 1000)],
        }
        runs = {name: [(c, self.run(c)) for c in members] for name, members in series.items()}
        lines: list[list[object]] = []
        points: dict[str, list[plot.Point]] = {name: [] for name in runs}
        for name, measured in runs.items():
            for case, run in measured:
                size = run.report["game"]["positions"]
                points[name].append(plot.Point(size, run.seconds, run.megabytes))
                each = round(run.seconds * 1e9 / size)
                lines.append([case.name, f"{size:,}", ms(run.seconds), each, round(run.megabytes)])
        print_table("Growth", ["case", "positions", "ms", "ns a position", "MB"], lines)
        if self.options.plot:
            self.options.plot.write_text(plot.growth(points), encoding="utf-8")

    def and_gates(self, case: Case) -> int:
        """Counted as peers.tsv counts them."""
        self.run(case, "--reset", "none", "--no-status")
        return count_and_gates(self.folder)

    def gates(self) -> None:
        def lines() -> Iterable[list[object]]:
            logs = []
            for row, case in self.rows("peers.tsv"):
                if row["algorithm"] == "k-stabilizing" and row["gates"]:
                    ours = self.and_gates(Case(case.name, case.files, "k-stabilizing"))
                    ratio = ours / int(row["gates"])
                    logs += [math.log(ratio)] if row["k"] != "1" else []
                    yield [case.name, row["k"], ours, row["gates"], f"{ratio:.2f}"]
            if logs:
                mean = math.exp(sum(logs) / len(logs))
                yield ["geometric mean where k > 1", "", "", "", f"{mean:.3f}"]
            map8 = Case("map8:1", [str(cases.DATA / "uav" / "map8" / "rule1.dfa")])
            for case in [map8, *(cases.deadline(self.folder, 4**n) for n in range(2, 7))]:
                yield [f"{case.name}, admissible", "", self.and_gates(case), "", ""]

        print_table("AND gates after ABC", ["case", "k", "ours", "peer's", "ratio"], lines())

    def ice40(self) -> None:
        def lines() -> Iterable[list[object]]:
            for _, case in self.rows("expected.tsv", "paper"):
                self.run(case, "--reset", "none", "--no-status")
                start = time.perf_counter()
                script = "read_verilog s.v; synth_ice40; ltp t:SB_DFF* %n"
                log = output_of(self.folder, "yosys", "-p", script)
                seconds = f"{time.perf_counter() - start:.1f}"
                luts = re.findall(r"SB_LUT4 +(\d+)", log)[-1]
                yield [case.name, luts, re.findall(r"\(length=(\d+)\)", log)[-1], seconds]

        print_table("On an iCE40", ["case", "LUTs", "depth", "Yosys s"], lines())


def main() -> int:
    tables = ["paper", "published", "large", "beside", "growth", "gates", "ice40"]
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("tables", nargs="*", help=f"any of {', '.join(tables)}")
    parser.add_argument("--build", type=Path, default=cases.ROOT / "build")
    parser.add_argument("--beside", type=Path, help="another shieldsynth, for that table")
    parser.add_argument("--plain-limit", type=float, default=60, help="seconds, for each case")
    parser.add_argument("--plot", type=Path, help="write the plot of growth, as SVG")
    options = parser.parse_args()
    if unknown := set(options.tables) - set(tables):
        parser.error(f"no table {', '.join(sorted(unknown))}")
    if not (options.build / "tests" / "plain_solver").exists():
        parser.error(f"{options.build} holds no build with the tests; run scripts/test")
    print(f"Stages: {', '.join(STAGES)}.")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options, Path(folder))
        for name in options.tables or tables:
            getattr(bench, name)()
    if bench.wrong:
        print(f"Figures differ from expected.tsv: {', '.join(bench.wrong)}", file=sys.stderr)
    return 1 if bench.wrong else 0


if __name__ == "__main__":
    sys.exit(main())
