"""Tabular Q-learning: Watkins and Dayan (1992), Q-learning."""

from typing import Any

from ilskit import native, param
from ilskit_plugins._native import lib


class QLearning(native.Selector):
    """Q(s, a) += alpha * (reward + gamma * max Q(s', .) - Q(s, a)), with an epsilon-greedy choice.
    The state is what the last iteration did: a new best, a gain, another accepted solution or a
    rejected one; and whether the stagnation is below 10, below 100 or more.

    In each state it tries every arm once first, and that target is the first Q.
    """

    name = "q-learning"
    alpha: float = param(0.1, "The learning rate", min=0, max=1, tune=(0.01, 0.5))
    gamma: float = param(0.5, "The discount of later rewards", min=0, max=0.999, tune=(0, 0.95))
    epsilon: float = param(0.1, "Probability of a random arm", min=0, max=1, tune=(0, 0.5))

    def create(self) -> Any:
        return lib.q_learning_new(self.context.pointer, self.alpha, self.gamma, self.epsilon)
