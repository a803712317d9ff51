# begin: what the text before this file's has, in an emitted module
from __future__ import annotations

from copy import copy as _copy
from typing import Any

from shield import Shield
from wrapper_actions import _actions_of, _gym, _idle_report, _inputs_from, _Named, _numpy
# end


if _gym is not None:
    _Wrapper: Any = _gym.Wrapper
    _VectorWrapper: Any = getattr(_gym.vector, "VectorWrapper", object)  # Since Gymnasium 1.0.
    _Recorded: Any = _gym.utils.RecordConstructorArgs

    def _reset_needed(ended: bool) -> Any:
        cause = "the episode has ended: " if ended else ""
        return _gym.error.ResetNeeded(cause + "call reset() before step()")

    class ShieldWrapper(_Wrapper, _Recorded):  # type: ignore[misc]
        """Corrects each action before a Gymnasium environment sees it.

        `inputs` takes the latest observation and gives a value for each input, by name. A Discrete
        action counts the joint outputs, as `Shield.action_mask` does, unless `actions` lists the
        outputs that each stands for. Other spaces have a part for each output.
        `info["shield"]` holds `proposed`, `action`, `deviating` and the shield's other flags.
        For a vector environment, this gives a `VectorShieldWrapper`.
        """

        def __new__(cls, env: Any = None, *arguments: Any, **options: Any) -> Any:
            if cls is ShieldWrapper and isinstance(env, _gym.vector.VectorEnv):
                if _VectorWrapper is not object:
                    return VectorShieldWrapper(env, *arguments, **options)
            return super().__new__(cls)

        def __init__(self, env: Any, inputs: Any = None, *, actions: Any = None) -> None:
            _Recorded.__init__(self, inputs=inputs, actions=actions, _disable_deepcopy=True)
            _Wrapper.__init__(self, env)
            self.shield = Shield()
            self._actions = _actions_of(self.action_space, inputs, actions)
            self._read_inputs = inputs
            self._inputs: _Named | None = None
            self._ended = False

        def reset(self, *, seed: int | None = None, options: Any = None) -> tuple[Any, Any]:
            """Resets the environment and the shield."""
            observation, info = self.env.reset(seed=seed, options=options)
            self.shield.reset()
            self._ended = False
            self._inputs = _inputs_from(self._read_inputs, observation)
            return observation, info

        def step(self, action: Any) -> tuple[Any, Any, bool, bool, dict[str, Any]]:
            """Steps the environment with the corrected action."""
            if self._about_to_reset():
                taken, report = action, _idle_report(action)
                self.shield.reset()
            elif self._inputs is None:
                raise _reset_needed(self._ended)
            else:
                trial = _copy(self.shield)  # A refused action is no step.
                taken, report = self._actions.correct(trial, self._inputs, action)
                self.shield.state = trial.state
            observation, reward, terminated, truncated, info = self.env.step(taken)
            # The last observation of an episode is never acted on, and may be out of range.
            self._inputs = None
            self._ended = terminated or truncated
            if not self._ended:
                self._inputs = _inputs_from(self._read_inputs, observation)
            return observation, reward, terminated, truncated, {**info, "shield": report}

        def action_masks(self, chosen: Any = None) -> Any:
            """The actions that are not wrong now, as the Boolean array that sb3-contrib expects.

            For a space of several parts it joins a mask for each part, which holds the values that
            some allowed action has. Given the parts `chosen` so far, it is the mask of the next
            part alone. Once an episode has ended, nothing is masked.
            """
            return self._actions.masks(self.shield, self._inputs, chosen)

        def _about_to_reset(self) -> bool:
            layer = self.env
            while isinstance(layer, _Wrapper):
                if vars(layer).get("autoreset") is True:  # As `wrappers.Autoreset` says it.
                    return True
                layer = layer.env
            return False

    class VectorShieldWrapper(_VectorWrapper):  # type: ignore[misc]
        """`ShieldWrapper` for a vector environment, with one of `shields` for each of its own.

        `inputs` takes the observation of one. `info["shield"]` holds arrays, with a row for each.
        """

        def __init__(self, env: Any, inputs: Any = None, *, actions: Any = None) -> None:
            super().__init__(env)
            self.shields = [Shield() for _ in range(env.num_envs)]
            self._actions = _actions_of(env.single_action_space, inputs, actions)
            self._read_inputs = inputs
            self._inputs: list[_Named | None] = [None] * env.num_envs
            mode = env.metadata.get("autoreset_mode", "NextStep")
            self._mode = getattr(mode, "value", mode)
            self._started = False
            self._ended = [False] * env.num_envs

        def reset(self, *, seed: Any = None, options: Any = None) -> tuple[Any, Any]:
            """Resets all environments, or those of `options["reset_mask"]`, and their shields."""
            chosen = list((options or {}).get("reset_mask", [True] * len(self.shields)))
            observations, info = self.env.reset(seed=seed, options=options)
            for i, observation in enumerate(self._each(observations)):
                if chosen[i]:
                    self.shields[i].reset()
                    self._ended[i] = False
                    self._inputs[i] = _inputs_from(self._read_inputs, observation)
            self._started = True
            return observations, info

        def step(self, actions: Any) -> tuple[Any, Any, Any, Any, dict[str, Any]]:
            """Steps the environments with the corrected actions."""
            if None in self._inputs and not (self._started and self._mode == "NextStep"):
                raise _reset_needed(any(self._ended))
            if len(actions) != len(self.shields):
                raise ValueError(f"expected {len(self.shields)} actions, not {len(actions)}")
            trials = [_copy(shield) for shield in self.shields]
            reports = [
                _idle_report(action) if inputs is None
                else self._actions.correct(trial, inputs, action)[1]
                for trial, inputs, action in zip(trials, self._inputs, actions)
            ]
            report = {key: _numpy.array([one[key] for one in reports]) for key in reports[0]}
            taken = report["action"].astype(self.action_space.dtype)
            observations, rewards, terminated, truncated, info = self.env.step(taken)
            for i, observation in enumerate(self._each(observations)):
                self.shields[i].state = trials[i].state
                self._inputs[i] = None
                ended = self._ended[i] = terminated[i] or truncated[i]
                if ended:
                    self.shields[i].reset()
                if not ended or self._mode == "SameStep":
                    self._inputs[i] = _inputs_from(self._read_inputs, observation)
            # Gymnasium marks under `_KEY` which environments have `KEY`.
            every = _numpy.ones(len(reports), dtype=bool)
            report.update({f"_{key}": every.copy() for key in reports[0]})
            info = {**info, "shield": report, "_shield": every}
            return observations, rewards, terminated, truncated, info

        def action_masks(self, chosen: Any = None) -> Any:
            """That of `ShieldWrapper` for each environment, as rows. So is `chosen`."""
            rows = [None] * len(self.shields) if chosen is None else chosen
            if len(rows) != len(self.shields):
                raise ValueError(f"`chosen` needs {len(self.shields)} rows, not {len(rows)}")
            return _numpy.array(list(map(self._actions.masks, self.shields, self._inputs, rows)))

        def _each(self, observations: Any) -> Any:
            return _gym.vector.utils.iterate(self.observation_space, observations)
