"""Which of a model's functions are compiled for an instance, and why the others are not."""

import importlib
from collections.abc import Sequence
from typing import Any

from ilskit.messages import announced
from ilskit_plugins._native import ffi
from ilskit_plugins.models.evaluation.functions import Routine
from ilskit_plugins.models.instance import Uncompilable


class Compiled(dict[Routine, Any]):
    """The `model_call` of each function that is compiled."""

    def __init__(self) -> None:
        self.obstacles: list[str] = []
        self._tables: list[Any] = []

    def fill(self, functions: Sequence[Routine], instance: Any, size: int) -> None:
        """Reads the instance as it is now. `size` is the length of x."""
        if not functions:
            return
        try:
            entry = importlib.import_module("ilskit_plugins.models.compiling.entry")
        except ImportError as error:
            if error.name == "numba":
                self.obstacles.append("numba is not installed (pip install numba)")
            else:
                self.obstacles.append(f"numba does not load ({error})")
            return
        try:
            self._entries = entry.Entries(instance, [one.python for one in functions])
        except Uncompilable as obstacle:
            self.obstacles.append(str(obstacle))
            return
        self._size = size
        for function in functions:
            if self._entries.is_plain or not self.obstacles:
                self.compile(function)

    def compile(self, function: Routine, error_model: str = "python") -> None:
        """`error_model` is numba's: a division by zero raises under "python", but not "numpy"."""
        try:
            with announced(f"numba to compile {function.label}"):
                address = self._entries.address(
                    function.python, function.label, function.convention, error_model
                )
        except Uncompilable as obstacle:
            self.drop(function, str(obstacle))
            return
        sizes = function.form.sizes or [self._size]
        self._tables.append(ffi.new("int64_t[]", [*sizes, *self._entries.words]))
        self[function] = call = ffi.new("model_call *", {"data": self._tables[-1]})
        call.function = ffi.cast(ffi.typeof(call.function), address)

    def drop(self, function: Routine, obstacle: str) -> None:
        """Leaves the function to Python. There it may write to the instance's lists and records,
        of which compiled code has only a copy. So if there are any, all functions go with it."""
        self.obstacles.append(obstacle)
        self.pop(function, None)
        if not self._entries.is_plain:
            self.clear()
