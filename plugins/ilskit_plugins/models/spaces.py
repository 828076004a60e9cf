"""The sets of solutions, and their moves written plainly, for checks that share no code with C."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, permutations, product
from types import NoneType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ilskit import InfeasibleSolution, InputError, InvalidSolution
from ilskit.messages import shown
from ilskit_plugins._native import lib
from ilskit_plugins.models.restrictions import Breach, Mask, Prefix, longest, strictest

X = NDArray[np.int64]
Change = tuple[tuple[int, ...], X]
"""The arguments that a move's delta gets, and the solution that the move leads to."""

FEW = 6
"""So few solutions are all tried, which proves the optimum."""


class Space(ABC):
    """A solution is what users see, and x is the same as one array, as C has it."""

    size: int
    is_restricted = False
    """Whether `@allowed` or `@prefix` narrows it."""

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
        """The solution as x, whatever restrictions it breaks. Raises InfeasibleSolution if it is
        incomplete, and InvalidSolution if it is otherwise not of this form."""

    @abstractmethod
    def breaches(self, x: X) -> Iterator[Breach]: ...

    @abstractmethod
    def completed(self, solution: Any, rng: np.random.Generator) -> X:
        """An x that keeps the restrictions, and as much of the solution as it can. Where it has
        had to choose a value or an item's place, it holds ~v for v."""

    def essence(self, x: X) -> bytes:
        """What is left of x without its symmetries."""
        return x.tobytes()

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
    allowed: Choices | None = None
    fixed: Sequence[int] | None = None


class Choices(NamedTuple):
    """A `model_allowed`."""

    starts: X
    choices: X

    @classmethod
    def of(cls, size: int, table: NDArray[np.bool_] | None, pins: Mapping[int, int]) -> Choices:
        """A pin takes the place of its row."""
        rows, columns = np.array(list(pins), int), np.array(list(pins.values()), int)
        if table is not None:
            counts = ~table.all(axis=1)
            counts[rows] = False
            listed = np.nonzero(table & counts[:, None])
            rows, columns = np.r_[rows, listed[0]], np.r_[columns, listed[1]]
        if len(rows) >= 2**31:
            raise InputError(f"@allowed leaves {len(rows):,} choices, and no model takes 2^31")
        starts = np.r_[0, np.cumsum(np.bincount(rows, minlength=size))]
        return cls(starts, columns[np.argsort(rows, kind="stable")])

    def own(self, row: int) -> X:
        """Empty if all are allowed."""
        return self.choices[self.starts[row] : self.starts[row + 1]]


def unmarked(x: X) -> X:
    return np.where(x < 0, ~x, x)


def is_sequence(item: Any, length: int) -> bool:
    listed = isinstance(item, list | tuple) or (isinstance(item, np.ndarray) and item.ndim > 0)
    return listed and len(item) == length


class Plain(Space):
    """Solutions that are one list of numbers."""

    def solution(self, x: X) -> list[Any]:
        return list(x.tolist())

    def checked(self, solution: Any) -> X:
        x = self.partial(solution)
        if (x < 0).any():
            raise InfeasibleSolution(self._lack(x))
        return x

    def partial(self, solution: Any) -> X:
        """With -1 for None."""
        items = solution.tolist() if isinstance(solution, np.ndarray) else solution
        kinds = set(map(type, items)) if isinstance(items, list | tuple) else {object}
        whole = all(kind in (int, NoneType) or issubclass(kind, np.integer) for kind in kinds)
        if not whole or not self._least_length() <= len(items) <= self.size:
            raise InvalidSolution(f"a solution is a list of {self.size} whole numbers")
        given = [item for item in items if item is not None] if NoneType in kinds else items
        if given and not 0 <= min(given) <= max(given) < 2**31:
            raise InvalidSolution(self._rule())
        x = np.full(self.size, -1, np.int64)
        x[: len(items)] = items if given is items else [-1 if v is None else v for v in items]
        if not self._holds(x):
            raise InvalidSolution(self._rule())
        return x

    def _least_length(self) -> int:
        return self.size

    @abstractmethod
    def _lack(self, x: X) -> str:
        """What a partial x lacks, in words."""

    @abstractmethod
    def _rule(self) -> str:
        """What a solution must be like, in words."""

    @abstractmethod
    def _holds(self, x: X) -> bool:
        """Whether x, which may be partial, keeps that rule."""

    @abstractmethod
    def change(self, x: X, shape: int, i: int, j: int, rng: np.random.Generator) -> Change | None:
        """A move at these positions, or None if there is none."""


def _swapped(x: X, i: int, j: int) -> X:
    after = x.copy()
    after[i], after[j] = x[j], x[i]
    return after


class Permutations(Plain):
    def __init__(self, size: int, prefixes: Sequence[Prefix] = ()) -> None:
        self.size = size
        self._prefixes = prefixes
        (self._fixed,) = longest(prefixes, 1)
        self.is_restricted = bool(self._fixed)

    def decisions(self) -> Sequence[Decision]:
        return [Decision(lib.MODEL_PERMUTATION, self.size, fixed=[len(self._fixed)])]

    def _rule(self) -> str:
        return f"a solution holds each number from 0 to {self.size - 1} once"

    def _holds(self, x: X) -> bool:
        return bool((x < self.size).all() and (np.bincount(x[x >= 0]) < 2).all())

    def _least_length(self) -> int:
        return 0

    def _missing(self, x: X) -> X:
        return np.flatnonzero(np.bincount(x[x >= 0], minlength=self.size) == 0)

    def _lack(self, x: X) -> str:
        return f"it lacks the items {shown(self._missing(x).tolist())}"

    def breaches(self, x: X) -> Iterator[Breach]:
        for label, (own,) in self._prefixes:
            if len(wrong := np.flatnonzero(x[: len(own)] != own)):
                yield Breach(label, int(wrong[0]), f"it must begin with {shown(own)}, by {label}")

    def _after_prefix(self, x: X) -> X:
        rest = x[~np.isin(unmarked(x), self._fixed)]
        return np.concatenate([np.array(self._fixed, np.int64), rest])

    def completed(self, solution: Any, rng: np.random.Generator) -> X:
        x = self.partial(solution)
        x[x < 0] = ~self._missing(x)
        return self._after_prefix(x)

    def random(self, rng: np.random.Generator) -> X:
        return self._after_prefix(rng.permutation(self.size).astype(np.int64))

    def all_if_few(self) -> Iterable[Sequence[int]]:
        if math.factorial(min(self.size - len(self._fixed), FEW)) > FEW:
            return ()
        rest = self._missing(np.array(self._fixed, np.int64)).tolist()
        return [[*self._fixed, *order] for order in permutations(rest)]

    def change(self, x: X, shape: int, i: int, j: int, rng: np.random.Generator) -> Change | None:
        length = int(rng.integers(2, lib.LONGEST_BLOCK + 1)) if shape == lib.BLOCK else 1
        fixed = len(self._fixed)
        i, j = (min(max(at, fixed), self.size - length) for at in (i, j))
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

    def __init__(self, kind: int, values: NDArray[np.int32], masks: Sequence[Mask] = ()) -> None:
        self._kind = kind
        self.size = len(values)
        self.values = values
        self._masks = masks
        self.is_restricted = bool(masks)
        self._counts, self._allowed = values.astype(np.int64), None
        if masks:
            table = np.arange(values.max()) < values[:, None]
            for mask in masks:
                table &= mask.table
            self._counts, self._allowed = table.sum(axis=1), Choices.of(self.size, table, {})
            for i in np.flatnonzero(self._counts == 0)[:1]:
                by = strictest(masks, i) + (" with `values`" if values[i] < values.max() else "")
                raise InputError(f"the position {i} can have no value, by {by}")

    def decisions(self) -> Sequence[Decision]:
        return [Decision(self._kind, self.size, self.values, self._allowed)]

    def _lack(self, x: X) -> str:
        return f"it has no value at the positions {shown(np.flatnonzero(x < 0).tolist())}"

    def breaches(self, x: X) -> Iterator[Breach]:
        for label, table in self._masks:
            for i in np.flatnonzero(~table[np.arange(self.size), x]).tolist():
                yield Breach(label, i, f"{label} does not allow the value {x[i]} at position {i}")

    def completed(self, solution: Any, rng: np.random.Generator) -> X:
        x = self.partial(solution)
        for mask in self._masks:
            x[~mask.table[np.arange(self.size), x]] = -1
        return np.where(x < 0, ~self.random(rng), x)

    def _chosen(self, numbers: X) -> X:
        """For each position, the allowed value of this number."""
        if self._allowed is not None:
            starts, choices = self._allowed
            listed = np.flatnonzero(np.diff(starts))
            numbers[listed] = choices[starts[listed] + numbers[listed]]
        return numbers

    def _rule(self) -> str:
        if self.values.min() < self.values.max():
            return "each number in a solution is from 0 to one below its position's `values`"
        return f"a solution holds only numbers from 0 to {self.values[0] - 1}"

    def _holds(self, x: X) -> bool:
        return bool((x < self.values).all())

    def random(self, rng: np.random.Generator) -> X:
        return self._chosen(rng.integers(self._counts, size=self.size, dtype=np.int64))

    def all_if_few(self) -> Iterable[Sequence[int]]:
        if math.prod(self._counts[self._counts > 1][:FEW].tolist()) > FEW:
            return ()
        each = product(*map(range, self._counts.tolist()))
        return [self._chosen(np.array(numbers, np.int64)).tolist() for numbers in each]

    def change(self, x: X, shape: int, i: int, j: int, rng: np.random.Generator) -> Change | None:
        if shape in (lib.FLIP, lib.REASSIGN):
            count = int(self.values[i])
            if self._counts[i] == 1:
                return None
            after = x.copy()
            after[i] = value = int(x[i] + rng.integers(1, count)) % count
            if self._allowed is not None and len(own := self._allowed.own(i)):
                after[i] = value = int(rng.choice(own[own != x[i]]))
            return ((i,) if shape == lib.FLIP else (i, value)), after
        after = _swapped(x, i, j)
        if x[i] == x[j] or not self._holds(after) or any(self.breaches(after)):
            return None
        in_order = x[i] == 1 if shape == lib.EXCHANGE else i < j
        return ((i, j) if in_order else (j, i)), after


class Product(Space):
    """One solution of each of several plain spaces, which x holds one after another."""

    def __init__(self, factors: Sequence[Plain]) -> None:
        self._factors = factors
        self.sizes = tuple(factor.size for factor in factors)
        self.size = sum(self.sizes)
        self.is_restricted = any(factor.is_restricted for factor in factors)

    @property
    def arrays(self) -> tuple[int, ...]:
        return self.sizes

    def _by_kind(self, solution: Any, read: Callable[[Plain, Any], X]) -> X:
        if not is_sequence(solution, len(self._factors)):
            raise InvalidSolution(f"a solution is {len(self._factors)} lists, one for each kind")
        arrays = []
        for at, (factor, own) in enumerate(zip(self._factors, solution, strict=True)):
            try:
                arrays.append(read(factor, own))
            except InvalidSolution as error:
                raise type(error)(f"for kind {at}, {error}") from None
        return np.concatenate(arrays)

    def checked(self, solution: Any) -> X:
        self._by_kind(solution, Plain.partial)  # An invalid kind goes before an incomplete one.
        return self._by_kind(solution, Plain.checked)

    def completed(self, solution: Any, rng: np.random.Generator) -> X:
        return self._by_kind(solution, lambda factor, own: factor.completed(own, rng))

    def _split(self, x: X) -> list[X]:
        return np.split(x, np.cumsum(self.sizes)[:-1])

    def breaches(self, x: X) -> Iterator[Breach]:
        for factor, own in zip(self._factors, self._split(x), strict=True):
            yield from factor.breaches(own)

    def solution(self, x: X) -> list[Any]:
        return [own.tolist() for own in self._split(x)]

    def decisions(self) -> Sequence[Decision]:
        return [decision for factor in self._factors for decision in factor.decisions()]

    def random(self, rng: np.random.Generator) -> X:
        return np.concatenate([factor.random(rng) for factor in self._factors])

    def all_if_few(self) -> Iterable[Sequence[int]]:
        each = [list(factor.all_if_few()) for factor in self._factors]
        if math.prod(map(len, each)) > FEW:
            return ()
        return [list(chain(*choice)) for choice in product(*each)]
