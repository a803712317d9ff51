"""Gives shield.py the steps that edges.c has recorded, and holds it to the same bits.

Usage, in the folder of both: replay.py RECORD STEPS
"""

import importlib
import struct
import sys
from pathlib import Path


def main(path: str, steps: str) -> None:
    sys.path.insert(0, ".")
    module = importlib.import_module("shield")
    names = [signal.name for signal in module.INPUTS]
    record = Path(path).read_bytes()
    assert len(record) == 64 * int(steps)
    shield = module.Shield()
    for is_first, first, second, output, expected in struct.iter_unpack("4d32s", record):
        if is_first:
            shield.reset()
        given = {**dict(zip(names, (first, second))), module.OUTPUTS[0].name: output}
        answer = shield.step(**given)
        assert struct.pack("4d", *answer) == expected, (given, answer)


if __name__ == "__main__":
    main(*sys.argv[1:])
