"""The files to write after a search. They are checked before it, so that no search is wasted."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ilskit.errors import InputError, StorageError
from ilskit.method_hooks import check_arguments, ilskit_write_several
from ilskit.problem import Problem
from ilskit.result import Result

Paths = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]


class Exports:
    """`inputs` are the instance and whatever else is read, which no file may overwrite."""

    def __init__(
        self, problem: Problem, inputs: Sequence[object], solution: Paths, whole: Paths
    ) -> None:
        self._writers = {}
        self._taken = {Path(x).resolve() for x in inputs if isinstance(x, str | os.PathLike)}
        for is_whole, given in ((False, solution), (True, whole)):
            for path in map(Path, [given] if isinstance(given, str | os.PathLike) else given):
                self._writers[path] = problem.exporter(path, is_whole)
                check_arguments(self._writers[path])
                self.claim(path, "export")

    def claim(self, path: Path, verb: str) -> None:
        if path.resolve() in self._taken:
            raise InputError(f"cannot {verb} to {path}: that is the input or another export")
        if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
            raise InputError(f"cannot {verb} to {path}: no such folder, or no right to write")
        self._taken.add(path.resolve())

    def notes(self, result: Result) -> list[str]:
        return [
            f"{path} has only the best solution; --json has them all"
            for path, write in self._writers.items()
            if len(result.solutions) > 1 and not ilskit_write_several.is_implemented_by(write)
        ]

    def write(self, instance: Any, result: Result) -> None:
        for path, write in self._writers.items():
            try:
                if len(result.solutions) > 1 and ilskit_write_several.is_implemented_by(write):
                    ilskit_write_several(
                        write, instance, [one.solution for one in result.solutions]
                    )
                else:
                    write(instance, result.solution)
            except OSError as error:
                raise unwritten(path, error, result) from None


def unwritten(path: Path, error: OSError, result: Result) -> StorageError:
    failure = StorageError(f"cannot write {path}: {error.strerror or error}")
    failure.result = result
    return failure
