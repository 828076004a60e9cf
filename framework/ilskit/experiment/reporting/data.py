"""Reads a store into the few numbers per run that tables and plots need."""

import json
import os
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ilskit.errors import InputError
from ilskit.experiment.reporting.index import SECONDS, Index, StoredAlgorithm, StoredCase, equal
from ilskit.experiment.reporting.totals import Totals
from ilskit.experiment.storage.store import reading, unpack_actions
from ilskit.plotting.timeline import Phases, add_timeline, grouped
from ilskit.result import Progress
from ilskit.solving.selector_notes import ONE_ACTION

MAX_PLOTTED = 10
"""Algorithms, in the curves and the plots of actions."""
_MAX_TIMELINES = 1000
"""Of more runs of an algorithm on a problem, about this many make its plot of actions."""


@dataclass(slots=True)
class Run:
    objective: float | None
    """None if the run failed."""
    seconds: float
    seconds_to_best: float
    iterations: int | None
    moves: int | None
    trace: str
    choices: int
    """A hash of the timeline of its actions."""
    hit: Progress | None = None
    """When it reached its case's reference, if it did."""

    def points(self) -> list[list[Any]]:
        points: list[list[Any]] = json.loads(self.trace)
        return points

    def to_best(self, unit: str) -> float:
        if unit == SECONDS:
            return self.seconds_to_best
        iterations, moves = counts_to_best(self.trace)
        return (moves if unit == "moves" else iterations) or 0


def counts_to_best(trace: str | None) -> tuple[int | None, int | None]:
    """The iterations and moves of a trace's last point. To parse all of it would take too long."""
    try:
        _, iterations, moves = (trace or "").rstrip("]").rsplit(",", 2)
        return int(iterations), int(moves)
    except ValueError:
        return None, None


@dataclass(eq=False)
class Data:
    """The runs on one problem."""

    name: str
    """The experiment's."""
    group: str
    """The problem's label, in a study."""
    cases: list[StoredCase]
    algorithms: list[StoredAlgorithm]
    planned: int
    control: str | None = None
    """The label of the algorithm against which the others are tested."""
    runs: dict[tuple[StoredCase, StoredAlgorithm], dict[int, Run]] = field(default_factory=dict)
    """By seed."""
    errors: Counter[tuple[str, str]] = field(default_factory=Counter)
    """By algorithm and cause."""
    origins: Counter[tuple[str, str]] = field(default_factory=Counter)
    """By version and machine."""
    versions: defaultdict[StoredCase, set[str]] = field(default_factory=lambda: defaultdict(set))
    notes: Counter[tuple[str, str]] = field(default_factory=Counter)
    """By algorithm and sentence."""
    phases: dict[tuple[StoredAlgorithm, bool], Phases] = field(default_factory=dict)
    """By algorithm, and by whether the runs have recorded costs. Those of format 1 have not."""
    totals: dict[StoredAlgorithm, dict[str, list[float]]] = field(default_factory=dict)
    """For each action or group of actions: chosen, cost, accepted and new bests."""

    def of(self, case: StoredCase, algorithm: StoredAlgorithm) -> dict[int, Run]:
        return self.runs.get((case, algorithm), {})

    def all_of(self, algorithm: StoredAlgorithm) -> list[tuple[StoredCase, Run]]:
        return [(case, run) for case in self.cases for run in self.of(case, algorithm).values()]

    def shared(self) -> Iterator[tuple[StoredCase, list[list[Run]]]]:
        """Each case that has seeds which every algorithm has run, with a row of runs for each."""
        for case in self.cases:
            runs = [self.of(case, algorithm) for algorithm in self.algorithms]
            if seeds := sorted(set(runs[0]).intersection(*runs[1:])):
                yield case, [[of[seed] for of in runs] for seed in seeds]

    @cached_property
    def varied(self) -> list[str]:
        """The problem's parameters that differ between the cases. An old case may lack some."""
        first = self.cases[0].params
        return [
            k for k in first if any(case.params.get(k, first[k]) != first[k] for case in self.cases)
        ]

    @cached_property
    def unit(self) -> str:
        """That of the budget. It is seconds if the budgets differ, or an outside solver runs."""
        units = {case.unit for case in self.cases}
        outside = any("command" in algorithm.config for algorithm in self.algorithms)
        return SECONDS if len(units) > 1 or outside else units.pop()

    @property
    def units(self) -> list[str]:
        """Those in which effort is given."""
        return list(dict.fromkeys((SECONDS, self.unit)))

    def objectives(self, case: StoredCase, algorithm: StoredAlgorithm) -> list[float]:
        return [r.objective for r in self.of(case, algorithm).values() if r.objective is not None]

    def gaps(self, algorithm: StoredAlgorithm, cases: Sequence[StoredCase] = ()) -> list[float]:
        """On all cases, unless some are given."""
        return [
            case.gap(x) for case in cases or self.cases for x in self.objectives(case, algorithm)
        ]


@dataclass(frozen=True)
class Study:
    """An experiment as a report sees it. Unless it is a study, its one problem has no label."""

    problems: list[Data]
    earlier: list[Data]
    """Problems that it no longer has, if they are asked for."""
    outside_plan: int


def read_study(
    out: str | os.PathLike[str],
    *,
    everything: bool = False,
    timelines: bool = False,
    algorithms: Sequence[str] = (),
    control: str | None = None,
) -> Study:
    """The runs of algorithms that are not asked for still count towards the references."""
    with reading(out) as db:
        index = Index(db, everything)
        labels = set(index.labels(algorithms))
        if control is not None:
            control, *others = index.labels([control])
            if others:
                raise InputError(f"the control must be one algorithm, such as {control!r}")
            labels.add(control)
        problems = {}
        for group, stored in index.algorithms.items():
            cases = [case for case in index.cases.values() if case.group == group]
            wanted = [algorithm for algorithm in stored.values() if algorithm.label in labels]
            planned = len(cases) * len(wanted) * len(index.seeds)
            problems[group] = Data(index.name, group, cases, wanted, planned, control)
        _read_runs(index, problems, labels, timelines)
        (outside_plan,) = db.execute("SELECT count(*) FROM runs").fetchone()
    for data in problems.values():
        outside_plan -= sum(map(len, data.runs.values()))
        for case in data.cases:
            stored_runs = (data.of(case, x) for x in index.algorithms[data.group].values())
            _set_reference(case, [run for runs in stored_runs for run in runs.values()])
    current = [problems.pop(group) for group in index.groups]
    return Study(current, [data for data in problems.values() if data.algorithms], outside_plan)


def _read_runs(
    index: Index, problems: dict[str, Data], labels: Collection[str], timelines: bool
) -> None:
    columns = ["objective", "seconds", "seconds_to_best", "iterations", "moves", "trace"]
    columns += ["error", "version", "machine", "notes", "action_set_id", "actions", "timeline"]
    groups = {row_id: grouped(names) for row_id, names in index.action_sets.items()}
    plotted = {x for data in problems.values() for x in data.algorithms[:MAX_PLOTTED] if timelines}
    rows = {seed: row for row, seed in enumerate(sorted(index.seeds))}
    sums = Totals[tuple[Data, StoredAlgorithm, int]]()
    for case, algorithm, seed, values in index.runs(*columns):
        objective, seconds, to_best, iterations, moves, trace = values[:6]
        error, version, machine, notes, action_set, blob, timeline = values[6:]
        data = problems[case.group]
        data.runs.setdefault((case, algorithm), {})[seed] = Run(
            objective, seconds or 0, to_best or 0, iterations, moves, trace or "[]", hash(timeline)
        )
        if algorithm.label not in labels:
            continue
        data.origins[version, machine] += 1
        data.versions[case].add(version)
        if error is not None:
            data.errors[algorithm.label, error.partition("\n")[0]] += 1
        if notes is not None:
            for note in json.loads(notes):
                data.notes[algorithm.label, note] += 1
        elif iterations and len(groups.get(action_set, ())) == 1:
            data.notes[algorithm.label, ONE_ACTION] += 1  # Format 1 kept no notes.
        if not blob:
            continue
        names = groups[action_set]
        sums.add((data, algorithm, action_set), blob, len(names))
        stride = 1 + len(data.cases) * len(rows) // (_MAX_TIMELINES + 1)
        is_drawn = algorithm in plotted and (case.order + rows.get(seed, 0)) % stride == 0
        if is_drawn and (actions := json.loads(timeline)):
            _, _, *extras = unpack_actions(names, blob).columns
            phases = data.phases.setdefault((algorithm, bool(extras)), {})
            add_timeline(phases, names, actions, extras[0] if extras else None)
    for (data, algorithm, action_set), (chosen, _, *others) in sums.sums().items():
        totals = data.totals.setdefault(algorithm, {})
        for label, column in zip(groups[action_set], np.transpose([chosen, *others]), strict=True):
            totals[label] = (totals.get(label, 0) + column).tolist()


def _merged(case: StoredCase, found: list[float]) -> dict[float, float]:
    """One value for objectives that differ only by rounding, so that they tie in every table."""
    merged, leader = {}, None
    for objective in sorted(set(found), key=lambda objective: -case.sense * objective):
        if case.reference is not None and equal(objective, case.reference):
            leader = case.reference
        elif leader is None or not equal(objective, leader):
            leader = objective
        merged[objective] = leader
    return merged


def _hit(case: StoredCase, run: Run, objective: float) -> Progress:
    for point in run.points():
        if case.reached(point[0]):
            return Progress(*point)
    iterations, moves = counts_to_best(run.trace)
    return Progress(objective, run.seconds_to_best, iterations or 0, moves or 0)


def _set_reference(case: StoredCase, runs: list[Run]) -> None:
    """Also sets what follows from it: when each run reached it, and the horizons."""
    found = [run.objective for run in runs if run.objective is not None]
    best = max(found, key=lambda objective: case.sense * objective, default=None)
    case.reference = next((x for x in (case.target, case.best_known, best) if x is not None), None)
    merged = _merged(case, found)
    for run in runs:
        if run.objective is not None:
            run.objective = merged[run.objective]
            if case.reached(run.objective):
                run.hit = _hit(case, run, run.objective)
    for unit in {SECONDS, case.unit}:
        limit = getattr(case.stop, "time" if unit == SECONDS else unit)
        longest = limit or max((getattr(run, unit) or 0 for run in runs), default=0)
        case.horizons[unit] = max([longest, *(getattr(x.hit, unit) or 0 for x in runs if x.hit)])
