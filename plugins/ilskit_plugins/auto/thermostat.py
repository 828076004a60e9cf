"""The acceptance rule that sets its own temperature."""

from typing import Any

from ilskit import native, param
from ilskit_plugins._native import lib


class Thermostat(native.Acceptance):
    """Annealing that cools over the run's budget, in units of the typical step from one best to the
    next. It is cold while new bests are frequent, heats up when it is stuck, and returns to the best
    when it has been away too long."""

    name = "thermostat"
    temperature: float = param(1.5, "At the start, in those units", min=0, max=1e9, tune=(0.1, 10))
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
        return lib.thermostat_new(
            self.context.pointer, self.temperature, self.mobility, self.patience
        )
