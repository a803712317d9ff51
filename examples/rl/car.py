"""A policy search on MountainCarContinuous, without and with the shield in the present folder."""

import importlib
import random
import sys
from typing import Any

EPISODES = 40
LONGEST_EPISODE = 500
DROP = -1.1


def drive(env: Any, weights: list[float], seed: int) -> tuple[float, int]:
    """One episode of a linear policy: its reward, and its steps beyond the drop."""
    (position, velocity), _ = env.reset(seed=seed)
    total, unsafe = 0.0, 0
    terminated = truncated = False
    while not (terminated or truncated):
        force = weights[0] * (position + 0.5) + weights[1] * 100 * velocity + weights[2]
        action = [max(-1.0, min(1.0, force))]
        (position, velocity), reward, terminated, truncated, _ = env.step(action)
        total += reward
        unsafe += position < DROP
    return total, unsafe


def search(env: Any, dice: random.Random) -> tuple[float, int]:
    """Tries random weights. Gives the reward of the best in a new episode, and all unsafe steps."""
    tried = [[dice.gauss(0, 1) for _ in range(3)] for _ in range(EPISODES)]
    results = [drive(env, weights, seed) for seed, weights in enumerate(tried)]
    results.append(drive(env, tried[results.index(max(results))], EPISODES))
    return results[-1][0], sum(unsafe for _, unsafe in results)


def inputs_of(observation: Any) -> dict[str, float]:
    return {"position": observation[0], "velocity": observation[1]}


def main() -> None:
    sys.path.insert(0, "")
    gymnasium = importlib.import_module("gymnasium")
    shield = importlib.import_module("car_shield")

    bare = gymnasium.make("MountainCarContinuous-v0", max_episode_steps=LONGEST_EPISODE)
    for label, env in ("without", bare), ("with", shield.ShieldWrapper(bare, inputs_of)):
        reward, unsafe = search(env, random.Random(1))
        print(f"{label} the shield: unsafe steps {unsafe}, reward {reward:.0f}")


if __name__ == "__main__":
    main()
