"""A model's functions bound to one instance: checked, and compiled if they can be."""

from __future__ import annotations

import importlib
import logging
import math
import threading
import time
from collections.abc import Iterator, Sequence
from itertools import count, product
from typing import Any

import numpy as np

from ilskit import PluginError
from ilskit_plugins._native import ffi
from ilskit_plugins.models.functions import Function, close, shown
from ilskit_plugins.models.instance import Uncompilable, frozen, words
from ilskit_plugins.models.spaces import Space, X

_PATIENCE = 3
"""Seconds of compiling after which the user is told."""


class Bound:
    def __init__(self, problem: Any, moves: Sequence[str], space: Space, instance: Any) -> None:
        self.space, self.instance, self.moves = space, frozen(instance), moves
        self.sense = 1 if problem.maximize else -1
        names = ["objective", "violation", *(f"{move}_delta" for move in moves)]
        given = (name for name in names if getattr(problem, name) is not None)
        self.functions = {name: Function(problem, name) for name in given}
        self.compiled: dict[str, Any] = {}
        """The `model_call` of each function that is compiled."""
        self.obstacles: list[str] = []
        """Why the others are not."""

    def values(self, x: X) -> tuple[float, float]:
        """The objective and the violation, by the Python functions."""
        (objective,) = self.functions["objective"](x, (), self.instance)
        violation = self.functions.get("violation")
        return objective, violation(x, (), self.instance)[0] if violation else 0

    def compile(self) -> None:
        try:
            self._table = ffi.new("int64_t[]", [self.space.size, *words(self.instance)])
            compiling = importlib.import_module("ilskit_plugins.models.compiling")
        except Uncompilable as obstacle:
            self.obstacles.append(str(obstacle))
            return
        except ImportError as error:
            missing = error.name == "numba"
            self.obstacles.append(
                "numba is not installed (pip install numba)"
                if missing
                else f"numba does not load ({error})"
            )
            return
        for name, function in self.functions.items():
            message = "waiting for numba to compile %s"
            log = logging.getLogger("ilskit").warning
            timer = threading.Timer(_PATIENCE, log, [message, function.label])
            timer.start()
            try:
                call = ffi.new("model_call *", {"data": self._table})
                address = compiling.address_of(function, self.instance)
                call.function = ffi.cast(ffi.typeof(call.function), address)
                self.compiled[name] = call
            except Uncompilable as obstacle:
                self.obstacles.append(str(obstacle))
            finally:
                timer.cancel()

    def samples(self, name: str, rounds: int, seconds: float) -> Iterator[tuple[X, Any, X]]:
        """Random solutions, each with the arguments of a move and where it leads, if the function
        is a delta. Moves at the ends and between neighbours come first, as most faults do."""
        rng, size = np.random.default_rng(0), self.space.size
        deadline = time.perf_counter() + seconds
        ends = list(product(dict.fromkeys([0, size - 1, 1, size - 2]), repeat=2))
        for turn in count():
            if turn == rounds or (turn and time.perf_counter() > deadline):
                return
            x = self.space.random(rng)
            if not self.functions[name].is_delta:
                yield x, (), x
            elif size:
                i, j = ends[turn] if turn < len(ends) else rng.integers(size, size=2).tolist()
                j = i + (-1) ** turn if turn >= len(ends) and turn % 3 == 0 else j
                move = name.removesuffix("_delta")
                if change := self.space.change(x, move, i % size, j % size, rng):
                    yield x, *change

    def try_out(self, name: str, rounds: int, seconds: float) -> None:
        """Raises if the Python function is wrong, and drops a compiled one that differs from it."""
        function = self.functions[name]
        for turn, (x, move, after) in enumerate(self.samples(name, rounds, seconds)):
            if function.is_delta and not all(map(math.isfinite, before := self.values(x))):
                continue
            result = self._without_overflow(function, x, move)
            if turn == 0 and not all(map(close, result, function(x, move, self.instance))):
                raise PluginError(
                    f"{function.label} gives two values for the same x; it must not use random "
                    "numbers or keep a state"
                )
            scale = 0.0
            if function.is_delta:
                scale = max(map(abs, before))
                self._hold_delta(function, x, move, result, before, self.values(after))
            if name in self.compiled and not self._same_compiled(name, x, move, result, scale):
                del self.compiled[name]
                self.obstacles.append(
                    f"{function.label} gives other values when it is compiled (do its whole "
                    "numbers need more than 64 bits?)"
                )

    def _without_overflow(self, function: Function, x: X, move: Any) -> tuple[float, ...]:
        def refuse(*_: object) -> None:
            raise PluginError(
                f"a number overflows in {function.label}; if the instance has arrays of small "
                "integers, convert them with astype(int)"
            )

        with np.errstate(over="call", call=refuse):
            return function(x, move, self.instance)

    def _hold_delta(
        self, delta: Function, x: X, move: Any, changes: Sequence[float], *ends: Sequence[float]
    ) -> None:
        parts = zip(("objective", "violation"), changes, *ends, strict=False)
        for what, change, before, after in parts:
            if not close(before + change, after, abs(before)):
                raise PluginError(
                    f"{delta.label}(x, {', '.join(map(str, move))}, instance) gives {change:.12g}, "
                    f"but that move changes the {what} by {after - before:.12g}, for x = "
                    f"{shown(x.tolist())}"
                )

    def _same_compiled(
        self, name: str, x: X, move: Any, expected: Sequence[float], scale: float
    ) -> bool:
        call, out = self.compiled[name], ffi.new("double[2]")
        padded = (*move, 0, 0, 0)[:3]
        written = call.function(ffi.from_buffer("int64_t[]", x), *padded, call.data, out)
        return written == len(expected) and all(
            close(a, b, scale) for a, b in zip(out, expected, strict=False)
        )
