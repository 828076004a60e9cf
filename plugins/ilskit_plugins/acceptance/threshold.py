"""Threshold accepting: Dueck and Scheuer (1990), Threshold accepting: a general purpose
optimization algorithm appearing superior to simulated annealing."""

from typing import Any

from ilskit import native, param
from ilskit_plugins._native import lib
from ilskit_plugins.acceptance.budget import note_if_unbudgeted


class Threshold(native.Acceptance):
    """Keeps a local optimum that is within threshold * mean loss so far of the previous one. The
    threshold moves evenly from start to end over the run's budget."""

    name = "threshold"
    start: float = param(0.3, "The first threshold", min=0, max=1e9, tune=(0.02, 2))
    end: float = param(0.0, "The last threshold", min=0, max=1e9, tune=(0, 0.5))

    def create(self) -> Any:
        if self.start != self.end:
            note_if_unbudgeted(self)
        return lib.threshold_new(self.context.pointer, self.start, self.end, False)
