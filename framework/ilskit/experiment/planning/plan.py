"""Reads an experiment and checks all of it before anything runs."""

import contextlib
import logging
import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from ilskit.engine.stop_rules import seconds
from ilskit.errors import InputError
from ilskit.experiment.planning.cases import MAX_CASES, read_cases
from ilskit.experiment.planning.identity import Catalogue
from ilskit.experiment.planning.logged import Logged, read_logged
from ilskit.experiment.planning.problems import Group, on_each, read_groups, require_keys
from ilskit.experiment.planning.seeds import MAX_RUNS, read_seeds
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

Spec = str | os.PathLike[str] | Mapping[str, Any]
SHARED_KEYS = (
    *("name", "description", "plugins", "problem", "problems", "seeds"),
    *("stop", "best_known", "timeout", "cluster"),
)
KEYS = (*SHARED_KEYS, "instances", "algorithms", "log")


@dataclass(frozen=True)
class Plan:
    name: str
    cases: Sequence[Case]
    entries: Sequence[Entry]
    """In a study, each label has one for each problem."""
    seeds: Sequence[int]
    plugins: tuple[Source, ...]
    timeout: float
    cluster: Mapping[str, Any] | None
    modules: tuple[tuple[str, Source], ...]
    values: Source | None
    logged: Logged

    @property
    def size(self) -> int:
        return len(self.cases) * len({x.label for x in self.entries}) * len(self.seeds)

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
        by_group = defaultdict(list)
        for entry in self.entries:
            by_group[entry.group].append(entry)
        shared = self.plugins, self.timeout, self.modules, self.values
        for row, seed in enumerate(self.seeds):
            for column, case in enumerate(self.cases):
                entries = by_group[case.group]
                goes_backwards = row // len(entries) % 2 == 1
                order = entries[::-1] if goes_backwards else entries
                first = (row + column) % len(entries)
                for entry in (*order[first:], *order[:first]):
                    yield Task(case, entry, seed, *shared, log=self.logged.has(case, entry, seed))


class Document:
    """An experiment or tuning file, with the keys that the two share."""

    def __init__(self, spec: Spec, keys: tuple[str, ...], lists: tuple[str, ...]) -> None:
        """`lists` are the keys that list instances."""
        if isinstance(spec, Mapping):
            content, self.folder, title = spec, Path.cwd(), "experiment"
        else:
            path = Path(spec)
            content, self.folder, title = yamlfile.load(spec), path.absolute().parent, path.stem
        self.spec = mapping(content, "the experiment" if content is spec else str(spec), keys)
        with at(self.spec, "name"):
            self.name = Param(None).convert(self.spec.get("name") or title, "name")
        session = Session()
        # Workers read the files as they are now, so this process must see the same.
        for path in list(registry().files.values()):
            register(path)
        for plugin, line in each(self.spec, "plugins") if self.spec.get("plugins") else ():
            with line:
                register(locate(plugin, self.folder))
        self.groups = list(read_groups(self.spec, lists))
        self.catalogue = Catalogue(session)
        for group in self.groups:
            with at(group.spec, "problem"):
                self.catalogue.code("problem", group.problem)
        self._places: dict[str, tuple[object, Any]] = {}

    def cases(self, key: str) -> list[Case]:
        cases: dict[str, Case] = {}
        for group in self.groups:
            for case, place in read_cases(group, key, self.folder, self.catalogue):
                self._places[case.key] = place
                if (first := cases.setdefault(case.key, case)) is not case:
                    with at(*place):
                        raise InputError(f"{case.name} is the same case as in {first.group!r}")
            with at(group.spec, key):
                check_count(len(cases), MAX_CASES, "cases")
        return list(cases.values())

    def plan(self, cases: Sequence[Case], entries: Sequence[Entry]) -> Plan:
        spec = self.spec
        with at(spec, "seeds"):
            seeds = read_seeds(spec)
            algorithms = len(entries) // len(self.groups)
            check_count(len(cases) * algorithms * len(seeds), MAX_RUNS, "runs")
        with at(spec, "timeout"):
            if not (timeout := seconds(spec.get("timeout", DEFAULT_TIMEOUT), "timeout")):
                raise InputError("timeout must be more than 0")
        with at(spec, "cluster"):
            options = slurm.read_options(spec["cluster"]) if "cluster" in spec else None
        modules, values = self.catalogue.modules(), self.catalogue.values()
        with at(spec, "log"):
            logged = read_logged(spec.get("log"), cases, entries, seeds)
        plugins = plugin_sources()
        return Plan(
            self.name, cases, entries, seeds, plugins, timeout, options, modules, values, logged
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


def _entries(label: str, given: object, document: Document, group: Group) -> list[Entry]:
    def sweep(release: str | None) -> list[Entry]:
        swept = sweep_algorithm(label, given, group.problem, document.folder, release)
        return [document.catalogue.entry(*pair, group.label) for pair in swept]

    entries, notes = with_fitting_presets(sweep)
    where = f" on {group.label!r}" if group.label else ""
    log_notes(f"for {label!r}{where}, {note}" for note in notes)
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
    document = Document(spec, KEYS, ("instances",))
    require_keys(document.spec, "algorithms")
    cases = document.cases("instances")
    examples = {case.group: case for case in reversed(cases)}

    def read(label: str, given: object, group: Group) -> list[Entry]:
        if not (solver := outside.find(given, document.folder)):
            return _entries(label, given, document, group)
        if any(case.source.fingerprint for case in cases):
            raise InputError(f"the outside solver {label!r} needs its instances as files")
        return [outside.read_entry(label, *solver, examples[group.label])]

    entries: dict[str, tuple[Entry, ...]] = {}
    for label, given, line in _labelled(document.spec):
        with line:
            found = on_each(document.groups, repr(label), partial(read, label, given))
            if len({tuple(entry.label for entry in sweep) for sweep in found}) > 1:
                raise InputError(f"{label!r} sweeps other components on each problem; name them")
            for by_group in zip(*found, strict=True):
                if entries.setdefault(name := by_group[0].label, by_group) is not by_group:
                    raise InputError(f"two algorithms are called {name!r}")
            check_count(len(entries), MAX_ALGORITHMS, "algorithms")
    return document, document.plan(cases, list(chain(*entries.values())))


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
