"""Runs one shield as C, as Python and in `simulate`, on doubles at and beside its thresholds.

Usage, in a folder with rules.txt, shield.h and shield.py: agree.py PROGRAM KIND NAME
It exits with 0 if all three agree bit for bit and the judge of that NAME has no complaint.
"""

from __future__ import annotations

import csv
import ctypes
import importlib
import math
import random
import struct
import subprocess
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any

STEPS = 2000
ODD = [math.nan, math.inf, -math.inf, 0.0, -0.0, 5e-324, -5e-324, 1e308, -1e308]
Row = dict[str, Any]
# Takes the steps so far, each with the inputs as read, and the outputs as given and as sent.
Judge = Callable[[list[Row], bool], None]
rng = random.Random(7)


def near(*thresholds: float) -> float:
    if rng.random() < 0.1:
        return rng.choice(ODD)
    at = rng.choice(thresholds)
    return rng.choice([
        at, math.nextafter(at, math.inf), math.nextafter(at, -math.inf), at + rng.uniform(-1, 1),
        (at + rng.choice(thresholds)) / 2,
    ])


def bits(number: float) -> bytes:
    return struct.pack("<d", math.nan if math.isnan(number) else number)


def judge_nearest(given: float, sent: float, allowed: list[tuple[float, float]]) -> None:
    """`allowed` has closed intervals."""
    if any(low <= given <= high for low, high in allowed):
        assert bits(sent) == bits(given)
        return
    start = 0.0 if math.isnan(given) else max(-1e300, min(given, 1e300))
    edges = [max(low, min(start, high)) for low, high in allowed]
    assert sent in edges
    least = min(abs(Fraction(edge) - Fraction(start)) for edge in edges)
    assert abs(Fraction(sent) - Fraction(start)) <= least + Fraction(1, 10**12)


def judge_charger(rows: list[Row], permissive: bool) -> None:
    now = rows[-1]
    most = 0.5 if now["volts"] >= 14.4 else math.nextafter(20, 0)
    most = 0.0 if any(row["temp"] > 45.5 for row in rows[-11:]) else most
    assert 0 <= now["amps_safe"] <= most
    if permissive:
        judge_nearest(now["amps"], now["amps_safe"], [(0.0, most)])


def draw_cruise() -> Row:
    speed = near(-3, 0, 0.1, 10, 33.3)
    finite = speed if abs(speed) < 1e9 else 1.0
    return {"gap": near(2 * finite + 5, finite + 2, 100), "speed": speed,
            "accel": near(-6, -3.5, 0, 2)}


def judge_cruise(rows: list[Row], permissive: bool) -> None:
    now = rows[-1]
    most = 0.0 if now["gap"] < 2 * now["speed"] + 5 else 2.0
    if len(rows) > 2 and rows[-3]["gap"] < rows[-3]["speed"] + 2:
        most = most if any(row["accel_safe"] <= -3.5 for row in rows[-3:-1]) else -3.5
    assert -6 <= now["accel_safe"] <= most
    if permissive:
        judge_nearest(now["accel"], now["accel_safe"], [(-6.0, most)])


def judge_bands(rows: list[Row], permissive: bool) -> None:
    now = rows[-1]
    allowed = [(-math.inf, -7.0), (1000.0, math.inf)]
    if not abs(now["x"]) > 2:
        allowed += [(0.001, 0.001), (math.nextafter(3, 4), 3.5)]
    if len(rows) > 1 and rows[-2]["y_safe"] >= 1000:
        allowed += [(0.0, 0.0)]
    assert any(low <= now["y_safe"] <= high for low, high in allowed)
    if permissive:
        judge_nearest(now["y"], now["y_safe"], allowed)


def judge_triangle(rows: list[Row], permissive: bool) -> None:
    now = rows[-1]
    assert now["y_safe"] >= 1 if now["a"] < now["b"] < now["c"] else not math.isnan(now["y_safe"])


def in_steps(number: float, per: int, low: int, high: int) -> int:
    steps = max(low, min(0 if math.isnan(number) else number * per, high))
    return int(math.copysign(math.floor(abs(Fraction(steps)) + Fraction(1, 2)), steps))


def judge_steps(rows: list[Row], permissive: bool) -> None:
    now = rows[-1]
    before = round(rows[-2]["angle_safe"] * 100) if len(rows) > 1 else 0
    grip = Fraction(1, 2) - Fraction(in_steps(now["speed"], 2, 0, 8), 2) / 200
    allowed = [n for n in range(before - 5, before + 6) if abs(Fraction(n, 100)) <= grip]
    given = in_steps(now["angle"], 100, -999, 999)
    assert now["angle_safe"] == min(allowed, key=lambda n: abs(n - given)) / 100
    assert now["deviating"] == (given not in allowed or math.isnan(now["angle"]))


CASES: dict[str, tuple[Callable[[], Row], Judge]] = {
    "charger": (lambda: {"volts": near(14.4), "temp": near(45.5) if rng.random() < 0.1 else 20.0,
                         "amps": near(0, 0.5, 20)}, judge_charger),
    "cruise": (draw_cruise, judge_cruise),
    "bands": (lambda: {"x": near(-2, 2), "y": near(-7, 0, 0.001, 3, 3.5, 1000)}, judge_bands),
    "triangle": (lambda: {name: near(0.1, 0.2, 0.3, 1) for name in "abcy"}, judge_triangle),
    "steps": (lambda: {"speed": near(0, 0.25, 2, 4),
                       "angle": near(-0.5, -0.005, 0.015, 0.05, 0.5, 0.635)}, judge_steps),
}


def shield_in_c(names: list[str], fields: list[str]) -> Any:
    lines = ['#include "shield.h"', "static shield_state state;",
             "void start(void) { shield_init(&state); }",
             "void step(const double *given, double *sent) {", "shield_in in; shield_out out;",
             *(f"in.{name} = given[{i}];" for i, name in enumerate(names)),
             f"sent[{len(fields)}] = shield_allows(&state, &in);",
             "shield_step(&state, &in, &out);",
             *(f"sent[{i}] = out.{name};" for i, name in enumerate(fields)), "}", ""]
    subprocess.run("cc -std=c99 -O2 -ffp-contract=fast -Wall -Wextra -Wpedantic -Wconversion"
                   " -Wshadow -Werror -shared -fPIC -o shield.so -x c -".split(),
                   input="\n".join(lines), text=True, check=True)
    library = ctypes.CDLL("./shield.so")
    library.start()
    return library


def simulated(program: str, kind: str, trace: list[Row]) -> list[dict[str, str]]:
    with open("run.csv", "w", encoding="ascii") as file:
        print(*trace[0], sep=";", file=file)
        for row in trace:
            print(*(repr(float(n)).replace(".", ",") for n in row.values()), sep=";", file=file)
    subprocess.run([program, "simulate", "rules.txt", "--kind", kind, "--trace", "run.csv", "-o",
                    "out.csv"], check=True)
    with open("out.csv", encoding="ascii") as file:
        return list(csv.DictReader(file))


def main(program: str, kind: str, name: str) -> None:
    draw, judge = CASES[name]
    sys.path.insert(0, ".")
    module = importlib.import_module("shield")
    fields = list(module.Output._fields)
    trace = [draw() for _ in range(STEPS)]
    in_c = shield_in_c(list(trace[0]), fields)
    shield = module.Shield()
    last = {signal.name: 0.0 for signal in module.INPUTS}
    rows: list[Row] = []
    for given, line in zip(trace, simulated(program, kind, trace)):
        allowed = shield.allows(**given)
        answer = shield.step(**given)
        sent = (ctypes.c_double * (len(fields) + 1))()
        in_c.step((ctypes.c_double * len(given))(*given.values()), sent)
        assert list(map(bits, sent)) == list(map(bits, [*answer, allowed])), (given, answer)
        assert [bits(float(line[field])) for field in fields] == list(map(bits, answer)), line
        assert answer.assumption_broken == any(math.isnan(given[key]) for key in last), line
        assert kind != "permissive" or allowed != answer.deviating, line
        last.update((key, given[key]) for key in last if not math.isnan(given[key]))
        rows.append({**given, **last, **answer._asdict()})
        try:
            judge(rows, kind == "permissive")
        except AssertionError as error:
            raise AssertionError(rows[-3:]) from error
    assert len(rows) == STEPS and 0 < sum(row["deviating"] for row in rows) < STEPS


if __name__ == "__main__":
    main(*sys.argv[1:])
