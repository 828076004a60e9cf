"""The user's functions as plain Python: finding and calling them, and judging their results."""

from __future__ import annotations

import inspect
import math
import numbers
import reprlib
from collections.abc import Callable
from typing import Any

import numpy as np

from ilskit import PluginError
from ilskit_plugins.models.helpers import all_checked
from ilskit_plugins.models.spaces import X

_MOVE_PARAMETERS = {
    "objective": (),
    "violation": (),
    "flip_delta": ("i",),
    "reassign_delta": ("i", "value"),
    "block_delta": ("i", "j", "length"),
}


def shown(value: object) -> str:
    return " ".join(reprlib.repr(value).split())


def close(a: float, b: float, scale: float = 0) -> bool:
    """Whether two results differ by no more than rounding."""
    return math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-9 * scale)


class Function:
    """The objective, the violation or a delta."""

    def __init__(self, problem: Any, name: str) -> None:
        self.name, self.label = name, f"{type(problem).__name__}.{name}"
        self.is_delta = name.endswith("_delta")
        self._pairs_allowed = self.is_delta and problem.violation is not None
        self._sign = -1 if problem.maximize and name != "violation" else 1
        self.python = _undecorated(problem, name)
        move = _MOVE_PARAMETERS.get(name, ("i", "j"))
        self.arity = len(move)
        try:
            inspect.signature(self.python).bind("x", *move, "instance")
        except TypeError:
            parameters = ", ".join(["x", *move, "instance"])
            raise PluginError(f"{self.label} must be a function of ({parameters})") from None
        self._checked = all_checked(self.python)

    def __call__(self, x: X, move: tuple[int, ...], instance: Any) -> tuple[float, ...]:
        """One number, or two from a delta that gives the change of the violation too."""
        view = x.view()
        view.flags.writeable = False
        try:
            value = self._checked(view, *move, instance)
        except ValueError as error:
            if "read-only" not in str(error):
                raise
            raise PluginError(
                f"{self.label} writes to x or to the instance, which the search shares; "
                "let it work on a copy"
            ) from error
        if self._pairs_allowed and isinstance(value, tuple) and len(value) == 2:
            return self._number(value[0], self._sign, x), self._number(value[1], 1, x)
        return (self._number(value, self._sign, x),)

    def _number(self, value: Any, sign: int, x: X) -> float:
        """Infinity is allowed where it is bad."""
        number = math.nan
        if isinstance(value, int | float | numbers.Number | np.bool_ | np.ndarray):
            try:
                number = math.nan if np.ndim(value) or np.iscomplexobj(value) else float(value)  # type: ignore[arg-type]
            except (TypeError, ValueError, OverflowError):
                number = math.nan
        if self.name == "violation" and not number >= 0:
            expected = "0 for a feasible solution, and otherwise a positive number"
        elif not sign * number > -math.inf:
            expected = "a finite number"
        else:
            return number
        raise PluginError(
            f"{self.label} returned {shown(value)} for x = {shown(x.tolist())}; it must return "
            f"{expected}"
        )


def _undecorated(problem: Any, name: str) -> Callable[..., Any]:
    """Without numba's decorator, and with `@staticmethod` implied unless it takes `self`."""
    found = inspect.getattr_static(problem, name)
    if not inspect.isfunction(found) or found.__code__.co_varnames[:1] == ("self",):
        found = getattr(problem, name)
    if inspect.ismethod(found) and hasattr(found.__func__, "py_func"):
        found = found.__func__
    return getattr(found, "py_func", found)  # type: ignore[no-any-return]
