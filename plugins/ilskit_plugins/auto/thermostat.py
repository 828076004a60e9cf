"""The acceptance rule that sets its own temperature."""

from collections.abc import Sequence
from typing import Any

from ilskit import Problem, hookimpl, later_param, native, param
from ilskit_plugins._native import lib
from ilskit_plugins.acceptance.budget import note_if_unbudgeted
from ilskit_plugins.auto.walks import Annealer, ModelWalk, annealing_actions, idle_among_walks


class Thermostat(native.Acceptance):
    """Annealing that cools over the run's budget, in units of the typical step from one best to the
    next. It accepts no loss until the first descent has stalled, heats up when it is stuck, and
    returns to the best when it has been away too long. It accepts wherever a problem's own
    annealing walk ends, and the parameters `walk_*` scale the schedule of a model's walks."""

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
    walk_heat: float = later_param(
        1.0, "A factor on how hot a model's cooling starts", min=0.001, max=1000, tune=(0.1, 10)
    )
    walk_cooling: float = later_param(
        1.0, "A factor on how far it cools from there", min=0.01, max=10_000, tune=(0.03, 30)
    )
    walk_tolerance: float = later_param(
        1.0, "A factor on how much violation its penalties allow", min=0.1, max=100, tune=(0.1, 10)
    )
    __walk_heat: float
    __walk_cooling: float
    __walk_tolerance: float

    @hookimpl
    def ilskit_idle_params(self, problem: type[Problem], actions: Sequence[str]) -> dict[str, str]:
        walks = [move for move in problem.moves if isinstance(move, ModelWalk)]
        reason = "which has its own temperature" + ("; try walk_heat" if walks else "")
        idle = idle_among_walks(
            problem.moves, actions, reason, "temperature", "warm_up", "mobility"
        )
        if not walks:
            scales = "walk_heat", "walk_cooling", "walk_tolerance"
            idle |= dict.fromkeys(scales, "the problem is no model")
        elif not walks[0].has_penalties:
            idle["walk_tolerance"] = "the model has no violation"
        return idle

    def create(self) -> Any:
        if not isinstance(state := getattr(self.context, "_state", None), Annealer):
            note_if_unbudgeted(self)
        else:  # A model cools in cycles of its own, with or without a budget.
            state.scale_option("mobility", self.__walk_heat)
            state.scale_option("cooling", self.__walk_cooling)
            state.scale_option("tolerance", self.__walk_tolerance)
        self._walks = annealing_actions(self.context)
        settings = self.temperature, self.warm_up, self.mobility, self.patience
        return lib.thermostat_new(self.context.pointer, self._walks, *settings)
