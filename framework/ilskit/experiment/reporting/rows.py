"""One row per run, or per run and action, for CSV and pandas."""

import csv
import io
import json
import os
from collections.abc import Iterator, Sequence
from functools import lru_cache
from operator import itemgetter
from pathlib import Path
from typing import Any

from ilskit.experiment.labels import swept
from ilskit.experiment.reporting.data import counts_to_best
from ilskit.experiment.reporting.index import Index, StoredAlgorithm, StoredCase
from ilskit.experiment.storage.iterations import Logs
from ilskit.experiment.storage.store import reading, unpack_actions
from ilskit.files import spreadsheet_text
from ilskit.result import Progress

_MEASURES = (
    *("objective", "bound", "optimal", "stop_reason", "load_seconds", "seconds"),
    *("seconds_to_best", "iterations", "moves", "backend", "version", "machine", "error"),
)
_CASE = ("best_known", "target", "checksum")
_DETAILS = ("solution", "trace", "actions", "config")
_ACTION = ("action", "chosen", "mean_reward", "cost", "accepted", "new_bests")

Rows = tuple[list[str], list[list[Any]]]
"""The column names, and the rows in the order of the plan."""


class _Frame:
    """Collects rows, and puts around each the columns that say whose run it is."""

    def __init__(self, index: Index) -> None:
        self._is_study = index.groups != [""]
        self._params = list(dict.fromkeys(k for x in index.cases.values() for k in x.params))
        algorithms = (x for found in index.algorithms.values() for x in found.values())
        sweeps = {algorithm: swept(algorithm.label, algorithm.config) for algorithm in algorithms}
        self._swept = list(dict.fromkeys(key for values in sweeps.values() for key in values))
        self._heads = {
            case: [*[case.group] * self._is_study, case.name]
            + [_groupable(case.params.get(key)) for key in self._params]
            for case in index.cases.values()
        }
        self._tails = {x: [_as_labelled(sweeps[x].get(key)) for key in self._swept] for x in sweeps}
        self._rows: list[tuple[tuple[int, int, int], list[Any]]] = []

    def add(
        self, case: StoredCase, algorithm: StoredAlgorithm, seed: int, cells: Sequence[Any]
    ) -> None:
        row = [*self._heads[case], algorithm.label, seed, *cells, *self._tails[algorithm]]
        self._rows.append(((case.order, algorithm.order, seed), row))

    def table(self, first: Sequence[str], later: Sequence[str] = ()) -> Rows:
        """A problem's parameter gives way to the `first` columns, which are as old as it can be.
        The `later` ones give way to it."""
        head, middle = [*["problem"] * self._is_study, "instance"], ["algorithm", "seed", *first]
        params = [f"problem.{key}" if key in (*head, *middle) else key for key in self._params]
        tail = [f"run.{key}" if key in params else key for key in (*later, *self._swept)]
        rows = [row for _, row in sorted(self._rows, key=itemgetter(0))]
        return [*head, *params, *middle, *tail], rows


def _groupable(value: object) -> object:
    """An empty list, a common default, would keep pandas from grouping or merging on a column."""
    return None if value == [] else value


def _as_labelled(value: object) -> object:
    """A swept list becomes text, so that pandas can group on it."""
    return str(value) if isinstance(value, list) else value


def table(
    out: str | os.PathLike[str], *, details: bool, everything: bool, algorithms: Sequence[str] = ()
) -> Rows:
    logs = Logs(Path(out).parent if Path(out).is_file() else Path(out))
    with reading(out) as db:
        index = Index(db, everything)
        frame, labels = _Frame(index), set(index.labels(algorithms))
        extra = ("solution", "action_set_id", "actions", "timeline", "notes") if details else ()
        for case, algorithm, seed, values in index.runs(*_MEASURES, "trace", *extra):
            if algorithm.label not in labels:
                continue
            cells = [*values[: len(_MEASURES)], case.best_known, case.target, case.checksum]
            trace, *stored = values[len(_MEASURES) :]
            if details:
                cells += _details(index, algorithm, trace, *stored)
            cells += counts_to_best(trace)
            if logs.paths:
                cells.append((path := logs.find(case.key, algorithm.key, seed)) and str(path))
            frame.add(case, algorithm, seed, cells)
    later = [*("notes", "timeline") * details, "iterations_to_best", "moves_to_best"]
    return frame.table(
        [*_MEASURES, *_CASE, *_DETAILS * details], later + ["log"] * bool(logs.paths)
    )


def _details(index: Index, algorithm: StoredAlgorithm, *stored: Any) -> Iterator[Any]:
    trace, solution, action_set, blob, timeline, notes = stored
    actions = blob and unpack_actions(index.action_sets[action_set], blob, json.loads(timeline))
    yield solution and json.loads(solution)
    yield trace and [Progress(*point) for point in json.loads(trace)]
    yield from (actions, algorithm.config, json.loads(notes or "[]"))
    yield blob and [actions.labels[action] for action in actions.timeline]


def action_table(out: str | os.PathLike[str], *, everything: bool) -> Rows:
    with reading(out) as db:
        index = Index(db, everything)
        frame = _Frame(index)
        for case, algorithm, seed, (action_set, blob) in index.runs("action_set_id", "actions"):
            for stats in unpack_actions(index.action_sets[action_set], blob) if blob else ():
                frame.add(case, algorithm, seed, [getattr(stats, key) for key in _ACTION])
    return frame.table(_ACTION)


def to_csv(columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> str:
    text, as_text = io.StringIO(), lru_cache(maxsize=4096)(spreadsheet_text)
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows([as_text(x) if isinstance(x, str) else x for x in row] for row in rows)
    return text.getvalue()
