"""The search state in C, and what to say when it has no solution."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

import ilskit
from ilskit_plugins._native import ffi, lib
from ilskit_plugins.auto.walks import Annealer
from ilskit_plugins.models.evaluation.bound import Bound
from ilskit_plugins.models.evaluation.moves import UsersMove
from ilskit_plugins.models.evaluation.trying import try_out
from ilskit_plugins.models.search.pairs import hint_at_pairs
from ilskit_plugins.models.search.spec import Spec
from ilskit_plugins.models.spaces import X

_TINY = 1e-9
_MANY_CALLS = 100
_ROUNDING_HINT = (
    "; that may be rounding, so give the constraint a tolerance, as in max(abs(a - b) - 1e-9, 0)"
)


class ModelState(Annealer):
    def __init__(self, bound: Bound, context: ilskit.Context) -> None:
        self._bound = bound
        self._spec = Spec(bound, timed=context.budget == "time")
        self._pointer = lib.model_new(context.pointer, self._spec.pointer)
        super().__init__(self._pointer, context)
        self.instruction_set = "numba" if len(bound.compiled) == len(bound.functions) else "python"

    def solution(self, snapshot: bytes) -> Any:
        return self._bound.space.solution(np.frombuffer(snapshot, np.int64)[1:])

    def snapshot_of(self, solution: Any) -> bytes:
        x = self._bound.space.checked(solution)
        objective, violation = self._bound.values(x)
        infinitely_bad = -self._context.sense * math.inf
        return np.float64(infinitely_bad if violation else objective).tobytes() + x.tobytes()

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
            raise no_solution(bound, np.array(ffi.unpack(status.x, bound.space.length), np.int64))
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
        is_sound = lib.model_status_of(self._pointer).fault == lib.MODEL_SOUND
        if is_sound and (hint := hint_at_pairs(self._bound)):
            yield hint
        grazed = lib.model_status_of(self._pointer).grazed
        if self._context.sense * (grazed - self._context.best) > 0:
            yield f"a better solution was refused for a tiny violation{_ROUNDING_HINT}"


def rounding_hint(violation: float) -> str:
    return _ROUNDING_HINT if 0 < violation < _TINY else ""


def no_solution(bound: Bound, nearest: X) -> ilskit.NoFeasibleSolution:
    violation = bound.values(nearest)[1]
    if violation == 0 or math.isinf(violation):
        cause = "the objective or the violation was infinite for every x that was tried"
    else:
        cause = f"the least violation was {violation:.12g}"
    if culprits := bound.culprits(nearest):
        cause += f", from {culprits}"
    cause += rounding_hint(violation)
    if hint := hint_at_pairs(bound):
        cause += f"; {hint}"
    return ilskit.NoFeasibleSolution(
        f"no feasible solution was found; {cause}", violation, bound.space.solution(nearest)
    )
