"""Shields from tables of transitions, held to a plain fixed point and run on Gymnasium."""

import importlib
import importlib.util
import pickle
import random
import subprocess
import sys
import unittest
import warnings
from typing import Any

from shieldsynth import SpecError, Unrealizable, from_transitions

Table = dict[int, dict[int, list[tuple[float, int, float, bool]]]]


def plain_safe_actions(table: Table, unsafe: set[int]) -> dict[int, list[int]]:
    """For each state that is not lost, its safe actions."""
    good = set(table) - unsafe
    while True:
        safe = {
            state: [
                action for action, outcomes in table[state].items()
                if all(p == 0 or to in good or ends and to not in unsafe
                       for p, to, _, ends in outcomes)
            ]
            for state in good
        }
        if all(safe.values()):
            return safe
        good = {state for state in good if safe[state]}


def random_table(dice: random.Random) -> Table:
    states = range(dice.randrange(-3, 2), dice.randrange(2, 14))
    return {
        state: {
            action: [(dice.choice([0, 0.5]) if i else 0.5, dice.choice(states), 0.0,
                      dice.random() < 0.1) for i in range(dice.randint(1, 4))]
            for action in range(3) if action == 0 or dice.random() < 0.7
        }
        for state in states
    }


class TransitionsTest(unittest.TestCase):
    def test_random_tables_agree_with_the_plain_fixed_point(self) -> None:
        built = refused = 0
        for seed in range(150):
            dice = random.Random(seed)
            table = random_table(dice)
            unsafe = {state for state in table if dice.random() < 0.25}
            start = dice.choice(list(table))
            safe = plain_safe_actions(table, unsafe)
            if start not in safe:
                with self.assertRaises(Unrealizable) as caught:
                    from_transitions(table, unsafe=unsafe, initial={start})
                self.check_forced(table, unsafe, start, caught.exception.outcomes)
                refused += 1
                continue
            built += 1
            result = from_transitions(table, unsafe=unsafe, initial={start})
            for state in table:
                shield = result.shield()
                answer = shield.step(state=state, action=0)
                self.assertEqual(getattr(answer, "assumption_broken", False), state not in safe)
                for other in safe:
                    allowed = [one["action"] for one in shield.allowed(state=other)]
                    self.assertEqual(allowed, safe[other], seed)
        self.assertGreater(min(built, refused), 30)

    def check_forced(self, table: Table, unsafe: set[int], state: int, outcomes: Any) -> None:
        """Whatever the agent does, the outcomes can happen and end in an unsafe state."""
        if state not in unsafe:
            for action, possible in table[state].items():
                target = outcomes[state][action]
                self.assertTrue(any(p > 0 and to == target and (not ends or to in unsafe)
                                    for p, to, _, ends in possible))
                self.check_forced(table, unsafe, target, outcomes)

    def test_sets_of_names(self) -> None:
        table = {
            "dry land": {"stay": {"dry land"}, "next": {"ice", "dry land"}, "fly": ["home"]},
            "ice": {"stay": {"ice", "water"}, "next": {"water"}},
            "home": {},
        }
        shield = from_transitions(table, unsafe={"water"}, initial={"dry land"}).shield()
        self.assertEqual(shield.action_mask(state="dry land"), [True, False, True])
        with self.assertRaises(Unrealizable) as caught:
            from_transitions(table, unsafe={"water"}, initial={"ice"})
        self.assertEqual(str(caught.exception).splitlines()[1],
                         "  In state 'ice', action 'next' can lead to unsafe 'water'; "
                         "action 'stay' can lead to unsafe 'water'.")

    def test_a_bad_table_is_explained(self) -> None:
        fine = [[{0}, {1}], [{1}]]
        cases: list[tuple[Any, Any, Any, str]] = [
            (fine, {2}, {0}, "unsafe state 2 is not in"),
            (fine, {1}, {"0"}, "initial state '0' is not in"),
            (fine, {1}, (), "no initial"),
            (fine, 1, {0}, "must be a set"),
            (fine, [False, True], {0}, "neither a whole number"),
            ([[{0, 3}]], (), {0}, r"table\[0\]\[0\] leads to 3"),
            ([[set()]], (), {0}, "no outcome"),
            ([[[(1.0, 0)]]], (), {0}, "expected .probability"),
            ([[[(float("nan"), 0, 0, False)]]], (), {0}, "expected .probability"),
            ([[[0.5, 0.5]]], (), {0}, "0.5 is neither"),
            ({0: [{"a"}], "a": [{0}]}, (), {0}, "all whole numbers or all names"),
            ({'a"': [{'a"'}]}, (), (), "neither"),
        ]
        for table, unsafe, initial, words in cases:
            with self.assertRaisesRegex(SpecError, words):
                from_transitions(table, unsafe=unsafe, initial=initial)


@unittest.skipUnless(importlib.util.find_spec("gymnasium"), "this Python has no Gymnasium")
class LakeTest(unittest.TestCase):
    def setUp(self) -> None:
        self.gym: Any = importlib.import_module("gymnasium")
        self.env = self.gym.make("FrozenLake8x8-v1")
        self.holes = {i for i, tile in enumerate(self.env.unwrapped.desc.flat) if tile == b"H"}
        self.result = from_transitions(self.env.unwrapped.P, unsafe=self.holes, initial={0})

    def test_random_walkers_never_fall(self) -> None:
        envs = self.result.wrap(self.gym.make_vec("FrozenLake8x8-v1", 4))
        envs.reset(seed=0)
        envs.action_space.seed(0)
        visited = {cell for _ in range(1500) for cell in envs.step(envs.action_space.sample())[0]}
        self.assertIn(63, visited)
        self.assertFalse(visited & self.holes)

    def test_the_wrapper_passes_the_checker_and_goes_to_another_process(self) -> None:
        env = self.result.wrap(self.env)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*different from the unwrapped")
            checker: Any = importlib.import_module("gymnasium.utils.env_checker")
            checker.check_env(env, skip_render_check=True)
        env.reset()
        script = "import pickle, sys; print(pickle.load(sys.stdin.buffer).step(2)[4]['shield'])"
        printed = subprocess.check_output([sys.executable, "-c", script], input=pickle.dumps(env))
        self.assertIn(b"'proposed': 2, 'action': 2", printed)
