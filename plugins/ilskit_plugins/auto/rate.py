"""The reward that credits an action by its cost."""

from collections.abc import Sequence
from typing import Any

from ilskit import Problem, hookimpl, native, param
from ilskit_plugins._native import lib
from ilskit_plugins.auto.cost import cost_power
from ilskit_plugins.auto.walks import annealing_actions, idle_among_walks


class Rate(native.Reward):
    """A credit divided by the iteration's cost. A new best earns 1 + new_best * its lead / the mean
    lead. Another solution earns up to 1, and less the further it is from the best. One that was
    rejected or seen before earns nothing. Short of a new best, a problem's own annealing walk earns
    by how much it changed the objective, up or down."""

    name = "rate"
    new_best: float = param(8.0, "For a new best of the usual size", min=0, max=1e12, tune=(1, 60))
    sideways: float = param(
        0.05, "The share left if the objective did not change", min=0, max=1, tune=(0, 1)
    )

    @hookimpl
    def ilskit_idle_params(self, problem: type[Problem], actions: Sequence[str]) -> dict[str, str]:
        return idle_among_walks(problem.moves, actions, "to which it does not apply", "sideways")

    def create(self) -> Any:
        power = cost_power(self.context)
        self._walks = annealing_actions(self.context)
        return lib.rate_new(self.context.pointer, self._walks, power, self.new_best, self.sideways)
