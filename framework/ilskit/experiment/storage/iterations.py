"""The logs of iterations that an experiment asks for: a CSV file for each run, beside the store."""

import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path

from ilskit.errors import StorageError
from ilskit.experiment.labels import file_name
from ilskit.experiment.task import Task, key_of

FOLDER = "iterations"


def _mark(case_key: str, entry_key: str, seed: int) -> str:
    """It ends a file's name, so that a log is never taken for that of other settings."""
    return key_of(case_key, entry_key, seed)[:12]


class Logs:
    """`renamed` has the new keys of algorithms by their stored ones."""

    def __init__(self, out: Path, renamed: Mapping[str, str] = frozendict()) -> None:
        self._folder = out / FOLDER
        self._former = {new: old for old, new in renamed.items()}
        self.paths = {path.stem.rpartition("-")[2]: path for path in self._folder.glob("*.csv")}

    def find(self, case_key: str, entry_key: str, seed: int) -> Path | None:
        return self.paths.get(_mark(case_key, self._former.get(entry_key, entry_key), seed))

    def _path(self, task: Task) -> Path:
        name = file_name(task.case.group, task.case.name, task.entry.label, f"seed{task.seed}")
        return self._folder / f"{name}-{_mark(*task.keys)}.csv"

    def write(self, task: Task, compressed: bytes) -> None:
        path = self._path(task)
        try:
            path.parent.mkdir(exist_ok=True)
            (partial := path.with_suffix(".part")).write_bytes(zlib.decompress(compressed))
            partial.replace(path)
        except OSError as error:
            raise StorageError(f"cannot write {path}: {error.strerror}") from None

    def rename(self, tasks: Iterable[Task]) -> None:
        """Give the logs of renamed algorithms their new names."""
        for task in tasks if self._former and self.paths else ():
            if task.entry.key in self._former and (path := self.find(*task.keys)):
                path.replace(self._path(task))
