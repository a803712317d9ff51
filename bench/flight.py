#!/usr/bin/env python3
"""Measures permissive shields for missions at their real size.

    bench/flight.py                       every table
    bench/flight.py missions fleets       some of them

Each time is of the whole process, with a C header written. `missions` has one vehicle on sites of
200 and 2,000 waypoints. `fleets` also times a step in C, on commands that are all drawn at random,
and the proof of --verify. `roads` reads seeded street networks from GeoJSON, with a zone kept out.
Tables are in Markdown.
"""

import argparse
import json
import os
import random
import re
import shutil
import sys
from pathlib import Path

import cases
from hardware import Hardware, Rows, print_tables
from run import ms, output_of, print_table

JOBS = cases.DATA / "flight"
WIDTH, HEIGHT = 50, 40
# The waypoints of site200 that the missions name, and their like on the large site.
LANDMARKS = {19: WIDTH - 1, 180: WIDTH * (HEIGHT - 1), 110: (HEIGHT + 1) * WIDTH // 2}
TRACE_STEPS = 2_000


def large_site() -> str:
    """A grid like site200, with legs of 100 to 300 m."""
    draw = random.Random(1).random
    count = WIDTH * HEIGHT
    legs = [(n, n + 1) for n in range(count) if (n + 1) % WIDTH]
    legs += [(n, n + WIDTH) for n in range(count - WIDTH)]
    lines = [f"  {a} -- {b} length {100 + int(200 * draw())}" for a, b in legs]
    pads = f"  zone pads = 0, {LANDMARKS[110]}, {count - 1}"
    return "\n".join(["map site {", f"  waypoints 0..{count - 1}", *lines, pads, "}", ""])


def on_large_site(mission: str) -> str:
    return re.sub(r"loc == (\d+)", lambda found: f"loc == {LANDMARKS[int(found[1])]}", mission)


def fleet(count: int) -> str:
    """fleet.txt with `count` vehicles, which start at the first waypoints outside its zone."""
    closed = re.findall(r"zone tfr0 = (.*)", (JOBS / "site200.txt").read_text())[0].split(", ")
    starts = [str(n) for n in range(200) if str(n) not in closed][:count]
    text = (JOBS / "fleet.txt").read_text().replace("v[16]", f"v[{count}]")
    text = text.replace("0..15", f"0..{count - 1}")
    return re.sub(r"from \{.*\}", f"from {{{', '.join(starts)}}}", text)


def streets(side: int) -> str:
    """GeoJSON lines between side * side junctions, which have three streets each on average."""
    draw = random.Random(1).random
    places = [[[round(8 + (x + 0.6 * draw()) / 1000, 6), round(47 + (y + 0.6 * draw()) / 1000, 6)]
               for x in range(side)] for y in range(side)]

    def feature(kind: str, coordinates: object, **properties: str) -> object:
        return {"type": "Feature", "properties": properties,
                "geometry": {"type": kind, "coordinates": coordinates}}

    features = []
    for y in range(side):
        for x in range(side):
            ends = [places[y][x - 1]] * (x > 0) + [places[y - 1][x]] * (y > 0)
            if len(ends) == 2 and draw() < 0.5:  # One street keeps the town in one piece.
                ends.pop(int(2 * draw()))
            features += [feature("LineString", [end, places[y][x]]) for end in ends]
    ring = [[8 + side * x / 1000, 47 + side * y / 1000]
            for x, y in ((0.4, 0.3), (0.7, 0.45), (0.55, 0.7), (0.3, 0.55), (0.4, 0.3))]
    features.append(feature("Polygon", [ring], name="closed"))
    return json.dumps({"type": "FeatureCollection", "features": features})


class Flight:
    def __init__(self, options: argparse.Namespace, folder: Path) -> None:
        self.runner = Hardware(options, folder)
        self.folder = folder
        shutil.copytree(JOBS, folder, dirs_exist_ok=True)

    def write(self, name: str, text: str) -> str:
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def timed(self, success: str, *arguments: str) -> tuple[str, int]:
        """Milliseconds, if the program says `success`; and peak megabytes."""
        seconds, megabytes, said = self.runner.timed(self.runner.program, *arguments)
        return ms(seconds) if seconds is None or success in said else "refused", megabytes

    def build(self, *files: str) -> list[object]:
        """Milliseconds, megabytes, and the header's kilobytes."""
        header = self.folder / "shield.h"
        header.unlink(missing_ok=True)
        figures = self.timed("Built", *files, "--kind", "permissive", "-o", header.name)
        return [*figures, f"{header.stat().st_size // 1024:,}" if header.exists() else ""]

    def missions(self) -> None:
        def rows() -> Rows:
            site = self.write("site2000.txt", large_site())
            for name, small, large in (("battery", 2, 30), ("patrol", 1, 10)):
                yield [name, 200, ms(small), *self.build("site200.txt", f"{name}.txt")]
                mission = self.write("large.txt", on_large_site((JOBS / f"{name}.txt").read_text()))
                yield [name, "2,000", ms(large), *self.build(site, mission)]
            yield ["closures", 200, "", *self.build("site200.txt", "closures.txt")]

        print_table("One vehicle", ["case", "waypoints", "target ms", "ms", "MB", "header kB"],
                    rows())

    def step_microseconds(self, vehicles: int) -> str:
        draw = random.Random(1).random
        commands = [[str(int(200 * draw())) for _ in range(vehicles)] for _ in range(TRACE_STEPS)]
        self.write("trace.inc", "".join(f"{{{', '.join(row)}}},\n" for row in commands))
        sources = [str(cases.ROOT / "bench/software" / name) for name in ("step.c", "timer.c")]
        output_of(self.folder, os.environ.get("CC", "cc"), "-std=c99", "-O2", "-I.", *sources,
                  "-o", "timer")
        return f"{float(output_of(self.folder, './timer')) / 1000:.2f}"

    def fleets(self) -> None:
        def rows() -> Rows:
            for count, target in ((2, ""), (16, ms(2)), (64, ms(20))):
                files = ["site200.txt", self.write("some.txt", fleet(count))]
                built = self.build(*files)
                step = self.step_microseconds(count) if built[-1] else ""
                proof = self.timed("Verified", *files, "--verify")[0] if count <= 16 else ""
                yield [count, target, *built, step, proof]
            yield ["2 with deadlines", "", *self.build("site200.txt", "recall.txt"), "", ""]

        print_table("Fleets on 200 waypoints; the target for a step of 16 is 5 µs",
                    ["vehicles", "target ms", "ms", "MB", "header kB", "step µs", "proof ms"],
                    rows())

    def roads(self) -> None:
        def rows() -> Rows:
            town = self.write("town.txt", 'map town from "town.geojson" {\n  keep out closed\n}\n'
                                          "output loc : town from 1\n")
            for side in (32, 64, 256):
                self.write("town.geojson", streets(side))
                yield [f"{side * side:,}", *self.build(town),
                       self.timed("Realizable", "check", town, "--kind", "permissive")[0]]

        print_table("Roads with a zone kept out; the target for 65,536 waypoints is 10 s",
                    ["waypoints", "ms", "MB", "header kB", "check ms"], rows())


if __name__ == "__main__":
    sys.exit(print_tables(Flight, ["missions", "fleets", "roads"], __doc__))
