"""What the components of one run share."""

import math
import random
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from ilskit._native import ffi, lib
from ilskit.components import Outcome
from ilskit.contracts import Mover, move_count, objective_of
from ilskit.errors import PluginError
from ilskit.precedence import ContextField, PrivateField
from ilskit.problem import State


class _Rng(random.Random):
    """The standard library's methods on the generator that C components use."""

    def __new__(cls, run: Any) -> _Rng:
        return super().__new__(cls)

    def __init__(self, run: Any) -> None:
        self._run = run
        self.gauss_next = None

    def random(self) -> float:
        return lib.ils_run_random_unit(self._run)  # type: ignore[no-any-return]

    def getrandbits(self, k: int) -> int:
        bits = 0
        for _ in range(0, k, 64):
            bits = bits << 64 | lib.ils_run_random_bits(self._run)
        return bits >> (-k % 64)

    def _fixed(self, *args: object, **kwargs: object) -> NoReturn:
        raise PluginError("the run's generator is seeded by the run, and cannot be saved or reset")

    seed = getstate = setstate = _fixed


class _Movers(dict[str, Mover]):
    def __missing__(self, name: str) -> NoReturn:
        raise PluginError(f"the problem offers no move {name!r}")


def _without_state(*arguments: object) -> NoReturn:
    raise PluginError("the context has a solution only from the end of `start` to that of the run")


class Context:
    """What the components of one run share. The engine creates it."""

    rng: random.Random
    """The run's only source of randomness, shared with C components."""
    sense: int
    """+1 to maximise, -1 to minimise."""
    actions: int
    """How many the perturbation defines."""
    action_names: Sequence[str] = ()
    """The label of each action."""
    move_names: Sequence[str]
    """The problem's moves. C components call them by their index here."""
    budget: str | None = None
    """The first of "moves", "iterations" and "time" that limits the run, or None."""
    instance: Any = None
    """What the problem's `load` returned."""
    job: int = 0
    """Which of the run's threads this is, counted from 0."""
    pointer: Any
    """The `ils_context *` for C components, as a cffi `void *`."""

    iteration = ContextField[int]()
    """How many iterations have ended."""
    stagnation = ContextField[int]()
    """Iterations since the last new best."""
    current = ContextField[float]()
    """The objective that the iteration starts from."""
    spent = ContextField[float]()
    """From 0 to 1: the larger share used of the move and iteration budgets, else of the time limit,
    else 0."""
    last = ContextField[Outcome | None]()
    """The latest outcome, or None before the first."""
    active = PrivateField[Sequence[int]]()
    """The action behind each of the selector's arms, as an index into `action_names`."""

    def __init__(self, seed: int, sense: int, actions: int, move_names: Sequence[str]) -> None:
        run = lib.ils_run_new(seed, sense, actions)
        if run == ffi.NULL:
            raise MemoryError
        self._run = ffi.gc(run, lib.ils_run_free)
        self._c = self._run.context
        # A memoryview updates the count in half the time that cffi takes.
        self._moves = memoryview(ffi.buffer(ffi.addressof(self._c, "moves"))).cast("Q")
        self._move_limit: int | None = None
        self._state: State
        self._movers = _Movers()
        self._solution: Callable[[], Any] = _without_state
        self._go_to: Callable[[Any], None] = _without_state
        self._copy_solution: Callable[[Any], Any] | None = None
        """Set by a state that knows best how."""
        self._best: tuple[float, Any] | None = None
        self._notes: list[str] = []
        self._active: Sequence[int] = ()
        self.rng = _Rng(self._run)
        self.sense = sense
        self.actions = actions
        self.move_names = move_names
        self.pointer = ffi.cast("void *", run)

    @property
    def best(self) -> float:
        """The best objective so far."""
        return float(self._c.best)

    @property
    def moves(self) -> int:
        """The number of moves so far."""
        return int(self._c.moves)

    @property
    def bound(self) -> float | None:
        """A proven bound, which the problem may set at any time. Meeting it ends the run."""
        return None if math.isnan(self._c.bound) else float(self._c.bound)

    @bound.setter
    def bound(self, value: float | None) -> None:
        self._c.bound = math.nan if value is None else value

    def move(self, name: str, count: int = 1, strength: float = 1.0) -> None:
        """Apply one of the problem's moves `count` times, or as often as the budget allows."""
        if self._move_limit is not None:
            count = min(count, self._move_limit - self._moves[0])
        if count > 0:
            made = self._movers[name](count, strength)
            self._moves[0] += count if made is None else move_count(made, self._state, name)

    def solution(self) -> Any:
        """A copy of the current solution, in the form of `result.solution`."""
        return self._solution()

    def go_to(self, solution: Any) -> None:
        """Check a solution as `initial` is checked, and make it the current one, in one move.

        An infeasible one is repaired by descents. If they fail, the solution stays as it was.
        """
        self._go_to(solution)

    def report(self) -> bool:
        """Offer the solution that a move is passing through. Returns whether the run is over."""
        over = self._c.report(self.pointer, objective_of(self._state))
        self._keep_best()
        return bool(over)

    def stopped(self) -> bool:
        """Whether the run is over. Poll it in work that lasts more than a few milliseconds."""
        return bool(self._c.stopped(self.pointer))

    def return_to_best(self) -> None:
        """Make the next iteration start from the run's best solution."""
        self._c.return_to_best(self.pointer)

    def note(self, sentence: str) -> None:
        """Tell the user something about this run, in the result's `notes`."""
        if sentence not in self._notes:
            self._notes.append(sentence)

    def _descend(self) -> None:
        if (made := self._state.descend()) is not None:
            self._moves[0] += move_count(made, self._state, "descend")

    def _detach(self) -> None:
        """Break the reference cycles, so that the C memory is freed at once."""
        self._limit_moves(0)
        self._movers.clear()
        self._solution = self._go_to = _without_state
        self._copy_solution = None
        del self._state

    def _limit_moves(self, limit: int) -> None:
        self._move_limit = self._c.move_limit = limit

    def _keep_best(self) -> None:
        """Save a Python state that has just set a new best; C saves a native one itself."""
        if not self._run.best_snapshot and (self._best is None or self._best[0] != self._c.best):
            self._best = self._c.best, self._state.save()
