"""The results of an experiment: one SQLite file with one writer.

Rows are keyed by what they were computed from, and a finished run is never deleted. The cases,
algorithms and seeds of the latest plan are marked, and reports show those.
"""

from __future__ import annotations

import fcntl
import json
import os
import sqlite3
import sys
import time
import zlib
from array import array
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ilskit.errors import InputError, StorageError
from ilskit.experiment.task import Case, Entry, Record, Task, key_of
from ilskit.result import COLUMN_TYPES, ActionTable

FILE_NAME = "results.sqlite"
FORMAT_VERSION = 2
APPLICATION_ID = int.from_bytes(b"ilsk")
COMMIT_SECONDS = 0.25
"""Runs that end closer together than this share a commit."""

_SCHEMA = f"""
BEGIN;
CREATE TABLE experiment (name TEXT NOT NULL);
CREATE TABLE seeds (seed INTEGER PRIMARY KEY);
CREATE TABLE cases (
    id INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, position INTEGER,
    instance TEXT NOT NULL, checksum TEXT NOT NULL, problem TEXT NOT NULL,
    maximize INTEGER NOT NULL, stop TEXT NOT NULL, best_known NUMERIC);
CREATE TABLE algorithms (
    id INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, position INTEGER,
    label TEXT NOT NULL, config TEXT NOT NULL);
CREATE TABLE action_sets (id INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, labels TEXT NOT NULL);
CREATE TABLE runs (
    case_id INTEGER NOT NULL REFERENCES cases, algorithm_id INTEGER NOT NULL REFERENCES algorithms,
    seed INTEGER NOT NULL, error TEXT, objective NUMERIC, bound NUMERIC, optimal INTEGER,
    stop_reason TEXT, load_seconds REAL, seconds REAL, seconds_to_best REAL, iterations INTEGER,
    moves INTEGER, backend TEXT, version TEXT NOT NULL, machine TEXT NOT NULL,
    finished REAL NOT NULL, trace TEXT, timeline TEXT, action_set_id INTEGER REFERENCES action_sets,
    actions BLOB, solution TEXT, notes TEXT, UNIQUE (case_id, algorithm_id, seed));
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION};
COMMIT;
"""
# Format 2 also has three more totals in `actions`. The length of each blob says how many it holds.
_UPGRADE_FROM_1 = """
BEGIN;
ALTER TABLE runs ADD COLUMN notes TEXT;
PRAGMA user_version = 2;
COMMIT;
"""


def _text(value: str) -> str:
    """SQLite takes only valid UTF-8, which a file name need not be."""
    return value.encode(errors="backslashreplace").decode()


def _little_endian(values: array[Any]) -> array[Any]:
    if sys.byteorder == "big":
        values = array(values.typecode, values)
        values.byteswap()
    return values


def unpack_actions(labels: Sequence[str], blob: bytes, timeline: str) -> ActionTable:
    data, size = zlib.decompress(blob), 8 * len(labels)
    parts = zip(COLUMN_TYPES, range(0, len(data), size), strict=False)
    columns = [_little_endian(array(code, data[at : at + size])) for code, at in parts]
    return ActionTable(labels, columns, json.loads(timeline))


def format_of(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def _connect(path: Path) -> tuple[sqlite3.Connection, bool]:
    """The connection, and whether the file is still without tables.

    The rollback journal is kept, because WAL does not work on the network file systems of clusters.
    """
    db = sqlite3.connect(path, timeout=300)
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
        db, blank = _connect(path)
        with closing(db):
            db.execute("BEGIN")
            if blank or not db.execute("SELECT * FROM experiment").fetchone():
                raise InputError(f"{folder} holds no experiment yet")
            yield db
    except sqlite3.DatabaseError as error:
        raise InputError(f"{path} cannot be read: {error}") from None


def finished_runs(db: sqlite3.Connection) -> set[tuple[str, str, int]]:
    """The case key, algorithm key and seed of each run that did not fail."""
    cases = dict(db.execute("SELECT id, key FROM cases"))
    entries = dict(db.execute("SELECT id, key FROM algorithms"))
    rows = db.execute("SELECT case_id, algorithm_id, seed FROM runs WHERE error IS NULL")
    return {(cases[case], entries[entry], seed) for case, entry, seed in rows}


class Store:
    """The writer. It holds a lock on the folder, which the system releases if the process dies."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / FILE_NAME
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self._lock = (folder / "lock").open("a")
        except OSError as error:
            raise InputError(f"cannot write to {folder}: {error.strerror}") from None
        try:
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            with self._writing():
                self.db, blank = _connect(self.path)
                if blank:
                    self.db.executescript(_SCHEMA)
                elif format_of(self.db) == 1:
                    self.db.executescript(_UPGRADE_FROM_1)
                self.finished = finished_runs(self.db)
        except BaseException as error:
            self._lock.close()
            if isinstance(error, BlockingIOError):
                raise InputError(f"another ilskit is already running in {folder}") from None
            raise
        self._ids: dict[str, int] = {}
        self._action_sets: dict[str, tuple[Sequence[str], int]] = {}
        self._committed = 0.0

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.OperationalError as error:
            raise StorageError(
                f"cannot write {self.path}: {error}. Is the disk full? The runs saved so far are "
                "safe, and the same command resumes"
            ) from None
        except sqlite3.DatabaseError as error:
            raise InputError(f"{self.path} cannot be read: {error}") from None

    def _row_id(self, table: str, key: str, **columns: object) -> int:
        names, marks = ", ".join(columns), ", ".join("?" * len(columns))
        self.db.execute(
            f"INSERT OR IGNORE INTO {table} (key, {names}) VALUES (?, {marks})",
            (key, *columns.values()),
        )
        return int(self.db.execute(f"SELECT id FROM {table} WHERE key = ?", (key,)).fetchone()[0])

    def set_plan(
        self, name: str, cases: Sequence[Case], entries: Sequence[Entry], seeds: Sequence[int]
    ) -> int:
        """Make this the current plan. Returns the number of stored runs that lie outside it."""
        with self._writing(), self.db as db:
            for table in ("experiment", "seeds"):
                db.execute(f"DELETE FROM {table}")
            for table in ("cases", "algorithms"):
                db.execute(f"UPDATE {table} SET position = NULL")
            db.execute("INSERT INTO experiment VALUES (?)", (_text(name),))
            db.executemany("INSERT INTO seeds VALUES (?)", ((seed,) for seed in seeds))
            for position, case in enumerate(cases):
                self._ids[case.key] = self._row_id(
                    "cases",
                    case.key,
                    instance=_text(case.name),
                    checksum=case.source.checksum,
                    problem=json.dumps(case.problem),
                    maximize=case.maximize,
                    stop=json.dumps(asdict(case.stop)),
                )
                db.execute(
                    "UPDATE cases SET position = ?, best_known = ? WHERE key = ?",
                    (position, case.best_known, case.key),
                )
            for position, entry in enumerate(entries):
                self._ids[entry.key] = self._row_id(
                    "algorithms",
                    entry.key,
                    label=_text(entry.label),
                    config=json.dumps(entry.config),
                )
                db.execute(
                    "UPDATE algorithms SET position = ? WHERE key = ?", (position, entry.key)
                )
        keys, planned = {item.key for item in (*cases, *entries)}, set(seeds)  # type: ignore[attr-defined]
        return sum(not (c in keys and a in keys and s in planned) for c, a, s in self.finished)

    def add(self, task: Task, record: Record) -> None:
        """Only a failed run is ever run again, so only a failed row is ever replaced."""
        row: dict[str, Any] = {**vars(record), "seed": task.seed, "finished": time.time()}
        row.update(case_id=self._ids[task.case.key], algorithm_id=self._ids[task.entry.key])
        row["error"] = record.error and _text(record.error)
        for key in ("objective", "bound"):  # Python's integers can outgrow SQLite's.
            row[key] = None if row[key] is None else float(row[key])
        with self._writing():
            if (table := record.actions) is not None:
                counts = (_little_endian(column).tobytes() for column in table.columns)
                row["actions"] = zlib.compress(b"".join(counts), 1)
                row["timeline"] = json.dumps(table.timeline, separators=(",", ":"))
                row["action_set_id"] = self._action_set(task.entry, table.labels)
            marks = ", ".join("?" * len(row))
            self.db.execute(
                f"INSERT OR REPLACE INTO runs ({', '.join(row)}) VALUES ({marks})", [*row.values()]
            )
        if record.error is None:
            self.finished.add((task.case.key, task.entry.key, task.seed))

    def _action_set(self, entry: Entry, labels: Sequence[str]) -> int:
        """An entry nearly always has the same labels as in its last run."""
        if entry.key not in self._action_sets or self._action_sets[entry.key][0] != labels:
            texts = list(map(str, labels))
            row_id = self._row_id("action_sets", key_of(texts), labels=json.dumps(texts))
            self._action_sets[entry.key] = labels, row_id
        return self._action_sets[entry.key][1]

    def commit(self, *, now: bool = False) -> None:
        if self.db.in_transaction and (now or time.monotonic() > self._committed + COMMIT_SECONDS):
            with self._writing():
                self.db.commit()
            self._committed = time.monotonic()

    def close(self) -> None:
        with closing(self._lock), closing(self.db):
            self.commit(now=True)
