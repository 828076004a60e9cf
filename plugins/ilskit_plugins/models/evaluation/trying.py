"""Tries a model's functions on random solutions, so that a fault is told before the search."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product, repeat, takewhile
from typing import Any

import numpy as np

from ilskit import PluginError
from ilskit.messages import shown
from ilskit_plugins._native import ffi
from ilskit_plugins.models.evaluation.bound import Bound
from ilskit_plugins.models.evaluation.functions import Function, Routine, close
from ilskit_plugins.models.evaluation.moves import Generators, UsersMove
from ilskit_plugins.models.evaluation.overflow import vetted
from ilskit_plugins.models.shares import Shares
from ilskit_plugins.models.spaces import Plain, X

Numbers = tuple[int, ...]
_ABOUT_MOVES = (
    'draw only from its rng, and give argsort kind="mergesort", which keeps ties in order'
)


def try_out(bound: Bound, function: Routine, rounds: int, seconds: float) -> None:
    """Raises if the Python function is wrong, and drops a compiled one that differs from it."""
    deadline = time.perf_counter() + seconds
    turns = takewhile(lambda turn: not turn or time.perf_counter() < deadline, range(rounds))
    if isinstance(function, UsersMove):
        _try_move(bound, function, turns)
    elif isinstance(function, Function):
        _try_function(bound, function, turns)


def _try_move(bound: Bound, move: UsersMove, turns: Iterator[int]) -> None:
    rng, generators = np.random.default_rng(0), Generators()
    for _ in turns if bound.space.size else ():
        x = bound.space.for_move(bound.space.random(rng))
        seed = rng.integers(2**63, size=3).tolist()
        result = move(x, generators.seeded(seed), bound.instance)
        if not move.is_ruin:
            move.hold_valid(result)
        if move not in bound.compiled:
            continue
        compiled = _attempt(bound, move, partial(_compiled_move, move, x, seed))
        if move in bound.compiled and (compiled is None or not np.array_equal(compiled, result)):
            cause = bound.compiled.suspicion(move, _ABOUT_MOVES)
            bound.compiled.drop(
                move, f"{move.label} gives other results when it is compiled ({cause})"
            )


def _attempt[R](bound: Bound, function: Routine, run: Callable[[Any], R | None]) -> R | None:
    """The result of `run` on the compiled function, or None if it raises even when lenient."""
    results = [run(bound.compiled[function])]

    def works() -> bool:
        results.append(run(bound.compiled[function]))
        return results[-1] is not None

    if results[0] is None:
        bound.compiled.relax(function, works)
    return results[-1]


def _compiled_move(move: UsersMove, x: X, seed: Sequence[int], call: Any) -> X | None:
    copy, chosen = x.copy(), np.zeros(len(x))
    out = ffi.from_buffer("double[]", chosen)
    if not call.function(ffi.from_buffer("int64_t[]", copy), *seed, call.data, out):
        return None
    return np.flatnonzero(chosen) if move.is_ruin else copy


def _try_function(bound: Bound, function: Function, turns: Iterator[int]) -> None:
    for turn, (x, numbers, after) in enumerate(_samples(bound, function, turns)):
        before = bound.values(x) if function.is_delta else ()
        if not all(map(math.isfinite, before)):
            continue
        result = vetted(function.label, function.at(numbers), x, bound.instance)
        if turn == 0:
            function.hold_steady(result, function(x, numbers, bound.instance))
        if function.is_delta:
            _hold_delta(function, x, numbers, result, before, bound.values(after))
        if isinstance(bound.space, Shares) and not bound.space.ordered and function.form.piece:
            _hold_unordered(function, x, numbers, result[0], bound.instance)
        if function in bound.compiled:
            scale = max(map(abs, before), default=0.0)
            _hold_compiled(bound, function, x, numbers, result, scale)


def _samples(
    bound: Bound, function: Function, turns: Iterator[int]
) -> Iterator[tuple[X, Numbers, X]]:
    """The arguments of calls and, for a delta, where the move leads. Moves at the ends and between
    neighbours come first, as most faults do."""
    rng = np.random.default_rng(0)
    space, size = bound.space, bound.space.size
    ends = list(product(dict.fromkeys([0, size - 1, 1, size - 2]), repeat=2))
    term = next((term for term in bound.terms if term.function is function), None)
    shape = next((one.shape for one, delta in bound.deltas.items() if delta is function), 0)
    for turn in turns:
        x = space.random(rng)
        if function.form.floats:
            if np.isfinite(costs := _costs(bound, x)).all():
                yield costs, (), x
        elif term:
            yield from ((*sample, x) for sample in term.samples(x, rng))
        elif size and isinstance(space, Plain):
            if turn < len(ends):
                i, j = ends[turn]
            else:
                i, j = rng.integers(size, size=2).tolist()
                if turn % 3 == 0:
                    j = i - 1 if turn % 2 else i + 1
            if change := space.change(x, shape, i % size, j % size, rng):
                yield x, *change


def _costs(bound: Bound, x: X) -> Any:
    """The objective of each list."""
    terms = (term for term in bound.terms if not term.function.is_violation)
    return np.array([cost for term in terms for cost in term.values(x, bound.instance)], float)


def _hold_delta(
    delta: Function,
    x: X,
    move: Numbers,
    changes: Sequence[float],
    old: Sequence[float],
    new: Sequence[float],
) -> None:
    roles = "objective", "violation"
    for what, change, before, after in zip(roles, changes, old, new, strict=False):
        if not close(before + change, after, abs(before)):
            raise PluginError(
                f"{delta.label}(x, {', '.join(map(str, move))}, instance) gives {change:.12g}, "
                f"but that move changes the {what} by {after - before:.12g}, for x = "
                f"{shown(x.tolist())}"
            )


def _hold_unordered(function: Function, x: X, k: Numbers, value: float, instance: Any) -> None:
    for other in (x[::-1].copy(), np.roll(x, 1), np.sort(x)):
        turned = function(other, k, instance)[0]
        if not close(value, turned, scale=1):
            raise PluginError(
                f"{function.label} gives {value:.12g} for {shown(x.tolist())} and {turned:.12g} "
                f"for {shown(other.tolist())}, though ordered = False says that the order means "
                "nothing"
            )


def _hold_compiled(
    bound: Bound, function: Function, x: X, numbers: Numbers, due: Sequence[float], scale: float
) -> None:
    values = _attempt(bound, function, partial(_compiled_values, function, x, numbers)) or []
    if len(values) != len(due) or not all(map(close, values, due, repeat(scale))):
        if function.differs:
            cause = "anew (numba keeps the globals that a function of yours saw at its first call)"
        else:
            guess = "do its whole numbers need more than 64 bits?"
            cause = f"({bound.compiled.suspicion(function, guess)})"
        bound.compiled.drop(
            function, f"{function.label} gives other values when it is compiled {cause}"
        )


def _compiled_values(function: Function, x: X, numbers: Numbers, call: Any) -> list[float] | None:
    i, j, k = (*numbers, 0, 0, 0)[:3]
    j = len(x) if function.form.has_length else j
    out = ffi.new("double[2]")
    written = call.function(ffi.from_buffer("int64_t[]", x), i, j, k, call.data, out)
    return list(out[0:written]) or None
