"""The cases and algorithms of a store, and which of its runs belong to them."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ilskit.engine.stop_rules import Stop
from ilskit.experiment.labels import chosen
from ilskit.experiment.storage.formats import format_of, reading_column
from ilskit.experiment.storage.store import Groups, heading
from ilskit.problem import plain

TOLERANCE = 1e-9
SECONDS = "seconds"


def equal(objective: float, reference: float) -> bool:
    """Whole numbers must be the same. Others may differ by rounding, as may those that are whole
    only because a float that large has no fraction."""
    if objective % 1 == 0 == reference % 1 and abs(reference) <= 2**53:
        return objective == reference
    return abs(objective - reference) <= TOLERANCE * abs(reference)


@dataclass(eq=False)
class StoredCase:
    order: int
    key: str
    group: str
    """The label of its problem, in a study."""
    name: str
    checksum: str
    params: dict[str, Any]
    sense: int
    stop: Stop
    best_known: float | None
    reading: str | None
    """None if the store has not recorded how the instance was read."""
    reference: float | None = None
    """What counts as success: the target, else the best known, else the best of any run."""
    horizons: dict[str, float] = field(default_factory=dict)
    """By unit, the effort at which a run that misses the reference is censored."""

    @property
    def target(self) -> float | None:
        return None if self.stop.target is None else plain(self.stop.target)

    @property
    def unit(self) -> str:
        """That of its budget."""
        return SECONDS if self.stop.budget == "time" else self.stop.budget or "iterations"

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
    key: str
    label: str
    config: dict[str, Any]


def _marked(name: str, key: str, is_planned: bool) -> str:
    return name if is_planned else f"{name}~{key[:6]}"


class Index:
    """The cases and algorithms of the current plan. With `everything`, earlier ones too, marked."""

    def __init__(self, db: sqlite3.Connection, everything: bool) -> None:
        self._db, self._everything = db, everything
        self.name, groups = heading(db)
        self.groups = list(groups) or [""]
        """Those of the current plan."""
        self.seeds = {seed for (seed,) in db.execute("SELECT seed FROM seeds")}
        self.action_sets = {
            i: json.loads(x) for i, x in db.execute("SELECT id, labels FROM action_sets")
        }
        self.cases = dict(self._read_cases(groups))
        self.algorithms = self._read_algorithms(groups)
        """By group and id."""

    def _rows(self, table: str, columns: str) -> list[Any]:
        wanted = "" if self._everything else "WHERE position IS NOT NULL"
        query = f"SELECT id, key, position IS NOT NULL, {columns} FROM {table} {wanted}"
        return self._db.execute(f"{query} ORDER BY position IS NULL, position, id").fetchall()

    def _read_cases(self, groups: Groups) -> Iterator[tuple[int, StoredCase]]:
        """An earlier case of a study joins the first of its problems that has the same class."""
        group_of = {row_id: group for group, ids in groups.items() for row_id in ids["cases"]}
        by_class: dict[str, str] = {}
        columns = "instance, checksum, problem, maximize, stop, best_known"
        for order, row in enumerate(self._rows("cases", f"{columns}, {reading_column(self._db)}")):
            row_id, key, is_planned, name, checksum, problem, maximize, stop, best, read = row
            params, limits = json.loads(problem), Stop(**json.loads(stop))
            cls = params.pop("name")
            group = group_of.get(row_id) or by_class.get(cls, f"{cls}~" if groups else "")
            by_class.setdefault(cls, group)
            name, sense = _marked(name, key, is_planned), 1 if maximize else -1
            yield (
                row_id,
                StoredCase(order, key, group, name, checksum, params, sense, limits, best, read),
            )

    def _read_algorithms(self, groups: Groups) -> dict[str, dict[int, StoredAlgorithm]]:
        rows = {row_id: rest for row_id, *rest in self._rows("algorithms", "label, config")}
        planned = {group: ids["algorithms"] for group, ids in groups.items()}
        planned = planned or {"": [row_id for row_id, row in rows.items() if row[1]]}
        found: dict[str, dict[int, StoredAlgorithm]] = {x.group: {} for x in self.cases.values()}

        def add(group: str, row_id: int, *, is_planned: bool) -> None:
            if row_id not in (known := found[group]):
                key, _, label, config = rows[row_id]
                label = _marked(label, key, is_planned)
                known[row_id] = StoredAlgorithm(len(known), key, label, json.loads(config))

        for group, ids in planned.items():
            for row_id in ids:
                add(group, row_id, is_planned=True)
        query = "SELECT DISTINCT algorithm_id, case_id FROM runs ORDER BY algorithm_id"
        for row_id, case in self._db.execute(query) if self._everything else ():
            add(self.cases[case].group, row_id, is_planned=False)
        return found

    def labels(self, names: Sequence[str] = ()) -> list[str]:
        """Those that the names stand for, or else all. A name may list several with commas."""
        labels = [x.label for found in self.algorithms.values() for x in found.values()]
        labels, wanted = list(dict.fromkeys(labels)), set()
        for name in names:
            is_one = "[" in name or any(label.partition("[")[0] == name for label in labels)
            for part in [name] if is_one else name.split(","):
                wanted.update(chosen(part, labels))
        return [label for label in labels if label in wanted or not names]

    def runs(
        self, *columns: str
    ) -> Iterator[tuple[StoredCase, StoredAlgorithm, int, Sequence[Any]]]:
        if format_of(self._db) == 1:
            columns = tuple("NULL" if column == "notes" else column for column in columns)
        query = f"SELECT case_id, algorithm_id, seed, {', '.join(columns)} FROM runs"
        for row in self._db.execute(query):
            case, seed = self.cases.get(row[0]), row[2]
            algorithm = case and self.algorithms[case.group].get(row[1])
            if case and algorithm and (seed in self.seeds or self._everything):
                yield case, algorithm, seed, row[3:]
