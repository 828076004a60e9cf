"""Prelearning, and the learning list with its periodic update."""

from typing import Any

from ilskit import native, param
from ilskit_plugins._native import lib


class LearningList(native.Pool):
    """Ranks all actions by how seldom they revisit a local optimum, then keeps a few active and
    replaces the worst of them every period."""

    name = "learning-list"
    one_arm_remedy = (
        "it does so while it prelearns, so set pool.passes=0, give a larger budget, or use the "
        "preset 'auto'"
    )
    size: int = param(6, "Active actions (the paper's kappa)", min=1, max=10_000, tune=(2, 20))
    keep: int = param(2375, "Best-ranked actions that may become active (n)", min=1, max=10**9)
    passes: int = param(
        100, "Prelearning passes over all actions (alpha)", min=0, max=10**9, tune=(0, 100)
    )
    period: int = param(
        4000, "Iterations between replacements (epsilon)", min=1, max=10**9, tune=(100, 20_000)
    )
    window: int = param(100, "Latest rewards in an action's value; 0 for all", min=0, max=10_000)
    temperature: float = param(0.1, "Of the Softmax that weighs the replacements", min=1e-9)

    def create(self) -> Any:
        return lib.learning_list_new(
            self.context.pointer,
            self.size,
            self.keep,
            self.passes,
            self.period,
            self.window,
            self.temperature,
        )
