#!/usr/bin/env python3
"""Builds the shield of each published case, proves its Verilog, and prints the times.

    bench/verify.py                       the groups paper and amba
    bench/verify.py --format aig ltl      another group, from AIGER and so without Yosys

The output is tab-separated. Recovery is proved too where k is bounded. The rows of amba, ltl and
misc need the published files in ../shared/corpus, and are left out without them. Exits with 1
unless every shield is proved.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from cases import ROOT, files_of, table


def report_of(program: Path, arguments: list[str]) -> Any:
    command = [str(program), *arguments, "--report", "-"]
    return json.loads(subprocess.run(command, capture_output=True, check=False).stdout)


def prove(row: dict[str, str], files: list[str], shield: Path, options: argparse.Namespace) -> bool:
    """Prints one line, and says whether the shield was proved."""
    limit = ["--timeout", str(options.timeout)]
    report = report_of(options.program, [*files, "-o", str(shield), *limit])
    gates = report.get("circuit", {}).get("gates", "")
    if report["status"] == "ok":
        bound = [] if row["k"] == "null" else ["--max-k", row["k"]]
        arguments = ["verify", *files, "--shield", str(shield), *bound, *limit]
        report = report_of(options.program, arguments)
    proved = report.get("verified") is True
    times = [f"{report['seconds'].get(stage, 0):.3f}" for stage in ("yosys", "verify", "total")]
    verdict = "proved" if proved else report["status"]
    print(row["case"], gates, verdict, *times, sep="\t", flush=True)
    return proved


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("groups", nargs="*", default=["paper", "amba"])
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "shieldsynth")
    parser.add_argument("--format", choices=["v", "aig"], default="v")
    parser.add_argument("--timeout", type=float, default=600, help="seconds, for each run")
    options = parser.parse_args()
    if not options.program.exists():
        parser.error(f"{options.program} is not built")
    rows = table("expected.tsv")
    if unknown := set(options.groups) - {row["group"] for row in rows}:
        parser.error(f"no group {', '.join(sorted(unknown))}")

    results = []
    print("case", "gates", "verdict", "yosys_seconds", "proof_seconds", "total_seconds", sep="\t")
    with tempfile.TemporaryDirectory() as name:
        for row in rows:
            if row["group"] not in options.groups or row["states"] == "unrealizable":
                continue
            files = files_of(row, Path(name))
            if files is None:
                print(f"{row['case']}: left out, as its files are missing", file=sys.stderr)
                continue
            results.append(prove(row, files, Path(name) / f"shield.{options.format}", options))
    print(f"{sum(results)} of {len(results)} proved", file=sys.stderr)
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
