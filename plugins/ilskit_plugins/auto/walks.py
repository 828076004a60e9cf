"""Which actions are stretches of a problem's own annealing."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any

import ilskit
from ilskit_plugins._native import ffi


class ModelWalk(ilskit.Move):
    """An annealing walk of a model. It reports its headway, and its state is an `Annealer`."""

    has_penalties = False


class Annealer(ilskit.native.State):
    """A state whose walks the acceptance rule `thermostat` can adjust."""

    @abstractmethod
    def scale_option(self, name: str, factor: float) -> None:
        """Multiplies one of those in csrc/models/options.h."""


def annealing(moves: Sequence[str], actions: Sequence[str]) -> list[bool]:
    """A flag for each action, going by the move that it starts with."""
    walks = {move for move in moves if isinstance(move, ilskit.Move) and move.anneals}
    return [bool(walks) and ilskit.Action(label).move in walks for label in actions]


def annealing_actions(context: ilskit.Context) -> Any:
    """The same as a C array."""
    flags = annealing(context.move_names, context.action_names)
    return ffi.new("bool[]", flags or context.actions)


def idle_among_walks(
    moves: Sequence[str], actions: Sequence[str], reason: str, *names: str
) -> dict[str, str]:
    """The parameters with their reason, if every action is a walk."""
    only_walks = all(annealing(moves, actions))
    return (
        dict.fromkeys(names, f"every action is an annealing walk, {reason}") if only_walks else {}
    )
