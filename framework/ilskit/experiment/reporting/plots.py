"""The plots of a report, as SVG."""

import io
import warnings
from collections.abc import Iterator, Mapping

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import (
    EngFormatter,
    FuncFormatter,
    LogLocator,
    MaxNLocator,
    NullFormatter,
    PercentFormatter,
)
from numpy.typing import NDArray

from ilskit.experiment.reporting.data import Data, StoredAlgorithm
from ilskit.experiment.reporting.statistics import MAX_HOLM, Comparison
from ilskit.plotting import charts
from ilskit.result import Progress

_MAX_ALGORITHMS = 10
"""In the curves and the plots of actions."""

Grid = NDArray[np.float64]


def plots(data: Data, comparisons: Mapping[str, Comparison]) -> list[tuple[str, bytes]]:
    """Each plot's title and image."""
    labels = [algorithm.label for algorithm in data.algorithms]
    with charts.own_settings():
        images = list(_curves(data))
        for measure, comparison in comparisons.items() if len(labels) <= MAX_HOLM else ():
            axes = _axes(f"Critical differences: {measure}", 1.3 + 0.22 * len(labels))
            _critical_differences(axes, labels, comparison)
            images.append(_finish(axes))
        return [*images, *_actions(data)]


def _critical_differences(axes: Axes, labels: list[str], comparison: Comparison) -> None:
    """The bars follow the tests in the tables, and not Nemenyi's distance, whose verdict on two
    algorithms depends on which others ran (Benavoli, Corani and Mangili, 2016)."""
    ranks = [comparison.ranks[algorithm] for algorithm in comparison.order]
    groups = [group for group in comparison.groups() if len(group) > 1]
    rows = len(groups) / 2 + np.arange(len(ranks)) + 1
    axes.hlines(rows, 0.7, ranks, color="#8b939c", linewidth=0.8)
    axes.vlines(ranks, 0, rows, color="#8b939c", linewidth=0.8)
    axes.scatter(ranks, rows, 14, "#1f5fa8", zorder=3)
    for at, group in enumerate(groups, 1):
        ends = ranks[group[0]], ranks[group[-1]]
        axes.plot(ends, [at / 2] * 2, color="#1c2024", linewidth=3, solid_capstyle="round")
    names = (charts.shortened(labels[algorithm]) for algorithm in comparison.order)
    named = [f"{name}  {rank:.2f}" for name, rank in zip(names, ranks, strict=True)]
    axes.set_yticks(rows, named, parse_math=False)
    axes.set(xlim=(0.7, len(ranks) + 0.3), ylim=(rows[-1] + 0.6, 0))
    axes.set_xlabel("mean rank; a bar joins algorithms that do not differ at p < 0.05", loc="right")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.tick_params(top=True, labeltop=True, bottom=False, labelbottom=False, left=False)
    axes.spines["top"].set_visible(True)
    axes.spines[["left", "bottom"]].set_visible(False)


def _curves(data: Data) -> Iterator[tuple[str, bytes]]:
    algorithms = data.algorithms[:_MAX_ALGORITHMS]
    for title, quantity, curve, unit in (
        ("Convergence", "mean gap to the reference", convergence, budget_unit(data)),
        ("Time to target", "runs that have reached the reference", _reached, "seconds"),
    ):
        grid = _grid(data, unit)
        if grid is None:  # Every run ended before its first move or iteration.
            unit, grid = "seconds", _grid(data, "seconds")
        if grid is None:
            return
        axes = _axes(title)
        axes.set(xlabel=unit, ylabel=quantity, xscale="log")
        lines = [axes.plot(grid, curve(data, a, grid, unit))[0] for a in algorithms]
        _ticks(axes, unit)
        charts.legend(axes, lines, [algorithm.label for algorithm in algorithms])
        yield _finish(axes)


def _actions(data: Data) -> Iterator[tuple[str, bytes]]:
    algorithms = data.algorithms[:_MAX_ALGORITHMS]
    panels = {a: charts.condensed(data.phases[a]) for a in algorithms if a in data.phases}
    colours = charts.action_colours(panels.values())
    for algorithm, phases in panels.items():
        axes = _axes(f"Actions of {algorithm.label}")
        charts.draw_actions(axes, phases, colours)
        yield _finish(axes)


def budget_unit(data: Data) -> str:
    """Seconds if the budgets differ, or an outside solver does not count in the budget's unit."""
    units = {
        "seconds" if case.budget == "time" else case.budget or "iterations" for case in data.cases
    }
    outside = any("command" in algorithm.config for algorithm in data.algorithms)
    return units.pop() if len(units) == 1 and not outside else "seconds"


def _grid(data: Data, unit: str) -> Grid | None:
    lengths = (getattr(run, unit) or 0 for runs in data.runs.values() for run in runs.values())
    if not (end := max(lengths, default=0)):
        return None
    start = max(end / 1e5, min(1e-4, end / 100)) if unit == "seconds" else 1
    return np.geomspace(start, 1.05 * end, 200)


def convergence(data: Data, algorithm: StoredAlgorithm, grid: Grid, unit: str) -> Grid:
    """The mean is always over the same runs, and starts once half of them have a solution.

    Until its first solution, a slower run counts with that one's gap.
    """
    column = Progress._fields.index(unit)
    times, changes, firsts = [], [], []
    for case in data.cases:
        for run in data.of(case, algorithm).values():
            last = 0.0
            for index, point in enumerate(run.points()):
                times.append(point[column] if index else 0)
                changes.append((gap := case.gap(point[0])) - last)
                last = gap
                firsts += [] if index else [point[column]]
    if not firsts:
        return np.full(len(grid), np.nan)
    totals = np.bincount(np.searchsorted(grid, times), changes, len(grid))[: len(grid)].cumsum()
    start = sorted(firsts)[(len(firsts) - 1) // 2]
    return np.where(grid >= start, totals / len(firsts), np.nan)


def _reached(data: Data, algorithm: StoredAlgorithm, grid: Grid, unit: str) -> Grid:
    """Misses stay in the denominator."""
    times = [r.time_to_target for case in data.cases for r in data.of(case, algorithm).values()]
    hits = sorted(seconds for seconds in times if seconds is not None)
    return np.asarray(np.searchsorted(hits, grid, side="right") / max(len(times), 1))


def _axes(title: str, height: float = 3.8) -> Axes:
    axes = Figure(figsize=(7, height), layout="constrained").subplots()
    charts.style(axes, title)
    return axes


def _ticks(axes: Axes, unit: str) -> None:
    """Few and short labels, since those of minor ticks overprint on a narrow range."""
    low, high = axes.get_xlim()
    if high < 300 * low:
        axes.set_xlim(left=min(low, high / 10))
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    else:
        axes.xaxis.set_major_locator(LogLocator(numticks=7))
    short = FuncFormatter(lambda x, _: f"{x:g}") if unit == "seconds" else EngFormatter(sep="")
    axes.xaxis.set_major_formatter(short)
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.yaxis.set_major_formatter(PercentFormatter(1))


def _finish(axes: Axes) -> tuple[str, bytes]:
    figure, image = axes.figure, io.BytesIO()
    assert isinstance(figure, Figure)
    # The browser draws the text, so a glyph that matplotlib's font lacks does not matter.
    with matplotlib.rc_context({"svg.fonttype": "none"}), warnings.catch_warnings(action="ignore"):
        figure.savefig(image, format="svg", metadata={"Date": None})
    return axes.get_title(loc="left"), image.getvalue()
