"""The exceptions."""

from typing import Any

lazy from ilskit.result import Result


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
    """The search ended without one. `solution` came nearest, `violation` is how near, and
    `breakdown` is as for a `Result`."""

    def __init__(self, message: str, violation: float, solution: Any) -> None:
        super().__init__(message, violation, solution)
        self.violation, self.solution = violation, solution
        self.breakdown: list[dict[str, Any]] = []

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


def with_result(error: BaseException, result: Result | None) -> None:
    """Put the best so far on an exception of any class, even one that refuses attributes."""
    vars(error)["ilskit_result"] = result
