"""Experiments from Python: run or resume one, read its results, report on it, or tune."""

from ilskit.experiment.reporting import report, results
from ilskit.experiment.runner import run
from ilskit.experiment.tuning import tune

__all__ = ["report", "results", "run", "tune"]
