"""Finished runs that are not in the store yet. While that is busy, they are kept in a file too."""

import contextlib
import json
import os
from pathlib import Path
from typing import Any

FILE_NAME = "unsaved.jsonl"

Row = dict[str, Any]
"""JSON data only."""


class Backlog:
    def __init__(self, folder: Path) -> None:
        self.path = folder / FILE_NAME
        self.rows: list[Row] = []
        for line in self.path.read_bytes().splitlines() if self.path.is_file() else ():
            with contextlib.suppress(ValueError):  # A crash may have cut a line short.
                self.rows.append(json.loads(line))
        self._written = len(self.rows)

    def write(self) -> None:
        """Put the new rows in the file."""
        if fresh := self.rows[self._written :]:
            with self.path.open("a") as file:
                file.writelines(f"\n{json.dumps(row)}" for row in fresh)
                file.flush()
                os.fsync(file.fileno())
            self._written = len(self.rows)

    def clear(self) -> None:
        if self._written:
            self.path.unlink(missing_ok=True)
        self.rows, self._written = [], 0
