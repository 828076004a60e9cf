"""Checks what a user's functions return, and names the function that breaks its contract."""

import math
import operator
from collections.abc import Callable, Iterable
from typing import Any

from ilskit.errors import PluginError
from ilskit.messages import shown
from ilskit.method_hooks import ilskit_moves
from ilskit.precedence import later_method

_STATE_METHODS = ("descend", "objective", "fingerprint", "save", "restore", "solution")
FINGERPRINT_MASK = 2**64 - 1

Mover = Callable[[int, float], int | None]
"""Makes a move, given its count and strength."""


def described(value: object) -> str:
    """A value that is not what was expected, with its type unless that is plain to see."""
    if value is None or isinstance(value, int | float):
        return shown(value)
    return f"the {type(value).__name__} {shown(value)}"


def method_name(owner: object, method: str) -> str:
    return f"{type(owner).__name__}.{method}"


def check_methods(state: object) -> None:
    for name in _STATE_METHODS:
        if isinstance(getattr(type(state), name, None), property) or not callable(
            getattr(state, name, None)
        ):
            raise PluginError(
                f"{method_name(state, name)} must be a method, not a property or an attribute"
            )


def move_methods(state: Any, names: Iterable[str]) -> dict[str, Mover]:
    offered = ilskit_moves(state)
    methods: dict[str, Any] = {x: offered.get(x) or getattr(state, x, None) for x in names}
    for name, method in methods.items():
        if not callable(method):
            raise PluginError(f"{type(state).__name__} has no method for its move {name!r}")
    return methods


def as_number(value: Any) -> float:
    """The value as a float, or NaN if it is no number."""
    try:
        return math.nan if isinstance(value, str | bytes) else float(value)
    except TypeError, ValueError, OverflowError:
        return math.nan


def bad_objective(function: str, value: object) -> PluginError:
    message = f"{function} returned an objective that is not a finite number: {described(value)}"
    if isinstance(value, tuple | list):
        message += (
            "; make one number of several aims, by multiplying each by more than the lesser ones "
            "can reach, and adding them"
        )
    return PluginError(message)


def objective_of(state: Any) -> float:
    return checked_objective(state.objective(), state)


def checked_objective(value: Any, state: object) -> float:
    number = as_number(value)
    if not math.isfinite(number):
        explain_failure(state)
        raise bad_objective(method_name(state, "objective"), value)
    return number


def explain_failure(state: object) -> None:
    """Lets the state raise its own error. A state need not derive from `State`."""
    later_method(state, "explain_failure")()


def fingerprint_of(state: Any) -> int:
    return checked_fingerprint(state.fingerprint(), state)


def checked_fingerprint(value: Any, state: object) -> int:
    try:
        return int(value) & FINGERPRINT_MASK
    except TypeError, ValueError, OverflowError:
        name = method_name(state, "fingerprint")
        raise PluginError(f"{name} must return an int, not {described(value)}") from None


def move_count(made: Any, state: object, method: str) -> int:
    """What a move or a descent says that it made."""
    try:
        count = operator.index(made)
    except TypeError:
        count = 0 if isinstance(made, float) and made == 0 else -1
    if not 0 <= count < 2**63:
        raise bad_count(state, method, described(made))
    return count


def bad_count(state: object, method: str, returned: str) -> PluginError:
    return PluginError(
        f"{method_name(state, method)} returned {returned}; it must change the state in place, and "
        "return the number of moves that it made, or None"
    )
