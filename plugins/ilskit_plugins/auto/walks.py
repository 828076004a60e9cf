"""Which actions are stretches of a problem's own annealing."""

from typing import Any

import ilskit
from ilskit_plugins._native import ffi


def annealing_actions(context: ilskit.Context) -> Any:
    """A C array with a flag for each action, going by the move that it starts with."""
    moves = {move for move in context.move_names if isinstance(move, ilskit.Move) and move.anneals}
    flags = ffi.new("bool[]", context.actions)
    if moves:
        for action, label in enumerate(context.action_names):
            flags[action] = ilskit.Action(label).move in moves
    return flags
