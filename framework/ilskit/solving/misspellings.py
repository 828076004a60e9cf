"""Finds the members of a user's class that were probably meant to be ones that ilskit reads.

They get a note and not an error, since they may be the user's own helpers.
"""

import difflib
from annotationlib import Format, get_annotations
from collections.abc import Iterator
from typing import Any

from ilskit.method_hooks import METHOD_HOOKS, idle_hooks
from ilskit.params import Configurable
from ilskit.precedence import is_ours

_LIKENESS = 0.8
_NOT_FOR_USERS = {"name", "params", "context"}
"""A near miss of one of these changes no search, and is usually meant as it is."""
_SYNONYMS = {
    **dict.fromkeys(["minimize", "minimise", "maximizing", "maximising"], "maximize"),
    **dict.fromkeys(["constraint", "constraints"], "violation"),
    **dict.fromkeys(["local_search", "local_searches"], "improve"),
}


def misspellings(component: object, base: type = object) -> Iterator[str]:
    """A note for each. The names of `base` count even if the class does not inherit from it."""
    classes = [*type(component).__mro__, base]
    ours = [cls for cls in classes if is_ours(cls.__module__)]
    if classes[0] in ours:
        return
    yield from idle_hooks(type(component))
    theirs = [cls for cls in classes if cls not in ours]
    read, given = _members(ours), _members(theirs) | getattr(component, "__dict__", {})
    declared = component.params if isinstance(component, Configurable) else {}
    for name in sorted(given.keys() - read.keys() - declared.keys()):
        wanted = [
            known
            for known in read.keys() - given.keys() - _NOT_FOR_USERS - METHOD_HOOKS.keys()
            if _could_stand_for(given[name], read[known])
        ]
        typed = _SYNONYMS.get(name.lower(), name.lower())
        if name[0] != "_" and (near := difflib.get_close_matches(typed, wanted, 1, _LIKENESS)):
            owner = type(component).__name__
            yield f"{owner}.{name} is not read by ilskit; did you mean {near[0]!r}?"


def _members(classes: list[type]) -> dict[str, Any]:
    """The public ones. One that is only annotated is None."""
    found: dict[str, Any] = {}
    for cls in reversed(classes):
        found |= dict.fromkeys(get_annotations(cls, format=Format.FORWARDREF)) | dict(vars(cls))
    return {name: value for name, value in found.items() if name[0] != "_"}


def _could_stand_for(given: object, known: object) -> bool:
    """Data is no misspelt method, and a method is no misspelt setting. None awaits a function."""
    is_function = callable(given) or isinstance(given, classmethod)
    return is_function == (callable(known) or known is None)
