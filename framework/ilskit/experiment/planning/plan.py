"""Reads an experiment and checks all of it before anything runs."""

import contextlib
import logging
import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from ilskit.engine.stop_rules import seconds
from ilskit.errors import InputError
from ilskit.experiment.planning.cases import read_cases
from ilskit.experiment.planning.identity import Catalogue
from ilskit.experiment.planning.session import Session
from ilskit.experiment.planning.sweeps import MAX_ALGORITHMS, check_count, sweep_algorithm
from ilskit.experiment.task import DEFAULT_TIMEOUT, Case, Entry, Question, Source, Task
from ilskit.experiment.workers import outside, readings, slurm
from ilskit.experiment.workers.execute import load_key
from ilskit.experiment.workers.imports import plugin_sources
from ilskit.experiment.workers.local import Worker
from ilskit.loading import yamlfile
from ilskit.loading.earlier_presets import earlier_releases, with_fitting_presets
from ilskit.loading.registry import register, registry
from ilskit.loading.yamlfile import at, each, locate, mapping
from ilskit.messages import announced, log_notes
from ilskit.params import Param
from ilskit.problem import Problem
from ilskit.solving.request import SEED

Spec = str | os.PathLike[str] | Mapping[str, Any]
SHARED_KEYS = (
    *("name", "description", "plugins", "problem", "seeds"),
    *("stop", "best_known", "timeout", "cluster"),
)
KEYS = (*SHARED_KEYS, "instances", "algorithms")
MAX_RUNS = 5_000_000


@dataclass(frozen=True)
class Plan:
    name: str
    cases: Sequence[Case]
    entries: Sequence[Entry]
    seeds: Sequence[int]
    plugins: tuple[Source, ...]
    timeout: float
    cluster: Mapping[str, Any] | None
    modules: tuple[tuple[str, Source], ...]
    values: Source | None

    @property
    def size(self) -> int:
        return len(self.cases) * len(self.entries) * len(self.seeds)

    def resumed(self, finished: Set[tuple[str, str, int]]) -> Plan:
        """The plan for a store that holds these runs."""
        stored = {key for _, key, _ in finished}
        return replace(self, entries=[as_stored(entry, stored) for entry in self.entries])

    def question(self, ask: Callable[[], object]) -> Question:
        return Question(ask, self.plugins, self.modules, self.values, self.timeout)

    def tasks(self) -> Iterator[Task]:
        """Algorithms change fastest and seeds slowest, so any prefix is a fair comparison.

        The first run on a case finds the processor's caches cold, so the algorithms take each place
        in turn, over the seeds and over the cases. Every other round goes backwards, so that they
        do not always follow the same one.
        """
        count = len(self.entries)
        for row, seed in enumerate(self.seeds):
            goes_backwards = row // count % 2 == 1
            order = self.entries[::-1] if goes_backwards else self.entries
            for column, case in enumerate(self.cases):
                first = (row + column) % count
                for entry in (*order[first:], *order[:first]):
                    yield Task(
                        case, entry, seed, self.plugins, self.timeout, self.modules, self.values
                    )


class Document:
    """An experiment or tuning file, with the keys that the two share."""

    def __init__(self, spec: Spec, keys: tuple[str, ...], required: tuple[str, ...]) -> None:
        if isinstance(spec, Mapping):
            content, self.folder, title = spec, Path.cwd(), "experiment"
        else:
            path = Path(spec)
            content, self.folder, title = yamlfile.load(spec), path.absolute().parent, path.stem
        self.spec = mapping(content, "the experiment" if content is spec else str(spec), keys)
        for key in ("problem", *required):
            if self.spec.get(key) is None:
                with at(self.spec, key):
                    raise InputError(f"the key {key!r} is missing or empty")
        with at(self.spec, "name"):
            self.name = Param(None).convert(self.spec.get("name") or title, "name")
        session = Session()
        # Workers read the files as they are now, so this process must see the same.
        for path in list(registry().files.values()):
            register(path)
        for plugin, line in each(self.spec, "plugins") if self.spec.get("plugins") else ():
            with line:
                register(locate(plugin, self.folder))
        given = self.spec["problem"]
        with at(self.spec, "problem"), at(given, "name"):
            name = given.get("name") if isinstance(given, Mapping) else given
            self.problem: type[Problem] = registry().get("problem", name)
            self.catalogue = Catalogue(session)
            self.catalogue.code("problem", self.problem)
        self._places: dict[str, tuple[object, Any]] = {}

    def cases(self, key: str) -> list[Case]:
        found = read_cases(self.spec, key, self.problem, self.folder, self.catalogue)
        self._places.update({name: place for name, (_, place) in found.items()})
        return [case for case, _ in found.values()]

    def plan(self, cases: Sequence[Case], entries: Sequence[Entry]) -> Plan:
        spec = self.spec
        with at(spec, "seeds"):
            seeds = _seeds(spec)
            check_count(len(cases) * len(entries) * len(seeds), MAX_RUNS, "runs")
        with at(spec, "timeout"):
            if not (timeout := seconds(spec.get("timeout", DEFAULT_TIMEOUT), "timeout")):
                raise InputError("timeout must be more than 0")
        with at(spec, "cluster"):
            options = slurm.read_options(spec["cluster"]) if "cluster" in spec else None
        modules, values = self.catalogue.modules(), self.catalogue.values()
        return Plan(
            self.name, cases, entries, seeds, plugin_sources(), timeout, options, modules, values
        )

    def with_readings(self, plan: Plan) -> Plan:
        """Load each instance once. A plugin's own exception is left for its runs to record."""
        found: dict[str, str | None] = {}
        session = self.catalogue.session
        with (
            announced("the instances to be read and checked"),
            contextlib.closing(Worker()) as worker,
        ):
            for key, case in {load_key(case): case for case in plan.cases}.items():
                with at(*self._places[case.key]), _only_input_errors():
                    found[key] = readings.read(case)
                    if session.is_behind():
                        found[key] = worker.ask(plan.question(partial(readings.read, case)))
        session.excuse()
        return replace(plan, cases=[replace(x, reading=found.get(load_key(x))) for x in plan.cases])


@contextlib.contextmanager
def _only_input_errors() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if isinstance(error, InputError):
            raise


def _seeds(spec: Mapping[str, Any]) -> Sequence[int]:
    given = spec.get("seeds", 1)
    if isinstance(given, list | tuple | range):
        seeds: dict[int, None] = {}
        for seed, line in each(spec, "seeds"):
            with line:
                seeds[SEED.convert(seed, "a seed")] = None
        return list(seeds)
    span = (
        mapping(given, "seeds", ("first", "count"))
        if isinstance(given, Mapping)
        else {"count": given}
    )
    count = Param(None, min=1, kind=int).convert(span.get("count", 1), "the number of seeds")
    check_count(count, MAX_RUNS, "runs")
    first = SEED.convert(span.get("first", 1), "the first seed")
    return range(first, SEED.convert(first + count - 1, "the last seed") + 1)


def _entries(label: str, given: object, document: Document) -> list[Entry]:
    def sweep(release: str | None) -> list[Entry]:
        swept = sweep_algorithm(label, given, document.problem, document.folder, release)
        return [document.catalogue.entry(*pair) for pair in swept]

    entries, notes = with_fitting_presets(sweep)
    log_notes(f"for {label!r}, {note}" for note in notes)
    current, former = {entry.key for entry in entries}, defaultdict(list)
    for release in earlier_releases():
        with contextlib.suppress(InputError):
            for entry in sweep(release):
                if entry.key not in current:
                    former[entry.label].append(entry)
    return [replace(entry, former=tuple(former[entry.label])) for entry in entries]


def as_stored(entry: Entry, stored: set[str]) -> Entry:
    """The entry as a store with runs under these keys has it, if only its preset has changed."""
    kept = [former for former in entry.former if {former.key, *former.old_keys} & stored]
    if {entry.key, *entry.old_keys} & stored or not kept:
        return entry
    logging.getLogger("ilskit").warning(
        "the preset of %r has changed since its runs were stored, and it keeps the stored "
        "settings; give it a new label to run the new preset",
        entry.label,
    )
    return kept[-1]


def read_experiment(spec: Spec) -> tuple[Document, Plan]:
    document = Document(spec, KEYS, ("instances", "algorithms"))
    cases = document.cases("instances")
    entries: dict[str, Entry] = {}
    for label, given, line in _labelled(document.spec):
        with line:
            if solver := outside.find(given, document.folder):
                if any(case.source.fingerprint for case in cases):
                    raise InputError(f"the outside solver {label!r} needs its instances as files")
                found = [outside.read_entry(label, *solver, cases[0])]
            else:
                found = _entries(label, given, document)
            for entry in found:
                if entries.setdefault(entry.label, entry) is not entry:
                    raise InputError(f"two algorithms are called {entry.label!r}")
            check_count(len(entries), MAX_ALGORITHMS, "algorithms")
    return document, document.plan(cases, list(entries.values()))


def _labelled(spec: Mapping[str, Any]) -> Iterator[tuple[str, Any, Any]]:
    given = spec["algorithms"]
    if isinstance(given, Mapping) and given:
        for label, value in given.items():
            yield str(label), label if value is None else value, at(given, label)
        return
    for name, line in each(spec, "algorithms"):
        if not isinstance(name, str):
            with line:
                raise InputError("algorithms must map labels to algorithms, or list presets")
        yield name, name, line
