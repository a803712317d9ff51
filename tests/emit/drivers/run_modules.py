"""For each NAME given, runs NAME.py on NAME.trace and writes NAME.answers.

A letter of valid codes goes through `step`, `allows` and `action_mask` as values, and any other
through `step_codes`. The shield is pickled now and then on the way.
"""

import math
import pickle
import sys
from pathlib import Path
from typing import Any

from common import imported


def place_of(signal: Any, code: int) -> int:
    """The index among the signal's values, which is out of range for a code that names none."""
    low = int(signal.values[0]) if isinstance(signal.values, range) else 0
    half = 1 << int(signal.width - 1) if low < 0 else 0
    return (code ^ half) - half - low


def answer(module: Any, shield: Any, codes: list[int], masked: bool) -> list[int]:
    signals = module.INPUTS + module.OUTPUTS
    places = [place_of(signal, code) for signal, code in zip(signals, codes)]
    if not all(0 <= place < len(signal.values) for signal, place in zip(signals, places)):
        allowed = module._allows(shield.state, codes)
        return [*shield.step_codes(codes), allowed]

    values = {signal.name: signal.values[place] for signal, place in zip(signals, places)}
    allowed = shield.allows(**values)
    if masked and math.prod(len(signal.values) for signal in module.OUTPUTS) <= 1024:
        inputs = {signal.name: values[signal.name] for signal in module.INPUTS}
        outputs = {signal.name: values[signal.name] for signal in module.OUTPUTS}
        action = 0
        for signal, place in zip(module.OUTPUTS, places[len(inputs):]):
            action = action * len(signal.values) + place
        assert shield.action_mask(**inputs)[action] == allowed
        assert (outputs in shield.allowed(**inputs)) == allowed
    out = shield.step(**values)
    corrected = [signal.code(getattr(out, signal.name + "_safe")) for signal in module.OUTPUTS]
    return [*corrected, *out[len(corrected):], allowed]


def run(name: str) -> None:
    module = imported(name)
    shield = module.Shield()
    lines = []
    for step, line in enumerate(Path(f"{name}.trace").read_text().splitlines()):
        if step % 50 == 49:
            shield = pickle.loads(pickle.dumps(shield))
        numbers = answer(module, shield, [int(word) for word in line.split()], step % 10 == 0)
        lines.append("".join(f" {number:d}" for number in numbers) + "\n")
    Path(f"{name}.answers").write_text("".join(lines))


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        run(argument)
