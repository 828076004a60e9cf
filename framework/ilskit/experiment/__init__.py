"""Experiments from Python: run or resume one, read its results, report on it, or tune."""

import importlib
from typing import TYPE_CHECKING

__all__ = ["report", "results", "run", "tune"]

if TYPE_CHECKING:
    from ilskit.experiment.reporting import report, results
    from ilskit.experiment.runner import run
    from ilskit.experiment.tuning import tune
else:
    _HOMES = {"report": "reporting", "results": "reporting", "run": "runner", "tune": "tuning"}

    def __getattr__(name):
        # Every worker imports this package, and needs none of these.
        if name in _HOMES:
            return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return [*globals(), *__all__]
