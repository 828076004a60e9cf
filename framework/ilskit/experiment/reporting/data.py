"""Reads a store into the few numbers per run that tables and plots need."""

import json
import os
import sqlite3
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ilskit.engine.stop_rules import Stop
from ilskit.experiment.storage.formats import format_of, reading_column
from ilskit.experiment.storage.store import reading, unpack_actions
from ilskit.plotting.timeline import Phases, add_timeline, grouped
from ilskit.problem import plain
from ilskit.result import ActionTable
from ilskit.solving.selector_notes import ONE_ACTION

TOLERANCE = 1e-9


def equal(objective: float, reference: float) -> bool:
    """Whole numbers must be the same. Others may differ by rounding, as may those that are whole
    only because a float that large has no fraction."""
    if objective % 1 == 0 == reference % 1 and abs(reference) <= 2**53:
        return objective == reference
    return abs(objective - reference) <= TOLERANCE * abs(reference)


@dataclass(eq=False)
class StoredCase:
    order: int
    name: str
    checksum: str
    params: dict[str, Any]
    sense: int
    time_limit: float | None
    target: float | None
    best_known: float | None
    budget: str | None
    """As `Stop.budget`."""
    reading: str | None
    """None if the store has not recorded how the instance was read."""
    reference: float | None = None
    """What counts as success: the target, else the best known, else the best of any run."""
    horizon: float = 0
    """The time at which a run that misses the reference is censored."""

    def reached(self, objective: float | None) -> bool:
        if objective is None or self.reference is None:
            return False
        return self.sense * (objective - self.reference) > 0 or equal(objective, self.reference)

    def gap(self, objective: float) -> float:
        """The relative shortfall from the reference; negative beyond it."""
        assert self.reference is not None
        return self.sense * (self.reference - objective) / (abs(self.reference) or 1)


@dataclass(eq=False)
class StoredAlgorithm:
    order: int
    label: str
    config: dict[str, Any]


class Index:
    """The cases and algorithms of the current plan. With `everything`, earlier ones too, marked."""

    def __init__(self, db: sqlite3.Connection, everything: bool) -> None:
        self._db, self._everything = db, everything
        tail = "" if everything else "WHERE position IS NOT NULL"
        tail += " ORDER BY position IS NULL, position, id"
        self.seeds = {seed for (seed,) in db.execute("SELECT seed FROM seeds")}
        self.action_sets = {
            i: json.loads(x) for i, x in db.execute("SELECT id, labels FROM action_sets")
        }
        self.cases: dict[int, StoredCase] = {}
        self.algorithms: dict[int, StoredAlgorithm] = {}
        marked = "|| CASE WHEN position IS NULL THEN '~' || substr(key, 1, 6) ELSE '' END"
        for row_id, name, checksum, problem, maximize, stop, best, read in db.execute(
            f"SELECT id, instance {marked}, checksum, problem, maximize, stop, best_known, "
            f"{reading_column(db)} FROM cases {tail}"
        ):
            params, limits = json.loads(problem), json.loads(stop)
            del params["name"]
            target = None if limits["target"] is None else plain(limits["target"])
            sense, order = 1 if maximize else -1, len(self.cases)
            budget = Stop(**limits).budget
            self.cases[row_id] = StoredCase(
                order, name, checksum, params, sense, limits["time"], target, best, budget, read
            )
        for row_id, label, config in db.execute(
            f"SELECT id, label {marked}, config FROM algorithms {tail}"
        ):
            self.algorithms[row_id] = StoredAlgorithm(
                len(self.algorithms), label, json.loads(config)
            )

    def runs(
        self, *columns: str
    ) -> Iterator[tuple[StoredCase, StoredAlgorithm, int, Sequence[Any]]]:
        if format_of(self._db) == 1:
            columns = tuple("NULL" if column == "notes" else column for column in columns)
        query = f"SELECT case_id, algorithm_id, seed, {', '.join(columns)} FROM runs"
        for case, algorithm, seed, *values in self._db.execute(query):
            planned = case in self.cases and algorithm in self.algorithms and seed in self.seeds
            if planned or self._everything:
                yield self.cases[case], self.algorithms[algorithm], seed, values


class Run(NamedTuple):
    objective: float | None
    """None if the run failed."""
    seconds: float
    seconds_to_best: float
    iterations: int | None
    moves: int | None
    trace: str
    time_to_target: float | None = None
    """None if it missed its case's reference."""

    def points(self) -> list[list[Any]]:
        points: list[list[Any]] = json.loads(self.trace)
        return points


@dataclass
class Data:
    name: str
    cases: list[StoredCase]
    algorithms: list[StoredAlgorithm]
    planned: int
    outside_plan: int = 0
    runs: dict[tuple[StoredCase, StoredAlgorithm], dict[int, Run]] = field(default_factory=dict)
    """By seed."""
    errors: Counter[tuple[str, str]] = field(default_factory=Counter)
    """By algorithm and cause."""
    origins: Counter[tuple[str, str]] = field(default_factory=Counter)
    """By version and machine."""
    versions: dict[StoredCase, set[str]] = field(default_factory=dict)
    notes: Counter[tuple[str, str]] = field(default_factory=Counter)
    """By algorithm and sentence."""
    phases: dict[StoredAlgorithm, Phases] = field(default_factory=dict)
    totals: dict[StoredAlgorithm, dict[str, list[float]]] = field(default_factory=dict)
    """For each action or group of actions: chosen, cost, accepted and new bests."""

    def of(self, case: StoredCase, algorithm: StoredAlgorithm) -> dict[int, Run]:
        return self.runs.get((case, algorithm), {})

    def varied(self) -> list[str]:
        """The problem's parameters that differ between the cases. An old case may lack some."""
        first = self.cases[0].params
        return [
            k for k in first if any(case.params.get(k, first[k]) != first[k] for case in self.cases)
        ]

    def objectives(self, case: StoredCase, algorithm: StoredAlgorithm) -> list[float]:
        return [r.objective for r in self.of(case, algorithm).values() if r.objective is not None]


def read_data(out: str | os.PathLike[str], *, everything: bool, timelines: bool) -> Data:
    with reading(out) as db:
        index = Index(db, everything)
        (name,) = db.execute("SELECT name FROM experiment").fetchone()
        (stored,) = db.execute("SELECT count(*) FROM runs").fetchone()
        planned = len(index.cases) * len(index.algorithms) * len(index.seeds)
        data = Data(name, [*index.cases.values()], [*index.algorithms.values()], planned)
        columns = ["objective", "seconds", "seconds_to_best", "iterations", "moves", "trace"]
        columns += ["error", "version", "machine", "notes", "action_set_id", "actions"]
        columns += ["timeline" if timelines else "NULL"]
        groups = {row_id: grouped(labels) for row_id, labels in index.action_sets.items()}
        sums: dict[tuple[StoredAlgorithm, int], NDArray[np.float64]] = {}
        for case, algorithm, seed, values in index.runs(*columns):
            objective, seconds, to_best, iterations, moves, trace, *values = values
            error, version, machine, notes, action_set, blob, timeline = values
            run = Run(objective, seconds or 0, to_best or 0, iterations, moves, trace or "[]")
            data.runs.setdefault((case, algorithm), {})[seed] = run
            data.origins[version, machine] += 1
            data.versions.setdefault(case, set()).add(version)
            if error is not None:
                data.errors[algorithm.label, error.partition("\n")[0]] += 1
            if notes is not None:
                data.notes.update((algorithm.label, note) for note in json.loads(notes))
            elif iterations and len(groups.get(action_set, ())) == 1:
                data.notes[algorithm.label, ONE_ACTION] += 1  # Format 1 kept no notes.
            if timeline and (actions := json.loads(timeline)):
                add_timeline(data.phases.setdefault(algorithm, {}), groups[action_set], actions)
            if blob and (totals := _totals(unpack_actions(groups[action_set], blob, "[]"))):
                sums[algorithm, action_set] = sums.get((algorithm, action_set), 0) + np.array(
                    totals
                )
    for (algorithm, action_set), table in sums.items():
        for label, column in zip(groups[action_set], table.T, strict=True):
            known = data.totals.setdefault(algorithm, {}).get(label, 0)
            data.totals[algorithm][label] = (known + column).tolist()
    data.outside_plan = stored - data.origins.total()
    for case in data.cases:
        _set_reference(data, case)
    return data


def _totals(table: ActionTable) -> list[Any]:
    """Empty for a run of format 1, which counted only the choices."""
    chosen, _, *extras = table.columns
    return [chosen, *extras] if extras else []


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


def _time_to_target(case: StoredCase, run: Run) -> float:
    times = (point[1] for point in run.points() if case.reached(point[0]))
    return float(next(times, run.seconds_to_best))


def _set_reference(data: Data, case: StoredCase) -> None:
    """Also sets what follows from it: the runs' times to the target, and the horizon."""
    by_algorithm = [data.of(case, algorithm) for algorithm in data.algorithms]
    found = [x for algorithm in data.algorithms for x in data.objectives(case, algorithm)]
    best = max(found, key=lambda objective: case.sense * objective, default=None)
    case.reference = next((x for x in (case.target, case.best_known, best) if x is not None), None)
    merged = _merged(case, found)
    longest = (run.seconds for runs in by_algorithm for run in runs.values())
    case.horizon = case.time_limit or max(longest, default=0)
    for runs in by_algorithm:
        for seed, run in runs.items():
            if run.objective is None:
                continue
            objective = merged[run.objective]
            seconds = _time_to_target(case, run) if case.reached(objective) else None
            runs[seed] = run._replace(objective=objective, time_to_target=seconds)
            case.horizon = max(case.horizon, seconds or 0)
