"""The plots of a report."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ilskit.experiment.labels import brief
from ilskit.experiment.reporting import curves, inference
from ilskit.experiment.reporting.curves import Descent, Grid
from ilskit.experiment.reporting.data import MAX_PLOTTED, Data
from ilskit.experiment.reporting.index import SECONDS
from ilskit.experiment.reporting.parts import Part
from ilskit.experiment.reporting.statistics import LEVEL, MAX_HOLM, Comparison
from ilskit.plotting import charts, column

_MAX_BOXES = 40
_MAX_TICKS = 7
_INK, _FAINT = "#1c2024", "#8b939c"


class Plot(NamedTuple):
    words: Sequence[str]
    """For the name of its file."""
    caption: str
    figure: Figure


def plots(part: Part, max_cases: int) -> Iterator[Plot]:
    data, comparisons = part.data, dict(part.comparisons)
    if len(comparisons) > 2:  # The budget has a unit of its own.
        del comparisons[inference.to_target(SECONDS)]
    for measure, comparison in comparisons.items() if len(data.algorithms) <= MAX_HOLM else ():
        yield _critical_differences(data, measure, comparison)
    if not part.is_overall:
        yield from _spread(data)
        yield from _sweeps(data)
        yield from _curves(data, max_cases)
        yield from _actions(data)


def _first(shown: int, of: Sequence[object]) -> str:
    return f", for the first {shown} of {len(of):,} algorithms" if len(of) > shown else ""


def _critical_differences(data: Data, measure: str, comparison: Comparison) -> Plot:
    """The bars follow the tests in the tables, and not Nemenyi's distance, whose verdict on two
    algorithms depends on which others ran (Benavoli, Corani and Mangili, 2016)."""
    order, control = comparison.order, comparison.control
    ranks = [comparison.ranks[algorithm] for algorithm in order]
    groups = [group for group in comparison.groups() if len(group) > 1 and control is None]
    rows = len(groups) / 2 + np.arange(len(ranks)) + 1
    axes = column.axes(0.55 + 0.16 * rows[-1])
    axes.hlines(rows, 0.7, ranks, color=_FAINT, linewidth=0.6)
    axes.vlines(ranks, 0, rows, color=_FAINT, linewidth=0.6)
    for at, group in enumerate(groups, 1):
        ends = ranks[group[0]], ranks[group[-1]]
        axes.plot(ends, [at / 2] * 2, color=_INK, linewidth=2.5, solid_capstyle="round")
    alike = {x.first for x in comparison.pairs if x.p >= LEVEL and control is not None}
    fills = ["white" if algorithm in alike else _INK for algorithm in order]
    axes.scatter(ranks, rows, 14, fills, edgecolors=_INK, linewidths=0.8, zorder=3)
    key = f"A bar joins algorithms that do not differ at p < {LEVEL}."
    if control is not None:
        axes.scatter(comparison.ranks[control], rows[order.index(control)], 26, _INK, marker="s")
        key = f"An open circle does not differ from the control, the square, at p < {LEVEL}."
    names = map(charts.shortened, brief(data.algorithms[algorithm].label for algorithm in order))
    named = [f"{name}  {rank:.2f}" for name, rank in zip(names, ranks, strict=True)]
    axes.set_yticks(rows, named, parse_math=False)
    axes.set(xlim=(0.7, len(ranks) + 0.3), ylim=(rows[-1] + 0.6, 0), xlabel="mean rank")
    axes.xaxis.set_label_position("top")
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True))
    axes.tick_params(top=True, labeltop=True, bottom=False, labelbottom=False, left=False)
    axes.spines["top"].set_visible(True)
    axes.spines[["left", "bottom"]].set_visible(False)
    return Plot(["ranks", measure], f"Critical differences: {measure}. {key}", column.of(axes))


def _spread(data: Data) -> Iterator[Plot]:
    found = {x.label: gaps for x in data.algorithms[:_MAX_BOXES] if (gaps := data.gaps(x))}
    if not found:
        return
    axes = column.axes(0.55 + 0.19 * len(found))
    axes.boxplot(
        list(map(np.array, found.values())),
        orientation="horizontal",
        whis=(0, 100),
        widths=0.6,
        showfliers=False,
        showmeans=True,
        medianprops={"color": _INK, "linewidth": 1.8},
        meanprops={"marker": "D", "markersize": 3, "mfc": "white", "mec": _INK, "mew": 0.6},
    )
    names = list(map(charts.shortened, brief(found)))
    axes.set_yticks(range(1, len(found) + 1), names, parse_math=False)
    axes.set(xlabel="gap", ylim=(len(found) + 0.5, 0.5))
    column.percents(axes.xaxis)
    caption = f"Spread of the gaps{_first(_MAX_BOXES, data.algorithms)}."
    key = "The least, the quartiles and the greatest, with the mean as a diamond."
    yield Plot(["gaps"], f"{caption} {key}", column.of(axes))


def _sweeps(data: Data) -> Iterator[Plot]:
    for key, lines in curves.sweeps(data):
        shown = {label: sorted(lines[label].items()) for label in list(lines)[:MAX_PLOTTED]}
        axes = column.lines(
            brief(shown), list(map(np.transpose, shown.values())), "mean gap", marks=None
        )
        axes.set_xlabel(key, parse_math=False)
        values = sorted({value for pairs in shown.values() for value, _ in pairs})
        if values[0] > 0 and values[-1] >= 20 * values[0]:
            axes.set_xscale("log")
        if len(values) <= _MAX_TICKS:
            axes.set_xticks(values, [f"{value:g}" for value in values])
            axes.minorticks_off()
        caption = f"The gap against {key}{_first(MAX_PLOTTED, list(lines))}."
        yield Plot(["sweep", key], caption, column.of(axes))


def _curves(data: Data, max_cases: int) -> Iterator[Plot]:
    # Every run may have ended before its first move or iteration.
    grids = ((unit, curves.grid(data, unit)) for unit in (data.unit, SECONDS))
    unit, grid = next(((unit, grid) for unit, grid in grids if grid is not None), ("", None))
    if grid is None:
        return
    algorithms, which = data.algorithms[:MAX_PLOTTED], _first(MAX_PLOTTED, data.algorithms)
    shares = {x.label: curves.reached(data, x, grid, unit) for x in algorithms}
    axes = _against_effort(shares, grid, unit, "runs at the reference")
    measure = inference.to_target(unit)
    yield Plot([measure], f"{measure.capitalize()}{which}.", column.of(axes))
    means, by_case = {}, {}
    for x in algorithms:
        descents = [Descent.of(case, data.of(case, x).values(), grid, unit) for case in data.cases]
        means[x.label], by_case[x.label] = curves.convergence(descents, grid), descents[:max_cases]
    yield Plot(["convergence"], f"Convergence{which}.", _convergence(means, grid, unit))
    for at, case in enumerate(data.cases[:max_cases] if data.cases[1:] else ()):
        means = {label: curves.convergence([found[at]], grid) for label, found in by_case.items()}
        if not np.isnan(list(means.values())).all():
            words = [case.name, *(f"{key} = {case.params.get(key)}" for key in data.varied)]
            caption = f"Convergence on {', '.join(words)}{which}."
            yield Plot(["convergence", *words], caption, _convergence(means, grid, unit))


def _against_effort(lines: Mapping[str, Grid], grid: Grid, unit: str, quantity: str) -> Axes:
    """The plot begins just before the first curve leaves its start, and has a decade or more."""
    values = np.array(list(lines.values()))
    changes = np.flatnonzero((np.diff(np.nan_to_num(values), axis=1) != 0).any(axis=0))
    start = max(min([*changes[:1], grid.searchsorted(grid[-1] / 10)]) - 1, 0)
    axes = column.lines(brief(lines), [(grid[start:], ys[start:]) for ys in values], quantity)
    column.effort_axis(axes, unit)
    return axes


def _convergence(means: Mapping[str, Grid], grid: Grid, unit: str) -> Figure:
    """Where the first gaps would dwarf the last, the scale is logarithmic away from zero."""
    axes = _against_effort(means, grid, unit, "mean gap")
    sizes = np.nan_to_num(np.abs(list(means.values())))
    largest, last = sizes.max(), sizes[:, -1].max()
    if largest > 20 * last:
        linear = 10 ** math.floor(math.log10(max(last or largest / 30, largest / 1e4)))
        axes.set_yscale("symlog", linthresh=linear, linscale=0.5)
        axes.autoscale_view()
        column.percents(axes.yaxis)
    return column.of(axes)


def _actions(data: Data) -> Iterator[Plot]:
    panels = {}
    for algorithm in data.algorithms:
        has_costs = (algorithm, True) in data.phases
        if phases := data.phases.get((algorithm, has_costs)):
            panels[algorithm.label, has_costs] = charts.condensed(phases)
    colours = charts.action_colours(panels.values())
    for (label, has_costs), phases in panels.items():
        axes, measure = column.axes(1.9), "cost" if has_costs else "iterations"
        areas, names = charts.stack_actions(axes, phases, colours)
        column.hatch(areas, names, colours)
        axes.set(xlabel=f"the run so far, by its {measure}", ylabel=f"share of the {measure}")
        column.legend(axes, areas, names)
        yield Plot(["actions", label], f"Actions of {label}.", column.of(axes))
