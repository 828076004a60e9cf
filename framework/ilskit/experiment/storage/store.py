"""The results of an experiment: one SQLite file with one writer.

Rows are keyed by what they were computed from, and a finished run is never deleted. The cases,
algorithms and seeds of the latest plan are marked, and reports show those.
"""

import json
import logging
import os
import sqlite3
import sys
import time
import zlib
from array import array
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from ilskit.errors import InputError, StorageError
from ilskit.experiment.storage import backlog, locks
from ilskit.experiment.storage.formats import APPLICATION_ID, FORMAT_VERSION, bring_up_to_date
from ilskit.experiment.task import Case, Entry, Record, Task, key_of
from ilskit.messages import QUIET_SECONDS
from ilskit.result import COLUMN_TYPES, ActionTable

FILE_NAME = "results.sqlite"
COMMIT_SECONDS = 0.25
"""Runs that end closer together than this share a commit."""
_RETRY_SECONDS = 1.0

Groups = dict[str, dict[str, list[int]]]
"""For each problem of a study, the ids of its `cases` and of its `algorithms`."""

_log = logging.getLogger("ilskit")


@dataclass
class Revision:
    """What has to change for a store's rows to be those of a plan."""

    keys: dict[str, str] = field(default_factory=dict)
    """The new keys of cases and algorithms by their stored ones, in an order without clashes."""
    refuted: set[tuple[str, str]] = field(default_factory=set)
    """The stored key of a case, and a release whose runs were of another instance."""


def _text(value: str) -> str:
    """SQLite takes only valid UTF-8, which a file name need not be."""
    return value.encode(errors="backslashreplace").decode()


def _little_endian(values: array[Any]) -> array[Any]:
    if sys.byteorder == "big":
        values = array(values.typecode, values)
        values.byteswap()
    return values


def unpack_actions(labels: Sequence[str], blob: bytes, timeline: Sequence[int] = ()) -> ActionTable:
    data, size = zlib.decompress(blob), 8 * len(labels)
    parts = zip(COLUMN_TYPES, range(0, len(data), size), strict=False)
    columns = [_little_endian(array(code, data[at : at + size])) for code, at in parts]
    return ActionTable(labels, columns, list(timeline))


def _connect(path: Path) -> tuple[sqlite3.Connection, bool]:
    """The connection, and whether the file is still without tables.

    The rollback journal is kept, because WAL does not work on the network file systems of clusters.
    """
    db = sqlite3.connect(path, timeout=locks.ATTEMPT_SECONDS, isolation_level=None)
    try:
        application, version, tables = db.execute(
            "SELECT *, (SELECT count(*) FROM sqlite_master) "
            "FROM pragma_application_id, pragma_user_version"
        ).fetchone()
        if tables and application != APPLICATION_ID:
            raise InputError(f"{path} is not an ilskit store")
        if version > FORMAT_VERSION:
            raise InputError(f"{path} has format {version}, which needs a newer ilskit")
    except BaseException:
        db.close()
        raise
    return db, not tables


@contextmanager
def reading(folder: str | os.PathLike[str]) -> Iterator[sqlite3.Connection]:
    """One consistent view of a store, even while it is being written."""
    path = Path(folder) if Path(folder).is_file() else Path(folder) / FILE_NAME
    if not path.is_file():
        raise InputError(f"{folder} holds no experiment: there is no {FILE_NAME} in it")
    try:
        db, blank = locks.patiently(lambda: _connect(path), path)
        with closing(db):
            db.execute("BEGIN")
            first = "SELECT * FROM experiment"
            if blank or not locks.patiently(lambda: db.execute(first).fetchone(), path):
                raise InputError(f"{folder} holds no experiment yet")
            if path.with_name(backlog.FILE_NAME).is_file():
                _log.warning(
                    "some finished runs wait in %s; 'ilskit run' stores them", backlog.FILE_NAME
                )
            yield db
    except sqlite3.DatabaseError as error:
        raise InputError(f"{path} cannot be read: {error}") from None


def heading(db: sqlite3.Connection) -> tuple[str, Groups]:
    """The experiment's name, and its problems if it is a study.

    Those are a second row of `experiment`. Every release empties that table when it sets a plan,
    so they can never be left over from another.
    """
    name, *rest = (text for (text,) in db.execute("SELECT name FROM experiment ORDER BY rowid"))
    return name, json.loads(rest[0]) if rest else {}


def finished_runs(
    db: sqlite3.Connection, revision: Revision | None = None, release: str | None = None
) -> set[tuple[str, str, int]]:
    """The case key, algorithm key and seed of each run that did not fail, as they would be after
    the revision. With a `release`, only its runs count."""
    keys, refuted = (revision.keys, revision.refuted) if revision else ({}, set())
    cases = dict(db.execute("SELECT id, key FROM cases"))
    entries = {i: keys.get(key, key) for i, key in db.execute("SELECT id, key FROM algorithms")}
    rows = db.execute("SELECT case_id, algorithm_id, seed, version FROM runs WHERE error IS NULL")
    return {
        (keys.get(cases[case], cases[case]), entries[entry], seed)
        for case, entry, seed, version in rows
        if (cases[case], version) not in refuted and release in (None, version)
    }


class Store:
    """The writer, which holds the lock on the folder. A reader can keep it from writing for any
    length of time, so finished runs wait in a backlog, and the experiment goes on."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / FILE_NAME
        self._action_sets: dict[str, int] = {}
        self._labels: dict[str, tuple[Sequence[str], str]] = {}
        self._due = 0.0
        self._busy_since: float | None = None
        self._said_busy = False
        with ExitStack() as undo, self._writing():
            self._lock = undo.enter_context(locks.lock_folder(folder))
            self.db, blank = locks.patiently(lambda: _connect(self.path), self.path)
            undo.callback(self.db.close)
            locks.patiently(lambda: bring_up_to_date(self.db, blank), self.path)
            self._backlog = backlog.Backlog(folder)
            self.commit(now=True)
            self.finished = locks.patiently(lambda: finished_runs(self.db), self.path)
            undo.pop_all()

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.OperationalError, OSError) as error:
            causes = {"SQLITE_BUSY": f"{locks.HOLDER}.", "SQLITE_READONLY": "it is read-only."}
            name = "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])
            raise StorageError(
                f"cannot write {self.path}: {causes.get(name, f'{error}. Is the disk full?')} The "
                "runs saved so far are safe, and the same command resumes"
            ) from None
        except sqlite3.DatabaseError as error:
            raise InputError(f"{self.path} cannot be read: {error}") from None

    def _begin(self) -> None:
        """Once this has succeeded, nobody can hold up the commit."""
        self.db.execute("BEGIN EXCLUSIVE")

    def _row_id(self, table: str, key: str, **columns: object) -> int:
        names, marks = ", ".join(columns), ", ".join("?" * len(columns))
        self.db.execute(
            f"INSERT OR IGNORE INTO {table} (key, {names}) VALUES (?, {marks})",
            (key, *columns.values()),
        )
        return int(self.db.execute(f"SELECT id FROM {table} WHERE key = ?", (key,)).fetchone()[0])

    def look[T](self, function: Callable[[sqlite3.Connection], T]) -> T:
        """What a function that only reads makes of the store."""
        with self._writing():
            return locks.patiently(lambda: function(self.db), self.path)

    def _revise(self, revision: Revision) -> None:
        """Refuted runs move to a copy of their case, which is part of no plan."""
        facts = "instance, checksum, problem, maximize, stop, best_known"
        for key, version in sorted(revision.refuted):
            copy = self.db.execute(
                f"INSERT INTO cases (key, {facts}) SELECT ?, {facts} FROM cases WHERE key = ?",
                (key_of(key, "as read by", version), key),
            ).lastrowid
            self.db.execute(
                "UPDATE runs SET case_id = ? "
                "WHERE version = ? AND case_id = (SELECT id FROM cases WHERE key = ?)",
                (copy, version, key),
            )
        for table in ("cases", "algorithms"):
            renamed = ((new, old) for old, new in revision.keys.items())
            self.db.executemany(f"UPDATE {table} SET key = ? WHERE key = ?", renamed)
        if revision.keys or revision.refuted:
            self.finished = finished_runs(self.db)

    def set_plan(
        self,
        name: str,
        cases: Sequence[Case],
        entries: Sequence[Entry],
        seeds: Sequence[int],
        revision: Revision | None = None,
    ) -> int:
        """Make this the current plan. Returns the number of stored runs that lie outside it."""
        with self._writing(), self.db as db:
            locks.patiently(self._begin, self.path)
            self._revise(revision or Revision())
            for table in ("experiment", "seeds"):
                db.execute(f"DELETE FROM {table}")
            for table in ("cases", "algorithms"):
                db.execute(f"UPDATE {table} SET position = NULL")
            db.execute("INSERT INTO experiment VALUES (?)", (_text(name),))
            db.executemany("INSERT INTO seeds VALUES (?)", ((seed,) for seed in seeds))
            groups: Groups = {case.group: {"cases": [], "algorithms": []} for case in cases}
            for position, case in enumerate(cases):
                row_id = self._row_id(
                    "cases",
                    case.key,
                    instance=_text(case.name),
                    checksum=case.source.content,
                    problem=json.dumps(case.problem),
                    maximize=case.maximize,
                    stop=json.dumps(asdict(case.stop)),
                )
                groups[case.group]["cases"].append(row_id)
                db.execute(
                    "UPDATE cases SET position = ?, best_known = ? WHERE key = ?",
                    (position, case.best_known, case.key),
                )
                db.execute(
                    "UPDATE cases SET reading = ? WHERE key = ? AND reading IS NULL",
                    (case.reading, case.key),
                )
            for position, entry in enumerate(entries):
                row_id = self._row_id(
                    "algorithms",
                    entry.key,
                    label=_text(entry.label),
                    config=json.dumps(entry.config),
                )
                groups[entry.group]["algorithms"].append(row_id)
                db.execute(
                    "UPDATE algorithms SET position = ?, label = ? WHERE id = ?",
                    (position, _text(entry.label), row_id),
                )
            if "" not in groups:
                db.execute("INSERT INTO experiment VALUES (?)", (json.dumps(groups),))
        group_of = {case.key: case.group for case in cases}
        paired, planned = {(entry.group, entry.key) for entry in entries}, set(seeds)
        return sum(
            (group_of.get(case), entry) not in paired or seed not in planned
            for case, entry, seed in self.finished
        )

    def traces(self, case: Case, entry: Entry) -> list[tuple[int, str]]:
        """The seed and the trace of each committed run."""
        query = (
            "SELECT seed, trace FROM runs JOIN cases c ON c.id = case_id "
            "JOIN algorithms a ON a.id = algorithm_id WHERE c.key = ? AND a.key = ? ORDER BY seed"
        )
        return self.look(lambda db: db.execute(query, (case.key, entry.key)).fetchall())

    def add(self, task: Task, record: Record) -> None:
        row: backlog.Row = {**vars(record), "seed": task.seed, "finished": time.time()}
        row.update(case=task.case.key, entry=task.entry.key)
        del row["log"]
        row["error"] = record.error and _text(record.error)
        for key in ("objective", "bound"):  # Python's integers can outgrow SQLite's.
            row[key] = None if row[key] is None else float(row[key])
        if (table := record.actions) is not None:
            counts = (_little_endian(column).tobytes() for column in table.columns)
            row["actions"] = zlib.compress(b"".join(counts), 1).hex()
            row["timeline"] = json.dumps(table.timeline, separators=(",", ":"))
            row["labels"] = self._labels_as_json(task.entry, table.labels)
        self._backlog.rows.append(row)
        if record.error is None:
            self.finished.add(task.keys)

    def _labels_as_json(self, entry: Entry, labels: Sequence[str]) -> str:
        """An entry nearly always has the same labels as in its last run."""
        if entry.key not in self._labels or self._labels[entry.key][0] != labels:
            self._labels[entry.key] = labels, json.dumps(list(map(str, labels)))
        return self._labels[entry.key][1]

    def _insert(self, row: backlog.Row, action_sets: dict[str, int]) -> None:
        """Only a failed run is ever run again, so only a failed row is ever replaced."""
        row = dict(row)
        keys = row.pop("case"), row.pop("entry")
        if (labels := row.pop("labels", None)) is not None:
            if labels not in action_sets:
                key = key_of(json.loads(labels))
                action_sets[labels] = self._row_id("action_sets", key, labels=labels)
            row.update(action_set_id=action_sets[labels], actions=bytes.fromhex(row["actions"]))
        self.db.execute(
            f"INSERT OR REPLACE INTO runs (case_id, algorithm_id, {', '.join(row)}) "
            f"SELECT c.id, a.id, {', '.join('?' * len(row))} FROM cases c, algorithms a "
            "WHERE c.key = ? AND a.key = ?",
            [*row.values(), *keys],
        )

    def _flush(self) -> None:
        action_sets = dict(self._action_sets)
        with self.db:
            self._begin()
            for row in self._backlog.rows:
                self._insert(row, action_sets)
        self._backlog.clear()
        self._action_sets, self._busy_since, self._said_busy = action_sets, None, False
        self._due = time.monotonic() + COMMIT_SECONDS

    def _flush_or_set_aside(self) -> bool:
        try:
            self._flush()
        except sqlite3.OperationalError as error:
            if not locks.is_busy(error):
                raise
            self._backlog.write()
            return False
        return True

    def commit(self, *, now: bool = False) -> None:
        """Store the backlog if that is due and the store is free. With `now`, wait for that."""
        if not self._backlog.rows or not (now or time.monotonic() > self._due):
            return
        with self._writing():
            if self._flush_or_set_aside():
                return
            if now:
                locks.patiently(self._flush, self.path)
                return
        self._due = time.monotonic() + _RETRY_SECONDS
        self._busy_since = self._busy_since or time.monotonic()
        if not self._said_busy and time.monotonic() > self._busy_since + QUIET_SECONDS:
            self._said_busy = True
            _log.warning(
                "cannot write %s for now: %s. The runs go on, and wait in %s",
                *(self.path, locks.HOLDER, backlog.FILE_NAME),
            )

    def close(self) -> None:
        with closing(self._lock), closing(self.db), self._writing():
            if self._backlog.rows:
                self._flush_or_set_aside()
