# begin: what the text around this file's has, in an emitted module
from __future__ import annotations

import math
import struct
from collections.abc import Sequence
from typing import Any, cast

from shield import INPUTS, OUTPUTS, Output, Shield, Signal, _advance, _allows, _Codes, _decode
# end
_Sum = tuple[tuple[tuple[int, float], ...], float]


def _bits_of(number: float) -> int:
    return int.from_bytes(struct.pack("<d", number), "little")


class RealSignal(Signal):
    """A signal whose values are floats. It has no list of them: `values` is None."""

    def __init__(self, name: str, width: int) -> None:
        super().__init__(name, width, ())
        self.values = cast(Any, None)

    def number(self, value: Any) -> float:
        """Raises ValueError if `value` is no number."""
        try:
            if not isinstance(value, (str, bytes)):
                return float(value)
        except (TypeError, OverflowError):
            pass
        raise ValueError(f"{self.name} must be a float, not {value!r}")

    def code(self, value: Any) -> int:
        """The bits of the double."""
        return _bits_of(self.number(value))

    def read(self, number: float, values: Sequence[Any]) -> tuple[int, bool]:
        """The shield's code for it, and whether that stands for it. `values` has each signal's."""
        return 0, True

    def sent(self, code: int, given: int, number: float) -> float:
        """What the shield's code stands for, where `number` had the code `given`."""
        return number


class _InSteps(RealSignal):
    """A range whose step is `size / per`. `least` is the least count that its bits spell."""

    def __init__(self, name: str, width: int, size: float, per: float, least: int) -> None:
        super().__init__(name, width)
        self._size, self._per, self._least = size, per, least

    def code(self, value: Any) -> int:
        """The bits that stand for the nearest step in hardware."""
        return self.read(self.number(value), ())[0]

    def read(self, number: float, values: Sequence[Any]) -> tuple[int, bool]:
        mask = (1 << self.width) - 1
        steps = (0.0 if math.isnan(number) else number) * self._per / self._size
        if not self._least - 0.5 < steps < self._least + mask + 0.5:
            return (self._least if steps < 0 else self._least + mask) & mask, False
        rest = steps - int(steps)
        return (int(steps) + (rest >= 0.5) - (rest <= -0.5)) & mask, not math.isnan(number)

    def sent(self, code: int, given: int, number: float) -> float:
        return ((code ^ -self._least) + self._least) * self._size / self._per


class _RealInput(RealSignal):
    """Each test asks `left < right`, and leads to a later test or to the case `-1 - next`."""

    def __init__(self, name: str, width: int, *tests: tuple[_Sum, _Sum, int, int]) -> None:
        super().__init__(name, width)
        self._tests = tests

    def read(self, number: float, values: Sequence[Any]) -> tuple[int, bool]:
        def total(side: _Sum) -> float:
            result = 0.0
            for signal, factor in side[0]:
                result += factor * values[signal]
            return result + side[1]

        at = 0 if self._tests else -1
        while at >= 0:
            left, right, yes, no = self._tests[at]
            at = yes if total(left) < total(right) else no
        return -1 - at, True


class _RealOutput(RealSignal):
    """A cell is a least number and its code; a case is a least code and the ends of its numbers."""

    def __init__(self, name: str, width: int, nan_code: int, cells: Sequence[tuple[float, int]],
                 cases: Sequence[tuple[int, float, float]]) -> None:
        super().__init__(name, width)
        self._nan_code, self._cells, self._cases = nan_code, cells, cases

    def read(self, number: float, values: Sequence[Any]) -> tuple[int, bool]:
        if math.isnan(number):
            return self._nan_code, True
        return next((code for start, code in reversed(self._cells) if number >= start), 0), True

    def sent(self, code: int, given: int, number: float) -> float:
        if code == given:
            return number
        _, low, high = next(case for case in reversed(self._cases) if code >= case[0])
        number = 0.0 if math.isnan(number) else number
        return low if number < low else high if number > high else number


class _Reals:
    """Steps a shield on floats. Its state ends in the bits of each such input's last number."""

    def __init__(self, deviating: int | None, assumption_broken: int | None) -> None:
        self.deviating, self.assumption_broken = deviating, assumption_broken
        self.kept = [i for i, signal in enumerate(INPUTS) if isinstance(signal, RealSignal)]

    def read(self, state: _Codes, given: Sequence[Any]) -> tuple[list[Any], _Codes, bool, bool]:
        """The values as they are read, their codes, whether an input is NaN, and whether an output
        has no code."""
        signals = (INPUTS + OUTPUTS)[:len(given)]
        values = [s.number(v) if isinstance(s, RealSignal) else v for s, v in zip(signals, given)]
        lost = mended = False
        for i, bits in zip(self.kept, state[len(state) - len(self.kept):]):
            if math.isnan(values[i]):
                lost, values[i] = True, struct.unpack("<d", bits.to_bytes(8, "little"))[0]
        codes = []
        for i, (signal, value) in enumerate(zip(signals, values)):
            code, fits = (signal.read(value, values) if isinstance(signal, RealSignal)
                          else (signal.code(value), True))
            mended |= i >= len(INPUTS) and not fits
            codes.append(code)
        return values, tuple(codes), lost, mended

    def step(self, shield: Shield, given: Sequence[Any]) -> Output:
        values, codes, lost, mended = self.read(shield.state, given)
        state, sent = _advance(shield.state, codes)
        last = tuple(_bits_of(values[i]) for i in self.kept)
        shield.state = state[:len(state) - len(last)] + last
        answer: list[Any] = list(_decode(sent))
        for i, signal in enumerate(OUTPUTS):
            if isinstance(signal, RealSignal):
                answer[i] = signal.sent(sent[i], codes[len(INPUTS) + i], values[len(INPUTS) + i])
        for flag, raised in (self.deviating, mended), (self.assumption_broken, lost):
            if flag is not None and raised:
                answer[flag] = True
        return Output._make(answer)

    def allows(self, state: _Codes, given: Sequence[Any]) -> bool:
        _, codes, _, mended = self.read(state, given)
        return not mended and _allows(state, codes)

    def inputs_for_mask(self, state: _Codes, given: Sequence[Any]) -> _Codes:
        for signal in OUTPUTS:
            if isinstance(signal, RealSignal):
                raise ValueError(f"the values of {signal.name} cannot be listed; ask `allows`")
        return self.read(state, given)[1]
