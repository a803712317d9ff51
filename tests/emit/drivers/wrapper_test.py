"""The wrapper, on Gymnasium's own environments and spaces."""

import copy
import importlib
import pickle
import unittest
import warnings
from typing import Any

from common import ROOT, module_of

gym: Any = importlib.import_module("gymnasium")
checker: Any = importlib.import_module("gymnasium.utils.env_checker")
Env: Any = gym.Env

CLIFF = (ROOT / "examples/rl/cliff.txt").read_text()
PAIR = "output a, b\nrule apart: never a && b\nrule rest: always a -> next !a\n"


def cell_of(observation: int) -> dict[str, int]:
    return {"row": observation // 12, "column": observation % 12}


class Echo(Env):  # type: ignore[misc]
    """Observes the action that it was given."""

    def __init__(self, space: Any) -> None:
        self.action_space = self.observation_space = space

    def reset(self, *, seed: Any = None, options: Any = None) -> tuple[Any, Any]:
        return self.observation_space.sample(), {}

    def step(self, action: Any) -> tuple[Any, float, bool, bool, Any]:
        assert self.action_space.contains(action)
        return action, 0.0, False, False, {"kept": True}


class WrapperTest(unittest.TestCase):
    def setUp(self) -> None:
        self.cliff = module_of(CLIFF, "--kind", "permissive")
        self.pair = module_of(PAIR, "--kind", "permissive")

    def walk(self) -> Any:
        return self.cliff.ShieldWrapper(gym.make("CliffWalking-v1"), cell_of)

    def test_it_corrects_masks_and_reports(self) -> None:
        env = self.walk()
        env.reset(seed=0)
        self.assertEqual(env.action_masks().dtype, bool)
        self.assertEqual(env.action_masks().tolist(), [True, False, True, True])
        _, reward, _, _, info = env.step(1)
        self.assertEqual(reward, -1)
        self.assertEqual((info["shield"]["proposed"], info["shield"]["deviating"]), (1, True))
        self.assertNotEqual(info["shield"]["action"], 1)
        env.reset()
        observation, _, _, _, info = env.step(0)
        self.assertEqual((observation, info["shield"]["deviating"]), (24, False))
        env.step(1)
        self.assertEqual(env.action_masks().tolist(), [True, True, False, True])

    def test_gymnasium_accepts_it(self) -> None:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*different from the unwrapped")
            checker.check_env(self.walk(), skip_render_check=True)
        envs = gym.vector.SyncVectorEnv([self.walk, self.walk])
        envs.reset(seed=0)
        self.assertEqual(envs.step([0, 1])[4]["shield"]["deviating"].tolist(), [False, True])
        self.assertEqual(len(envs.call("action_masks")), 2)

    def test_it_resets_with_the_environment_and_can_be_copied(self) -> None:
        env = self.pair.ShieldWrapper(Echo(gym.spaces.Discrete(4, start=10)))
        env.reset()
        observation, _, _, _, info = env.step(12)
        self.assertEqual((observation, info["kept"]), (12, True))
        for each in env, copy.deepcopy(env), pickle.loads(pickle.dumps(env)):
            self.assertEqual(each.action_masks().tolist(), [True, True, False, False])
            self.assertEqual(each.step(13)[0], 11)
            each.step(12)
            each.reset()
            self.assertEqual(each.action_masks().tolist(), [True, True, True, False])

    def test_spaces_of_several_parts(self) -> None:
        for space in gym.spaces.MultiDiscrete([2, 2]), gym.spaces.MultiBinary(2):
            env = self.pair.ShieldWrapper(Echo(space))
            env.reset()
            env.step([1, 0])
            self.assertEqual(env.action_masks().tolist(), [True, False, True, True])
            self.assertEqual(env.step([1, 1])[0].tolist(), [0, 1])

    def test_listed_actions(self) -> None:
        actions = [{"a": True, "b": False}, {"a": False, "b": True}, {"a": False, "b": False}]
        env = self.pair.ShieldWrapper(Echo(gym.spaces.Discrete(3)), actions=actions)
        env.reset()
        self.assertEqual([env.step(0)[0] for _ in range(3)], [0, 2, 0])

    def test_a_broken_assumption_is_told(self) -> None:
        module = module_of(CLIFF + "assume high: always row < 3\n", "--kind", "permissive")
        env = module.ShieldWrapper(gym.make("CliffWalking-v1"), cell_of)
        env.reset()
        with self.assertWarnsRegex(UserWarning, "assumption is broken"):
            self.assertTrue(env.step(0)[4]["shield"]["assumption_broken"])

    def test_misuse_is_explained(self) -> None:
        with self.assertRaisesRegex(ValueError, "does not fit.*a has 2 values"):
            self.pair.ShieldWrapper(Echo(gym.spaces.Discrete(3)))
        with self.assertRaisesRegex(ValueError, "must be Discrete"):
            self.pair.ShieldWrapper(Echo(gym.spaces.Box(0, 1)))
        with self.assertRaisesRegex(ValueError, "has inputs"):
            self.cliff.ShieldWrapper(gym.make("CliffWalking-v1"))
        with self.assertRaisesRegex(ValueError, "column"):
            self.cliff.ShieldWrapper(gym.make("CliffWalking-v1"), lambda _: {"row": 0}).reset()
        with self.assertRaisesRegex(TypeError, "must give a dict"):
            self.cliff.ShieldWrapper(gym.make("CliffWalking-v1"), lambda cell: cell).reset()
        env = self.walk()
        with self.assertRaises(gym.error.ResetNeeded):
            env.step(0)
        env.reset()
        with self.assertRaisesRegex(ValueError, "action 4 is not in"):
            env.step(4)


if __name__ == "__main__":
    unittest.main()
