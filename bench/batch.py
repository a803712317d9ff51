#!/usr/bin/env python3
"""Times a batch over seeded road-like maps of 20 to 60 waypoints, each with a no-loiter zone, and
then the same batch again with nothing changed."""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from maps import roads

ROOT = Path(__file__).resolve().parent.parent


def write_batch(folder: Path, count: int) -> Path:
    """Writes the maps, the rule and the manifest, and returns the manifest."""
    (folder / "maps").mkdir()
    for seed in range(count):
        (folder / "maps" / f"{seed:05}.txt").write_text(roads(20 + seed % 41, seed).text())
    (folder / "roz.txt").write_text("rule leave_roz: never throughout[2] loc in roz\n")
    jobs = [{"name": "roads-{each}", "each": "maps/*.txt", "specs": ["roz.txt"]}]
    manifest = folder / "manifest.json"
    manifest.write_text(json.dumps({"schema": 1, "jobs": jobs}))
    return manifest


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default=str(ROOT / "build" / "shieldsynth"))
    parser.add_argument("--maps", type=int, default=1000)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        manifest = write_batch(Path(name), options.maps)
        command = [options.program, "batch", str(manifest), "--out-dir", f"{name}/out"]
        for label in ("first run", "rerun"):
            start = time.perf_counter()
            run = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
            seconds = time.perf_counter() - start
            if run.returncode != 0:
                sys.exit(f"the {label} failed with exit code {run.returncode}")
            print(f"{label:<10} {seconds:6.2f} s   {run.stdout.splitlines()[-1]}")


if __name__ == "__main__":
    main()
