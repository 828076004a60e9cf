"""The acceptance rule that sets its own temperature."""

from typing import Any

from ilskit import native, param
from ilskit_plugins._native import lib
from ilskit_plugins.acceptance.budget import note_if_unbudgeted
from ilskit_plugins.auto.walks import annealing_actions


class Thermostat(native.Acceptance):
    """Annealing that cools over the run's budget, in units of the typical step from one best to the
    next. It accepts no loss until the first descent has stalled, heats up when it is stuck, and
    returns to the best when it has been away too long. It accepts wherever a problem's own
    annealing walk ends."""

    name = "thermostat"
    temperature: float = param(3.0, "At the start, in those units", min=0, max=1e9, tune=(0.1, 10))
    warm_up: int = param(
        40,
        "Iterations after a new best until the full temperature",
        min=1,
        max=10**9,
        tune=(1, 500),
    )
    mobility: float = param(
        0.02, "It heats until this share of the losses is accepted", min=0, max=1, tune=(0, 0.2)
    )
    patience: float = param(
        0.25,
        "The share of the budget after which it returns to the best",
        min=0,
        max=1,
        tune=(0.01, 1),
    )

    def create(self) -> Any:
        note_if_unbudgeted(self)
        self._walks = annealing_actions(self.context)
        settings = self.temperature, self.warm_up, self.mobility, self.patience
        return lib.thermostat_new(self.context.pointer, self._walks, *settings)
