"""The tables of a store, and the steps by which an earlier format becomes the present one."""

import sqlite3

FORMAT_VERSION = 3
APPLICATION_ID = int.from_bytes(b"ilsk")

_SCHEMA = f"""
CREATE TABLE experiment (name TEXT NOT NULL);
CREATE TABLE seeds (seed INTEGER PRIMARY KEY);
CREATE TABLE cases (
    id INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, position INTEGER,
    instance TEXT NOT NULL, checksum TEXT NOT NULL, problem TEXT NOT NULL,
    maximize INTEGER NOT NULL, stop TEXT NOT NULL, best_known NUMERIC, reading TEXT);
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
"""
_UPGRADES = {
    # Format 2 also has three more totals in `actions`. A blob's length says how many it holds.
    1: "ALTER TABLE runs ADD COLUMN notes TEXT;",
    # A case stays without a reading until its runs have been checked against one.
    2: "ALTER TABLE cases ADD COLUMN reading TEXT;",
}


def format_of(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def reading_column(db: sqlite3.Connection) -> str:
    """To select from `cases` in a store of any format."""
    return "reading" if format_of(db) >= 3 else "NULL"


def bring_up_to_date(db: sqlite3.Connection, blank: bool) -> None:
    """All at once or not at all."""
    steps = [_SCHEMA] if blank else [_UPGRADES[x] for x in range(format_of(db), FORMAT_VERSION)]
    if steps:
        script = "\n".join(steps)
        db.executescript(
            f"BEGIN EXCLUSIVE; {script} PRAGMA user_version = {FORMAT_VERSION}; COMMIT;"
        )
