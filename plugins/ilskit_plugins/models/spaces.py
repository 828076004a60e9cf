"""The sets of solutions, and their moves written plainly, for checks that share no code with C."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from itertools import permutations, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ilskit import InvalidSolution
from ilskit_plugins._native import lib

X = NDArray[np.int64]
Change = tuple[tuple[int, ...], X]
"""The arguments that a move's delta gets, and the solution that the move leads to."""

FEW = 6
"""So few solutions are all tried, which proves the optimum."""
_LONGEST_BLOCK = 8


class Space(ABC):
    kind: int
    size: int
    values: NDArray[np.int32] | None = None

    def checked(self, solution: Any) -> X:
        """The solution as an array. Raises InvalidSolution if it is not one of this set."""
        items = solution.tolist() if isinstance(solution, np.ndarray) else solution
        whole = isinstance(items, list | tuple) and all(
            kind is int or issubclass(kind, np.integer) for kind in set(map(type, items))
        )
        if not whole or len(items) != self.size:
            raise InvalidSolution(f"a solution is a list of {self.size} whole numbers")
        if items and not 0 <= min(items) <= max(items) < 2**31:
            raise InvalidSolution(self._rule())
        if not self._holds(x := np.array(items, np.int64)):
            raise InvalidSolution(self._rule())
        return x

    @abstractmethod
    def _rule(self) -> str: ...

    @abstractmethod
    def _holds(self, x: X) -> bool: ...

    @abstractmethod
    def random(self, rng: np.random.Generator) -> X: ...

    @abstractmethod
    def all_if_few(self) -> Iterable[Sequence[int]]:
        """Every solution, or none if there are more than FEW."""

    @abstractmethod
    def change(self, x: X, move: str, i: int, j: int, rng: np.random.Generator) -> Change | None:
        """A move at these positions, or None if there is none."""


def _swapped(x: X, i: int, j: int) -> X:
    after = x.copy()
    after[i], after[j] = x[j], x[i]
    return after


class Permutations(Space):
    kind = lib.MODEL_PERMUTATION

    def __init__(self, size: int) -> None:
        self.size = size

    def _rule(self) -> str:
        return f"a solution holds each number from 0 to {self.size - 1} once"

    def _holds(self, x: X) -> bool:
        return np.array_equal(np.sort(x), np.arange(self.size))

    def random(self, rng: np.random.Generator) -> X:
        return rng.permutation(self.size).astype(np.int64)

    def all_if_few(self) -> Iterable[Sequence[int]]:
        return permutations(range(self.size)) if math.factorial(min(self.size, FEW)) <= FEW else ()

    def change(self, x: X, move: str, i: int, j: int, rng: np.random.Generator) -> Change | None:
        length = int(rng.integers(2, _LONGEST_BLOCK + 1)) if move == "block" else 1
        i, j = min(i, self.size - length), min(j, self.size - length)
        if i == j:
            return None
        if move in ("insert", "block"):
            after = np.insert(np.delete(x, slice(i, i + length)), j, x[i : i + length])
            return (i, j) if move == "insert" else (i, j, length), after
        i, j = sorted((i, j))
        if move == "swap":
            return (i, j), _swapped(x, i, j)
        return (i, j), np.concatenate([x[:i], x[i : j + 1][::-1], x[j + 1 :]])


class Vectors(Space):
    """Position i holds a number below values[i]."""

    values: NDArray[np.int32]

    def __init__(self, kind: int, values: NDArray[np.int32]) -> None:
        self.kind, self.size, self.values = kind, len(values), values

    def _rule(self) -> str:
        if self.values.min() < self.values.max():
            return "each number in a solution is from 0 to one below its position's `values`"
        return f"a solution holds only numbers from 0 to {self.values[0] - 1}"

    def _holds(self, x: X) -> bool:
        return bool((x < self.values).all())

    def random(self, rng: np.random.Generator) -> X:
        return rng.integers(self.values, size=self.size, dtype=np.int64)

    def all_if_few(self) -> Iterable[Sequence[int]]:
        if math.prod(self.values[self.values > 1][:FEW].tolist()) > FEW:
            return ()
        return product(*map(range, self.values.tolist()))

    def change(self, x: X, move: str, i: int, j: int, rng: np.random.Generator) -> Change | None:
        if move in ("flip", "reassign"):
            if (count := int(self.values[i])) == 1:
                return None
            after = x.copy()
            after[i] = value = int(x[i] + rng.integers(1, count)) % count
            return (i,) if move == "flip" else (i, value), after
        if x[i] == x[j] or not self._holds(after := _swapped(x, i, j)):
            return None
        in_order = x[i] == 1 if move == "exchange" else i < j
        return (i, j) if in_order else (j, i), after
