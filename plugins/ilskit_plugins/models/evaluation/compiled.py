"""Which of a model's functions are compiled for an instance, and why the others are not."""

import importlib
from collections.abc import Callable, Sequence
from typing import Any

from ilskit.messages import announced
from ilskit_plugins._native import ffi
from ilskit_plugins.models.compiling.convention import Leniency
from ilskit_plugins.models.evaluation.functions import Routine
from ilskit_plugins.models.instance import Uncompilable


class Compiled(dict[Routine, Any]):
    """The `model_call` of each function that is compiled."""

    def __init__(self) -> None:
        self.obstacles: list[str] = []
        self._tables: list[Any] = []
        self._leniencies: dict[Routine, Leniency] = {}
        self._sums: dict[Routine, Sequence[int]] = {}

    def fill(self, functions: Sequence[Routine], instance: Any, size: int) -> None:
        """Reads the instance as it is now. `size` is the length of x."""
        if not functions:
            return
        try:
            module = importlib.import_module("ilskit_plugins.models.compiling.entry")
        except ImportError as error:
            if error.name == "numba":
                self.obstacles.append("numba is not installed (pip install numba)")
            else:
                self.obstacles.append(f"numba does not load ({error})")
            return
        try:
            self._entries = module.Entries(instance, [one.python for one in functions])
        except Uncompilable as obstacle:
            self.obstacles.append(str(obstacle))
            return
        self._size = size
        for function in functions:
            if self._entries.is_plain or not self.obstacles:
                self._compile(function, Leniency.NONE)

    def relax(self, function: Routine, works: Callable[[], bool]) -> None:
        """For a function that has raised where Python has not. Compiles it more leniently, step by
        step, until it works."""
        start = self._leniencies[function]
        steps = [Leniency.DIVISION]
        if self._sums[function]:
            steps = [Leniency.SUMS, Leniency.DIVISION, Leniency.SUMS | Leniency.DIVISION]
        for leniency in dict.fromkeys(start | step for step in steps if step not in start):
            self._compile(function, leniency)
            if function not in self or works():
                return

    def suspicion(self, function: Routine, otherwise: str) -> str:
        """Why the compiled function may differ from Python."""
        if lines := self._sums[function]:
            return (
                f"line {min(lines)} adds two comparisons, which NumPy takes as `or`; put int() "
                "around each"
            )
        return otherwise

    def _compile(self, function: Routine, leniency: Leniency) -> None:
        try:
            with announced(f"numba to compile {function.label}"):
                entry, words = self._entries.of(
                    function.python, function.label, function.convention, leniency
                )
        except Uncompilable as obstacle:
            self.drop(function, str(obstacle))
            return
        self._leniencies[function], self._sums[function] = leniency, entry.sums
        sizes = function.form.sizes or [self._size]
        self._tables.append(ffi.new("int64_t[]", [*sizes, *words]))
        self[function] = call = ffi.new("model_call *", {"data": self._tables[-1]})
        call.function = ffi.cast(ffi.typeof(call.function), entry.address)

    def drop(self, function: Routine, obstacle: str) -> None:
        """Leaves the function to Python. There it may write to the instance's lists and records,
        of which compiled code has only a copy. So if there are any, all functions go with it."""
        self.obstacles.append(obstacle)
        self.pop(function, None)
        if not self._entries.is_plain:
            self.clear()
