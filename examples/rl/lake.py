"""Q-learning on the slippery FrozenLake 8x8, without and with a shield from its table."""

import importlib

from q_learning import Learner

import shieldsynth

EPISODES = 600
TRIALS = 100


def main() -> None:
    bare = importlib.import_module("gymnasium").make("FrozenLake8x8-v1", is_slippery=True)
    holes = {cell for cell, tile in enumerate(bare.unwrapped.desc.flat) if tile == b"H"}
    result = shieldsynth.from_transitions(bare.unwrapped.P, unsafe=holes, initial={0})

    for label, env in ("without", bare), ("with", result.wrap(bare)):
        learner = Learner(env, rate=0.1, discount=0.99)
        unsafe = sum(cell in holes for cell, _, _ in learner.steps(EPISODES))
        trials = list(learner.steps(TRIALS, learning=False))
        unsafe += sum(cell in holes for cell, _, _ in trials)
        reward = sum(reward for _, reward, _ in trials)
        print(f"{label} the shield: unsafe steps {unsafe}, reward {reward:.0f} in {TRIALS} trials")


if __name__ == "__main__":
    main()
