"""The reward that makes the actions of any problem look like a textbook bandit."""

from typing import Any

from ilskit_plugins._native import lib
from ilskit_plugins.auto.cost import cost_power
from ilskit_plugins.auto.rate import Rate
from ilskit_plugins.auto.walks import annealing_actions


class Credit(Rate):
    """How good the action has been so far, from 0 to 1, where the best action gets 1.

    It keeps each action's total of what `rate` would credit it with, and its total cost; later
    iterations weigh more. Their quotient is the action's rate. The score is in proportion to
    rate ^ 2 / (1/4 + the action's share of the cost so far), so that good actions take turns.
    """

    name = "credit"
    cumulative = True

    def create(self) -> Any:
        self._walks = annealing_actions(self.context)
        power = cost_power(self.context)
        settings = self.new_best, self.sideways
        return lib.credit_new(self.context.pointer, self._walks, power, *settings)
