"""The reward that makes the actions of any problem look like a textbook bandit."""

from collections.abc import Sequence
from typing import Any

from ilskit import Problem, hookimpl
from ilskit_plugins._native import lib
from ilskit_plugins.auto.cost import cost_power
from ilskit_plugins.auto.rate import Rate
from ilskit_plugins.auto.walks import ModelWalk, annealing_actions, idle_among_walks


class Credit(Rate):
    """How good the action has been so far, from 0 to 1, where the best action gets 1.

    It keeps each action's total of what `rate` would credit it with, and its total cost; later
    iterations weigh more. Their quotient is the action's rate. The score is in proportion to
    rate ^ 2 / (1/4 + the action's share of the cost so far), so that good actions take turns.

    Where all actions are a model's walks, their rates are their headway for their cost. Each is due
    a share of the budget by its rate, and scores the less the more it has lately had beyond that.
    """

    name = "credit"
    cumulative = True

    @hookimpl
    def ilskit_idle_params(self, problem: type[Problem], actions: Sequence[str]) -> dict[str, str]:
        is_model = any(isinstance(move, ModelWalk) for move in problem.moves)
        names = ["sideways", "new_best"] if is_model else ["sideways"]
        return idle_among_walks(problem.moves, actions, "to which it does not apply", *names)

    def create(self) -> Any:
        self._walks = annealing_actions(self.context)
        power = cost_power(self.context)
        settings = self.new_best, self.sideways
        return lib.credit_new(self.context.pointer, self._walks, power, *settings)
