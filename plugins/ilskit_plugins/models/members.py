"""Which members of a user's model count, and notes on those that do not.

These are functions and not methods, so that no name in a subclass can collide with them.
"""

from collections.abc import Iterator

import numpy as np

from ilskit.messages import shown
from ilskit_plugins.models.evaluation.bound import Bound
from ilskit_plugins.models.evaluation.terms import PartTerm
from ilskit_plugins.models.marks import takes_instance
from ilskit_plugins.models.shares import Shares

ROLES = ("objective", "violation")


def ready_made(cls: type) -> list[type]:
    """The models, such as `Binary`, that the class inherits from. Only the first counts."""
    ours = (base for base in cls.__mro__ if base.__module__.startswith(f"{__package__}."))
    return [base for base in ours if "_space" in vars(base) and not base.__name__.startswith("_")]


def roles_in_parts(cls: type) -> list[str]:
    model = ready_made(cls)[0]
    return [
        role
        for role in ROLES
        if hasattr(model, f"{role}_parts")
        and getattr(cls, role) is None
        and takes_instance(cls, f"{role}_parts")
    ]


def without_effect(problem: object, bound: Bound) -> Iterator[str]:
    """Notes on what the user has written, and the search does not use."""
    cls = type(problem)
    model, *others = ready_made(cls)
    if others:
        yield (
            f"{cls.__name__} inherits from several models, and only {model.__name__} counts; "
            "for several decisions at once, inherit from Combined"
        )
    if callable(getattr(problem, "construct", None)):
        yield (
            f"{cls.__name__}.construct is not used; a model starts from a random solution, "
            "unless the run is given one as `initial`"
        )
    unused = [
        *_unused_deltas(problem, model, bound),
        *_unused_parts(problem, model),
        *_unused_operators(problem, bound),
    ]
    for member, reason in unused:
        yield f"{cls.__name__}.{member} is not used; {reason}"
    if positions := _positions_in_no_part(bound):
        yield f"the positions {shown(positions)} are in no part, so their values have no effect"


def _unused_deltas(problem: object, model: type, bound: Bound) -> Iterator[tuple[str, str]]:
    offered = [name for name in vars(model) if name.endswith("_delta")]
    used = {f"{one.name}_delta" for one in bound.deltas}
    replaced = {f"{one.name}_delta" for one in bound.moves}
    for name in dir(type(problem)):
        is_delta = name.endswith("delta") and name[0] != "_" and callable(getattr(problem, name))
        if is_delta and name not in used:
            if name in replaced:
                yield name, "a move of your own has no delta"
            elif name in offered:
                yield name, "a delta needs a whole objective"
            else:
                yield name, f"the deltas of this model are {', '.join(offered) or 'none'}"


def _unused_parts(problem: object, model: type) -> Iterator[tuple[str, str]]:
    for role in ROLES:
        member = f"{role}_parts"
        if role not in roles_in_parts(type(problem)) and callable(getattr(problem, member, None)):
            if hasattr(model, member) and getattr(problem, role) is not None:
                yield member, f"{role} takes its place"
            else:
                yield member, "it must be a method (self, instance) of a Binary or an Assignment"


def _unused_operators(problem: object, bound: Bound) -> Iterator[tuple[str, str]]:
    """The members by which other kinds of problem get their moves."""
    marked = {one.member for one in bound.moves}
    for name in ("operators", "destroy", "repair", "ilskit_moves"):
        member = getattr(problem, name, None)
        held = list(member.values()) if isinstance(member, dict) else member
        functions = held if isinstance(held, list | tuple) else [held]
        if name not in marked and any(map(callable, functions)):
            or_ruin = " or @ruin" if isinstance(bound.space, Shares) else ""
            yield name, f"to give a model a move of your own, mark a function with @move{or_ruin}"


def _positions_in_no_part(bound: Bound) -> list[int]:
    """The first few such positions. There are none if a function sees the whole solution."""
    terms = [term for term in bound.terms if isinstance(term, PartTerm)]
    if len(terms) < len(bound.terms):
        return []
    unused = np.ones(bound.space.size, bool)
    for term in terms:
        unused[term.positions] = False
    return list(np.flatnonzero(unused)[:7].tolist())
