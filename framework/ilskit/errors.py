"""The exceptions, and help with wording them."""

from __future__ import annotations

import difflib
import importlib
import logging
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ilskit.result import Result

_ELSEWHERE = {
    "moves": "evaluations max_evaluations evals max_evals maxfev maxfun n_calls n_trials budget",
    "iterations": "maxiter max_iter niter n_iter generations",
    "time": "time_limit timeout seconds runtime max_runtime",
    "stagnation": "patience no_improvement",
    "seed": "random_state rng",
    "jobs": "workers threads",
    "progress": "callback",
    "initial": "x0 warm_start",
}
"""What other libraries call the keywords of `solve`."""


class InputError(ValueError):
    """A file, a setting or a combination of components that cannot be used."""


class InvalidSolution(ValueError):
    """A solution that `Problem.evaluate` rejects."""


class InfeasibleSolution(InvalidSolution):
    """One that is well formed but breaks a constraint. A search that is given it as `initial`
    starts from it all the same, and repairs it."""


class PluginError(RuntimeError):
    """A component that broke its contract."""


class NoFeasibleSolution(RuntimeError):
    """The search ended without one. `solution` came nearest, and `violation` is how near."""

    def __init__(self, message: str, violation: float, solution: Any) -> None:
        super().__init__(message, violation, solution)
        self.violation, self.solution = violation, solution

    def __str__(self) -> str:
        return str(self.args[0])


class StorageError(OSError):
    """Results could not be written. After `solve`, `result` holds what was to be exported."""

    result: Result | None = None


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. `result` holds the best solution so far."""

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.result,), vars(self)


def log_notes(notes: Iterable[str], logger: logging.Logger | None = None) -> None:
    for note in notes:
        (logger or logging.getLogger("ilskit")).warning("note: %s", printable(note))


def with_result(error: BaseException, result: Result | None) -> None:
    """Put the best so far on an exception of any class, even one that refuses attributes."""
    vars(error)["ilskit_result"] = result


def nearest(name: object, choices: Iterable[str]) -> str | None:
    """The choice that was probably meant."""
    choices, typed = sorted(choices), str(name).lower()
    word = typed.lstrip("-")
    for ours, others in _ELSEWHERE.items():
        if word.replace("-", "_") in others.split() and typed.replace(word, ours) in choices:
            return typed.replace(word, ours)
    longer = [choice for choice in choices if len(typed) > 2 and choice.startswith(typed)]
    return next(iter(difflib.get_close_matches(typed, choices, n=1) or longer), None)


def unknown(what: str, name: object, choices: Iterable[str]) -> InputError:
    """The error for a name that is not among the choices, with the nearest one."""
    choices = sorted(choices)
    if near := nearest(name, choices):
        hint = f"did you mean {near!r}?"
    else:
        hint = f"the choices are {', '.join(choices)}" if choices else "there are none"
    return InputError(f"unknown {what} {name!r}; {hint}")


def require(module: str, package: str, purpose: str) -> Any:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise InputError(f"{purpose} needs {error.name}; run: pip install {package}") from None


def printable(text: object) -> str:
    """Text with its control characters escaped, so that a terminal shows and never obeys it."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(text))


def spreadsheet_text(text: str) -> str:
    """Text for a CSV cell. An apostrophe keeps a spreadsheet from taking it for a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
