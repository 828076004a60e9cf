"""The reward that credits an action by its cost."""

from typing import Any

from ilskit import native, param
from ilskit_plugins._native import lib


class Rate(native.Reward):
    """A fixed credit divided by the iteration's cost. A solution that was rejected or seen before
    earns nothing, and the size of a gain does not matter, so any scale of objective suits it."""

    name = "rate"
    new_best: float = param(4.0, "For a new best", min=0, max=1e12, tune=(1, 30))
    level: float = param(0.1, "For another one just as good", min=0, max=1e12, tune=(0, 1))
    reach: float = param(3.0, "", min=1e-9, max=1e12, tune=(0.5, 30))
    magnitude: float = param(0.0, "", min=0, max=1e12)

    def create(self) -> Any:
        return lib.rate_new(
            self.context.pointer, self.new_best, self.level, self.reach, self.magnitude
        )
