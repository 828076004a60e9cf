"""The fingerprint that ilskit 0.2 took, by which its stored runs are found again.

It took in some of ilskit as it was then, which former.yaml keeps.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from ilskit.experiment.fingerprints.traversal import Traversal
from ilskit.operators import Operators
from ilskit.params import Configurable, Param
from ilskit.precedence import is_ours
from ilskit.problem import Move

_STRENGTHS = [(1, strength) for strength in (0.05, 0.2, 0.45, 0.7, 1.0)]
_REPEATS = [(count, 1.0) for count in (1, 2, 4, 8)]


@cache
def _then() -> Any:
    return yaml.safe_load(Path(__file__).with_suffix(".yaml").read_text())


class FormerFingerprint(Traversal):
    def __init__(self, thing: object) -> None:
        self._params: dict[int, Param] = {}
        """By the id of today's, so that two classes that share one still do."""
        super().__init__(thing)

    def _named(self, thing: Any) -> Iterator[object]:
        name, module = thing.__qualname__, thing.__module__
        if module.startswith("ilskit.native"):
            module = "ilskit.native"
        elif is_ours(module):
            module = next((x for x, names in _then()["modules"].items() if name in names), module)
        yield from (name, *self._module(module))

    def _members(self, cls: type) -> dict[str, Any]:
        members = super()._members(cls)
        if issubclass(cls, Configurable):
            members["params"] = {key: x for key in cls.params if (x := self._param(cls, key))}
        if issubclass(cls, Operators):
            members["moves"] = list(map(_move, members["moves"]))
        return members

    def _param(self, cls: type[Configurable], key: str) -> Param | None:
        """None if it is a built-in one that came later."""
        now = cls.params[key]
        owner = next(base for base in cls.__mro__ if isinstance(vars(base).get(key), Param))
        if not is_ours(owner.__module__):
            return now
        if (fields := _then()["params"].get(owner.__qualname__, {}).get(key)) is None:
            return None
        fields = {name: tuple(x) if isinstance(x, list) else x for name, x in fields.items()}
        bare = Param(now.default, kind=now.kind, many=now.many)
        return self._params.setdefault(id(now), replace(bare, **fields))


def _move(move: Move) -> Move:
    if any(strength < 1 for _, strength in move.levels):
        return Move(move, _STRENGTHS)
    return Move(move, _REPEATS if len(move.levels) > 1 else move.levels)
