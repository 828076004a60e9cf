"""A reward for coming close to the best."""

from typing import Any

from ilskit import native, param
from ilskit_plugins._native import lib


class Peak(native.Reward):
    """exp(-shortfall / scale), where shortfall is how far the iteration's peak stays from the run's
    best. It favours the actions most likely to set a record, not those best on average."""

    name = "peak"
    scale: float = param(1.0, "In units of the objective", min=1e-12, tune=(0.2, 5))

    def create(self) -> Any:
        return lib.peak_reward_new(self.context.pointer, self.scale)
