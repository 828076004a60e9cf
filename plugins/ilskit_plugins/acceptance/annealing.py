"""Simulated annealing: Kirkpatrick, Gelatt and Vecchi (1983), Optimization by simulated
annealing."""

from typing import Any

from ilskit import native, param
from ilskit_plugins._native import lib
from ilskit_plugins.acceptance.budget import note_if_unbudgeted


class Annealing(native.Acceptance):
    """Keeps a worse local optimum with probability exp(-loss / (temperature * mean loss so far)).
    The temperature falls geometrically over each period, and then starts again."""

    name = "annealing"
    start: float = param(0.5, "The first temperature", min=1e-9, max=1e9, tune=(0.02, 2))
    end: float = param(0.02, "The last temperature", min=1e-9, max=1e9, tune=(0.001, 0.2))
    period: int = param(
        5000,
        "Iterations from start to end; 0 cools once, over the run's budget",
        min=0,
        max=10**9,
        tune=(100, 100_000),
    )

    def create(self) -> Any:
        if not self.period:
            note_if_unbudgeted(self)
        return lib.annealing_new(self.context.pointer, self.start, self.end, self.period)
