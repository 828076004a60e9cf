"""Softmax, or Boltzmann selection, as in the BLS-RLE paper of Jin, Drake, Benlic and He."""

from typing import Any

from ilskit import param
from ilskit_plugins._native import lib
from ilskit_plugins.selection.learner import Learner


class Softmax(Learner):
    """Chooses an arm with probability proportional to exp(value / (temperature * spread)), where
    spread is the range of the rewards so far."""

    name = "softmax"
    temperature: float = param(
        0.1, "Higher is more uniform (the paper's tau)", min=1e-9, tune=(0.005, 1)
    )
    normalize: bool = param(True, "False sets spread to 1, as the paper prints it")
    try_each: bool = param(True, "Try every arm once first; otherwise values start at 1")

    def create(self) -> Any:
        return lib.softmax_new(
            self.context.pointer, self.window, self.temperature, self.normalize, self.try_each
        )
