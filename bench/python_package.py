#!/usr/bin/env python3
"""Times `from_transitions`, from a table to a shield that has taken its first step.

    PYTHONPATH=build/python bench/python_package.py [--json FILE]

It needs the package and Gymnasium. Each run is on another task, so none gains from the one before.
A figure is the median wall time. The exit code is 1 if one misses its target.
"""

import argparse
import importlib
import json
import random
import statistics
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import shieldsynth

RUNS = 25

gymnasium: Any = importlib.import_module("gymnasium")
Task = tuple[Any, set[int], set[int]]  # The table, the unsafe states and the initial ones.


def lakes() -> Iterator[Task]:
    """Random slippery 8x8 lakes."""
    frozen_lake: Any = importlib.import_module("gymnasium.envs.toy_text.frozen_lake")
    for seed in range(1000):
        rows = frozen_lake.generate_random_map(8, p=0.85, seed=seed)
        holes = {cell for cell, tile in enumerate("".join(rows)) if tile == "H"}
        yield frozen_lake.FrozenLakeEnv(desc=rows).P, holes, {0}


def taxis() -> Iterator[Task]:
    """Taxi, with road works on three random cells."""
    taxi: Any = importlib.import_module("gymnasium.envs.toy_text.taxi").TaxiEnv()
    for seed in range(1000):
        works = random.Random(seed).sample(range(25), 3)
        unsafe = {state for state in taxi.P if state // 20 in works}
        yield taxi.P, unsafe, set(taxi.initial_state_distrib.nonzero()[0].tolist()) - unsafe


def median_seconds(tasks: Iterator[Task]) -> float:
    times: list[float] = []
    while len(times) < RUNS:
        table, unsafe, initial = next(tasks)
        start = time.perf_counter()
        try:
            shield = shieldsynth.from_transitions(table, unsafe=unsafe, initial=initial).shield()
        except shieldsynth.Unrealizable:
            continue  # Quicker, and no shield.
        shield.step(state=min(initial), action=0)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--json", type=Path, help="also write the figures to this file")
    options = parser.parse_args()
    rows = []
    missed = False
    for name, tasks, target in ("lake 8x8", lakes(), 0.01), ("taxi", taxis(), 0.3):
        seconds = median_seconds(tasks)
        print(f"{name:<12}{seconds * 1000:8.1f} ms; the target is {target * 1000:.0f} ms")
        rows.append({"case": name, "seconds": seconds, "target": target})
        missed |= seconds >= target
    if options.json:
        options.json.write_text(json.dumps({"schema": 1, "cases": rows}) + "\n")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
