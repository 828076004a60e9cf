"""Adaptive pursuit: Thierens (2005), An adaptive pursuit strategy for allocating operator
probabilities."""

from typing import Any

from ilskit import native, param
from ilskit_plugins._native import lib


class AdaptivePursuit(native.Selector):
    """Keeps a value for each arm, value += alpha * (reward - value), and moves the probabilities by
    a share beta towards exploration / arms for each, with all the rest for the best.

    It tries every arm once first, and that reward is the arm's first value.
    """

    name = "adaptive-pursuit"
    alpha: float = param(0.1, "The rate at which values adapt", min=0, max=1, tune=(0.01, 0.9))
    beta: float = param(0.1, "The rate at which probabilities do", min=0, max=1, tune=(0.01, 0.9))
    exploration: float = param(
        0.3, "The least probability of an arm, times the arms", min=0, max=1, tune=(0.02, 0.8)
    )

    def create(self) -> Any:
        return lib.adaptive_pursuit_new(
            self.context.pointer, self.alpha, self.beta, self.exploration
        )
