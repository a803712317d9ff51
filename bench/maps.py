#!/usr/bin/env python3
"""Seeded maps in the specification language: square grids, and networks shaped like roads.

    bench/maps.py grid 20 > grid20.txt
    bench/maps.py roads 40 --seed 7 > roads.txt

Each map is called `site`, has the output `loc`, which starts at waypoint 1, and has the zones
`roz` and `landing_site`, so the rules of specs/uav apply to it.
"""

import argparse
import math
import random
from collections.abc import Iterable
from dataclasses import dataclass

Leg = tuple[int, int]


@dataclass(frozen=True)
class Map:
    """Waypoints are numbered from 1. Each leg goes both ways and has its lower end first."""

    title: str
    waypoints: int
    legs: list[Leg]
    zones: dict[str, list[int]]

    def neighbours(self, waypoint: int) -> list[int]:
        return sorted(a + b - waypoint for a, b in self.legs if waypoint in (a, b))

    def text(self) -> str:
        """The map and its output, in the specification language."""
        onward: dict[int, list[int]] = {}
        for a, b in sorted(self.legs):
            onward.setdefault(a, []).append(b)
        lines = [f"# {self.title}", "map site {", f"  waypoints 1..{self.waypoints}"]
        lines += [f"  {a} -- {_listed(ends)}" for a, ends in onward.items()]
        lines += [f"  zone {name} = {_listed(members)}" for name, members in self.zones.items()]
        return "\n".join([*lines, "}", "", "output loc : site from 1", ""])


def _listed(numbers: Iterable[int]) -> str:
    return ", ".join(map(str, numbers))


def grid(side: int) -> Map:
    """A square, numbered row by row. `roz` is its centre and `landing_site` the far corner."""
    if side < 2:
        raise ValueError("a grid needs a side of at least 2")
    count = side * side
    legs = [(n, n + 1) for n in range(1, count) if n % side != 0]
    legs += [(n, n + side) for n in range(1, count - side + 1)]
    centre = side // 2 * side + side // 2 + 1
    zones = {"roz": [centre], "landing_site": [count]}
    return Map(f"A grid of {side} by {side} waypoints.", count, legs, zones)


def roads(waypoints: int, seed: int) -> Map:
    """Random points, joined unless a third point is nearer to both than they are to each other.

    That is the relative neighbourhood graph: like a road network it is connected and planar, with
    two or three legs at most junctions. `roz` is the two ends of one leg.
    """
    if waypoints < 4:
        raise ValueError("a road map needs at least 4 waypoints")
    # Of all its methods, only `random` is promised to give the same numbers in every Python.
    draw = random.Random(seed).random
    points = [(draw(), draw()) for _ in range(waypoints)]
    distance = [[math.dist(p, q) for q in points] for p in points]
    legs = []
    for a, from_a in enumerate(distance):
        nearer: list[int] = []
        for b in sorted(range(waypoints), key=from_a.__getitem__)[1:]:
            if a < b and all(distance[b][c] >= from_a[b] for c in nearer):
                legs.append((a + 1, b + 1))
            nearer.append(b)
    away = [leg for leg in legs if 1 not in leg] or legs
    roz = away[int(draw() * len(away))]
    outside = [n for n in range(2, waypoints + 1) if n not in roz]
    zones = {"roz": list(roz), "landing_site": [outside[int(draw() * len(outside))]]}
    return Map(f"Roads between {waypoints} waypoints, seed {seed}.", waypoints, legs, zones)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("shape", choices=["grid", "roads"])
    parser.add_argument("size", type=int, help="a grid's side, or the number of waypoints")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    try:
        made = grid(options.size) if options.shape == "grid" else roads(options.size, options.seed)
    except ValueError as error:
        parser.error(str(error))
    print(made.text(), end="")


if __name__ == "__main__":
    main()
