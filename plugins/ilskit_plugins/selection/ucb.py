"""UCB1: Auer, Cesa-Bianchi and Fischer (2002), Finite-time analysis of the multiarmed bandit
problem."""

from typing import Any

from ilskit import param
from ilskit_plugins._native import lib
from ilskit_plugins.selection.learner import Learner


class Ucb(Learner):
    """Tries every arm once, then chooses the largest value / spread + c * sqrt(ln(all pulls) /
    pulls), where spread is the range of the rewards so far."""

    name = "ucb"
    c: float = param(0.5, "Weight of exploration", min=0, tune=(0.01, 2))

    def create(self) -> Any:
        return lib.ucb_new(self.context.pointer, self.window, self.c)
