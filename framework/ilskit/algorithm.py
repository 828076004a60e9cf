"""Resolves presets, YAML files, mappings and `--set` overrides into a choice of components."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, cast

from ilskit import yamlfile
from ilskit.components import SLOTS, Component, Perturbation
from ilskit.errors import InputError, unknown
from ilskit.params import complete, convert
from ilskit.problem import Problem
from ilskit.registry import registry
from ilskit.yamlfile import at

AlgorithmSpec = str | os.PathLike[str] | Mapping[str, Any] | None
KEYS = ("preset", "description", *SLOTS)
_MAX_CHAIN = 10


@dataclass(frozen=True)
class Algorithm:
    """A class and its parameters for each slot, and the preset that they started from."""

    preset: str | None = None
    choices: Mapping[str, tuple[type[Component], dict[str, Any]]] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        """Fully resolved, and valid as an algorithm in its turn."""
        slots = {slot: {"name": cls.name, **values} for slot, (cls, values) in self.choices.items()}
        return {"preset": self.preset, **slots}

    def create(self, slot: str) -> Component:
        cls, values = self.choices[slot]
        return cls(**values)

    def changed(self, slot: str, choice: object) -> Algorithm:
        """A different component starts from its own defaults; the same one keeps its values."""
        given = choice if isinstance(choice, Mapping) else {"name": choice}
        cls, values = self.choices.get(slot, (None, {}))
        if "name" in given:
            with at(given, "name"):
                named = registry().get(slot, given["name"])
            cls, values = named, values if named is cls else {}
        if cls is None:
            raise InputError(f"the {slot} needs a name")
        values = dict(values)
        for key, value in given.items():
            if key != "name":
                with at(given, key):
                    values[key] = convert(cls, key, value)
        return Algorithm(self.preset, {**self.choices, slot: (cls, complete(cls, values))})

    def check(self, problem: type[Problem]) -> None:
        """Refuse a combination that cannot work."""
        perturbation = cast(Perturbation, self.create("perturbation"))
        if missing := [move for move in perturbation.moves() if move not in problem.moves]:
            raise InputError(
                f"the perturbation {perturbation.name!r} needs the move {missing[0]!r}, which the "
                f"problem {problem.name!r} does not offer; it has {', '.join(problem.moves)}"
            )
        if not perturbation.actions():
            raise InputError(f"the perturbation {perturbation.name!r} defines no action")


def resolve(
    spec: AlgorithmSpec, problem: type[Problem], folder: Path = Path(), *, check: bool = True
) -> Algorithm:
    """Without a `preset`, a spec that leaves slots open starts from the problem's default.

    Relative paths start from `folder`.
    """
    algorithm = _resolve(spec, problem.default_preset, folder, 0)
    if check:
        algorithm.check(problem)
    return algorithm


def resolve_preset(name: str) -> Algorithm:
    return _resolve(name, Problem.default_preset, Path(), 0)


def _resolve(spec: object, default: str, folder: Path, depth: int) -> Algorithm:
    if depth > _MAX_CHAIN:
        raise InputError("the presets refer to each other in a circle")
    spec = default if spec is None else spec
    if isinstance(spec, str | os.PathLike):
        return _resolve_name(spec, default, folder, depth)
    given = yamlfile.mapping(spec, "an algorithm", KEYS)
    algorithm = Algorithm()
    if given.get("preset") is not None or not all(slot in given for slot in SLOTS):
        with at(given, "preset"):
            algorithm = _resolve(given.get("preset"), default, folder, depth + 1)
    for slot in SLOTS:
        if slot in given:
            with at(given, slot):
                algorithm = algorithm.changed(slot, given[slot])
    return algorithm


def _resolve_name(
    name: str | os.PathLike[str], default: str, folder: Path, depth: int
) -> Algorithm:
    path = folder / name
    is_file = path.suffix.lower() in (".yaml", ".yml", ".json") or os.path.isfile(path)  # noqa: PTH113
    if name in registry().names("preset") or not is_file:
        path = registry().get("preset", str(name))
        found = _resolve(read_preset(path), default, path.parent, depth + 1)
        return Algorithm(str(name), found.choices)
    content = yamlfile.mapping(yamlfile.load(path), str(path))
    return _resolve(content, default, path.parent, depth + 1)


@cache
def read_preset(path: Path) -> Mapping[str, Any]:
    return yamlfile.mapping(yamlfile.load(path), str(path))


def with_overrides(spec: AlgorithmSpec, overrides: Sequence[str]) -> AlgorithmSpec:
    """Apply `selector=ucb` and `selector.c=1.5`, in any order."""
    slots: dict[str, dict[str, Any]] = {}
    for override in overrides:
        path, equals, text = override.partition("=")
        slot, _, key = path.strip().partition(".")
        if not equals:
            raise InputError(f"--set takes SLOT=NAME or SLOT.PARAMETER=VALUE, not {override!r}")
        if slot not in SLOTS:
            raise unknown("slot", slot, SLOTS)
        value = yamlfile.parse(text, f"--set {path}")
        if not key and isinstance(value, Mapping):
            slots.setdefault(slot, {}).update(value)
        else:
            slots.setdefault(slot, {})[key or "name"] = value
    return {"preset": spec, **slots} if slots else spec
