"""Figures for print: as wide as a column of a paper, and legible in grey."""

import io
import math
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import EngFormatter, FuncFormatter, LogLocator, NullLocator

from ilskit.components import Action
from ilskit.plotting import charts

WIDTH = 3.3
"""In inches, as are the heights."""
_SETTINGS: dict[Any, Any] = {
    **{"font.size": 8, "legend.fontsize": 7, "xtick.labelsize": 7, "ytick.labelsize": 7},
    **{"axes.linewidth": 0.6, "axes.spines.top": False, "axes.spines.right": False},
    **{"lines.linewidth": 1, "lines.markersize": 3.5, "hatch.linewidth": 0.4},
    **{f"boxplot.{part}props.linewidth": 0.7 for part in ("box", "whisker", "cap")},
    # Publishers refuse fonts of Type 3. An SVG's viewer draws its text.
    **{"pdf.fonttype": 42, "svg.fonttype": "none", "svg.hashsalt": "ilskit"},
}
_COLOURS = ("#000000", "#0072b2", "#d55e00", "#009e73", "#a8508a")
_LUMINANCE = (0.3, 0.59, 0.11)
_DASHES = ("-", "--", "-.", ":")
_MARKERS = "os^vDxP<>*"
_HATCHES = ("", "////", "....", "\\\\\\\\", "xxxx", "----", "||||", "ooo", "++++")


@contextmanager
def settings() -> Iterator[None]:
    # Matplotlib warns of each glyph that its font lacks.
    quiet = warnings.catch_warnings(action="ignore")
    with charts.own_settings(), matplotlib.rc_context(_SETTINGS), quiet:
        yield


def axes(height: float) -> Axes:
    return Figure(figsize=(WIDTH, height), layout="constrained").subplots()


def of(axes: Axes) -> Figure:
    assert isinstance(axes.figure, Figure)
    return axes.figure


def lines(
    labels: Sequence[str], points: Sequence[Any], quantity: str, marks: int | None = 6
) -> Axes:
    """A line through each label's xs and ys, where the ys are shares. Each has dashes and markers
    of its own. There are about `marks` of those on a line, or else one at each point."""
    drawn, handles = axes(2.0), []
    for at, (xs, ys) in enumerate(points):
        stride = max(len(xs) // marks, 1) if marks else 1
        handles += drawn.plot(
            xs,
            ys,
            color=_COLOURS[at % len(_COLOURS)],
            linestyle=_DASHES[at % len(_DASHES)],
            marker=_MARKERS[at % len(_MARKERS)],
            markevery=(at * stride // len(points), stride),
            markerfacecolor="white",
            markeredgewidth=0.7,
        )
    drawn.set_ylabel(quantity)
    percents(drawn.yaxis)
    legend(drawn, handles, labels)
    return drawn


def percents(axis: Axis) -> None:
    axis.set_major_formatter(FuncFormatter(lambda share, _: f"{round(100 * share, 10) + 0:g}%"))


def effort_axis(axes: Axes, unit: str) -> None:
    """Logarithmic, with few and short labels."""
    axes.set(xlabel=unit, xscale="log")
    low, high = axes.get_xlim()
    if high < 300 * low:
        axes.set_xlim(left=min(low, high / 10))
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    else:
        axes.xaxis.set_major_locator(LogLocator(numticks=7))
    short = FuncFormatter(lambda x, _: f"{x:g}") if unit == "seconds" else EngFormatter(sep="")
    axes.xaxis.set_major_formatter(short)
    axes.xaxis.set_minor_locator(NullLocator())


def hatch(areas: Sequence[Any], labels: Sequence[str], actions: Iterable[str]) -> None:
    """A pattern for each move among the actions. The levels of a move differ in lightness."""
    moves = {move: at for at, move in enumerate(dict.fromkeys(Action(x).move for x in actions))}
    for area, label in zip(areas, labels, strict=True):
        area.set_hatch(_HATCHES[moves.get(Action(label).move, -1) % len(_HATCHES)])
        is_light = area.get_facecolor()[0, :3] @ _LUMINANCE > 0.6
        area.set_hatchcolor("#404040" if is_light else "white")


def legend(axes: Axes, handles: Sequence[Any], labels: Sequence[str]) -> None:
    """Below the plot, in as many columns as fit. The figure grows by its height."""
    names, figure = list(map(charts.shortened, labels)), of(axes)
    fitting = int(WIDTH / (0.45 + 0.058 * max(map(len, names))))
    rows = math.ceil(len(names) / max(fitting, 1))
    box = figure.legend(
        handles,
        names,
        loc="outside lower center",
        ncols=math.ceil(len(names) / rows),
        frameon=False,
        handlelength=2.6,
        handleheight=1,
        columnspacing=1,
        labelspacing=0.3,
        borderpad=0,
    )
    for text in box.get_texts():
        text.set_parse_math(False)
    figure.set_figheight(figure.get_figheight() + 0.14 * rows)


def as_svg(figure: Figure) -> bytes:
    figure.savefig(image := io.BytesIO(), format="svg", metadata={"Date": None})
    return image.getvalue()


def as_pdf(figure: Figure) -> bytes:
    """A character that the font lacks becomes its code point, in the figure too."""
    font = font_manager.get_font(font_manager.findfont("DejaVu Sans"))

    def spelt(text: str) -> str:
        return "".join(c if font.get_char_index(ord(c)) else f"[U+{ord(c):04X}]" for c in text)

    for one in figure.axes:
        labels = [label.get_text() for label in one.get_yticklabels()]
        if (shown := [charts.shortened(spelt(label), 42) for label in labels]) != labels:
            one.set_yticks(one.get_yticks(), shown, parse_math=False)
    for text in figure.findobj(Text):
        if (shown_text := spelt(text.get_text())) != text.get_text():
            text.set_text(charts.shortened(shown_text))
    figure.savefig(image := io.BytesIO(), format="pdf", metadata={"CreationDate": None})
    return image.getvalue()
