"""The drawing that the plot of a result and the plots of a report share."""

import colorsys
import io
import os
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from ilskit.components import Action
from ilskit.errors import InputError
from ilskit.messages import printable
from ilskit.plotting.timeline import PHASES, Phases, add_timeline, grouped
lazy from ilskit.result import Result

_MAX_BANDS = 16
_MIN_SHOWN = 0.8
_MAX_LABEL = 36
_GREY = (0.84, 0.85, 0.87)
# Without the grey of Tableau's ten, which would pass for "others".
_HUES = [tuple(colormaps["tab10"](at)[:3]) for at in (0, 1, 2, 3, 4, 5, 6, 8, 9)]

Colours = dict[str, tuple[float, float, float]]


def _natural(label: str) -> list[Any]:
    parts = re.split(r"([0-9]+(?:\.[0-9]+)?)", label)
    return [float(part) if at % 2 else part for at, part in enumerate(parts)]


def action_colours(panels: Iterable[Phases]) -> Colours:
    """One colour for each action, in the order of stacking.

    Actions with the same first word are levels of one move, and get shades of one hue.
    """
    families: dict[str, list[str]] = {}
    for label in sorted({label for phases in panels for label in _shown(phases)}, key=_natural):
        families.setdefault(Action(label).move, []).append(label)
    colours: Colours = {}
    for at, family in enumerate(families.values()):
        hue, lightness, saturation = colorsys.rgb_to_hls(*_HUES[at % len(_HUES)])
        hue = (hue + 0.045 * (at // len(_HUES))) % 1
        shades = np.linspace(0.82, 0.25, len(family)) if family[1:] else [lightness]
        for label, shade in zip(family, shades, strict=True):
            colours[label] = colorsys.hls_to_rgb(hue, shade, saturation)
    return colours


def condensed(phases: Phases) -> Phases:
    """If much would be left to "others", the levels of each move are shown as one."""
    shown = sum(sum(phases[label]) for label in _shown(phases))
    if shown >= _MIN_SHOWN * sum(map(sum, phases.values())):
        return phases
    merged: Phases = {}
    for label, row in phases.items():
        family = f"{Action(label).move} (all)"
        merged[family] = np.add(merged.get(family, 0), row)
    return merged


def _shown(phases: Phases) -> list[str]:
    weights = Counter({label: sum(row) for label, row in phases.items()})
    return [label for label, _ in weights.most_common(_MAX_BANDS)]


def stack_actions(axes: Axes, phases: Phases, colours: Colours) -> tuple[list[Any], list[str]]:
    """The bands and their labels, from the top down."""
    shown = set(_shown(phases))
    labels = [label for label in colours if label in shown]
    weights = [np.array(phases[label]) for label in labels]
    fills = [colours[label] for label in labels]
    if rest := [row for label, row in phases.items() if label not in shown]:
        labels.append(f"{len(rest):,} other{'s' if rest[1:] else ''}")
        weights.append(np.sum(rest, axis=0))
        fills.append(_GREY)
    shares = np.array(weights) / np.sum(weights, axis=0)
    areas = axes.stackplot(
        np.linspace(0, 1, PHASES), shares, colors=fills, edgecolor="white", linewidth=0.3
    )
    axes.set(xlim=(0, 1), ylim=(0, 1))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(PercentFormatter(1))
    return areas[::-1], labels[::-1]


def draw_actions(axes: Axes, phases: Phases, colours: Colours) -> None:
    legend(axes, *stack_actions(axes, phases, colours))
    axes.set(xlabel="share of the run's iterations", ylabel="chosen")


def style(axes: Axes, title: str) -> None:
    axes.set_title(shortened(title, 2 * _MAX_LABEL), parse_math=False, loc="left")
    axes.spines[["top", "right"]].set_visible(False)


def legend(axes: Axes, handles: Sequence[Any], labels: Sequence[str]) -> None:
    # The labels are set afterwards, since matplotlib before 3.10 drops those that begin with "_".
    blanks = [" "] * len(labels)
    box = axes.legend(
        handles, blanks, loc="center left", bbox_to_anchor=(1.02, 0.5), frameon=False, fontsize=8
    )
    for text, label in zip(box.get_texts(), labels, strict=True):
        text.set(text=shortened(label), parse_math=False)


def shortened(text: str, size: int = _MAX_LABEL) -> str:
    return printable(text if len(text) <= size else f"{text[:12]}…{text[13 - size :]}")


def own_settings() -> AbstractContextManager[None]:
    """Matplotlib's defaults. A user's settings, such as text.usetex, could break a drawing."""
    return matplotlib.style.context("default")


def plot_result(result: Result, path: str | os.PathLike[str] | None) -> Figure:
    with own_settings():
        figure = _plot_result(result, path)
    vars(figure)["_repr_png_"] = _Picture(figure)
    return figure


class _Picture:
    """A figure's image for a notebook, which otherwise can show figures only after pyplot has
    chosen its inline backend. It is left out of the figure's pickle, which so needs no ilskit."""

    def __init__(self, figure: Figure) -> None:
        self._figure = figure

    def __call__(self) -> bytes:
        image = io.BytesIO()
        with own_settings():
            self._figure.savefig(image, format="png")
        return image.getvalue()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(None), ()


def _plot_result(result: Result, path: str | os.PathLike[str] | None) -> Figure:
    figure = Figure(figsize=(10, 3.8), layout="constrained")
    progress, learned = figure.subplots(1, 2)
    style(progress, "The best so far")
    objectives = [*(point.objective for point in result.trace), result.objective]
    iterations = [*(point.iterations for point in result.trace), result.iterations]
    progress.step(iterations, objectives, where="post")
    progress.set(xlabel="iterations", ylabel="objective")
    progress.locator_params(axis="x", nbins=4)
    style(learned, "What was learned")
    actions: Any = result.actions  # A plain list in place of the table has no timeline.
    if getattr(actions, "timeline", None):
        phases: Phases = {}
        add_timeline(phases, grouped(actions.labels), actions.timeline)
        phases = condensed(phases)
        draw_actions(learned, phases, action_colours([phases]))
    else:
        learned.text(0.5, 0.5, "The run made no iteration.", ha="center")
    if path is not None:
        try:
            figure.savefig(path)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot write {path}: {error}") from None
    return figure
