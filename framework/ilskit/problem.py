"""What a problem plugin implements."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from ilskit.errors import InputError, InvalidSolution
from ilskit.params import Configurable

if TYPE_CHECKING:
    from ilskit.context import Context


class State(ABC):
    """The current solution of one search.

    Each name in `Problem.moves` is a method `(count, strength)` that makes `count` moves and
    returns how many it made, or None for all. `strength` runs from 0 (gentle) to 1 (unrestricted).
    """

    @abstractmethod
    def descend(self) -> int | None:
        """Improve the solution to a local optimum, and return the number of moves made."""

    @abstractmethod
    def objective(self) -> float:
        """The value of the current solution. Called every iteration, so keep it incrementally."""

    @abstractmethod
    def fingerprint(self) -> int:
        """A hash of the current solution, however it was reached."""

    @abstractmethod
    def save(self) -> Any:
        """A snapshot of the current solution, which later moves leave untouched."""

    @abstractmethod
    def restore(self, snapshot: Any) -> None:
        """Return to a snapshot. The same one may be restored many times."""

    def solution(self, snapshot: Any) -> Any:
        """A snapshot as users see it and `Problem.evaluate` takes it. By default, itself."""
        return snapshot


class Problem(Configurable, ABC):
    """Loads instances, starts searches and checks solutions. Its parameters become flags."""

    maximize: ClassVar[bool] = False
    moves: ClassVar[Sequence[str]] = ("directed", "random")
    """The moves that its states offer to perturbations."""
    default_preset: ClassVar[str] = "bls-rle"
    best_known: ClassVar[Path | None] = None
    """A CSV file for experiments, with the columns `instance`, `best_known` and any parameters."""

    @abstractmethod
    def load(self, source: Any) -> Any:
        """The instance behind a path or an object. Raises InputError if there is none."""

    def prepare(self, instance: Any, context: Context) -> Any:
        """Timed work that the threads of a run share. `start` gets what it returns."""
        return instance

    @abstractmethod
    def start(self, instance: Any, context: Context) -> State:
        """A feasible first solution. It must leave the instance unchanged."""

    @abstractmethod
    def evaluate(self, instance: Any, solution: Any) -> float:
        """The objective, by code that the search does not use. Raises InvalidSolution."""

    def describe(self, instance: Any) -> dict[str, Any]:
        """Facts for the result's `instance`. Sentences under `notes` are shown as warnings."""
        return {}

    def exporter(self, path: Path, whole: bool) -> Callable[[Any, Any], None]:
        """A function of instance and solution that writes the solution to the file or, if
        `whole`, the instance with the solution marked. It is asked for before the search."""
        raise InputError(f"the problem {self.name!r} has nothing to export; use --json")


def verify(problem: Problem, instance: Any, solution: Any, claimed: float | None) -> float:
    """The solution's objective. Raises InvalidSolution if it is infeasible or not as claimed."""
    objective = problem.evaluate(instance, solution)
    if claimed is not None and not same_objective(objective, claimed):
        raise InvalidSolution(f"its objective is {plain(objective)}, not {plain(claimed)}")
    return plain(objective)


def same_objective(a: float, b: float) -> bool:
    """Whole numbers must be equal; others may differ by the rounding of incremental updates."""
    if float(a).is_integer() and float(b).is_integer():
        return a == b
    return math.isclose(a, b, rel_tol=1e-7, abs_tol=1e-7)


def plain(value: float) -> float:
    """A Python int if the value is whole, else a Python float."""
    return int(value) if float(value).is_integer() else float(value)
