"""Matches the names in a problem's `moves` with the moves of a state in C.

The C code knows its moves by number, and a subclass of the problem may add, drop or reorder names.
"""

import inspect
from annotationlib import Format
from collections.abc import Sequence

from ilskit import native
from ilskit.context import Context
from ilskit.contracts import Mover
from ilskit.method_hooks import ilskit_moves
from ilskit.problem import Problem


def python_moves(state: native.State, names: Sequence[str]) -> dict[str, Mover]:
    """Those that the state makes in Python."""
    offered = ilskit_moves(state)
    methods = {name: getattr(state, name) for name in names if _is_move(state, name)}
    return methods | {name: offered[name] for name in names if name in offered}


def _is_move(state: native.State, name: str) -> bool:
    """A state in C is free to use a move's name for anything else."""
    if isinstance(inspect.getattr_static(state, name, None), property):
        return False
    try:
        inspect.signature(getattr(state, name), annotation_format=Format.FORWARDREF).bind(1, 1.0)
    except AttributeError, TypeError, ValueError:
        return False
    return True


def names_in_c(
    state: native.State, problem: Problem, in_python: dict[str, Mover], context: Context
) -> Sequence[str]:
    """The C code's moves, in the order of their numbers."""
    declared: Sequence[str] | None = getattr(state, "_moves_in_c", None)
    if declared is not None:
        return declared
    names, original = context.move_names, _original_moves(problem, in_python)
    if original is None:
        return names
    if strangers := [name for name in names if name not in original and name not in in_python]:
        # The C code may well have more moves than the base class names.
        context.note(
            f"{type(problem).__name__} adds the move {strangers[0]!r}, for which "
            f"{type(state).__name__} has no method, so its C code is asked for move number "
            f"{list(names).index(strangers[0])}; if it has that move, say so with the argument "
            "`moves` of ilskit.native.State, and if not, write a perturbation that calls "
            "context.go_to"
        )
        return names
    return original


def _original_moves(problem: Problem, in_python: dict[str, Mover]) -> Sequence[str] | None:
    """The `moves` of the class whose `start` brought in the C code, unless they are computed."""
    if "moves" in vars(problem):
        return None
    moves = None
    for cls in type(problem).__mro__:
        if "start" in vars(cls) and issubclass(cls, Problem) and not inspect.isabstract(cls):
            moves = inspect.getattr_static(cls, "moves")
            if not isinstance(moves, list | tuple):
                return None
            if in_python.keys().isdisjoint(moves):
                break
    return moves
