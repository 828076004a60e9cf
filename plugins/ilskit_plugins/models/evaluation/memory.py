"""Spares a Python function the calls whose values are known."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from functools import lru_cache
from types import SimpleNamespace
from typing import Any

from ilskit_plugins.models.evaluation import overflow
from ilskit_plugins.models.evaluation.functions import Function

ROOM = 2**26
"""Bytes, for all the functions of a model."""
_ENTRY_BYTES = 300
_LOOK_UP_SECONDS = 5e-8
"""For each position of x, ten times what a look-up costs. A faster function is just called."""


class Memory:
    """The threads of a run share it. The first call takes the place of a trial before the run."""

    def __init__(self, function: Function, instance: Any, length: int, room: int) -> None:
        """`length` is that of the longest x."""
        self._function = function
        self._instance = instance
        self._entries = 0 if function.is_delta else room // (8 * length + _ENTRY_BYTES)
        self._trusted = overflow.trust_exact(SimpleNamespace())
        self._lock = threading.Lock()
        self.recall: Callable[[bytes, tuple[int, ...]], Sequence[float]] = self._first
        """The values for the bytes of an x, and the further numbers that the function takes."""

    def _first(self, data: bytes, numbers: tuple[int, ...]) -> Sequence[float]:
        with self._lock:
            if self.recall != self._first:  # Another thread has been quicker.
                return self.recall(data, numbers)
            function = self._function
            x = function.form.array(data)
            values = overflow.vetted(function.label, function.at(numbers), x, self._instance)
            overflow.vouch_for(self._trusted, values[0])
            function.rely_on_twin()
            remembering = lru_cache(self._entries)(self._call)
            started = time.perf_counter()
            function.hold_steady(values, remembering(data, numbers))
            is_slow = time.perf_counter() - started > _LOOK_UP_SECONDS * len(x)
            self.recall = remembering if is_slow else self._call
            return values

    def _call(self, data: bytes, numbers: tuple[int, ...]) -> Sequence[float]:
        function, trusted = self._function, self._trusted
        x = function.form.array(data)
        values = function(x, numbers, self._instance)
        if not trusted.least <= values[0] <= trusted.most and math.isfinite(values[0]):
            compute = function.at(numbers)
            overflow.hold_exact(function.label, compute, x, self._instance, values, math.inf)
            overflow.vouch_for(trusted, values[0])
        return values
