"""What a problem plugin implements."""

import json
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar

from ilskit.contracts import as_number, bad_objective, method_name
from ilskit.errors import InputError, InvalidSolution, PluginError
from ilskit.method_hooks import ilskit_to_json
from ilskit.params import Configurable
from ilskit.result import jsonable
lazy from ilskit.context import Context

EXACT = 2**53
"""Up to here a double holds every whole number."""


class Move(str):
    """The name of a move, with the levels at which the preset `auto` may try it.

    A level is a pair of count and strength, and the gentlest comes first. Use it in `Problem.moves`
    in place of a plain name, which gets levels from one move to thousands. With no levels, `auto`
    leaves the move out. A move that `anneals` is a stretch of an annealing walk with a temperature
    of its own: `auto` goes on from wherever it ends, and credits it for how far it gets.
    """

    levels: tuple[tuple[int, float], ...]
    anneals: bool

    def __new__(cls, name: str, levels: Iterable[tuple[int, float]], anneals: bool = False) -> Move:
        move = super().__new__(cls, name)
        move.anneals = anneals
        move.levels = tuple((count, strength) for count, strength in levels)
        if not all(
            isinstance(count, int) and 1 <= count <= 1_000_000 and 0 <= strength <= 1
            for count, strength in move.levels
        ):
            raise PluginError(
                f"the move {name!r} needs levels with counts of 1 to 1,000,000 and strengths of "
                "0 to 1"
            )
        return move

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return Move, (str(self), self.levels, self.anneals)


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

    def snapshot_of(self, solution: Any) -> Any:
        """The inverse of `solution`. Define it to let a run start from a given solution."""
        raise NotImplementedError

    def explain_failure(self) -> None:
        """Raise the error that says why the objective is not finite.

        A state that defines this may start without a feasible solution. While its objective is
        infinitely bad, `descend` is called again and again. If the budget ends first, this should
        raise NoFeasibleSolution.
        """
        return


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

    def before_clock(self, instance: Any) -> None:
        """Work that no run should be charged for, such as a first call that compiles code.

        It is called before every run, and its time counts as loading.
        """
        return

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

    def describe_fully(self, instance: Any) -> dict[str, Any]:
        """What `ilskit inspect` shows, so that a user can see how the input was read."""
        return self.describe(instance)

    def extra_checks(self, instance: Any) -> Mapping[str, Callable[[], object]]:
        """Further tests for `ilskit check`, by name. Each raises PluginError to fail."""
        return {}

    def exporter(self, path: Path, whole: bool) -> Callable[[Any, Any], None]:
        """A function of instance and solution that writes the solution to the file or, if
        `whole`, the instance with the solution marked. It is asked for before the search."""
        raise InputError(f"the problem {self.name!r} has nothing to export; use --json")


def sense_of(problem: Problem) -> int:
    """+1 or -1, so that a higher `sense * objective` is better."""
    return 1 if problem.maximize else -1


def takes_initial(state: State) -> bool:
    method = getattr(type(state), "snapshot_of", None)
    return callable(method) and method is not State.snapshot_of


def crosses_infeasibility(state: State) -> bool:
    """Whether the state may be without a feasible solution of its own."""
    return getattr(type(state), "explain_failure", None) not in (None, State.explain_failure)


def lacks_solution(state: State, sense: int) -> bool:
    """Whether the state is still looking for its first feasible solution."""
    return crosses_infeasibility(state) and sense * as_number(state.objective()) == -math.inf


def verify(problem: Problem, instance: Any, solution: Any, claimed: float | None) -> float:
    """The solution's objective. Raises InvalidSolution if it is infeasible or not as claimed."""
    objective = problem.evaluate(instance, solution)
    if not math.isfinite(as_number(objective)):
        raise bad_objective(method_name(problem, "evaluate"), objective)
    if claimed is not None and not same_objective(objective, claimed):
        raise InvalidSolution(f"its objective is {plain(objective)}, not {plain(claimed)}")
    return plain(objective)


def solution_text(problem: Problem, solution: Any) -> str:
    """As JSON, the way that a store holds it."""
    return json.dumps(ilskit_to_json(problem, solution), default=jsonable)


def same_objective(a: float, b: float) -> bool:
    """Whole numbers must be equal, as far as doubles hold them all. Others may differ by the
    rounding of incremental updates."""
    if float(a).is_integer() and float(b).is_integer():
        return a == b or (abs(a) >= EXACT and math.isclose(a, b, rel_tol=1e-12))
    return math.isclose(a, b, rel_tol=1e-7, abs_tol=1e-7)


def plain(value: float) -> float:
    """A Python int if the value is whole, else a Python float."""
    return int(value) if float(value).is_integer() else float(value)
