"""The pool that finds out how hard each move should be."""

from collections.abc import Sequence
from typing import Any

from ilskit import Action, hookimpl, native, param
from ilskit_plugins._native import ffi, lib
from ilskit_plugins.auto.cost import cost_power


class Ladder(native.Pool):
    """Actions that start with the same move are the rungs of a ladder, and only the first is active
    at the start. The next is added once the top one has been tried twice, if that one is cheap
    enough and either pays or keeps returning to known solutions.

    A selector starts afresh whenever a rung opens, and most then try every arm. With `in_rounds`,
    rungs therefore open together, after two iterations for each active arm, and one try is enough.
    """

    name = "ladder"
    one_arm_remedy = "the run was too short to try a harder level, so give it a larger budget"
    max_share: float = param(
        0.01, "A ladder ends at a rung that takes this share of the budget", min=0, max=1
    )
    in_rounds: bool = param(False, "Open the next rungs of all ladders at the same time")

    @hookimpl
    def ilskit_idle_params(self, actions: Sequence[Action]) -> dict[str, str]:
        is_flat = len({action.move for action in actions}) == len(actions)
        return {"max_share": "no move has a second level"} if is_flat else {}

    def create(self) -> Any:
        below = []
        tops: dict[str, int] = {}
        for action, label in enumerate(self.context.action_names):
            move = Action(label).move
            below.append(tops.get(move, -1))
            tops[move] = action
        self._below = ffi.new("int32_t[]", below)
        power = cost_power(self.context)
        settings = self.max_share, self.in_rounds
        return lib.ladder_new(self.context.pointer, power, self._below, *settings)
