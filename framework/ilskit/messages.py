"""Help with wording errors and notes, and with saying what is being waited for."""

import difflib
import importlib
import logging
import reprlib
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from ilskit.errors import InputError

__all__ = ["announced", "shown"]

QUIET_SECONDS = 3.0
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


def shown(value: object) -> str:
    """A user's value for a message: cut short, and on one line."""
    return " ".join(reprlib.repr(value).split())


def log_notes(notes: Iterable[str], logger: logging.Logger | None = None) -> None:
    for note in notes:
        (logger or logging.getLogger("ilskit")).warning("note: %s", printable(note))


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


def say_waiting(what: str) -> None:
    logging.getLogger("ilskit").warning("waiting for %s; Ctrl-C stops, and nothing is lost", what)


@contextmanager
def announced(what: str) -> Iterator[None]:
    """Says what is waited for, if the block takes more than a few seconds."""
    timer = threading.Timer(QUIET_SECONDS, say_waiting, [what])
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
