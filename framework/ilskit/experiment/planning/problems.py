"""The problems of a file: the one under `problem`, or those of a study under `problems`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ilskit.errors import InputError
from ilskit.loading.registry import registry
from ilskit.loading.yamlfile import Section, at, mapping
from ilskit.problem import Problem


@dataclass(frozen=True)
class Group:
    """A problem with the keys that give its cases."""

    label: str
    """Empty unless the file is a study."""
    problem: type[Problem]
    spec: Mapping[str, Any]


def read_groups(spec: Mapping[str, Any], lists: Sequence[str]) -> Iterator[Group]:
    """`lists` are the keys that list instances."""
    if "problems" not in spec:
        yield _group("", spec, lists)
        return
    own = ("problem", *lists, "best_known")
    for key in own:
        if key in spec:
            with at(spec, key):
                raise InputError(f"{key!r} cannot stand beside 'problems'; give it in each of them")
    with at(spec, "problems"):
        problems = mapping(spec["problems"], "problems")
        if not problems or "" in problems:
            raise InputError("problems must map labels to problems")
    for label, given in problems.items():
        with at(problems, label):
            keys = mapping(given, f"the problem {label!r}", (*own, "stop"))
            merged = {"problem": label, "stop": spec.get("stop"), **keys}
            if isinstance(spec, Section) and isinstance(keys, Section):
                merged = Section(merged)
                merged.places = {"stop": spec.places.get("stop", ""), **keys.places}
            group = _group(str(label), merged, lists)
        yield group


def require_keys(spec: Mapping[str, Any], *keys: str) -> None:
    for key in keys:
        if spec.get(key) is None:
            with at(spec, key):
                raise InputError(f"the key {key!r} is missing or empty")


def _group(label: str, spec: Mapping[str, Any], lists: Sequence[str]) -> Group:
    require_keys(spec, "problem", *lists)
    given = spec["problem"]
    with at(spec, "problem"), at(given, "name"):
        name = given.get("name") if isinstance(given, Mapping) else given
        return Group(label, registry().get("problem", name), spec)


def on_each[T](groups: Sequence[Group], what: str, read: Callable[[Group], T]) -> list[T]:
    """What `read` gives for each problem. If it fails on only some, the error names them."""
    found, errors = [], {}
    for group in groups:
        try:
            found.append(read(group))
        except InputError as error:
            errors[group.label] = error
    if not errors:
        return found
    first = next(iter(errors.values()))
    if not found:
        raise first
    misfits = ", ".join(map(repr, errors))
    raise type(first)(f"{first} ({what} must fit every problem, and does not fit {misfits})")
