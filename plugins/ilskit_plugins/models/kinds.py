"""The three plain models, whose solution is one array."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np

from ilskit import InputError, PluginError
from ilskit.messages import shown
from ilskit_plugins._native import lib
from ilskit_plugins.models import neighbourhoods as offered
from ilskit_plugins.models.evaluation.bound import Bound
from ilskit_plugins.models.evaluation.terms import PartTerm, Term, check_amount, part_terms
from ilskit_plugins.models.members import roles_in_parts
from ilskit_plugins.models.model import Model, bind, wholes
from ilskit_plugins.models.neighbourhoods import Neighbourhood
from ilskit_plugins.models.restrictions import Declared, declared, masks_of, prefixes_of
from ilskit_plugins.models.spaces import Permutations, Plain, Vectors

MAX_VALUES = 2**31 - 1


def binary_space(size: int, allowed: Declared) -> Plain:
    masks = masks_of(allowed, size, 2, "position", "value")
    return Vectors(lib.MODEL_BINARY, np.full(size, 2, np.int32), masks)


def assignment_space(size: int, given: Any, label: str, allowed: Declared) -> Plain:
    """`given` is what `values` has returned."""
    try:
        counts = np.asarray(given)
    except ValueError:  # It is ragged.
        counts = np.array([None])
    if counts.shape not in ((), (size,)) or (counts.size and counts.dtype.kind not in "iu"):
        are_lists = counts.ndim > 1 or (counts.ndim and counts.dtype == object)
        hint = "; to say which values a position may have, mark a method with @allowed"
        raise PluginError(
            f"{label} must return a whole number, or one for each of the {size} positions, "
            f"not {shown(given)}{hint if are_lists else ''}"
        )
    counts = np.broadcast_to(counts, size)
    if len(wrong := counts[(counts < 1) | (counts > MAX_VALUES)]):
        raise InputError(f"{label} is {wrong[0]}; it must be from 1 to {MAX_VALUES:,}")
    masks = masks_of(allowed, size, int(counts.max(initial=0)), "position", "value")
    return Vectors(lib.MODEL_ASSIGNMENT, counts.astype(np.int32), masks)


def _runs(cls: type) -> Sequence[Neighbourhood]:
    """A model in parts also has the moves on runs of positions."""
    return (offered.SWAP_RUNS, offered.FILL_RUN) if roles_in_parts(cls) else ()


class _Plain(Model):
    @abstractmethod
    def size(self, instance: Any, /) -> int:
        """The length of x."""

    @abstractmethod
    def _space(self, instance: Any) -> Plain: ...

    def _bind(self, instance: Any) -> Bound:
        space = self._space(instance)
        terms = list(map(Term, wholes(self)))
        for role in roles_in_parts(type(self)):
            terms += part_terms(self, role, instance, space.size)
        amount = sum(len(term.positions) for term in terms if isinstance(term, PartTerm))
        check_amount(amount, f"the parts of {type(self).__name__}")
        return bind(self, space, instance, terms, in_parts=bool(roles_in_parts(type(self))))


class _Vector(_Plain):
    objective_parts: ClassVar[Any] = None
    """In place of `objective`, a method `(self, instance)` that returns a dict from functions to
    their parts. A function takes `(values, number, instance)`, and its parts are a 2-D array of
    positions, a list of arrays, or a dict from names to arrays."""
    violation_parts: ClassVar[Any] = None
    """In place of `violation`, likewise."""


class Permutation(_Plain):
    """A problem whose solution `x` is an order of the numbers from 0 to its size - 1."""

    insert_delta: ClassVar[Any] = None
    """`(x, i, j, instance)`: the element at position i is taken out, and put in at position j."""
    swap_delta: ClassVar[Any] = None
    """`(x, i, j, instance)`: x[i] and x[j] change places, where i < j."""
    reverse_delta: ClassVar[Any] = None
    """`(x, i, j, instance)`: x[i : j + 1] is reversed, where i < j."""
    block_delta: ClassVar[Any] = None
    """`(x, i, j, length, instance)`: x[i : i + length] is taken out, and put in to start at j."""

    @classmethod
    def _neighbourhoods(cls) -> Sequence[Neighbourhood]:
        return offered.INSERT, offered.SWAP, offered.REVERSE, offered.BLOCK

    def _space(self, instance: Any) -> Plain:
        size = self._size(instance)
        methods = ((label, [own]) for label, own in declared(self, "prefix", instance))
        return Permutations(size, prefixes_of(methods, size, 1))


class Binary(_Vector):
    """A problem whose solution `x` holds zeros and ones."""

    flip_delta: ClassVar[Any] = None
    """`(x, i, instance)`: x[i] becomes 1 - x[i]."""
    exchange_delta: ClassVar[Any] = None
    """`(x, i, j, instance)`: x[i], which is 1, and x[j], which is 0, change places."""

    @classmethod
    def _neighbourhoods(cls) -> Sequence[Neighbourhood]:
        return offered.FLIP, offered.EXCHANGE, *_runs(cls)

    def _space(self, instance: Any) -> Plain:
        return binary_space(self._size(instance), declared(self, "allowed", instance))


class Assignment(_Vector):
    """A problem whose solution `x` gives each position one of some values, counted from 0."""

    reassign_delta: ClassVar[Any] = None
    """`(x, i, value, instance)`: x[i] becomes `value`, which it is not yet."""
    swap_delta: ClassVar[Any] = None
    """`(x, i, j, instance)`: x[i] and x[j], which differ, change places, where i < j."""

    @abstractmethod
    def values(self, instance: Any, /) -> Any:
        """How many values a position can take: one number for all, or one for each."""

    @classmethod
    def _neighbourhoods(cls) -> Sequence[Neighbourhood]:
        return offered.REASSIGN, offered.SWAP_VALUES, *_runs(cls)

    def _space(self, instance: Any) -> Plain:
        label = f"{type(self).__name__}.values"
        allowed = declared(self, "allowed", instance)
        return assignment_space(self._size(instance), self.values(instance), label, allowed)
