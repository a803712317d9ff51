"""The wrapper, on Gymnasium's own environments and spaces."""

import copy
import functools
import importlib
import pickle
import unittest
import warnings
from typing import Any

from common import ROOT, module_of

gym: Any = importlib.import_module("gymnasium")
checker: Any = importlib.import_module("gymnasium.utils.env_checker")
numpy: Any = importlib.import_module("numpy")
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


class Short(Echo):
    """Ends each episode with the action 2."""

    def __init__(self) -> None:
        super().__init__(gym.spaces.Discrete(4))

    def step(self, action: Any) -> tuple[Any, float, bool, bool, Any]:
        return action, 1.0, bool(action == 2), False, {}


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
        self.assertNotEqual(env.action_space.sample(mask=env.action_masks().astype("int8")), 1)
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

    def test_the_mask_of_the_next_part(self) -> None:
        spec = "output x : 0..2\noutput y : 0..3\noutput z\nrule r: always x + y + z == 4\n"
        space = gym.spaces.MultiDiscrete([3, 4, 2], start=[5, 0, 0])
        env = module_of(spec, "--kind", "permissive").ShieldWrapper(Echo(space))
        env.reset()
        self.assertEqual(env.action_masks([]).tolist(), [True, True, True])
        self.assertEqual(env.action_masks([5]).tolist(), [False, False, False, True])
        self.assertEqual(env.action_masks([7]).tolist(), [False, True, True, False])
        self.assertEqual(env.action_masks([7, 1]).tolist(), [False, True])
        for chosen in [0], [7, 1, 1]:
            with self.assertRaisesRegex(ValueError, "not the first parts"):
                env.action_masks(chosen)

    def test_the_report_has_its_own_arrays(self) -> None:
        env = self.pair.ShieldWrapper(Echo(gym.spaces.MultiDiscrete([2, 2])))
        env.reset()
        action = numpy.array([0, 1])
        report = env.step(action)[4]["shield"]
        action[:] = 0
        self.assertEqual((report["proposed"].tolist(), report["action"].tolist()), ([0, 1], [0, 1]))

    def test_it_follows_autoreset_inside_and_outside(self) -> None:
        wrap, autoreset = self.pair.ShieldWrapper, gym.wrappers.Autoreset
        inside = wrap(gym.wrappers.RecordEpisodeStatistics(autoreset(Short())))
        for env in inside, autoreset(wrap(Short())):
            env.reset()
            for _ in range(2):
                self.assertEqual(env.step(2)[:3], (2, 1.0, True))
                self.assertEqual(env.step(3)[1:3], (0.0, False))
            self.assertEqual(env.step(3)[4]["shield"]["deviating"], True)
        env = wrap(Short())
        env.reset()
        env.step(2)
        with self.assertRaisesRegex(gym.error.ResetNeeded, "^the episode has ended"):
            env.step(0)

    def test_a_vector_as_a_whole_acts_as_its_wrapped_members(self) -> None:
        def short() -> Any:
            return gym.wrappers.TimeLimit(Short(), 3)

        module = module_of(PAIR + "rule turns: always b -> next !b\n", "--kind", "permissive")
        for mode in gym.vector.AutoresetMode:
            make = functools.partial(gym.vector.SyncVectorEnv, autoreset_mode=mode)
            whole = module.ShieldWrapper(make([short] * 3))
            members = make([lambda: module.ShieldWrapper(short())] * 3)
            with self.assertRaises(gym.error.ResetNeeded):
                whole.step([0, 0, 0])
            whole.reset()
            members.reset()
            corrections = 0
            for actions in numpy.random.default_rng(1).integers(4, size=(200, 3)):
                numpy.testing.assert_equal(whole.action_masks(), members.call("action_masks"))
                with self.assertRaisesRegex(ValueError, "expected 3 actions"):
                    whole.step([1, 1])
                got, expected = whole.step(actions), members.step(actions)
                numpy.testing.assert_equal(got[1:4], expected[1:4])
                acted = (got[1] > 0) & ~(got[2] | got[3])
                numpy.testing.assert_equal(got[0][acted], expected[0][acted])
                numpy.testing.assert_equal(got[0][acted], got[4]["shield"]["action"][acted])
                corrections += got[4]["shield"]["deviating"].sum()
                if mode == gym.vector.AutoresetMode.DISABLED and (got[2] | got[3]).any():
                    with self.assertRaisesRegex(gym.error.ResetNeeded, "episode has ended"):
                        whole.step(actions)
                    for envs in whole, members:
                        envs.reset(options={"reset_mask": got[2] | got[3]})
            self.assertGreater(corrections, 100)

    def test_a_vector_reads_each_observation(self) -> None:
        envs = self.cliff.ShieldWrapper(gym.make_vec("CliffWalking-v1", 2), cell_of)
        envs.reset(seed=0)
        envs.step([0, 3])
        envs.step([1, 3])
        self.assertEqual(envs.action_masks().tolist(), [[1, 1, 0, 1], [1, 0, 1, 1]])
        self.assertEqual(envs.action_masks([[], []]).shape, (2, 4))

    def test_a_box_of_whole_numbers(self) -> None:
        spec = "output x, y : -5..5\nrule r: always x <= 2 && y >= -1\n"
        module = module_of(spec, "--kind", "permissive")
        for dtype in numpy.int8, numpy.float32:
            env = module.ShieldWrapper(Echo(gym.spaces.Box(-5, 5, (2,), dtype)))
            env.reset()
            for action, taken, deviating in ([4, -3], [2, -1], 1), ([-1.6, 300], [-2, 5], 0):
                sent, _, _, _, info = env.step(action)
                self.assertEqual((sent.tolist(), info["shield"]["deviating"]), (taken, deviating))
            for action in [0], [0, float("nan")]:
                self.assertRaises(ValueError, env.step, action)
        for space in gym.spaces.Box(-5, 5, (3,)), gym.spaces.Box(-6, 5, (2,)):
            with self.assertRaisesRegex(ValueError, "does not fit"):
                module.ShieldWrapper(Echo(space))
        env = module.ShieldWrapper(Echo(gym.spaces.Box(3, 5, (2,))))
        env.reset()
        with self.assertRaisesRegex(ValueError, "forbid it by a rule"):
            env.step([3, 3])

    def test_listed_actions(self) -> None:
        actions = [{"a": True, "b": False}, {"a": False, "b": True}, {"a": False, "b": False}]
        env = self.pair.ShieldWrapper(Echo(gym.spaces.Discrete(3)), actions=actions)
        env.reset()
        self.assertEqual([env.step(0)[0] for _ in range(3)], [0, 2, 0])

    def test_a_broken_assumption_is_told(self) -> None:
        module = module_of(CLIFF + "assume high: always row < 3\n", "--kind", "permissive")
        env = module.ShieldWrapper(gym.make("CliffWalking-v1"), cell_of)
        env.reset()
        with self.assertWarnsRegex(UserWarning, "assumption is broken") as told:
            self.assertTrue(env.step(0)[4]["shield"]["assumption_broken"])
        self.assertEqual(told.filename, __file__)

    def test_an_input_that_is_nan_is_told_and_the_rules_stay_on(self) -> None:
        module = module_of("input x : real\noutput a\nrule r: always x < 1 -> !a\n")
        env = module.ShieldWrapper(Echo(gym.spaces.Discrete(2)), lambda _: {"x": numpy.nan})
        env = gym.wrappers.TimeLimit(env, 9)
        env.reset()
        with self.assertWarnsRegex(UserWarning, "^NaN for x .* turns no rule off") as told:
            self.assertEqual(env.step(1)[0], 0)
        self.assertEqual(told.filename, __file__)

    def test_misuse_is_explained(self) -> None:
        with self.assertRaisesRegex(ValueError, "does not fit.*a has 2 values"):
            self.pair.ShieldWrapper(Echo(gym.spaces.Discrete(3)))
        with self.assertRaisesRegex(ValueError, "must be Discrete"):
            self.pair.ShieldWrapper(Echo(gym.spaces.Text(3)))
        with self.assertRaisesRegex(ValueError, "has inputs"):
            self.cliff.ShieldWrapper(gym.make("CliffWalking-v1"))
        with self.assertRaisesRegex(ValueError, "column"):
            self.cliff.ShieldWrapper(gym.make("CliffWalking-v1"), lambda _: {"row": 0}).reset()
        with self.assertRaisesRegex(TypeError, "must give a dict"):
            self.cliff.ShieldWrapper(gym.make("CliffWalking-v1"), lambda cell: cell).reset()
        env = self.walk()
        with self.assertRaisesRegex(gym.error.ResetNeeded, "^call reset"):
            env.step(0)
        env.reset()
        with self.assertRaisesRegex(ValueError, "action 4 is not in"):
            env.step(4)


if __name__ == "__main__":
    unittest.main()
