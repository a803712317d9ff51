"""The cases of the benchmarks: the rows of data/expected.tsv, and generated ones."""

import csv
import gzip
from dataclasses import dataclass
from pathlib import Path

import maps

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "bench" / "data"


@dataclass(frozen=True)
class Case:
    name: str
    files: list[str]
    kind: str = "admissible"


def table(name: str) -> list[dict[str, str]]:
    with open(DATA / name, encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream, delimiter="\t"))


def files_of(row: dict[str, str], folder: Path) -> list[str] | None:
    """The row's files, unpacked into `folder` where need be; None if one is missing."""
    files = []
    for name in row["files"].split():
        path = (ROOT.parent / "shared" if name.startswith("corpus/") else DATA) / name
        if not path.exists():
            return None
        if path.suffix == ".gz":
            (folder / path.stem).write_bytes(gzip.decompress(path.read_bytes()))
            path = folder / path.stem
        files.append(str(path))
    return files


def written(folder: Path, name: str, text: str, kind: str = "admissible") -> Case:
    path = folder / f"{''.join(filter(str.isalnum, name))}.txt"
    path.write_text(text, encoding="utf-8")
    return Case(name, [str(path)], kind)


def grid(folder: Path, side: int) -> Case:
    return written(folder, f"grid {side}x{side}", maps.grid(side).text())


def roads(folder: Path, waypoints: int) -> Case:
    return written(folder, f"roads {waypoints}", maps.roads(waypoints, 1).text())


def deadline(folder: Path, steps: int) -> Case:
    text = f"input a\noutput b\nrule answer: always a -> within[{steps}] b\n"
    return written(folder, f"within[{steps}]", text)


def generated(folder: Path) -> list[Case]:
    """Missions beyond the published ones."""
    mission = maps.grid(32).text() + (
        "input battery_low\n"
        "rule leave_roz: never throughout[2] loc in roz\n"
        "rule go_home: always battery_low -> within[70] loc in landing_site\n"
    )
    vehicles = (ROOT / "specs" / "uav" / "map15.txt").read_text(encoding="utf-8") + (
        "output other : site from 15\nrule apart: never loc == other\n"
    )
    clients = range(16)
    arbiter = "".join(
        [f"input req{n}\n" for n in clients]
        + [f"output gnt{n}\nrule asked{n}: always gnt{n} -> req{n}\n" for n in clients]
        + [f"rule one: always {' + '.join(f'gnt{n}' for n in clients)} <= 1\n"]
    )
    below = "input limit : 0..255\noutput x : 0..255\nrule below: always x <= limit\n"
    ramp = "output x : 0..255\nrule ramp: always x - prev(x) in -10..10\n"
    return [
        *(grid(folder, side) for side in (12, 16, 32)),
        written(folder, "grid 32x32, zone and deadline", mission, "permissive"),
        written(folder, "two vehicles on map15", vehicles),
        written(folder, "16 requests, 16 grants", arbiter),
        written(folder, "8 bits, below an input", below),
        written(folder, "8 bits, 10 a step", ramp),
    ]
