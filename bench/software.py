#!/usr/bin/env python3
"""Times the C header on each `paper` row of data/expected.tsv, and permissive Python modules.

    bench/software.py [--program build/shieldsynth] [--json FILE]

Steps run on a seeded trace in which about one output in five is picked at random and the others
are allowed ones. Each time is the best of several runs, in processor time. The exit code is 1 if a
step misses its target.
"""

import argparse
import csv
import importlib
import json
import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "bench/data"
C_TARGET_NS = 200
PYTHON_TARGET_NS = 10_000
STEPS = 20_000
RUNS = 5

Row = dict[str, Any]


def paper_cases() -> list[tuple[str, list[Path]]]:
    with open(DATA / "expected.tsv", newline="") as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["group"] == "paper"]
    return [(row["case"], [DATA / name for name in row["files"].split()]) for row in rows]


class Bench:
    def __init__(self, program: Path, folder: Path) -> None:
        self.program = program
        self.folder = folder
        self.count = 0
        sys.path.append(str(folder))

    def synthesize(self, specs: list[Path], kind: str) -> Any:
        """Writes shield.h, and gives the same shield's Python module."""
        self.count += 1
        name = f"shield{self.count}"
        self.run(self.program, *specs, "--kind", kind, "-o", "shield.h", "-o", f"{name}.py")
        importlib.invalidate_caches()
        return importlib.import_module(name)

    def run(self, *command: object) -> str:
        words = [str(word) for word in command]
        return subprocess.check_output(words, cwd=self.folder, text=True)

    def time_c(self, name: str, specs: list[Path]) -> Row:
        trace = trace_for(self.synthesize(specs, "admissible"))
        rows = "".join(", ".join(str(int(v)) for v in step.values()).join("{}") + ",\n"
                       for step in trace)
        (self.folder / "trace.inc").write_text(rows)
        compiler = [os.environ.get("CC", "cc"), "-std=c99", "-O2", "-I."]
        before = children_seconds()
        self.run(*compiler, "-c", ROOT / "bench/software/step.c")
        seconds = children_seconds() - before
        self.run(*compiler, ROOT / "bench/software/timer.c", "step.o", "-o", "timer")
        return {
            "case": name,
            "step_ns": float(self.run(self.folder / "timer")),
            "compile_seconds": round(seconds, 2),
            "header_bytes": (self.folder / "shield.h").stat().st_size,
        }

    def time_python(self, name: str, specs: list[Path]) -> Row:
        module = self.synthesize(specs, "permissive")
        trace = trace_for(module)
        times = []
        for _ in range(RUNS):
            step = module.Shield().step
            start = time.process_time_ns()
            for values in trace:
                step(**values)
            times.append(time.process_time_ns() - start)
        return {"case": name, "step_ns": round(min(times) / len(trace))}


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def trace_for(module: Any) -> list[dict[str, Any]]:
    dice = random.Random(1)
    shield = module.Shield()
    trace = []
    for _ in range(STEPS):
        # Inputs are mostly at rest, as a flight's are, so that deadlines start and end.
        inputs = {s.name: dice.choice(s.values) if dice.random() < 0.3 else s.values[0]
                  for s in module.INPUTS}
        if dice.random() < 0.2:
            outputs = {signal.name: dice.choice(signal.values) for signal in module.OUTPUTS}
        else:
            outputs = dice.choice(shield.allowed(**inputs))
        trace.append(inputs | outputs)
        shield.step(**trace[-1])
    return trace


def show(row: Row) -> Row:
    print("".join(f"{value:<24}" if key == "case" else f"{value:>10} {key}"
                  for key, value in row.items()), flush=True)
    return row


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--program", type=Path, default=ROOT / "build/shieldsynth")
    parser.add_argument("--json", type=Path, help="also write the figures to this file")
    options = parser.parse_args()
    others = [(name, [ROOT / "examples" / name]) for name in ("rl/cliff.txt", "fpga/traffic.txt")]
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.program.resolve(), Path(folder))
        print(f"C, admissible; the target is {C_TARGET_NS} ns")
        in_c = [show(bench.time_c(*case)) for case in paper_cases()]
        print(f"\nPython, permissive; the target is {PYTHON_TARGET_NS} ns")
        in_python = [show(bench.time_python(*case)) for case in others + paper_cases()]
    if options.json:
        options.json.write_text(json.dumps({"schema": 1, "c": in_c, "python": in_python}) + "\n")
    missed = [row["case"] for row in in_c if row["step_ns"] >= C_TARGET_NS]
    missed += [row["case"] for row in in_python if row["step_ns"] >= PYTHON_TARGET_NS]
    if missed:
        print("\nMissed the target:", ", ".join(missed))
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
