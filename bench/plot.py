"""The plot of growth: time and memory against positions, on logarithmic axes, as SVG."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

WIDTH, HEIGHT, MARGIN = 300, 220, 60
COLOURS = ["#1f6fb2", "#c8571b"]


@dataclass(frozen=True)
class Point:
    positions: float
    seconds: float
    megabytes: float


class Axis:
    def __init__(self, values: Iterable[float], start: float, end: float) -> None:
        powers = [math.log10(value) for value in values]
        self.decades = range(math.floor(min(powers)), math.floor(max(powers)) + 2)
        self.start = start
        self.step = (end - start) / (len(self.decades) - 1)

    def place(self, value: float) -> float:
        return round(self.start + (math.log10(value) - self.decades[0]) * self.step, 1)


def text(x: float, y: float, words: str, anchor: str = "middle", colour: str = "#222") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{words}</text>'


def panel(series: dict[str, list[Point]], left: int, title: str,
          value: Callable[[Point], float]) -> Iterable[str]:
    every = [point for points in series.values() for point in points]
    top, bottom = MARGIN / 2, MARGIN / 2 + HEIGHT
    across = Axis((point.positions for point in every), left, left + WIDTH)
    up = Axis(map(value, every), bottom, top)
    yield text(left + WIDTH / 2, top - 12, title)
    yield text(left + WIDTH / 2, bottom + 36, "positions")
    for decade in across.decades:
        x = across.place(10**decade)
        yield f'<path d="M{x} {top}V{bottom}" stroke="#ddd"/>'
        yield text(x, bottom + 16, f"1e{decade}")
    for decade in up.decades:
        y = up.place(10**decade)
        yield f'<path d="M{left} {y}h{WIDTH}" stroke="#ddd"/>'
        yield text(left - 6, y + 4, f"{10**decade:g}", "end")
    for row, (name, points) in enumerate(series.items()):
        colour = COLOURS[row % len(COLOURS)]
        places = [(across.place(point.positions), up.place(value(point))) for point in points]
        line = " ".join(f"{x},{y}" for x, y in places)
        yield f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>'
        yield from (f'<circle cx="{x}" cy="{y}" r="3" fill="{colour}"/>' for x, y in places)
        yield text(left + 10, top + 18 * (row + 1), name, "start", colour)


def growth(series: dict[str, list[Point]]) -> str:
    size = f'width="{2 * WIDTH + 3 * MARGIN}" height="{HEIGHT + MARGIN + 20}"'
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">',
        f'<rect {size} fill="white"/>',
        *panel(series, MARGIN, "seconds", lambda point: point.seconds),
        *panel(series, 2 * MARGIN + WIDTH, "peak memory, MB", lambda point: point.megabytes),
        "</svg>\n",
    ])
