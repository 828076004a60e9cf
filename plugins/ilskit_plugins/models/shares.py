"""The solutions of `Lists`, and the restrictions on them taken together."""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, permutations, product
from typing import Any

import numpy as np

from ilskit import InputError, InvalidSolution
from ilskit.messages import shown
from ilskit_plugins._native import lib
from ilskit_plugins.models.restrictions import Breach, Group, Mask, Prefix, longest, strictest
from ilskit_plugins.models.spaces import (
    FEW,
    Choices,
    Decision,
    Permutations,
    Space,
    X,
    is_sequence,
    unmarked,
)


class Shares(Space):
    """Items shared out among lists. x holds the lists' lengths, and then their items."""

    def __init__(
        self,
        size: int,
        count: int,
        ordered: bool,
        groups: Sequence[Group] = (),
        masks: Sequence[Mask] = (),
        prefixes: Sequence[Prefix] = (),
    ) -> None:
        self.size, self.count, self.ordered = size, count, ordered
        self.groups, self._masks, self._prefixes = groups, masks, prefixes
        self.fixed = longest(prefixes, count)
        """The items with which each list begins."""
        self._homes = {item: k for k, own in enumerate(self.fixed) for item in own}
        self._indices = {item: at for own in self.fixed for at, item in enumerate(own)}
        self.is_restricted = bool(masks or self._homes)
        self.followers = np.full(size, -1)
        """For each item the next of its group, or -1. A group's fixed items are left out."""
        pins: dict[int, int] = {}
        for group in groups:
            free = self._unfixed(group)
            self.followers[free[:-1]] = free[1:]
            if len(free) < len(group.items):
                pins |= dict.fromkeys(free, self._homes[group.items[0]])
        table = self._joint_table(pins) if masks else None
        self._allowed = Choices.of(size, table, pins) if masks or pins else None

    def _unfixed(self, group: Group) -> list[int]:
        """Its fixed items must be its first ones, in one list and in order."""
        fixed = [item for item in group.items if item in self._homes]
        is_split = len({self._homes[item] for item in fixed}) > 1
        if is_split or sorted(fixed, key=self._indices.__getitem__) != group.items[: len(fixed)]:
            by = self._fixers(fixed[-1])
            raise InputError(f"{group} cannot be kept where {by} puts the item {fixed[-1]}")
        return group.items[len(fixed) :]

    def _fixers(self, item: int) -> str:
        k = self._homes[item]
        return " and ".join(label for label, lists in self._prefixes if item in lists[k])

    def _joint_table(self, pins: dict[int, int]) -> Any:
        """What all methods allow, and for an item of a group what they allow all its items."""
        table = np.logical_and.reduce([mask.table for mask in self._masks])
        for item in np.flatnonzero(~table.any(axis=1))[:1]:
            by = strictest(self._masks, item)
            raise InputError(f"the item {item} can be in no list, by {by}")
        owners = {item: group for group in self.groups for item in group.items if item in pins}
        for item, k in (self._homes | pins).items():
            if not table[item, k]:
                cause = self._fixers(owners[item].items[0] if item in pins else item)
                raise InputError(
                    f"{cause}{f' with {owners[item]}' if item in pins else ''} puts the item "
                    f"{item} in the list {k}, against {strictest(self._masks, (item, k))}"
                )
        for group in self.groups:
            table[group.items] = shared = table[group.items].all(axis=0)
            if not shared.any():
                by = strictest(self._masks, group.items)
                raise InputError(f"{group} can share no list, by {by}")
        return table

    def hosts(self, item: int) -> X | range:
        """The lists that an item which is not fixed may be in."""
        if self._allowed is not None and len(own := self._allowed.own(item)):
            return own
        return range(self.count)

    def units(self) -> Iterator[list[int]]:
        """The groups and the other items, without those that are fixed."""
        followers = self.followers.tolist()
        led = set(followers)
        for first in range(self.size):
            if first not in led and first not in self._homes:
                unit = [first]
                while followers[unit[-1]] >= 0:
                    unit.append(followers[unit[-1]])
                yield unit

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
        return self.checked(np.split(items, starts[1:-1]))

    def lists(self, x: X) -> Iterator[X]:
        """The items of each list, as read-only views of x."""
        items = x[self.count :]
        ends = np.cumsum(x[: self.count]).tolist()
        items.flags.writeable = False
        return (items[start:end] for start, end in zip([0, *ends], ends, strict=False))

    def _given_lists(self, solution: Any) -> list[list[int]]:
        """Without any None. Items may be missing."""
        if not is_sequence(solution, self.count) or not all(
            isinstance(own, list | tuple) or np.ndim(own) == 1 for own in solution
        ):
            raise InvalidSolution(
                f"a solution is {self.count} lists of items, even if some are empty"
            )
        lists = [[item for item in own if item is not None] for own in solution]
        try:
            Permutations(self.size).partial(list(chain(*lists)))
        except InvalidSolution:
            raise InvalidSolution(
                f"a solution's lists hold each number from 0 to {self.size - 1} once"
            ) from None
        return lists

    def checked(self, solution: Any) -> X:
        lists = self._given_lists(solution)
        if sum(map(len, lists)) < self.size:
            Permutations(self.size).checked(list(chain(*lists)))  # It names the missing items.
        return _joined(lists)

    def breaches(self, x: X) -> Iterator[Breach]:
        if not (self.groups or self.is_restricted):
            return
        index = np.argsort(x[self.count :])
        homes = np.repeat(np.arange(self.count), x[: self.count])[index]
        for group in self.groups:
            k = int(homes[group.items[0]])
            if any(homes[item] != k for item in group.items):
                yield Breach(group.label, k, f"{group} must share a list")
            elif self.ordered and sorted(group.items, key=index.__getitem__) != group.items:
                yield Breach(group.label, k, f"{group} must keep its order")
        for label, table in self._masks:
            for item in np.flatnonzero(~table[np.arange(self.size), homes]).tolist():
                k = int(homes[item])
                yield Breach(label, k, f"{label} does not allow the item {item} in the list {k}")
        for label, lists in self._prefixes:
            for k, (own, due) in enumerate(zip(self.lists(x), lists, strict=True)):
                if own[: len(due)].tolist() != due:
                    yield Breach(label, k, f"the list {k} must begin with {shown(due)}, by {label}")

    def completed(self, solution: Any, rng: np.random.Generator) -> X:
        """A group is placed anew unless it is whole, in order and allowed where it is."""
        given = self._given_lists(solution)
        places = {item: (k, at) for k, own in enumerate(given) for at, item in enumerate(own)}
        kept, loose = set[int](), []
        for unit in self.units():
            where = [places[item] for item in unit if item in places]
            in_order = not self.ordered or where == sorted(where)
            is_whole = len(where) == len(unit) and len({k for k, _ in where}) == 1
            if is_whole and in_order and where[0][0] in self.hosts(unit[0]):
                kept.update(unit)
            else:
                loose.append(unit)
        pairs = zip(self.fixed, given, strict=True)
        lists = [[*fixed, *(item for item in own if item in kept)] for fixed, own in pairs]
        # An empty list is where a new item most likely fits, and the search looks at these first.
        empty = deque(k for k, own in enumerate(lists) if not own)
        for at, draw in zip(rng.permutation(len(loose)), rng.random(len(loose)), strict=True):
            hosts = self.hosts(loose[at][0])
            k = empty.pop() if empty and empty[-1] in hosts else hosts[int(draw * len(hosts))]
            empty.rotate()
            lists[k] += [~item for item in loose[at]]
        return _joined(lists)

    def essence(self, x: X) -> bytes:
        """Which items share a list. Among solutions with one objective, that leaves out the lists'
        numbers, and orders that change nothing. A lone list is known by its order, either way."""
        if self.count == 1 and self.ordered:
            return min(x[1:].tobytes(), x[:0:-1].tobytes())
        lengths, items = x[: self.count], x[self.count :]
        lengths = lengths[lengths > 0]
        lowest = np.empty_like(items)
        if len(items):
            lowest[items] = np.minimum.reduceat(items, np.cumsum(lengths) - lengths).repeat(lengths)
        return lowest.tobytes()

    def solution(self, x: X) -> list[Any]:
        return [(own if self.ordered else np.sort(own)).tolist() for own in self.lists(x)]

    def decisions(self) -> Sequence[Decision]:
        fixed = list(map(len, self.fixed)) if self._homes else None
        return [Decision(lib.MODEL_LISTS, self.size, None, self._allowed, fixed)]

    def random(self, rng: np.random.Generator) -> X:
        if self.is_restricted or self.groups:
            return unmarked(self.completed([()] * self.count, rng))
        lengths = np.bincount(rng.integers(self.count, size=self.size), minlength=self.count)
        return np.concatenate([lengths, rng.permutation(self.size)]).astype(np.int64)

    def all_if_few(self) -> Iterable[Sequence[int]]:
        if self.ordered and self.size - len(self._homes) > FEW * self.count:
            return ()
        units, ways = [], 1
        for unit in self.units():
            units.append(unit)
            if (ways := ways * len(self.hosts(unit[0]))) > FEW:
                return ()
        found: list[X] = []
        for homes in product(*(self.hosts(unit[0]) for unit in units)):
            free: list[list[int]] = [[] for _ in range(self.count)]
            for unit, k in zip(units, homes, strict=True):
                free[k] += unit
            if self.ordered and max(map(len, free)) > FEW:
                return ()
            each = [list(self._orders(own)) for own in free]
            if len(found) + math.prod(map(len, each)) > FEW:
                return ()
            for orders in product(*each):
                found.append(_joined(list(map(list.__add__, self.fixed, orders, strict=True))))
        return [x.tolist() for x in found]

    def _orders(self, items: list[int]) -> Iterator[list[int]]:
        """Those that keep the groups, up to one more than FEW."""
        if not self.ordered:
            return iter([sorted(items)])
        orders = map(list, permutations(items))
        kept = (x for x in orders if all(self.followers[v] not in x[:i] for i, v in enumerate(x)))
        return islice(kept, FEW + 1)


def _joined(lists: Sequence[Sequence[int]]) -> X:
    return np.fromiter(chain(map(len, lists), *lists), np.int64)
