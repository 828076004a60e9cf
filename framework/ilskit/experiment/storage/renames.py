"""Finds the stored algorithms that a plan has only given another label."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from ilskit.experiment.task import Entry, key_of
from ilskit.messages import log_notes
from ilskit.version import __version__


def renames(entries: Sequence[Entry], db: sqlite3.Connection) -> dict[str, str]:
    """The new keys by the stored ones.

    Only a label of the store's latest plan can be renamed. If one that left earlier could, a label
    that is added to get new runs might get old ones.
    """
    rows = db.execute("SELECT id, key, label, config, position FROM algorithms").fetchall()
    stored, labels = {row[1] for row in rows}, {entry.label for entry in entries}
    gone = defaultdict(list)
    for row_id, key, label, config, position in rows:
        if position is not None and label not in labels:
            gone[_outline(json.loads(config))].append((row_id, key, label))
    if not gone:
        return {}
    query = "SELECT DISTINCT algorithm_id FROM runs WHERE version != ? AND error IS NULL"
    outdated = {row_id for (row_id,) in db.execute(query, [__version__])}
    keys: dict[str, str] = {}
    notes = []
    for entry in {x.key: x for x in entries if x.key not in stored}.values():
        for row_id, key, label in gone[_outline(entry.config)]:
            if key in keys or key != key_of(label, *entry.identity):
                continue
            if row_id in outdated:
                notes.append(f"{label!r} has runs of another release, so a new label starts afresh")
                continue
            keys[key] = entry.key
            notes.append(f"{label!r} is now called {entry.label!r}, and keeps its runs")
            break
    log_notes(dict.fromkeys(notes))
    return keys


def _outline(config: Mapping[str, Any]) -> str:
    """Equal if the settings are, so that few keys have to be tried."""
    return key_of({k: v for k, v in config.items() if k not in ("preset", "command", "folder")})
