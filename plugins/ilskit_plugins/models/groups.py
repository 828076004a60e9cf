"""The groups of items that a model's `@together` methods declare."""

import operator
from collections.abc import Iterable, Mapping
from typing import Any

from ilskit import InputError, PluginError
from ilskit.messages import shown
from ilskit_plugins.models.marks import marks_of
from ilskit_plugins.models.members import takes_instance
from ilskit_plugins.models.spaces import Group


def groups_of(problem: object, instance: Any, size: int, ordered: bool) -> list[Group]:
    cls = type(problem)
    groups, homes = [], dict[int, Group]()
    for name in (name for name, mark in marks_of(cls).items() if mark == "together"):
        label = f"{cls.__name__}.{name}"
        if not takes_instance(cls, name):
            raise PluginError(f"{label} must be a method (self, instance), as @together asks")
        given = getattr(problem, name)(instance)
        if not isinstance(given, Iterable) or isinstance(given, Mapping | str):
            raise PluginError(f"{label} must return a list of groups of items, not {shown(given)}")
        for items in given:
            groups.append(group := Group(label, _items(items, label, ordered)))
            if len(group.items) < 2:
                raise InputError(f"{group} is too small; a group has two items or more")
            for item in group.items:
                if not 0 <= item < size:
                    raise InputError(f"{group} has {item}, but the items are 0 to {size - 1}")
                if homes.get(item) is group:
                    raise InputError(f"{group} has the item {item} twice")
                if homes.setdefault(item, group) is not group:
                    raise InputError(f"the item {item} is in {homes[item]} and in {group}")
    return groups


def _items(given: Any, label: str, ordered: bool) -> list[int]:
    if ordered and isinstance(given, set | frozenset):
        raise PluginError(f"{label} gave the set {shown(given)}, but a group needs an order")
    try:
        return list(map(operator.index, given))
    except TypeError:
        raise PluginError(
            f"{label} gave {shown(given)}, but a group is a sequence of whole numbers"
        ) from None
