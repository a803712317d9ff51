# begin: what the text before this file's has, in an emitted module
from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any

from shield import _RENAMED, INPUTS, OUTPUTS, Output, Shield, Signal
from shield import _advance, _allows, _Codes, _decode, _joint_codes
# end


def _values_of(signals: Sequence[Signal], given: Mapping[str, object]) -> list[object]:
    names = [s.name if s.name in given else _RENAMED.get(s.name, s.name) for s in signals]
    if set(names) != set(given):
        raise ValueError(f"expected values for {names}, not for {list(given)}")
    return [given[name] for name in names]


try:
    import importlib
    import warnings
    from collections.abc import Mapping

    _gym: Any = importlib.import_module("gymnasium")
    _numpy: Any = importlib.import_module("numpy")
except ImportError:
    pass
else:
    _Wrapper: Any = _gym.Wrapper
    _Recorded: Any = _gym.utils.RecordConstructorArgs

    class ShieldWrapper(_Wrapper, _Recorded):  # type: ignore[misc]
        """Corrects each action before a Gymnasium environment sees it.

        `inputs` takes the latest observation and gives a value for each input, by name. A Discrete
        action counts the joint outputs, as `Shield.action_mask` does, unless `actions` lists the
        outputs that each stands for. A MultiDiscrete or MultiBinary one has a part for each output.
        `info["shield"]` holds `proposed`, `action`, `deviating` and the shield's other flags.
        """

        def __init__(
            self,
            env: Any,
            inputs: Callable[[Any], Mapping[str, object]] | None = None,
            *,
            actions: Sequence[Mapping[str, object]] | None = None,
        ) -> None:
            _Recorded.__init__(self, inputs=inputs, actions=actions, _disable_deepcopy=True)
            _Wrapper.__init__(self, env)
            if inputs is None and INPUTS:
                raise ValueError("the shield has inputs, so it needs a function that gives them")
            self.shield = Shield()
            self._read_inputs = inputs
            self._inputs: _Codes | None = None
            self._outputs_of = self._action_table(actions)
            self._action_of = {codes: key for key, codes in reversed(self._outputs_of.items())}

        def reset(self, *, seed: int | None = None, options: Any = None) -> tuple[Any, Any]:
            """Resets the environment and the shield."""
            observation, info = self.env.reset(seed=seed, options=options)
            self.shield.reset()
            self._observe(observation)
            return observation, info

        def step(self, action: Any) -> tuple[Any, Any, bool, bool, dict[str, Any]]:
            """Steps the environment with the corrected action."""
            proposed = self._outputs_of.get(tuple(_numpy.ravel(action).tolist()))
            if proposed is None:
                raise ValueError(f"the action {action!r} is not in {self.action_space}")
            state, answer = _advance(self.shield.state, self._present_inputs() + proposed)
            corrected = answer[:len(OUTPUTS)]
            taken = action if corrected == proposed else self._action_for(answer)
            self.shield.state = state
            observation, reward, terminated, truncated, info = self.env.step(taken)
            # The last observation of an episode is never acted on, and may be out of range.
            self._inputs = None
            if not (terminated or truncated):
                self._observe(observation)
            report = {"proposed": action, "action": taken, "deviating": corrected != proposed}
            report.update(zip(Output._fields[len(OUTPUTS):], map(bool, answer[len(OUTPUTS):])))
            if report.get("assumption_broken"):
                warnings.warn("an assumption is broken: only the fallback rules hold until reset")
            return observation, reward, terminated, truncated, {**info, "shield": report}

        def action_masks(self) -> Any:
            """The actions that are not wrong now, as the Boolean array that sb3-contrib expects.

            For a space of several parts it joins a mask for each part, which holds the values that
            some allowed action has. Once an episode has ended, nothing is masked.
            """
            lowest, sizes = self._parts()
            starts = [0, *itertools.accumulate(sizes)]
            mask = _numpy.zeros(starts[-1], dtype=bool)
            for key, outputs in self._outputs_of.items():
                if self._inputs is None or _allows(self.shield.state, self._inputs + outputs):
                    for start, part, low in zip(starts, key, lowest):
                        mask[start + part - low] = True
            return mask

        def _parts(self) -> tuple[list[int], list[int]]:
            """The lowest number and the count of numbers, for each part of an action."""
            space = self.action_space
            if isinstance(space, _gym.spaces.Discrete):
                return [int(space.start)], [int(space.n)]
            if isinstance(space, _gym.spaces.MultiDiscrete):
                return space.start.ravel().tolist(), space.nvec.ravel().tolist()
            if isinstance(space, _gym.spaces.MultiBinary):
                return [0] * math.prod(space.shape), [2] * math.prod(space.shape)
            raise ValueError(f"actions must be Discrete, MultiDiscrete or MultiBinary, not {space}")

        def _action_table(
            self, actions: Sequence[Mapping[str, object]] | None
        ) -> dict[_Codes, _Codes]:
            lowest, sizes = self._parts()
            if actions is None:
                outputs = _joint_codes()
            else:
                outputs = tuple(
                    tuple(map(Signal.code, OUTPUTS, _values_of(OUTPUTS, action)))
                    for action in actions
                )
            by_output = actions is None and sizes == [len(signal.values) for signal in OUTPUTS]
            if sizes != [len(outputs)] and not by_output:
                counts = ", ".join(f"{s.name} has {len(s.values)} values" for s in OUTPUTS)
                given = counts if actions is None else f"`actions` lists {len(actions)}"
                raise ValueError(f"{self.action_space} does not fit the shield: {given}")
            keys = itertools.product(*(range(low, low + n) for low, n in zip(lowest, sizes)))
            return dict(zip(keys, outputs))

        def _action_for(self, answer: _Codes) -> Any:
            key = self._action_of.get(answer[:len(OUTPUTS)])
            if key is None:
                raise ValueError(f"`actions` has none for {_decode(answer)}; forbid it by a rule")
            space = self.action_space
            if isinstance(space, _gym.spaces.Discrete):
                return key[0]
            return _numpy.array(key, dtype=space.dtype).reshape(space.shape)

        def _observe(self, observation: Any) -> None:
            given = self._read_inputs(observation) if self._read_inputs else {}
            if not isinstance(given, Mapping):
                raise TypeError(f"`inputs` must give a dict of the inputs by name, not {given!r}")
            self._inputs = tuple(map(Signal.code, INPUTS, _values_of(INPUTS, given)))

        def _present_inputs(self) -> _Codes:
            if self._inputs is None:
                raise _gym.error.ResetNeeded("call reset() before step()")
            return self._inputs
