"""The terms of an objective or a violation: a function, and the pieces of x that it is given."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import Any

import numpy as np

import ilskit
from ilskit import InputError, PluginError
from ilskit.messages import shown
from ilskit_plugins.models.evaluation.functions import PART, Function
from ilskit_plugins.models.shares import Shares
from ilskit_plugins.models.spaces import X

PARTS = ilskit.files.Limit("positions in parts", "ILSKIT_MAX_PARTS", 50_000_000)
_MOST_THAT_C_TAKES = 2**30


@dataclass(frozen=True)
class Term:
    """A function of the whole x."""

    function: Function

    def values(self, x: X, instance: Any) -> list[float]:
        return list(self.function(x, (), instance))

    def samples(self, x: X, rng: np.random.Generator) -> Iterator[tuple[X, tuple[int, ...]]]:
        """A few calls that the search could make, with their arrays and numbers."""
        yield x, ()

    def name_of(self, number: int) -> Any:
        """What the user calls the piece."""
        return number if self.function.form.piece else None


@dataclass(frozen=True)
class ListTerm(Term):
    """A function of each list."""

    space: Shares

    def values(self, x: X, instance: Any) -> list[float]:
        return self.function.of_each(self.space.lists(x), instance)

    def samples(self, x: X, rng: np.random.Generator) -> Iterator[tuple[X, tuple[int, ...]]]:
        count = self.space.count
        items = x[count:]
        usual = math.ceil(len(items) / count)
        for k, length in [(0, usual), (count - 1, 0), (int(rng.integers(count)), 1)]:
            admitted = (item for item in items.tolist() if k in self.space.hosts(item))
            yield np.fromiter(islice(admitted, length), np.int64), (k,)


@dataclass(frozen=True)
class PartTerm(Term):
    """A function of each part. Part p has the positions from starts[p] up to starts[p + 1]."""

    starts: X
    positions: X
    names: Sequence[Any] | None = None

    def name_of(self, number: int) -> Any:
        return number if self.names is None else self.names[number]

    def values(self, x: X, instance: Any) -> list[float]:
        gathered = x[self.positions]
        gathered.flags.writeable = False
        parts = (gathered[start:end] for start, end in pairwise(self.starts.tolist()))
        return self.function.of_each(parts, instance)

    def samples(self, x: X, rng: np.random.Generator) -> Iterator[tuple[X, tuple[int, ...]]]:
        count = len(self.starts) - 1
        if not count:
            return
        for number in (0, count - 1, int(rng.integers(count))):
            yield x[self.positions[self.starts[number] : self.starts[number + 1]]], (number,)


def part_terms(problem: Any, role: str, instance: Any, size: int) -> list[PartTerm]:
    """The terms that `objective_parts` or `violation_parts` declares, as `role` says."""
    label = f"{type(problem).__name__}.{role}_parts"
    declared = getattr(problem, f"{role}_parts")(instance)
    if not isinstance(declared, Mapping) or not all(map(callable, declared)):
        raise PluginError(
            f"{label} must return a dict from functions to their parts, not {shown(declared)}"
        )
    terms = []
    for python, parts in declared.items():
        name = getattr(python, "__name__", shown(python))
        names = list(parts) if isinstance(parts, Mapping) else None
        listed = parts if names is None else parts.values()
        starts, positions = _flattened(listed, f"{label}, for {name}")
        _check_positions(starts, positions, size, f"{label}, for {name}")
        function = Function(problem, role, PART, python, name)
        terms.append(PartTerm(function, starts, positions.astype(np.int64), names))
    return terms


def check_amount(amount: int, label: str) -> None:
    PARTS.check(amount, label)
    if amount > _MOST_THAT_C_TAKES:
        raise InputError(f"{label}: no model takes over {_MOST_THAT_C_TAKES:,} positions in parts")


def _flattened(parts: Any, label: str) -> tuple[X, Any]:
    """The starts and the positions. An empty part counts as one position against the limit."""
    if isinstance(parts, np.ndarray) and parts.ndim == 2:
        check_amount(len(parts) * max(parts.shape[1], 1), label)
        return np.arange(len(parts) + 1) * parts.shape[1], np.asarray(parts).ravel()
    wrong = PluginError(
        f"{label}: the parts must be a 2-D array of positions, or a list or a dict of arrays, not "
        f"{shown(parts)}; write [positions] for one part, and positions[:, None] for a part each"
    )
    if isinstance(parts, str | set):
        raise wrong
    arrays = []
    amount = 0
    most = min(PARTS.value, _MOST_THAT_C_TAKES)
    try:
        for part in parts:
            amount += max(len(part), 1)
            if amount > most:
                check_amount(amount, label)
            arrays.append(np.asarray(part))
    except InputError:
        raise
    except TypeError, ValueError:
        raise wrong from None
    if any(array.ndim != 1 for array in arrays):
        raise wrong
    filled = [array for array in arrays if len(array)] or [np.zeros(0, int)]
    # Positions that are no whole numbers are handed on, so that their type is named.
    odd = [array for array in filled if array.dtype.kind not in "iu"]
    positions = odd[0] if odd else np.concatenate(filled, dtype=np.int64, casting="unsafe")
    return np.cumsum([0, *map(len, arrays)]), positions


def _check_positions(starts: X, positions: Any, size: int, label: str) -> None:
    if len(positions) and positions.dtype.kind not in "iu":
        hint = "; np.flatnonzero turns a mask into positions" if positions.dtype == bool else ""
        raise PluginError(f"{label}: positions are whole numbers, not {positions.dtype}{hint}")
    numbers = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    if len(outside := np.flatnonzero((positions < 0) | (positions >= size))):
        raise PluginError(
            f"{label}: part {numbers[outside[0]]} has the position {positions[outside[0]]}, and "
            f"those of x are from 0 to {size - 1}"
        )
    keys = np.sort(numbers * size + positions.astype(np.int64))
    if len(twice := keys[1:][keys[1:] == keys[:-1]]):
        raise PluginError(
            f"{label}: part {twice[0] // size} has the position {twice[0] % size} twice"
        )
