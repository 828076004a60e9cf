"""Experiments from Python: run or resume one, read its results, report on it, or tune."""

# Every worker imports this package, and needs none of these.
lazy from ilskit.experiment.reporting import actions, report, results
lazy from ilskit.experiment.runner import run
lazy from ilskit.experiment.tuning import tune

__all__ = ["actions", "report", "results", "run", "tune"]
