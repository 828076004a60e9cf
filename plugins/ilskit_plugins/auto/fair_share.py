"""A selector that knows what each arm costs. It builds on the SpeedNew rule of Adriaensen, Brys and
Nowé (2014), Fair-share ILS: a simple state-of-the-art iterated local search hyperheuristic."""

from collections.abc import Sequence
from typing import Any

from ilskit import Problem, hookimpl, native, param
from ilskit_plugins._native import lib
from ilskit_plugins.auto.cost import cost_power
from ilskit_plugins.auto.walks import annealing_actions, idle_among_walks


class FairShare(native.Selector):
    """Chooses in proportion to value ^ sharpness / sqrt(mean cost). An arm's value is the mean of
    its rewards, weighted by their costs, as if one more try had met with the usual success. It is
    divided by (1 + its tries since the last new best / patience) ^ 2, but by no more than the
    factor by which the arm is cheaper than the dearest.

    It tries every arm once first, and counts a negative reward as 0. When a pool only adds arms,
    the others keep their values.
    """

    name = "fair-share"
    sharpness: float = param(5.0, "Higher is greedier", min=0, max=100, tune=(1, 10))
    forgetting: float = param(
        0.7, "An iteration weighs (cost so far) ^ forgetting", min=0, max=8, tune=(0, 2)
    )
    patience: int = param(
        150,
        "Tries without a new best that make an arm 4 times dearer",
        min=1,
        max=10**9,
        tune=(20, 2000),
    )
    exploration: float = param(
        0.05, "Probability of choosing by 1 / mean cost alone", min=0, max=1, tune=(0, 0.5)
    )

    @hookimpl
    def ilskit_idle_params(self, problem: type[Problem], actions: Sequence[str]) -> dict[str, str]:
        return idle_among_walks(problem.moves, actions, "to which it does not apply", "patience")

    def create(self) -> Any:
        settings = self.sharpness, self.forgetting, self.exploration, self.patience
        self._walks = annealing_actions(self.context)
        power = cost_power(self.context)
        return lib.fair_share_new(self.context.pointer, self._walks, power, *settings)
