"""What the methods marked `@together`, `@allowed` and `@prefix` return, each checked by itself."""

import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ilskit import InputError, PluginError
from ilskit.messages import shown
from ilskit_plugins.models.marks import marks_of, takes_instance

Declared = Iterable[tuple[str, Any]]
"""The label of each method that has some mark, and what it has returned."""


class Group(NamedTuple):
    """Items that share a list, and the method that says so."""

    label: str
    items: list[int]

    def __str__(self) -> str:
        return f"the group {shown(self.items)} of {self.label}"


class Mask(NamedTuple):
    label: str
    table: NDArray[np.bool_]


class Prefix(NamedTuple):
    label: str
    lists: list[list[int]]
    """A permutation has one."""


class Breach(NamedTuple):
    """A solution breaks the restriction of this method, in this list or at this position."""

    label: str
    part: int
    text: str


def declared(problem: object, mark: str, instance: Any) -> Iterator[tuple[str, Any]]:
    cls = type(problem)
    for name in (name for name, own in marks_of(cls).items() if own == mark):
        label = f"{cls.__name__}.{name}"
        if not takes_instance(cls, name):
            raise PluginError(f"{label} must be a method (self, instance), as @{mark} asks")
        yield label, getattr(problem, name)(instance)


def groups_of(methods: Declared, size: int, ordered: bool) -> list[Group]:
    groups, homes = [], dict[int, Group]()
    for label, given in methods:
        if not isinstance(given, Iterable) or isinstance(given, Mapping | str):
            raise PluginError(f"{label} must return a list of groups of items, not {shown(given)}")
        for items in given:
            groups.append(group := Group(label, _items(items, label, "a group", ordered)))
            if len(group.items) < 2:
                raise InputError(f"{group} is too small; a group has two items or more")
            _check_items(group.items, size, group)
            for item in group.items:
                if homes.setdefault(item, group) is not group:
                    raise InputError(f"the item {item} is in {homes[item]} and in {group}")
    return groups


def masks_of(methods: Declared, size: int, width: int, row: str, column: str) -> list[Mask]:
    """The rows may be laid out in several dimensions, as by nurse and day."""
    masks = []
    for label, given in methods:
        try:
            table = np.asarray(given)
        except ValueError:
            table = np.array(None)
        if not size and not table.size:
            continue
        if table.ndim < 2 or table.shape[-1] != width or table.size != size * width:
            found = f"one of the shape {table.shape}" if table.ndim > 1 else shown(given)
            raise PluginError(
                f"{label} must return a table of booleans, with a row for each of the {size} "
                f"{row}s and a column for each of the {width} {column}s, not {found}"
            )
        if table.dtype == object and set(map(type, table.flat)) <= {bool, np.bool_}:
            table = table.astype(bool)  # As a frame may hold them.
        if table.dtype != bool:
            raise PluginError(
                f"{label} must return booleans, not {table.dtype.name}; for zeros and ones, write "
                "table == 1"
            )
        masks.append(Mask(label, table.reshape(size, width)))
    return masks


def prefixes_of(methods: Declared, size: int, count: int) -> list[Prefix]:
    """Each method gives a sequence of `count` sequences, or a dict from some lists' numbers."""
    prefixes = []
    for label, given in methods:
        lists = given
        if isinstance(given, Mapping) and all(k in range(count) for k in given):
            lists = [given.get(k, ()) for k in range(count)]
        if not isinstance(lists, Sequence | np.ndarray) or len(lists) != count:
            raise PluginError(
                f"{label} must return the first items of each of the {count} lists, even if some "
                f"have none, or a dict from lists' numbers to them; not {shown(given)}"
            )
        prefixes.append(Prefix(label, [_items(own, label, "a prefix", True) for own in lists]))
        _check_items([item for own in prefixes[-1].lists for item in own], size, label)
    return prefixes


def longest(prefixes: Sequence[Prefix], count: int) -> list[list[int]]:
    """The one prefix of each list that meets them all."""
    merged: list[list[int]] = [[] for _ in range(count)]
    for at, (label, lists) in enumerate(prefixes):
        for k, own in enumerate(lists):
            for other in prefixes[:at]:
                if clash := [(a, b) for a, b in zip(own, other.lists[k], strict=False) if a != b]:
                    raise InputError(
                        f"{label} puts the item {clash[0][0]} where {other.label} puts the item "
                        f"{clash[0][1]}" + (f", in the list {k}" if count > 1 else "")
                    )
            merged[k] = max(merged[k], own, key=len)
    items = [item for own in merged for item in own]
    _check_items(items, 2**63, " with ".join(label for label, _ in prefixes))
    return merged


def strictest(masks: Sequence[Mask], rows: Any) -> str:
    """Names the methods that forbid anything in these rows."""
    return " and ".join(label for label, table in masks if not table[rows].all())


def _check_items(items: Sequence[int], size: int, owner: object) -> None:
    seen = set()
    for item in items:
        if not 0 <= item < size:
            raise InputError(f"{owner} has {item}, but the items are 0 to {size - 1}")
        if item in seen:
            raise InputError(f"{owner} has the item {item} twice")
        seen.add(item)


def _items(given: Any, label: str, what: str, ordered: bool) -> list[int]:
    if ordered and isinstance(given, set | frozenset):
        raise PluginError(f"{label} gave the set {shown(given)}, but {what} needs an order")
    try:
        return list(map(operator.index, given))
    except TypeError:
        raise PluginError(
            f"{label} gave {shown(given)}, but {what} is a sequence of whole numbers"
        ) from None
