"""One row per run, for CSV and pandas."""

import csv
import io
import json
import os
from collections.abc import Sequence
from typing import Any

from ilskit.experiment.reporting.data import Index
from ilskit.experiment.storage.store import reading, unpack_actions
from ilskit.files import spreadsheet_text
from ilskit.result import Progress

_MEASURES = (
    *("objective", "bound", "optimal", "stop_reason", "load_seconds", "seconds"),
    *("seconds_to_best", "iterations", "moves", "backend", "version", "machine", "error"),
)
_CASE = ("best_known", "target", "checksum")
_DETAILS = ("solution", "trace", "actions", "config", "notes")


def table(
    out: str | os.PathLike[str], *, details: bool, everything: bool
) -> tuple[list[str], list[list[Any]]]:
    """The column names, and the rows in the order of the plan."""
    rows = []
    with reading(out) as db:
        index = Index(db, everything)
        params = list(dict.fromkeys(key for case in index.cases.values() for key in case.params))
        extra = ("solution", "trace", "action_set_id", "actions", "timeline", "notes")
        selected = (*_MEASURES, *extra) if details else _MEASURES
        for case, algorithm, seed, values in index.runs(*selected):
            # A column of lists would keep pandas from grouping or merging on it.
            settings = (None if x == [] else x for x in map(case.params.get, params))
            row = [case.name, *settings, algorithm.label, seed]
            row += [*values[: len(_MEASURES)], case.best_known, case.target, case.checksum]
            if details:
                solution, trace, labels, blob, timeline, notes = values[len(_MEASURES) :]
                row += [
                    solution and json.loads(solution),
                    trace and [Progress(*point) for point in json.loads(trace)],
                    blob and unpack_actions(index.action_sets[labels], blob, timeline),
                    algorithm.config,
                    json.loads(notes or "[]"),
                ]
            rows.append(((case.order, algorithm.order, seed), row))
    fixed = ["algorithm", "seed", *_MEASURES, *_CASE, *(_DETAILS if details else ())]
    if details and "notes" in params:  # The problem had that name first.
        fixed[-1] = "run.notes"
    named = [f"problem.{key}" if key in ("instance", *fixed) else key for key in params]
    return ["instance", *named, *fixed], [row for _, row in sorted(rows, key=lambda pair: pair[0])]


def _cell(value: object) -> object:
    return spreadsheet_text(value) if isinstance(value, str) else value


def to_csv(columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows(map(_cell, row) for row in rows)
    return text.getvalue()
