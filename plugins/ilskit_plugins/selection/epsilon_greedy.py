"""Epsilon-greedy: Sutton and Barto (2018), Reinforcement Learning: An Introduction, chapter 2."""

from typing import Any

from ilskit import param
from ilskit_plugins._native import lib
from ilskit_plugins.selection.learner import Learner


class EpsilonGreedy(Learner):
    """Tries every arm once, then chooses the largest value, or any arm with probability epsilon."""

    name = "epsilon-greedy"
    epsilon: float = param(0.1, "Probability of a random arm", min=0, max=1, tune=(0, 1))

    def create(self) -> Any:
        return lib.epsilon_greedy_new(self.context.pointer, self.window, self.epsilon)
