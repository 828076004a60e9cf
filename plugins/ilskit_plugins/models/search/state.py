"""The search state in C, and what to say when it has no solution."""

import math
from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np

import ilskit
from ilskit_plugins._native import ffi, lib
from ilskit_plugins.auto.walks import Annealer
from ilskit_plugins.models.evaluation.bound import Bound
from ilskit_plugins.models.evaluation.functions import close
from ilskit_plugins.models.evaluation.moves import UsersMove
from ilskit_plugins.models.evaluation.trying import try_out
from ilskit_plugins.models.search.infeasible import ROUNDING_HINT, hint_at_pairs, no_solution
from ilskit_plugins.models.search.spec import Spec
from ilskit_plugins.models.shares import Shares
from ilskit_plugins.models.spaces import X

_MANY_CALLS = 100
_LATE = 0.75
"""A violation that has fallen after this share of the moves was still falling."""


class ModelState(Annealer):
    def __init__(self, bound: Bound, context: ilskit.Context) -> None:
        self._bound = bound
        start = bound.space.random(_generator(context)) if bound.space.is_restricted else None
        self._spec = Spec(bound, context.budget == "time", start)
        self._pointer = lib.model_new(context.pointer, self._spec.pointer)
        super().__init__(self._pointer, context)
        self.instruction_set = "numba" if len(bound.compiled) == len(bound.functions) else "python"

    def solution(self, snapshot: bytes) -> Any:
        """Lists without an order are sorted, unless their sums would then round differently."""
        space, (objective, x) = self._bound.space, _unpacked(snapshot)
        solution = space.solution(x)
        if isinstance(space, Shares) and not space.ordered and math.isfinite(objective):
            in_order, violation = self._bound.values(space.checked(solution))
            if violation or not close(in_order, objective):
                return [own.tolist() for own in space.lists(x)]
        return solution

    def snapshot_of(self, solution: Any) -> bytes:
        space = self._bound.space
        try:
            x = space.checked(solution)
            is_whole = not any(space.breaches(x))
        except ilskit.InfeasibleSolution:
            is_whole = False
        if not is_whole:
            x = space.completed(solution, _generator(self._context))
        objective, violation = (0, 1) if (x < 0).any() else self._bound.values(x)
        infinitely_bad = -self._context.sense * math.inf
        return np.float64(infinitely_bad if violation else objective).tobytes() + x.tobytes()

    @ilskit.hookimpl
    def ilskit_essence(self, snapshot: bytes) -> Hashable:
        objective, x = _unpacked(snapshot)
        rounded = objective if objective.is_integer() else float(f"{objective:.10g}")
        return rounded, self._bound.space.essence(x)

    @ilskit.hookimpl
    def ilskit_violation(self) -> float:
        return float(lib.model_status_of(self._pointer).violation)

    def scale_option(self, name: str, factor: float) -> None:
        if not lib.model_scale_option(self._pointer, name.encode(), factor):
            raise KeyError(name)

    def explain_failure(self) -> None:
        if error := self._spec.held_error():
            raise error
        bound = self._bound
        status = lib.model_status_of(self._pointer)
        if status.fault == lib.MODEL_NO_MEMORY:
            raise MemoryError("the lists could not grow")
        if status.fault == lib.MODEL_SOUND:
            nearest = np.array(ffi.unpack(status.x, bound.space.length), np.int64)
            raise no_solution(bound, nearest, _outlook(status.nearer_at, self._context.moves))
        # A bad call has ended with an error in Python, so only a move or a delta is left to blame.
        function = self._spec.function_at(status.call)
        if isinstance(function, UsersMove):
            function.hold_valid(np.array(ffi.unpack(status.x, function.length), np.int64))
        try_out(bound, function, rounds=10_000, seconds=1)
        raise ilskit.PluginError(
            f"{function.label} is wrong for some moves: the sum of its changes is not the "
            "change of the whole"
        )

    @ilskit.hookimpl
    def ilskit_state_notes(self) -> Iterator[str]:
        for function in self._spec.overruled():
            yield (
                f"{function.label} fails or overflows for some arguments when it is compiled "
                f"({self._bound.compiled.suspicion(function, 'does it divide by zero?')}), so the "
                "search called Python for those, which is slow"
            )
        for one, move in self._bound.moves.items():
            at = self._bound.neighbourhoods.index(one)
            if (
                lib.model_vain_calls(self._pointer, at) >= _MANY_CALLS
                and not self._spec.held_error()
            ):
                remedy = (
                    "return items" if move.is_ruin else "change x in place, as in x[:] = changed"
                )
                yield f"{move.label} never changed anything; it must {remedy}"
        status = lib.model_status_of(self._pointer)
        if status.fault == lib.MODEL_SOUND and (hint := hint_at_pairs(self._bound)):
            yield hint
        if status.descending and self._context.spent > 0.99 and self._context.iteration:
            yield "the budget ran out before the first descent had ended; give the search far more"
        if self._context.sense * (status.grazed - self._context.best) > 0:
            yield f"a better solution was refused for a tiny violation{ROUNDING_HINT}"


def _generator(context: ilskit.Context) -> np.random.Generator:
    return np.random.default_rng(context.rng.getrandbits(64))


def _unpacked(snapshot: bytes) -> tuple[float, X]:
    return float(np.frombuffer(snapshot, np.float64, 1)[0]), np.frombuffer(snapshot, np.int64)[1:]


def _outlook(nearer_at: int, moves: int) -> str:
    if nearer_at >= _LATE * moves:
        return "the violation was still falling, so a larger budget may help"
    return f"the violation had not fallen since move {nearer_at:,} of {moves:,}"
