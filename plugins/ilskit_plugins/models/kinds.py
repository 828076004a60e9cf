"""The three models: what their solutions are, and how a move changes one."""

from __future__ import annotations

from abc import abstractmethod
from typing import Any, ClassVar

import numpy as np

from ilskit import InputError, PluginError
from ilskit_plugins._native import lib
from ilskit_plugins.models.functions import shown
from ilskit_plugins.models.model import Model, moves_of
from ilskit_plugins.models.spaces import Permutations, Space, Vectors

MAX_VALUES = 2**31 - 1


class Permutation(Model):
    """A problem whose solution `x` is an order of the numbers from 0 to its size - 1."""

    moves = moves_of("insert", "swap", "reverse", "block")

    insert_delta: ClassVar[Any] = None
    """`(x, i, j, instance)`: the element at position i is taken out, and put in at position j."""
    swap_delta: ClassVar[Any] = None
    """`(x, i, j, instance)`: x[i] and x[j] change places, where i < j."""
    reverse_delta: ClassVar[Any] = None
    """`(x, i, j, instance)`: x[i : j + 1] is reversed, where i < j."""
    block_delta: ClassVar[Any] = None
    """`(x, i, j, length, instance)`: x[i : i + length] is taken out, and put in to start at j."""

    def _space(self, instance: Any) -> Space:
        return Permutations(self._size(instance))


class Binary(Model):
    """A problem whose solution `x` holds zeros and ones."""

    moves = moves_of("flip", "exchange")

    flip_delta: ClassVar[Any] = None
    """`(x, i, instance)`: x[i] becomes 1 - x[i]."""
    exchange_delta: ClassVar[Any] = None
    """`(x, i, j, instance)`: x[i], which is 1, and x[j], which is 0, change places."""

    def _space(self, instance: Any) -> Space:
        return Vectors(lib.MODEL_BINARY, np.full(self._size(instance), 2, np.int32))


class Assignment(Model):
    """A problem whose solution `x` gives each position one of some values, counted from 0."""

    moves = moves_of("reassign", "swap")

    reassign_delta: ClassVar[Any] = None
    """`(x, i, value, instance)`: x[i] becomes `value`, which it is not yet."""
    swap_delta: ClassVar[Any] = None
    """`(x, i, j, instance)`: x[i] and x[j], which differ, change places, where i < j."""

    @abstractmethod
    def values(self, instance: Any, /) -> Any:
        """How many values a position can take: one number for all, or one for each."""

    def _space(self, instance: Any) -> Space:
        size, given = self._size(instance), self.values(instance)
        counts = np.asarray(given if np.ndim(given) < 2 else None)
        label = f"{type(self).__name__}.values"
        if counts.shape not in ((), (size,)) or (counts.size and counts.dtype.kind not in "iu"):
            raise PluginError(
                f"{label} must return a whole number, or one for each of the {size} positions, "
                f"not {shown(given)}"
            )
        counts = np.broadcast_to(counts, size)
        if len(wrong := counts[(counts < 1) | (counts > MAX_VALUES)]):
            raise InputError(f"{label} is {wrong[0]}; it must be from 1 to {MAX_VALUES:,}")
        return Vectors(lib.MODEL_ASSIGNMENT, counts.astype(np.int32))
