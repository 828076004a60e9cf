"""Resolves presets, YAML files and mappings into a choice of components."""

import inspect
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from ilskit.components import SLOTS, Action, Component, Perturbation
from ilskit.errors import InputError
from ilskit.loading import yamlfile
from ilskit.loading.earlier_presets import as_in_release
from ilskit.loading.registry import registry
from ilskit.loading.yamlfile import at
from ilskit.method_hooks import ilskit_idle_params
from ilskit.params import Param, complete, convert
from ilskit.precedence import OURS, is_ours, set_unless_taken
from ilskit.problem import Problem

AlgorithmSpec = str | os.PathLike[str] | Mapping[str, Any] | None
KEYS = ("preset", "description", *SLOTS, "turns")
TURNS = Param(False, "A chosen action goes on until it has used a small, even cost", kind=bool)
_MAX_CHAIN = 10


@dataclass(frozen=True)
class Algorithm:
    """A class and its parameters for each slot, and the preset that they started from."""

    preset: str | None = None
    choices: Mapping[str, tuple[type[Component], dict[str, Any]]] = field(default_factory=dict)
    overridden: frozenset[str] = field(default=frozenset(), compare=False)
    """The slots that were set on top of the preset."""
    turns: bool = False
    """Whether the selector chooses once for each turn, and not for each iteration."""

    def to_dict(self) -> dict[str, Any]:
        """Fully resolved, and valid as an algorithm in its turn."""
        slots = {
            slot: {"name": registry().name_of(slot, cls.name, cls), **values}
            for slot, (cls, values) in self.choices.items()
        }
        return {"preset": self.preset, **slots, **({"turns": True} if self.turns else {})}

    def create(self, slot: str, moves: Sequence[str]) -> Any:
        """A new component for a problem with these moves."""
        cls, values = self.choices[slot]
        component = cls(**values)
        if isinstance(component, Perturbation):
            set_unless_taken(component, "problem_moves", moves)
        return component

    def changed(self, slot: str, choice: object, *, ours: bool = False) -> Algorithm:
        """A different component starts from its own defaults; the same one keeps its values.

        With `ours`, a name means the built-in component.
        """
        given = choice if isinstance(choice, Mapping) else {"name": choice}
        cls, values = self.choices.get(slot, (None, {}))
        if "name" in given:
            with at(given, "name"):
                named = registry().get(slot, f"{OURS}{given['name']}" if ours else given["name"])
            cls, values = named, values if named is cls else {}
        if cls is None:
            raise InputError(f"the {slot} needs a name")
        values = dict(values)
        for key, value in given.items():
            if key != "name":
                with at(given, key):
                    values[key] = convert(cls, key, value)
        choices = {**self.choices, slot: (cls, complete(cls, values))}
        return replace(self, choices=choices, overridden=self.overridden | {slot})

    def idle_params(self, slot: str, problem: type[Problem]) -> Mapping[str, str]:
        """Those of the slot's component that can have no effect, each with the reason."""
        labels = self.create("perturbation", problem.moves).actions()
        return idle_params(self.create(slot, problem.moves), problem, labels)

    def check(self, problem: type[Problem]) -> None:
        """Refuse a combination that cannot work."""
        perturbation: Perturbation = self.create("perturbation", problem.moves)
        if missing := [move for move in perturbation.moves() if move not in problem.moves]:
            raise InputError(
                f"the perturbation {perturbation.name!r} needs the move {missing[0]!r}, which the "
                f"problem {problem.name!r} does not offer; it has {', '.join(problem.moves)}"
            )
        if not perturbation.actions():
            raise InputError(f"the perturbation {perturbation.name!r} defines no action")


def idle_params(
    strategy: Component, problem: type[Problem], labels: Sequence[str]
) -> Mapping[str, str]:
    """A subclass with methods of its own may use any parameter, whatever its base class says."""
    for cls in type(strategy).__mro__:
        if ilskit_idle_params.name in vars(cls):
            return ilskit_idle_params(strategy, problem, list(map(Action, labels)))
        if any(map(inspect.isfunction, vars(cls).values())):
            break
    return {}


def resolve(
    spec: AlgorithmSpec,
    problem: type[Problem],
    folder: Path = Path(),
    *,
    check: bool = True,
    release: str | None = None,
) -> Algorithm:
    """Without a `preset`, a spec that leaves slots open starts from the problem's default.

    Relative paths start from `folder`. Given a `release`, presets are as they were in that one.
    """
    owner = next(cls for cls in problem.__mro__ if "default_preset" in vars(cls))
    default = OURS + problem.default_preset if is_ours(owner.__module__) else problem.default_preset
    algorithm = _Resolver(default, release).resolve(spec, folder)
    if check:
        algorithm.check(problem)
    return algorithm


def resolve_preset(name: str) -> Algorithm:
    return _Resolver(Problem.default_preset, None).resolve(name, Path())


def is_resolved(given: Mapping[str, Any]) -> bool:
    """Whether it has the form of a result's algorithm, and so takes nothing from its preset."""
    return all(isinstance(given.get(slot), Mapping) and "name" in given[slot] for slot in SLOTS)


@dataclass
class _Resolver:
    default: str
    release: str | None
    depth: int = 0

    def resolve(self, spec: object, folder: Path, ours: bool = False) -> Algorithm:
        self.depth += 1
        if self.depth > _MAX_CHAIN + 1:
            raise InputError("the presets refer to each other in a circle")
        if spec is None:
            return self._named(self.default, folder)
        if isinstance(spec, str | os.PathLike):
            return self._named(f"{OURS}{spec}" if ours else spec, folder)
        given = yamlfile.mapping(spec, "an algorithm", KEYS)
        algorithm = Algorithm()
        if given.get("preset") is not None or not all(slot in given for slot in SLOTS):
            with at(given, "preset"):
                algorithm = self.resolve(given.get("preset"), folder, ours)
        for slot in SLOTS:
            if slot in given:
                with at(given, slot):
                    algorithm = algorithm.changed(slot, given[slot], ours=ours)
        with at(given, "turns"):
            turns = given.get("turns", algorithm.turns and not is_resolved(given))
            return replace(algorithm, turns=TURNS.convert(turns, "turns"))

    def _named(self, name: str | os.PathLike[str], folder: Path) -> Algorithm:
        path = folder / name
        is_file = path.suffix.lower() in (".yaml", ".yml", ".json") or os.path.isfile(path)  # noqa: PTH113
        if is_file and name not in registry().names("preset"):
            return self.resolve(yamlfile.mapping(yamlfile.load(path), str(path)), path.parent)
        path = registry().get("preset", str(name))
        plain = str(name).removeprefix(OURS)
        label = registry().name_of("preset", plain, path)
        ours = path == registry().built_in("preset", plain)
        if ours and self.release is not None:
            path = as_in_release(path, self.release)
        resolved = self.resolve(read_preset(path), path.parent, ours)
        return replace(resolved, preset=label, overridden=frozenset())


@cache
def read_preset(path: Path) -> Mapping[str, Any]:
    return yamlfile.mapping(yamlfile.load(path), str(path))
