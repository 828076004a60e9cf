"""The neighbourhoods of the models, and the moves that they offer to perturbations."""

from collections.abc import Sequence
from typing import NamedTuple

from ilskit import Move, PluginError
from ilskit_plugins._native import lib
from ilskit_plugins.auto.walks import ModelWalk
from ilskit_plugins.models.marks import marks_of

_WALK_LEVELS = [(64, 0.5)]
_USERS_SHAPES = {"move": lib.USERS_MOVE, "ruin": lib.USERS_RUIN}


class Neighbourhood(NamedTuple):
    name: str
    shape: int
    """A `model_shape`."""
    delta: tuple[str, ...] = ()
    """The numbers that its delta takes, if it can have one."""
    decision: int = 0
    """Which of the kinds of a `Combined` it changes."""
    member: str = ""
    """The name of the user's function, unless it is built in."""


INSERT = Neighbourhood("insert", lib.INSERT, ("i", "j"))
SWAP = Neighbourhood("swap", lib.SWAP, ("i", "j"))
REVERSE = Neighbourhood("reverse", lib.REVERSE, ("i", "j"))
BLOCK = Neighbourhood("block", lib.BLOCK, ("i", "j", "length"))

FLIP = Neighbourhood("flip", lib.FLIP, ("i",))
EXCHANGE = Neighbourhood("exchange", lib.EXCHANGE, ("i", "j"))
REASSIGN = Neighbourhood("reassign", lib.REASSIGN, ("i", "value"))
SWAP_VALUES = Neighbourhood("swap", lib.SWAP_VALUES, ("i", "j"))
SWAP_RUNS = Neighbourhood("swap-runs", lib.SWAP_RUNS)
FILL_RUN = Neighbourhood("fill-run", lib.FILL_RUN)

MOVE_SPAN = Neighbourhood("move", lib.MOVE_SPAN)
SWAP_SPANS = Neighbourhood("swap", lib.SWAP_SPANS)
REVERSE_SPAN = Neighbourhood("reverse", lib.REVERSE_SPAN)
SWAP_TAILS = Neighbourhood("tails", lib.SWAP_TAILS)
REBUILD = Neighbourhood("rebuild", lib.REBUILD)
RELINK = Neighbourhood("relink", lib.RELINK)


def _refusal(mark: str, built_in: Sequence[Neighbourhood]) -> str:
    """Why a model with these neighbourhoods cannot have the mark, if it cannot."""
    if mark == "ruin" and REBUILD not in built_in:
        return "only Lists can have a @ruin; use @move"
    if mark == "together" and REBUILD not in built_in:
        return "only Lists can have @together; use a violation"
    if mark == "allowed" and INSERT in built_in:
        return "a Permutation cannot have @allowed; use @prefix or a violation"
    if mark == "prefix" and INSERT not in built_in and REVERSE_SPAN not in built_in:
        return "only a Permutation and ordered Lists can have @prefix; use @allowed or a violation"
    return ""


def with_users(cls: type, built_in: Sequence[Neighbourhood]) -> list[Neighbourhood]:
    """One of the user's takes the place of a built-in one of its name, with _ for any -."""
    found = {one.name.replace("-", "_"): one for one in built_in}
    for member, mark in marks_of(cls).items():
        if refusal := _refusal(mark, built_in):
            raise PluginError(f"{cls.__name__}.{member}: {refusal}")
        if mark in _USERS_SHAPES:
            name = found[member].name if member in found else member
            found[member] = Neighbourhood(name, _USERS_SHAPES[mark], member=member)
    return list(found.values())


def moves_of(neighbourhoods: Sequence[Neighbourhood]) -> dict[Move, tuple[int, int]]:
    """Each move with its `model_move`. Only the walks have levels, so `auto` uses only those."""
    moves: dict[Move, tuple[int, int]] = {}
    for at, one in enumerate(neighbourhoods):
        moves[Move(one.name, [])] = lib.MODEL_KICK, at
    for at, one in enumerate(neighbourhoods):
        moves[ModelWalk(f"anneal-{one.name}", _WALK_LEVELS, anneals=True)] = lib.MODEL_WALK, at
    moves.setdefault(Move("directed", []), (lib.MODEL_DIRECTED, 0))
    moves.setdefault(Move("random", []), (lib.MODEL_RANDOM, 0))
    return moves
