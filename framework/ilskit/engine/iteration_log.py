"""`--log`: a CSV file with a row for each iteration."""

import csv
import threading
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from ilskit._native import ffi, lib
from ilskit.errors import InputError
from ilskit.files import spreadsheet_text
from ilskit.problem import plain

COLUMNS = (
    *("job", "iteration", "seconds", "action", "arms", "previous", "objective", "best"),
    *("accepted", "new_best", "seen", "reward", "moves", "cost"),
)


class Log:
    """If the file fails, the search goes on, and `failure` holds the cause."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.failure: OSError | None = None
        self._lock = threading.Lock()
        try:
            self._file = path.open("w", encoding="utf-8", errors="backslashreplace", newline="")
        except OSError as error:
            raise InputError(f"cannot write the log {path}: {error.strerror}") from None
        self._write([COLUMNS])

    def follow(self, run: Any, labels: Sequence[str], job: int) -> Callable[[], None]:
        """Make the run record its iterations. The result must be called after every slice."""
        run.log = rows = ffi.new("ils_log_row[]", lib.ILS_LOG_SIZE)
        names = [spreadsheet_text(str(label)) for label in labels]

        def drain() -> None:
            count, run.logged = run.logged, 0
            self._write([_cells(row, job, names, run.started) for row in rows[0:count]])

        return drain

    def _write(self, rows: Iterable[Sequence[object]]) -> None:
        with self._lock:
            try:
                if self.failure is None:
                    csv.writer(self._file).writerows(rows)
                    self._file.flush()
            except OSError as error:
                self.failure = error

    def close(self) -> None:
        try:
            self._file.close()
        except OSError as error:
            self.failure = self.failure or error


def _cells(row: Any, job: int, names: Sequence[str], started: float) -> Sequence[object]:
    outcome = row.outcome
    return (
        *(job + 1, outcome.iteration, f"{row.time - started:.6f}"),
        *(names[outcome.action], outcome.arms),
        *(plain(outcome.previous), plain(outcome.objective), plain(row.best)),
        *(int(outcome.accepted), int(row.best != outcome.best), int(outcome.seen)),
        *(plain(row.reward), outcome.moves, f"{outcome.cost:.9g}"),
    )
