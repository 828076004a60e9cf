"""A list in an experiment is a sweep. This expands those of parameters and of algorithms."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

from ilskit.components import SLOTS
from ilskit.errors import InputError
from ilskit.loading.algorithm import KEYS, TURNS, Algorithm, is_resolved, resolve
from ilskit.loading.registry import registry
from ilskit.loading.yamlfile import at, each, expand, mapping
from ilskit.params import Configurable, convert
from ilskit.problem import Problem

MAX_ALGORITHMS = 2_000


def check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"the sweep is over the limit of {limit:,} {what}")


def swept_values(cls: type[Configurable], given: Mapping[str, Any], key: str) -> list[Any]:
    """The distinct values of one parameter. One that is itself a list sweeps a list of lists."""
    value = given[key]
    nested = isinstance(value, list) and all(isinstance(item, list) for item in value)
    if key not in cls.params or (cls.params[key].many and not nested):
        with at(given, key):
            return [convert(cls, key, value)]
    values = {}
    for item, line in each(given, key):
        with line:
            converted = convert(cls, key, item)
            values[repr(converted)] = converted
    return list(values.values())


def sweep_algorithm(
    label: str, spec: object, problem: type[Problem], folder: Path, release: str | None = None
) -> Iterator[tuple[str, Algorithm]]:
    """Each combination, labelled with what varies: `ucb[selector.c=0.5]`."""
    given = mapping(spec, "an algorithm", KEYS) if isinstance(spec, Mapping) else {"preset": spec}
    with at(given, "preset"):
        preset = None if given.get("preset") is None else expand(given["preset"])
        base = resolve(preset, problem, folder, check=False, release=release)
    slots = {slot: list(_choices(base, slot, given)) for slot in SLOTS if slot in given}
    all_turns = _turns(base, given)
    check_count(len(all_turns) * math.prod(map(len, slots.values())), MAX_ALGORITHMS, "algorithms")
    for combination, turns in product(product(*slots.values()), all_turns):
        algorithm = replace(base, turns=turns)
        varied: list[str] = []
        for slot, (choice, words) in zip(slots, combination, strict=True):
            algorithm = algorithm.changed(slot, choice)
            varied += words
        if len(all_turns) > 1:
            varied.append(f"turns={turns}")
        algorithm.check(problem)
        yield f"{label}[{', '.join(varied)}]" if varied else label, algorithm


def _turns(base: Algorithm, given: Mapping[str, Any]) -> list[Any]:
    if "turns" not in given:
        return [base.turns and not is_resolved(given)]
    values: dict[Any, None] = {}
    for item, line in each(given, "turns"):
        with line:
            values[TURNS.convert(item, "turns")] = None
    return list(values)


def _choices(
    base: Algorithm, slot: str, given: Mapping[str, Any]
) -> Iterator[tuple[dict[str, Any], list[str]]]:
    options = []
    for item, line in each(given, slot):
        with line:
            option = item if isinstance(item, Mapping) else {"name": item}
            named = option if "name" in option else {"name": base.choices[slot][0]}
            for name, name_line in each(named, "name"):
                with name_line:
                    options.append((registry().get(slot, name), option))
    total = 0
    for cls, option in options:
        sweeps = {key: swept_values(cls, option, key) for key in option if key != "name"}
        with at(given, slot):
            total += math.prod(map(len, sweeps.values()))
            check_count(total, MAX_ALGORITHMS, "algorithms")
        for combination in product(*sweeps.values()):
            values = dict(zip(sweeps, combination, strict=True))
            words = [f"{slot}={cls.name}"] if len(options) > 1 else []
            shown = [key for key in values if len(sweeps[key]) > 1 or len(options) > 1]
            yield {"name": cls, **values}, words + [f"{slot}.{k}={values[k]}" for k in shown]
