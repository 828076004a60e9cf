"""LinUCB with disjoint models: Li, Chu, Langford and Schapire (2010), A contextual-bandit approach
to personalized news article recommendation."""

from typing import Any

from ilskit import native, param
from ilskit_plugins._native import lib


class LinUcb(native.Selector):
    """Fits each arm's reward to features x of the search by ridge regression, and chooses the
    largest theta'x + alpha * sqrt(ln(all pulls) * x' inverse(A) x), where A is I plus the arm's sum
    of xx'. The features are 1, spent, stagnation / (iteration + 1), whether the current solution is
    as good as the best, and whether the last one was accepted.

    It tries every arm once first. Rewards are rescaled so that their range so far is -1 to 0. The
    regression thus leans to the highest reward and, with the growing logarithm, keeps a good arm
    from being given up after a poor start.
    """

    name = "linucb"
    alpha: float = param(0.3, "Weight of exploration", min=0, max=1e12, tune=(0.01, 2))

    def create(self) -> Any:
        return lib.linucb_new(self.context.pointer, self.alpha)
