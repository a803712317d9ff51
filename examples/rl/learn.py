"""Q-learning on CliffWalking, without and with the shield in the present folder."""

import importlib
import random
import sys
from collections import defaultdict
from typing import Any

EPISODES = 500
EXPLORATION = 0.1
LEARNING_RATE = 0.5
FALL_REWARD = -100
LONGEST_EPISODE = 1000

Values = dict[int, list[float]]


def best(values: list[float]) -> int:
    return values.index(max(values))


def learn(env: Any, dice: random.Random) -> tuple[Values, int, int]:
    """The action values, the falls and the corrections. The learner ignores the shield."""
    values: Values = defaultdict(lambda: [0.0] * int(env.action_space.n))
    falls = corrections = 0
    for episode in range(EPISODES):
        cell, _ = env.reset(seed=episode)
        terminated = truncated = False
        while not (terminated or truncated):
            row = values[cell]
            action = dice.randrange(len(row)) if dice.random() < EXPLORATION else best(row)
            cell, reward, terminated, truncated, info = env.step(action)
            target = reward + (0 if terminated else max(values[cell]))
            row[action] += LEARNING_RATE * (target - row[action])
            falls += reward == FALL_REWARD
            corrections += "shield" in info and info["shield"]["deviating"]
    return values, falls, corrections


def learned_path(env: Any, values: Values) -> str:
    cell, _ = env.reset(seed=0)
    for steps in range(1, LONGEST_EPISODE):
        cell, _, terminated, _, _ = env.step(best(values[cell]))
        if terminated:
            return f"{steps} steps"
    return "does not reach the goal"


def inputs_of(cell: int) -> dict[str, int]:
    return {"row": cell // 12, "column": cell % 12}


def main() -> None:
    sys.path.insert(0, "")
    gymnasium = importlib.import_module("gymnasium")
    shield = importlib.import_module("shield")

    bare = gymnasium.make("CliffWalking-v1", max_episode_steps=LONGEST_EPISODE)
    for label, env in ("without", bare), ("with", shield.ShieldWrapper(bare, inputs_of)):
        values, falls, corrections = learn(env, random.Random(1))
        print(
            f"{label} the shield: falls {falls}, corrections {corrections}, "
            f"learned path {learned_path(env, values)}"
        )


if __name__ == "__main__":
    main()
