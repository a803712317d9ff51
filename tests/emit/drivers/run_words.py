"""For each NAME given, steps NAME.py through the values in NAME.trace, and prints its answers.

A line of either has whole numbers, and a signal of over 64 bits is printed a word at a time.
"""

import sys
from pathlib import Path

from common import imported


def run(name: str) -> None:
    module = imported(name)
    shield = module.Shield()
    names = [signal.name for signal in module.INPUTS + module.OUTPUTS]
    for line in Path(f"{name}.trace").read_text().splitlines():
        values = dict(zip(names, map(int, line.split())))
        numbers = [shield.allows(**values)]
        answer = shield.step(**values)
        for signal, value in zip(module.OUTPUTS, answer):
            words = [(value >> low) % 2**64 for low in range(0, signal.width, 64)]
            numbers += words if signal.width > 64 else [value]
        print("".join(f" {number:d}" for number in [*numbers, *answer[len(module.OUTPUTS):]]))


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        run(argument)
