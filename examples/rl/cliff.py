"""Q-learning on CliffWalking, without and with the shield in the present folder."""

import importlib
import sys

from q_learning import Learner

EPISODES = 500
FALL_REWARD = -100
LONGEST_EPISODE = 1000


def inputs_of(cell: int) -> dict[str, int]:
    return {"row": cell // 12, "column": cell % 12}


def main() -> None:
    sys.path.insert(0, "")
    gymnasium = importlib.import_module("gymnasium")
    shield = importlib.import_module("cliff_shield")

    bare = gymnasium.make("CliffWalking-v1", max_episode_steps=LONGEST_EPISODE)
    for label, env in ("without", bare), ("with", shield.ShieldWrapper(bare, inputs_of)):
        learner = Learner(env, rate=0.5, discount=1)
        falls = corrections = 0
        for _, reward, info in learner.steps(EPISODES):
            falls += reward == FALL_REWARD
            corrections += "shield" in info and info["shield"]["deviating"]
        length = len(list(learner.steps(1, learning=False)))
        path = f"{length} steps" if length < LONGEST_EPISODE else "does not reach the goal"
        print(f"{label} the shield: falls {falls}, corrections {corrections}, learned path {path}")


if __name__ == "__main__":
    main()
