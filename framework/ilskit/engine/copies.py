"""Copies of a Python state's solutions, which its snapshots may share with the state."""

import copy
import gc
from functools import cached_property
from types import FunctionType, ModuleType
from typing import Any

_ATOMS = frozenset({int, float, bool, str})
_CONTAINERS = (list, tuple, set, dict)


class Copier:
    """A solution may refer to the instance and to its objects, such as cities. Those are shared."""

    def __init__(self, instance: Any) -> None:
        self._instance = instance

    def __call__(self, solution: Any) -> Any:
        if type(solution) is list and _ATOMS.issuperset(map(type, solution)):
            return solution.copy()
        memo = self._shared.copy()
        memo.pop(id(solution), None)
        return copy.deepcopy(solution, memo)

    @cached_property
    def _shared(self) -> dict[int, Any]:
        found, waiting = {}, [self._instance]
        while waiting:
            part = waiting.pop()
            if id(part) not in found and not isinstance(part, type | FunctionType | ModuleType):
                found[id(part)] = part
                waiting += filter(gc.is_tracked, gc.get_referents(part))
        objects = {key: part for key, part in found.items() if type(part) not in _CONTAINERS}
        return objects | {id(self._instance): self._instance}
