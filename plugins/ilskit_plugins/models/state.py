"""The search state in C, and what to say when it has no solution."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

import ilskit
from ilskit_plugins._native import ffi, lib
from ilskit_plugins.models.bound import Bound
from ilskit_plugins.models.spaces import X
from ilskit_plugins.models.spec import Spec
from ilskit_plugins.models.trying import try_out


class Walker(ilskit.native.State):
    def __init__(self, bound: Bound, context: ilskit.Context) -> None:
        self._bound, self._spec = bound, Spec(bound, timed=context.budget == "time")
        self._pointer = lib.model_new(context.pointer, self._spec.pointer)
        super().__init__(self._pointer, context)
        self.instruction_set = "numba" if len(bound.compiled) == len(bound.functions) else "python"

    def solution(self, snapshot: bytes) -> Any:
        return self._bound.space.solution(np.frombuffer(snapshot, np.int64)[1:])

    def snapshot_of(self, solution: Any) -> bytes:
        objective, violation = self._bound.values(x := self._bound.space.checked(solution))
        infinitely_bad = -self._context.sense * math.inf
        return np.float64(infinitely_bad if violation else objective).tobytes() + x.tobytes()

    def explain_failure(self) -> None:
        if error := self._spec.held_error():
            raise error
        status, bound = lib.model_status_of(self._pointer), self._bound
        if status.fault == lib.MODEL_NO_MEMORY:
            raise MemoryError("the lists could not grow")
        x = np.array(ffi.unpack(status.x, self._table.snapshot_size // 8 - 1), np.int64)
        if status.fault == lib.MODEL_SOUND:
            raise no_solution(bound, x)
        function = self._spec.function_at(status.call)
        if status.fault == lib.MODEL_BAD_DELTA:
            try_out(bound, function, rounds=10_000, seconds=1)
            raise ilskit.PluginError(
                f"{function.label} is wrong for some moves: the sum of its changes is not the "
                "change of the whole"
            )
        # The Python function fails in the same way, and has a traceback.
        x = x[: status.j] if function.form.piece else x
        numbers = (status.i, status.j, status.k)[: function.arity]
        function(x, numbers, bound.instance)
        raise ilskit.PluginError(
            f"{function.label} fails for {function.described(x, numbers)} when it is compiled, "
            "though not in Python; does it divide by zero?"
        )


def no_solution(bound: Bound, nearest: X) -> ilskit.NoFeasibleSolution:
    violation = bound.values(nearest)[1]
    if violation == 0 or math.isinf(violation):
        cause = "the objective or the violation was infinite for every x that was tried"
    else:
        cause = f"the least violation was {violation:.12g}"
    if culprits := bound.culprits(nearest):
        cause += f", from {culprits}"
    return ilskit.NoFeasibleSolution(
        f"no feasible solution was found; {cause}", violation, bound.space.solution(nearest)
    )
