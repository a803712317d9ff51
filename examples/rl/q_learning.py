"""A plain Q-learner, which knows nothing of shields."""

import random
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

EXPLORATION = 0.1


class Learner:
    def __init__(self, env: Any, rate: float, discount: float) -> None:
        self.env = env
        self.rate = rate
        self.discount = discount
        self.dice = random.Random(1)
        self.values: dict[int, list[float]] = defaultdict(lambda: [0.0] * int(env.action_space.n))

    def choose(self, cell: int, learning: bool) -> int:
        row = self.values[cell]
        if learning and self.dice.random() < EXPLORATION:
            return self.dice.randrange(len(row))
        return self.dice.choice([action for action, value in enumerate(row) if value == max(row)])

    def steps(self, episodes: int, learning: bool = True) -> Iterator[tuple[int, float, Any]]:
        """Plays, and gives the new cell, the reward and the info of each step."""
        for _ in range(episodes):
            cell, _ = self.env.reset(seed=self.dice.getrandbits(32))
            terminated = truncated = False
            while not (terminated or truncated):
                row, action = self.values[cell], self.choose(cell, learning)
                cell, reward, terminated, truncated, info = self.env.step(action)
                if learning:
                    future = 0 if terminated else self.discount * max(self.values[cell])
                    row[action] += self.rate * (reward + future - row[action])
                yield cell, reward, info
