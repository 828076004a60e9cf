"""The plots of a report, as SVG."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter
from numpy.typing import NDArray

from ilskit.errors import printable
from ilskit.experiment.reporting.data import PHASES, Data, StoredAlgorithm

_MAX_ALGORITHMS = 10
_MAX_ACTIONS = 9
_MAX_LABEL = 36

Grid = NDArray[np.float64]


def plots(data: Data) -> Iterator[tuple[str, bytes]]:
    """Each plot's title and image. They show the first ten algorithms."""
    longest = [
        run.seconds for runs in data.runs.values() for run in runs.values() if run.seconds > 0
    ]
    if not longest:
        return
    algorithms = data.algorithms[:_MAX_ALGORITHMS]
    labels = [algorithm.label for algorithm in algorithms]
    end = 1.05 * max(longest)
    grid = np.geomspace(max(end / 1e5, min(1e-4, end / 100)), end, 200)
    for title, quantity, curve in (
        ("Convergence", "mean gap to the reference", _convergence),
        ("Time to target", "runs that have reached the reference", _reached),
    ):
        axes = _axes(title, "seconds", quantity)
        axes.set_xscale("log")
        lines = [axes.plot(grid, curve(data, algorithm, grid))[0] for algorithm in algorithms]
        yield _finish(axes, lines, labels)
    for algorithm in algorithms:
        if algorithm in data.phases:
            yield _actions(algorithm, data.phases[algorithm])


def _convergence(data: Data, algorithm: StoredAlgorithm, grid: Grid) -> Grid:
    """The mean starts once every run has a solution, so it is always over the same runs."""
    times, changes, firsts = [], [], []
    for case in data.cases:
        for run in data.of(case, algorithm).values():
            last = 0.0
            for index, (objective, seconds, *_) in enumerate(run.points()):
                times.append(seconds)
                changes.append((gap := case.gap(objective)) - last)
                last = gap
                firsts += [] if index else [seconds]
    totals = np.bincount(np.searchsorted(grid, times), changes, len(grid))[: len(grid)].cumsum()
    return np.where(grid >= max(firsts, default=np.inf), totals / max(len(firsts), 1), np.nan)


def _reached(data: Data, algorithm: StoredAlgorithm, grid: Grid) -> Grid:
    """Misses stay in the denominator."""
    times = [
        r.time_to_target(case) for case in data.cases for r in data.of(case, algorithm).values()
    ]
    hits = sorted(seconds for seconds in times if seconds is not None)
    return np.asarray(np.searchsorted(hits, grid, side="right") / max(len(times), 1))


def _actions(algorithm: StoredAlgorithm, phases: dict[str, list[float]]) -> tuple[str, bytes]:
    labels = sorted(phases, key=lambda label: -sum(phases[label]))
    weights = np.array([phases[label] for label in labels])
    shares = weights / weights.sum(axis=0)
    if len(labels) > _MAX_ACTIONS:
        shares = np.vstack([shares[:_MAX_ACTIONS], shares[_MAX_ACTIONS:].sum(axis=0)])
        labels[_MAX_ACTIONS:] = [f"{len(labels) - _MAX_ACTIONS:,} others"]
    axes = _axes(f"Actions of {algorithm.label}", "share of the run's iterations", "chosen")
    colours = [f"C{i}" for i in (0, 1, 2, 3, 4, 5, 6, 8, 9)] + ["#d5d9dd"]
    areas = axes.stackplot(np.linspace(0, 1, PHASES), shares, colors=colours)
    axes.set(xlim=(0, 1), ylim=(0, 1))
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    return _finish(axes, areas[::-1], labels[::-1])


def _axes(title: str, x: str, y: str) -> Axes:
    axes = Figure(figsize=(7, 3.8), layout="constrained").subplots()
    axes.set_title(printable(title), parse_math=False)
    axes.set(xlabel=x, ylabel=y)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def _finish(axes: Axes, handles: Sequence[Any], labels: Sequence[str]) -> tuple[str, bytes]:
    short = [x if len(x) <= _MAX_LABEL else f"{x[:12]}…{x[13 - _MAX_LABEL :]}" for x in labels]
    figure = axes.figure
    assert isinstance(figure, Figure)
    legend = figure.legend(
        handles, list(map(printable, short)), loc="outside right center", frameon=False, fontsize=8
    )
    for label in legend.get_texts():
        label.set_parse_math(False)
    image = io.BytesIO()
    # The browser draws the text, so a glyph that matplotlib's font lacks does not matter.
    with matplotlib.rc_context({"svg.fonttype": "none"}), warnings.catch_warnings(action="ignore"):
        figure.savefig(image, format="svg", metadata={"Date": None})
    return axes.get_title(), image.getvalue()
