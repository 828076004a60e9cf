"""Discounted UCB: Garivier and Moulines (2011), On upper-confidence bound policies for switching
bandit problems."""

from typing import Any

from ilskit import native, param
from ilskit_plugins._native import lib


class DiscountedUcb(native.Selector):
    """UCB for rewards that drift: at every step all earlier pulls and their rewards fade by the
    discount, so a neglected arm is tried again."""

    name = "discounted-ucb"
    c: float = param(0.2, "Weight of exploration", min=0, max=1e12, tune=(0.01, 2))
    discount: float = param(0.995, "1 forgets nothing", min=0.01, max=1, tune=(0.9, 1))

    def create(self) -> Any:
        return lib.discounted_ucb_new(self.context.pointer, self.c, self.discount)
