# begin: what the text before this file's has, in an emitted module
from __future__ import annotations

from typing import Any

from shield import _RENAMED, INPUTS, OUTPUTS, Output, Signal
# end


# The rest is for Gymnasium: its actions as outputs, and then the wrappers.
try:
    from copy import copy as _copy, deepcopy as _deepcopy
    from importlib import import_module as _import
    from inspect import currentframe as _currentframe
    from warnings import warn as _warn

    _gym: Any = _import("gymnasium")
    _numpy: Any = _import("numpy")
except ImportError:
    _gym = None

_Named = dict[str, Any]
_FLAGS = Output._fields[len(OUTPUTS):]


def _by_own_names(signals: tuple[Signal, ...], given: Any) -> _Named:
    names = [s.name if s.name in given else _RENAMED.get(s.name, s.name) for s in signals]
    if set(names) != set(given):
        raise ValueError(f"expected values for {names}, not for {list(given)}")
    return {signal.name: given[name] for signal, name in zip(signals, names)}


def _named_outputs(values: Any) -> _Named:
    return {signal.name: value for signal, value in zip(OUTPUTS, values)}


def _inputs_from(reader: Any, observation: Any) -> _Named:
    given = reader(observation) if reader else {}
    if not hasattr(given, "keys"):
        raise TypeError(f"`inputs` must give a dict of the inputs by name, not {given!r}")
    inputs = _by_own_names(INPUTS, given)
    for signal in INPUTS:
        signal.code(inputs[signal.name])  # So that a bad value is told in the step that gave it.
    return inputs


def _warn_the_caller(message: str) -> None:
    """At the nearest line that is neither this module's nor Gymnasium's."""
    frame, level = _currentframe(), 1
    while frame and (frame.f_globals is globals()
                     or frame.f_globals.get("__name__", "").startswith("gymnasium.")):
        frame, level = frame.f_back, level + 1
    _warn(message, stacklevel=level)


def _report(inputs: _Named, proposed: Any, taken: Any, deviating: bool, flags: Any) -> _Named:
    report: _Named = {"proposed": None, "action": None, "deviating": deviating}
    report.update(zip(_FLAGS, map(bool, flags)))
    report.update(proposed=_deepcopy(proposed), action=_deepcopy(taken))  # Over any such latch.
    if report.get("assumption_broken"):
        lost = ", ".join(name for name, value in inputs.items() if value != value)
        _warn_the_caller(
            f"NaN for {lost} is read as the last number; that alone turns no rule off" if lost
            else "an assumption is broken: only the fallback rules are sure to hold"
        )
    return report


def _idle_report(action: Any) -> _Named:
    """For a step that only starts the next episode, and so ignores the action."""
    return _report({}, action, action, False, [False] * len(_FLAGS))


class _CountedActions:
    """The actions of a Discrete, MultiDiscrete or MultiBinary space, numbered from 0."""

    def __init__(self, space: Any, listed: Any) -> None:
        self.space = space
        if isinstance(space, _gym.spaces.MultiBinary):
            self.sizes = [2] * int(_numpy.prod(space.shape))
        else:
            self.sizes = _numpy.ravel(space.nvec if hasattr(space, "nvec") else space.n).tolist()
        self.lowest = _numpy.resize(getattr(space, "start", 0), len(self.sizes)).tolist()
        if not all(isinstance(s.values, (tuple, range)) for s in OUTPUTS) and listed is None:
            raise ValueError(f"{space} does not fit the shield: real outputs need a Box")
        self.listed = listed and [_by_own_names(OUTPUTS, action) for action in listed]
        if listed is not None:
            self.keys = [self._codes(outputs.values()) for outputs in self.listed]
            fits, has = self.sizes == [len(listed)], f"`actions` lists {len(listed)}"
        else:
            self.counts = [signal.count for signal in OUTPUTS]
            fits = self.sizes in (self.counts, [_numpy.prod(self.counts, dtype=object)])
            has = ", ".join(f"{s.name} has {s.count} values" for s in OUTPUTS)
        if not fits:
            raise ValueError(f"{space} does not fit the shield: {has}")

    def correct(self, shield: Any, inputs: _Named, action: Any) -> tuple[Any, _Named]:
        """Takes a step of the shield. Gives the action to take, and the report."""
        parts = self._parts(action)
        if parts is None or len(parts) != len(self.sizes):
            raise ValueError(f"the action {action!r} is not in {self.space}")
        if self.listed:
            outputs = self.listed[parts[0]]
        else:
            places = _recounted(parts, self.sizes, self.counts)
            outputs = {s.name: s.values[place] for s, place in zip(OUTPUTS, places)}
        answer = shield.step(**inputs, **outputs)
        deviating = self._codes(answer) != self._codes(outputs.values())
        taken = self._action_for(answer) if deviating else action
        return taken, _report(inputs, action, taken, deviating, answer[len(OUTPUTS):])

    def masks(self, shield: Any, inputs: _Named | None, chosen: Any) -> Any:
        if inputs is None:
            allowed = _numpy.ones(self.sizes, dtype=bool)
        elif self.listed:
            allowed = _numpy.array([shield.allows(**inputs, **one) for one in self.listed])
        else:
            allowed = _numpy.reshape(shield.action_mask(**inputs), self.sizes)
        if chosen is None:
            return _numpy.concatenate([
                allowed.swapaxes(0, part).reshape(size, -1).any(axis=1)
                for part, size in enumerate(self.sizes)
            ])
        parts = self._parts(chosen)
        if parts is None or len(parts) >= len(self.sizes):
            raise ValueError(f"{chosen!r} is not the first parts of an action in {self.space}")
        return allowed[tuple(parts)].reshape(self.sizes[len(parts)], -1).any(axis=1)

    def _codes(self, values: Any) -> list[Any]:
        return [signal.code(value) for signal, value in zip(OUTPUTS, values)]

    def _parts(self, action: Any) -> list[int] | None:
        """Each part, counted from 0; or None if one is not in the space."""
        parts = _numpy.ravel(action).tolist()
        ranges = [range(low, low + size) for low, size in zip(self.lowest, self.sizes)]
        if len(parts) > len(ranges) or any(p not in r for p, r in zip(parts, ranges)):
            return None
        return [r.index(p) for p, r in zip(parts, ranges)]

    def _action_for(self, answer: Any) -> Any:
        if not self.listed:
            places = [signal.values.index(value) for signal, value in zip(OUTPUTS, answer)]
            parts = _recounted(places, self.counts, self.sizes)
        elif self._codes(answer) in self.keys:
            parts = [self.keys.index(self._codes(answer))]
        else:
            raise ValueError(f"`actions` has none for {answer}; forbid it by a rule")
        parts = [low + part for low, part in zip(self.lowest, parts)]
        if isinstance(self.space, _gym.spaces.Discrete):
            return parts[0]
        return _numpy.array(parts, dtype=self.space.dtype).reshape(self.space.shape)


def _recounted(digits: list[int], old: list[int], new: list[int]) -> list[int]:
    """A number's digits in other mixed bases. The last digit counts fastest."""
    if old == new:
        return digits
    return [int(d) for d in _numpy.unravel_index(_numpy.ravel_multi_index(digits, old), new)]


class _BoxActions:
    """The actions of a Box, whose numbers are the values of the outputs."""

    def __init__(self, space: Any, listed: Any) -> None:
        self.space = space
        self.low, self.high = space.low.ravel(), space.high.ravel()
        self.whole = [isinstance(signal.values, (tuple, range)) for signal in OUTPUTS]
        try:
            if listed is not None or self.low.size != len(OUTPUTS):
                raise ValueError(f"it needs {len(OUTPUTS)} numbers, and no `actions`")
            for bound in self.low, self.high:
                for signal, value in zip(OUTPUTS, self._values(bound)):
                    signal.code(value)
        except ValueError as error:
            raise ValueError(f"{space} does not fit the shield: {error}") from None

    def correct(self, shield: Any, inputs: _Named, action: Any) -> tuple[Any, _Named]:
        """Takes a step of the shield. Gives the action to take, and the report."""
        if _numpy.size(action) != self.low.size:
            raise ValueError(f"the action {action!r} is not in {self.space}")
        given = self._values(self._clipped(_numpy.ravel(action)))
        before = _copy(shield)
        answer = shield.step(**inputs, **_named_outputs(given))
        exact = list(answer[:len(OUTPUTS)])
        taken = self._rounded(answer, given)
        sent = self._values(taken)
        if sent != exact:
            self._follow(shield, before, inputs, exact, sent)
        taken = taken.reshape(self.space.shape)
        return taken, _report(inputs, action, taken, exact != given, answer[len(OUTPUTS):])

    def masks(self, shield: Any, inputs: _Named | None, chosen: Any) -> Any:
        raise ValueError(f"{self.space} has no masks; ask `shield.allows`")

    def _clipped(self, numbers: Any) -> Any:
        numbers = _numpy.clip(numbers, self.low, self.high)
        if self.space.dtype.kind != "f" and numbers.dtype.kind == "f":
            if _numpy.isnan(numbers).any():
                raise ValueError(f"the action {numbers!r} is not in {self.space}")
            numbers = _numpy.rint(numbers)
        return numbers.astype(self.space.dtype)

    def _values(self, numbers: Any) -> list[Any]:
        pairs = zip(numbers.tolist(), self.whole)
        return [round(n) if whole and _numpy.isfinite(n) else n for n, whole in pairs]

    def _rounded(self, answer: Any, given: list[Any]) -> Any:
        """A correction lies on the edge of what is allowed. So where the Box's type cannot hold
        it, it is rounded away from the action that it replaces."""
        numbers = []
        for exact, old, low, high in zip(answer, given, self.low, self.high):
            down = exact < (old if old == old else 0)
            if self.space.dtype.kind != "f":
                number = inside = exact // 1 if down else -(-exact // 1)
            else:
                number = inside = self.space.dtype.type(exact)
                if float(number) > exact if down else float(number) < exact:
                    number = _numpy.nextafter(number, low if down else high)
            if not low.item() <= _numpy.array(inside).item() <= high.item():
                raise ValueError(f"{answer} is not in {self.space}; forbid it by a rule")
            numbers.append(number)
        return _numpy.array(numbers, dtype=self.space.dtype)

    def _follow(
        self, shield: Any, before: Any, inputs: _Named, exact: Any, sent: Any
    ) -> None:
        """Makes sure that the rules hold on `sent`, and that the shield remembers it."""
        meant, real = _copy(before), _copy(before)
        meant.step(**inputs, **_named_outputs(exact))
        answer = real.step(**inputs, **_named_outputs(sent))
        alike = real.state == meant.state
        if not before.allows(**inputs, **_named_outputs(sent)) or not (
            alike or list(answer[:len(sent)]) == sent
        ):
            raise ValueError(f"{self.space.dtype} cannot hold the correction {exact}")
        if not alike:
            shield.state = real.state


def _actions_of(space: Any, inputs: Any, listed: Any) -> _CountedActions | _BoxActions:
    if inputs is None and INPUTS:
        raise ValueError("the shield has inputs, so it needs a function that gives them")
    spaces = _gym.spaces
    if isinstance(space, spaces.Box):
        return _BoxActions(space, listed)
    if isinstance(space, (spaces.Discrete, spaces.MultiDiscrete, spaces.MultiBinary)):
        return _CountedActions(space, listed)
    raise ValueError(f"actions must be Discrete, MultiDiscrete, MultiBinary or Box: {space}")
