"""Runs the checks in order, and gathers what they find."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from ilskit.checking.checks import Checker, Fault
from ilskit.engine.first_descent import first_descent
from ilskit.errors import PluginError
from ilskit.loading.registry import registry
from ilskit.messages import log_notes
from ilskit.method_hooks import check_arguments
from ilskit.precedence import later_method
from ilskit.problem import Problem, State
from ilskit.solving.misspellings import misspellings
from ilskit.solving.request import notes_logger


def findings(problem: Problem, source: Any) -> Iterator[tuple[str, str | None]]:
    """The name of each check, and its fault if it found one."""
    check_arguments(problem)
    log_notes(misspellings(problem), notes_logger)
    checker = Checker(problem, problem.load(source))
    checks: dict[str, Callable[[], None]] = {
        "feasibility": checker.feasibility,
        "objective": checker.objective,
        "save and restore": partial(checker.on_new_trial, checker.snapshots),
        "fingerprint": partial(checker.on_new_trial, checker.fingerprint),
        "seed": partial(checker.on_new_trial, checker.seed),
        "JSON": partial(checker.on_new_trial, checker.stored),
        "initial": partial(checker.on_new_trial, checker.initial),
    }
    extras = later_method(problem, "extra_checks")(checker.instance) or {}
    sound = True
    for name, extra in extras.items():
        try:
            extra()
        except PluginError as error:
            sound = False
            yield name, str(error)
        else:
            yield name, None
    if not sound:
        return  # The trials would only stumble over the same faults.
    later_method(problem, "before_clock")(checker.instance)
    with checker.trial() as trial:
        first_descent(trial.context)
        log_notes([*misspellings(trial.state, State), *trial.context._notes], notes_logger)
    with checker.trial() as trial:
        checker.share(trial)
        for name, run in checks.items():
            try:
                run()
            except Fault as fault:
                yield name, str(fault)
            else:
                yield name, None


def check(problem: str | type[Problem], instance: Any, /, **params: Any) -> None:
    """Put a problem through random moves on a small instance. Raises PluginError with every fault.

    One call makes a whole pytest test. The keywords are the problem's parameters.
    """
    configured: Problem = registry().get("problem", problem)(**params)
    if faults := [f"{name}: {fault}" for name, fault in findings(configured, instance) if fault]:
        raise PluginError("\n".join([f"the problem {configured.name!r} has faults", *faults]))
