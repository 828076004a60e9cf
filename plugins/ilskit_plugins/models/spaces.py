"""The sets of solutions, and their moves written plainly, for checks that share no code with C."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, combinations_with_replacement, permutations, product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ilskit import InvalidSolution
from ilskit.messages import shown
from ilskit_plugins._native import lib

X = NDArray[np.int64]
Change = tuple[tuple[int, ...], X]
"""The arguments that a move's delta gets, and the solution that the move leads to."""

FEW = 6
"""So few solutions are all tried, which proves the optimum."""


class Space(ABC):
    """A solution is what users see, and x is the same as one array, as C has it."""

    size: int

    @property
    def length(self) -> int:
        """Of x."""
        return self.size

    @property
    def arrays(self) -> tuple[int, ...]:
        """The lengths of the arrays that a user's move gets, if it gets a tuple."""
        return ()

    def for_move(self, x: X) -> X:
        """Those arrays end to end, in new memory."""
        return x.copy()

    def after_move(self, arrays: X) -> X:
        """The inverse. Raises InvalidSolution."""
        return self.checked(self.solution(arrays))

    @abstractmethod
    def checked(self, solution: Any) -> X:
        """The solution as x. Raises InvalidSolution if it is not one of this set."""

    @abstractmethod
    def solution(self, x: X) -> list[Any]: ...

    @abstractmethod
    def decisions(self) -> Sequence[Decision]: ...

    @abstractmethod
    def random(self, rng: np.random.Generator) -> X: ...

    @abstractmethod
    def all_if_few(self) -> Iterable[Sequence[int]]:
        """Every x, or none if there are more than FEW."""


class Decision(NamedTuple):
    """A `model_decision`."""

    kind: int
    size: int
    values: NDArray[np.int32] | None = None


def _is_sequence(item: Any, length: int) -> bool:
    listed = isinstance(item, list | tuple) or (isinstance(item, np.ndarray) and item.ndim > 0)
    return listed and len(item) == length


class Plain(Space):
    """Solutions that are one list of numbers."""

    def solution(self, x: X) -> list[Any]:
        return list(x.tolist())

    def checked(self, solution: Any) -> X:
        items = solution.tolist() if isinstance(solution, np.ndarray) else solution
        whole = isinstance(items, list | tuple) and all(
            kind is int or issubclass(kind, np.integer) for kind in set(map(type, items))
        )
        if not whole or len(items) != self.size:
            raise InvalidSolution(f"a solution is a list of {self.size} whole numbers")
        if items and not 0 <= min(items) <= max(items) < 2**31:
            raise InvalidSolution(self._rule())
        x = np.array(items, np.int64)
        if not self._holds(x):
            raise InvalidSolution(self._rule())
        return x

    @abstractmethod
    def _rule(self) -> str:
        """What a solution must be like, in words."""

    @abstractmethod
    def _holds(self, x: X) -> bool:
        """Whether x, whose numbers are not negative, keeps that rule."""

    @abstractmethod
    def change(self, x: X, shape: int, i: int, j: int, rng: np.random.Generator) -> Change | None:
        """A move at these positions, or None if there is none."""


def _swapped(x: X, i: int, j: int) -> X:
    after = x.copy()
    after[i], after[j] = x[j], x[i]
    return after


class Permutations(Plain):
    def __init__(self, size: int) -> None:
        self.size = size

    def decisions(self) -> Sequence[Decision]:
        return [Decision(lib.MODEL_PERMUTATION, self.size)]

    def _rule(self) -> str:
        return f"a solution holds each number from 0 to {self.size - 1} once"

    def _holds(self, x: X) -> bool:
        return np.array_equal(np.sort(x), np.arange(self.size))

    def random(self, rng: np.random.Generator) -> X:
        return rng.permutation(self.size).astype(np.int64)

    def all_if_few(self) -> Iterable[Sequence[int]]:
        return permutations(range(self.size)) if math.factorial(min(self.size, FEW)) <= FEW else ()

    def change(self, x: X, shape: int, i: int, j: int, rng: np.random.Generator) -> Change | None:
        length = int(rng.integers(2, lib.LONGEST_BLOCK + 1)) if shape == lib.BLOCK else 1
        i, j = min(i, self.size - length), min(j, self.size - length)
        if i == j:
            return None
        if shape in (lib.INSERT, lib.BLOCK):
            after = np.insert(np.delete(x, slice(i, i + length)), j, x[i : i + length])
            arguments = (i, j) if shape == lib.INSERT else (i, j, length)
            return arguments, after
        i, j = sorted((i, j))
        if shape == lib.SWAP:
            return (i, j), _swapped(x, i, j)
        return (i, j), np.concatenate([x[:i], x[i : j + 1][::-1], x[j + 1 :]])


class Vectors(Plain):
    """Position i holds a number below values[i]."""

    def __init__(self, kind: int, values: NDArray[np.int32]) -> None:
        self._kind = kind
        self.size = len(values)
        self.values = values

    def decisions(self) -> Sequence[Decision]:
        return [Decision(self._kind, self.size, self.values)]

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

    def change(self, x: X, shape: int, i: int, j: int, rng: np.random.Generator) -> Change | None:
        if shape in (lib.FLIP, lib.REASSIGN):
            count = int(self.values[i])
            if count == 1:
                return None
            after = x.copy()
            after[i] = value = int(x[i] + rng.integers(1, count)) % count
            return ((i,) if shape == lib.FLIP else (i, value)), after
        after = _swapped(x, i, j)
        if x[i] == x[j] or not self._holds(after):
            return None
        in_order = x[i] == 1 if shape == lib.EXCHANGE else i < j
        return ((i, j) if in_order else (j, i)), after


class Product(Space):
    """One solution of each of several plain spaces, which x holds one after another."""

    def __init__(self, factors: Sequence[Plain]) -> None:
        self._factors = factors
        self.sizes = tuple(factor.size for factor in factors)
        self.size = sum(self.sizes)

    @property
    def arrays(self) -> tuple[int, ...]:
        return self.sizes

    def checked(self, solution: Any) -> X:
        if not _is_sequence(solution, len(self._factors)):
            raise InvalidSolution(f"a solution is {len(self._factors)} lists, one for each kind")
        arrays = []
        for at, (factor, own) in enumerate(zip(self._factors, solution, strict=True)):
            try:
                arrays.append(factor.checked(own))
            except InvalidSolution as error:
                raise InvalidSolution(f"for kind {at}, {error}") from None
        return np.concatenate(arrays)

    def solution(self, x: X) -> list[Any]:
        return [own.tolist() for own in np.split(x, np.cumsum(self.sizes)[:-1])]

    def decisions(self) -> Sequence[Decision]:
        return [decision for factor in self._factors for decision in factor.decisions()]

    def random(self, rng: np.random.Generator) -> X:
        return np.concatenate([factor.random(rng) for factor in self._factors])

    def all_if_few(self) -> Iterable[Sequence[int]]:
        each = [list(factor.all_if_few()) for factor in self._factors]
        if math.prod(map(len, each)) > FEW:
            return ()
        return [list(chain(*choice)) for choice in product(*each)]


class Group(NamedTuple):
    """Items that share a list, and the method that says so."""

    label: str
    items: list[int]

    def __str__(self) -> str:
        return f"the group {shown(self.items)} of {self.label}"


class Shares(Space):
    """Items shared out among lists. x holds the lists' lengths, and then their items."""

    def __init__(self, size: int, count: int, ordered: bool, groups: Sequence[Group] = ()) -> None:
        self.size = size
        self.count = count
        self.ordered = ordered
        self.groups = groups
        self.followers = np.full(size, -1)
        """For each item the next of its group, or -1."""
        for group in groups:
            self.followers[group.items[:-1]] = group.items[1:]

    @property
    def length(self) -> int:
        return self.count + self.size

    @property
    def arrays(self) -> tuple[int, ...]:
        return self.size, self.count + 1

    def for_move(self, x: X) -> X:
        return np.concatenate([x[self.count :], [0], np.cumsum(x[: self.count])])

    def after_move(self, arrays: X) -> X:
        items, starts = arrays[: self.size], arrays[self.size :]
        if starts[0] != 0 or starts[-1] != self.size or np.any(starts[1:] < starts[:-1]):
            raise InvalidSolution(f"`starts` must go from 0 to {self.size}, and never fall")
        return self._shared_out(np.split(items, starts[1:-1]))  # The search heeds the groups.

    def lists(self, x: X) -> Iterator[X]:
        """The items of each list, as read-only views of x."""
        items = x[self.count :]
        ends = np.cumsum(x[: self.count]).tolist()
        items.flags.writeable = False
        return (items[start:end] for start, end in zip([0, *ends], ends, strict=False))

    def checked(self, solution: Any) -> X:
        x = self._shared_out(solution)
        if flaw := self._broken_group(x):
            raise InvalidSolution(flaw)
        return x

    def _broken_group(self, x: X) -> str:
        if not self.groups:
            return ""
        index = np.argsort(x[self.count :])
        homes = np.repeat(np.arange(self.count), x[: self.count])[index]
        for item in np.flatnonzero(self.followers >= 0).tolist():
            follower = self.followers[item]
            is_split = homes[item] != homes[follower]
            if is_split or (self.ordered and index[item] > index[follower]):
                group = next(group for group in self.groups if item in group.items)
                return f"{group} must {'share a list' if is_split else 'keep its order'}"
        return ""

    def _shared_out(self, solution: Any) -> X:
        if not _is_sequence(solution, self.count) or not all(
            isinstance(own, list | tuple) or np.ndim(own) == 1 for own in solution
        ):
            raise InvalidSolution(
                f"a solution is {self.count} lists of items, even if some are empty"
            )
        try:
            items = Permutations(self.size).checked(list(chain(*solution)))
        except InvalidSolution:
            raise InvalidSolution(
                f"a solution's lists hold each number from 0 to {self.size - 1} once"
            ) from None
        return np.concatenate([np.array(list(map(len, solution)), np.int64), items])

    def solution(self, x: X) -> list[Any]:
        return [(own if self.ordered else np.sort(own)).tolist() for own in self.lists(x)]

    def decisions(self) -> Sequence[Decision]:
        return [Decision(lib.MODEL_LISTS, self.size)]

    def random(self, rng: np.random.Generator) -> X:
        lengths = np.bincount(rng.integers(self.count, size=self.size), minlength=self.count)
        items = rng.permutation(self.size)
        if self.groups:
            index, homes = np.argsort(items), np.repeat(np.arange(self.count), lengths)[items]
            for _, own in self.groups:
                index[own], homes[own] = np.sort(index[own]), homes[own[0]]
            lengths, items = np.bincount(homes, minlength=self.count), np.lexsort((index, homes))
        return np.concatenate([lengths, items]).astype(np.int64)

    def all_if_few(self) -> Iterable[Sequence[int]]:
        if not self.ordered and self.count == 1:
            return [[self.size, *range(self.size)]]
        if self.size > FEW or self.count**self.size > FEW:
            return ()
        found = {}
        for homes in combinations_with_replacement(range(self.count), self.size):
            lengths = np.bincount(np.array(homes, int), minlength=self.count).tolist()
            for order in permutations(range(self.size)):
                x = [*lengths, *order]
                if not self._broken_group(array := np.array(x, np.int64)):
                    found[str(self.solution(array))] = x
        return found.values() if len(found) <= FEW else ()
