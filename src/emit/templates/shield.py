"""@comment@"""

from __future__ import annotations

import base64
import functools
import itertools
import math
import operator
import struct
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeVar, Union, cast

Value = Union[bool, int, str]
_Codes = tuple[int, ...]
_Method = TypeVar("_Method", bound=Callable[..., Any])

MAX_ACTIONS = 1 << 20
_REALS: Any = None  # Where some signals are floats, what turns them into codes and back.


class Signal:
    """A signal's name and its values, which are those that the specification writes."""

    def __init__(self, name: str, width: int, values: Sequence[Value]) -> None:
        self.name = name
        self.width = width
        self.values = values
        # `len` cannot count the values of a wide signal.
        self.count = values.stop - values.start if isinstance(values, range) else len(values)
        self._codes: dict[object, int] = {}
        if not isinstance(values, range):
            self._codes = {str(v): i for i, v in enumerate(values) if not isinstance(v, bool)}
            self._codes.update((v, i) for i, v in enumerate(values))

    def __repr__(self) -> str:
        return f"Signal({self.name!r}, {self.width}, {self.values!r})"

    def code(self, value: Any) -> int:
        """The bits that stand for `value` in hardware. Raises ValueError if it is no value."""
        try:
            if self._codes:
                return self._codes[value]
            number = operator.index(value)
            if number in self.values:
                return number & ((1 << self.width) - 1)
        except (KeyError, TypeError):
            pass
        if isinstance(self.values, range):
            expected = f"a whole number from {self.values[0]} to {self.values[-1]}"
        else:
            expected = "one of " + ", ".join(map(repr, self.values[:12]))
            expected += ", ..." if len(self.values) > 12 else ""
        raise ValueError(f"{self.name} must be {expected}, not {value!r}")


def _table(entry: str, text: str) -> _Codes:
    data = base64.b64decode(text)
    return struct.unpack(f"<{len(data) // struct.calcsize('<' + entry)}{entry}", data)


def _or_own_names(method: _Method) -> _Method:
    """Lets a method also take a renamed signal under its own name, as in `**{"class": 1}`."""
    if not _RENAMED:
        return method

    @functools.wraps(method)
    def renaming(shield: Shield, /, **values: Value) -> Any:
        return method(shield, **{_RENAMED.get(name, name): v for name, v in values.items()})

    return cast(_Method, renaming)


# begin: declarations
# Each text from "begin" to "end" stands in for what is emitted, so that this file can be checked.
INPUTS: tuple[Signal, ...] = (Signal("request", 1, (False, True)),)
OUTPUTS: tuple[Signal, ...] = ()
_RENAMED: dict[str, str] = {}
_INITIAL: _Codes = ()
# end


class Output(NamedTuple):
    """The shield's answer."""
    # begin: fields
    # end
# begin: value lists
# end


def _encode(values: Sequence[object]) -> _Codes:
    # begin: encode
    return (INPUTS[0].code(values[0]),)
    # end


def _decode(codes: _Codes) -> Output:
    # begin: decode
    return Output()
    # end


def _advance(state: _Codes, letter: Sequence[int]) -> tuple[_Codes, _Codes]:
    # begin: advance
    return state, ()
    # end


def _allows(state: _Codes, letter: Sequence[int]) -> bool:
    # begin: allows
    return True
    # end
# begin: tables
# end


@functools.lru_cache(maxsize=None)
def _joint_codes() -> tuple[_Codes, ...]:
    count = math.prod(signal.count for signal in OUTPUTS)
    if count > MAX_ACTIONS:
        told = count if count < 1 << 64 else f"some 2^{count.bit_length() - 1}"
        raise ValueError(f"the outputs have {told} joint values, more than {MAX_ACTIONS}")
    return tuple(itertools.product(*(map(signal.code, signal.values) for signal in OUTPUTS)))


def _joint_values() -> Iterable[tuple[Value, ...]]:
    return itertools.product(*(signal.values for signal in OUTPUTS))


class Shield:
    """One run of the shield. It can be copied and pickled; `state` is all that it remembers."""

    def __init__(self) -> None:
        self.state = _INITIAL

    def reset(self) -> None:
        """Starts a new run."""
        self.state = _INITIAL

    @_or_own_names
    def step(
        self,
        # begin: signals
        # end
    ) -> Output:
        """Takes one step, and gives the outputs to use in place of the design's."""
        # begin: call _step
        return self._step()
        # end

    @_or_own_names
    def allows(
        self,
        # begin: signals
        # end
    ) -> bool:
        """Whether these outputs are not wrong in the true state. It takes no step."""
        # begin: call _allows
        return self._allows()
        # end

    @_or_own_names
    def action_mask(
        self,
        # begin: inputs
        # end
    ) -> list[bool]:
        """For each joint output, whether it is allowed. The last output counts fastest."""
        # begin: call _action_mask
        return self._action_mask()
        # end

    @_or_own_names
    def allowed(
        self,
        # begin: inputs
        # end
    ) -> list[dict[str, Value]]:
        """The joint outputs that are not wrong in the true state."""
        # begin: call _allowed
        return self._allowed()
        # end

    def step_codes(self, codes: Sequence[int]) -> _Codes:
        """Takes a step on the bits of each input and output, which need name no value.

        Returns the codes of the corrected outputs and then the flags, as the hardware gives them.
        """
        signals = INPUTS + OUTPUTS
        if len(codes) != len(signals):
            raise ValueError(f"expected {len(signals)} codes, not {len(codes)}")
        letter = [operator.index(code) for code in codes]
        for signal, code in zip(signals, letter):
            if code >> signal.width:
                raise ValueError(f"{signal.name} has no code {code}: its width is {signal.width}")
        self.state, answer = _advance(self.state, letter)
        return answer

    def _step(self, *values: object) -> Output:
        if _REALS:
            return cast(Output, _REALS.step(self, values))
        self.state, answer = _advance(self.state, _encode(values))
        return _decode(answer)

    def _allows(self, *values: object) -> bool:
        if _REALS:
            return bool(_REALS.allows(self.state, values))
        return _allows(self.state, _encode(values))

    def _action_mask(self, *values: object) -> list[bool]:
        if _REALS:
            inputs = _REALS.inputs_for_mask(self.state, values)
        else:
            inputs = tuple(map(Signal.code, INPUTS, values))
        return [_allows(self.state, inputs + outputs) for outputs in _joint_codes()]

    def _allowed(self, *values: object) -> list[dict[str, Value]]:
        mask = self._action_mask(*values)
        names = [signal.name for signal in OUTPUTS]
        return [dict(zip(names, joint)) for joint in itertools.compress(_joint_values(), mask)]
