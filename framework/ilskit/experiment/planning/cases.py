"""Expands `problem`, `instances` and `stop` into cases."""

import glob
import math
import os
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any

from ilskit.engine.stop_rules import RULES, Stop
from ilskit.errors import InputError
from ilskit.experiment.planning.best_known import BestKnown
from ilskit.experiment.planning.identity import Catalogue
from ilskit.experiment.planning.problems import Group
from ilskit.experiment.planning.sweeps import check_count, swept_values
from ilskit.experiment.task import Case, Source, checksum, instance_name, key_of
from ilskit.loading.yamlfile import (
    VARIABLE,
    Section,
    at,
    base_folder,
    each,
    expand,
    locate,
    mapping,
    variable,
)
from ilskit.params import complete
from ilskit.problem import Problem

MAX_CASES = 100_000
BEST_KNOWN = "best-known"


@dataclass(frozen=True)
class _Listed:
    """An instance as listed, with its parameter sweeps and its place in the file."""

    source: Source
    sweeps: dict[str, list[Any]]
    place: tuple[object, Any]
    name: str = ""
    """Of an instance in memory."""


def read_cases(
    group: Group, key: str, folder: Path, catalogue: Catalogue
) -> list[tuple[Case, tuple[object, Any]]]:
    """The distinct cases for the instances under `key`, each with the arguments for `at`."""
    spec, problem = group.spec, group.problem
    shared = (
        _sweeps(spec["problem"], problem, "name") if isinstance(spec["problem"], Mapping) else {}
    )
    with at(spec, "stop"):
        rules = mapping(spec.get("stop") or {}, "stop", tuple(RULES))
        seek_best = rules.get("target") == BEST_KNOWN
        stop = Stop.parse(rules, skip="target" if seek_best else "")
    with at(spec, "best_known"):
        table = BestKnown(spec.get("best_known") or {}, problem, folder)
    listed = list(_list_instances(spec, key, problem, folder, shared, catalogue))
    code = catalogue.code("problem", problem)
    names = _names({item.source.location for item in listed if not item.name})
    cases: dict[str, tuple[Case, tuple[object, Any]]] = {}
    for item in listed:
        source, name = item.source, item.name or names[item.source.location]
        for combination in product(*item.sweeps.values()):
            values = complete(problem, dict(zip(item.sweeps, combination, strict=True)))
            best = table.lookup(item.name or instance_name(source.location), values)
            if seek_best and best is None:
                with at(*item.place):
                    given = "".join(f", {k} = {values[k]}" for k in item.sweeps)
                    raise InputError(f"there is no best-known value for {name}{given}")
            limits = replace(stop, target=best) if seek_best else stop
            case_key, *old_keys = _keys(name, source, code.identities(values), limits)
            case = Case(
                key=case_key,
                name=name,
                source=source,
                problem={"name": problem.name, **values},
                maximize=problem.maximize,
                stop=limits,
                best_known=best,
                problem_class=code.parcel,
                old_keys=tuple(old_keys),
                group=group.label,
            )
            cases.setdefault(case_key, (case, item.place))
    return list(cases.values())


def _keys(name: str, source: Source, identities: list[object], stop: Stop) -> list[str]:
    """The key of a case today, in ilskit 0.2 and in 0.1, given the problem's identity in each."""
    rules = {rule: limit for rule, limit in asdict(stop).items() if limit is not None}
    old_content = source.old_fingerprint or source.checksum
    old_name = _nameless(old_content) if name == _nameless(source.fingerprint) else name
    instances = (name, source.content), (old_name, old_content), (old_name, old_content)
    return [
        key_of(*instance, identity, rules)
        for instance, identity in zip(instances, identities, strict=True)
    ]


def _sweeps(given: Mapping[str, Any], problem: type[Problem], skip: str) -> dict[str, list[Any]]:
    return {key: swept_values(problem, given, key) for key in given if key != skip}


def _list_instances(
    spec: Mapping[str, Any],
    key: str,
    problem: type[Problem],
    folder: Path,
    shared: dict[str, list[Any]],
    catalogue: Catalogue,
) -> Iterator[_Listed]:
    total = 0
    # Only Python can give an object, so a file's mistakes are not taken for one.
    from_file = isinstance(spec, Section)
    for index, (entry, line) in enumerate(each(spec, key)):
        place = (spec[key], index) if isinstance(spec[key], list) else (spec, key)
        with line:
            sweeps = shared
            if isinstance(entry, Mapping) and "path" in entry:
                sweeps, entry = {**shared, **_sweeps(entry, problem, "path")}, entry["path"]
            elif isinstance(entry, Section):
                raise InputError("an instance with its own parameters needs a 'path'")
            if from_file or isinstance(entry, str | int | float | os.PathLike):
                named = [("", source) for source in _files(entry, folder)]
            else:
                named = list(_objects(entry, catalogue))
            total += len(named) * math.prod(map(len, sweeps.values()))
            check_count(total, MAX_CASES, "cases")
        yield from (_Listed(source, sweeps, place, name) for name, source in named)


def _files(entry: object, folder: Path) -> list[Source]:
    try:
        return [
            Source(x, checksum(x) if Path(x).is_absolute() else "") for x in _locate(entry, folder)
        ]
    except OSError as error:
        raise InputError(f"{error.filename}: {error.strerror}") from None


def _objects(entry: object, catalogue: Catalogue) -> Iterator[tuple[str, Source]]:
    """One instance in memory, or a mapping of names to such."""
    if not isinstance(entry, Mapping):
        source = catalogue.pack(entry, "an instance")
        yield _nameless(source.fingerprint), source
        return
    if not entry or not all(isinstance(name, str) and name for name in entry):
        raise InputError("give instances in memory by name, as in {'small': instance}")
    for name, instance in entry.items():
        if isinstance(instance, str | os.PathLike):
            raise InputError(
                f"{name!r} is text, and not an instance in memory; list a file by its "
                "path, or as {'path': ...} with its parameters"
            )
        yield name, catalogue.pack(instance, f"the instance {name!r}")


def _nameless(fingerprint: str) -> str:
    return f"instance-{fingerprint[:6]}"


def _locate(entry: object, folder: Path) -> list[str]:
    """Absolute paths, or a bare name, which the problem may know."""
    text, folder = expand(entry), base_folder(entry, folder)
    if (path := locate(entry, folder)).is_file():
        return [str(path)]
    if re.fullmatch(r"\w[\w.-]*", text):
        return [text]
    # Only what the user wrote is a pattern; the folder and the variables are plain text.
    pattern = VARIABLE.sub(lambda match: glob.escape(variable(match[1])), str(entry))
    found = glob.glob(str(Path(pattern).expanduser()), root_dir=folder, recursive=True)  # noqa: PTH207
    if files := [str(folder / name) for name in found if (folder / name).is_file()]:
        return sorted(files, key=_natural)
    raise InputError(f"no file matches {text!r}")


def _natural(text: str) -> list[Any]:
    return [int(part) if i % 2 else part for i, part in enumerate(re.split(r"([0-9]+)", text))]


def _names(locations: set[str]) -> dict[str, str]:
    """Short names, with as much of the path as it takes to tell two files apart."""
    names = {location: instance_name(location) for location in locations}
    for parts in range(1, 1 + max((len(Path(x).parts) for x in locations), default=0)):
        uses = Counter(names.values())
        for location in locations:
            if uses[names[location]] > 1:
                names[location] = str(Path(*Path(location).parts[-parts:]))
    return names
