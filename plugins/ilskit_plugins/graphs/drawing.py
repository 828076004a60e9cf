"""Draws a set of vertices on a circle, inside a ring of its closest neighbours."""

import math
import warnings
from pathlib import Path

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ilskit_plugins.graphs.graph import Graph
from ilskit_plugins.graphs.labels import label

MAX_MEMBERS = 300
MAX_NEIGHBOURS = 60
MAX_LABELS = 100
MAX_LABEL_LENGTH = 18
_MOST_LEVEL_LABELS = 14
"""A ring with more vertices has its labels turned along the radius, and in smaller type."""
_INNER, _OUTER, _EDGE = 1.0, 2.0, 3.0
"""The radii of the two rings and of the whole panel."""
_BLUE, _RED, _GREY = "#1f5fa8", "#d1342f", "#8b939c"

Points = NDArray[np.complex128]


@matplotlib.style.context("default")  # A user's settings, such as text.usetex, could break it.
def draw(graph: Graph, groups: list[list[int]], title: str, path: Path) -> None:
    """One panel for each group. Many panels get fewer dots, to keep the picture within bounds."""
    columns = math.ceil(math.sqrt(len(groups)))
    rows = math.ceil(len(groups) / columns)
    figure = Figure(figsize=(9 * columns, 9.4 * rows), layout="constrained")
    for place, members in enumerate(groups, 1):
        heading = f"{title} {place}" if len(groups) > 1 else title
        _panel(figure.add_subplot(rows, columns, place), graph, members, heading)
    # An SVG keeps its names as text, so the viewer's fonts supply what matplotlib's lacks.
    with matplotlib.rc_context({"svg.fonttype": "none"}), warnings.catch_warnings(action="ignore"):
        figure.savefig(path, dpi=min(130, 650 / columns))


def _panel(axes: Axes, graph: Graph, members: list[int], title: str) -> None:
    shown = members[:MAX_MEMBERS]
    links = np.zeros(graph.n, int)
    for v in shown:
        links[graph.adjacent(v)] += 1
    links[members] = 0
    outside = np.flatnonzero(links)
    near = outside[np.argsort(-links[outside], kind="stable")][:MAX_NEIGHBOURS].tolist()
    turns = 0.25 - np.arange(len(shown)) / max(len(shown), 1)
    inner = np.asarray(np.exp(2j * np.pi * turns), np.complex128)
    within = _adjacency(graph, shown, shown)
    across = _adjacency(graph, near, shown)
    outer = _ring(np.dot(across, inner))

    axes.set(xlim=(-_EDGE, _EDGE), ylim=(-_EDGE - 0.2, _EDGE), aspect="equal")
    axes.axis("off")
    inside = _INNER * inner
    _lines(axes, across, _OUTER * outer, inside, _GREY, "edge to a neighbour", ink=40)
    _lines(axes, np.triu(within), inside, inside, _BLUE, "edge within", ink=60)
    is_dense = 2 * within.sum() > len(shown) * (len(shown) - 1)
    if is_dense:
        _lines(axes, np.triu(~within, 1), inside, inside, _RED, "missing edge", ink=300)
    _vertices(axes, graph, near, outer, _OUTER, _GREY)
    _vertices(axes, graph, shown, inner, _INNER, _BLUE)
    heading = f"{title}: {len(members):,} of {graph.n:,} vertices"
    if len(shown) < len(members):
        heading += f" (the first {len(shown)} are drawn)"
    closest = f"the closest {len(near)} of " if len(near) < len(outside) else ""
    axes.set_title(f"{heading}, and {closest}their {len(outside):,} neighbours", parse_math=False)
    if axes.get_legend_handles_labels()[0]:
        for line in axes.legend(loc="lower center", ncols=3, frameon=False).get_lines():
            line.set(alpha=1, linewidth=2)


def _adjacency(graph: Graph, rows: list[int], columns: list[int]) -> NDArray[np.bool_]:
    found = [np.isin(columns, graph.adjacent(v)) for v in rows]
    return np.array(found, bool).reshape(len(rows), len(columns))


def _ring(pulls: Points) -> Points:
    """Evenly spaced points, in the order of the directions in which their edges pull."""
    if not len(pulls):
        return pulls
    even = np.exp(2j * np.pi * np.argsort(np.argsort(np.angle(pulls))) / len(pulls))
    return np.asarray(even * np.exp(1j * np.angle((pulls * even.conj()).sum())))


def _lines(
    axes: Axes,
    pairs: NDArray[np.bool_],
    starts: Points,
    ends: Points,
    colour: str,
    meaning: str,
    ink: int,
) -> None:
    """Beyond `ink` lines they fade, so that the picture never fills."""
    rows, columns = np.nonzero(pairs)
    if len(rows):
        points = np.column_stack([starts[rows], ends[columns]])
        segments = list(np.stack([points.real, points.imag], axis=2))
        style = "--" if colour == _RED else "-"
        alpha = min(0.9, max(0.03, (ink / len(rows)) ** 0.7))
        lines = LineCollection(segments, colors=colour, linewidths=1.1, linestyles=style)
        lines.set(alpha=alpha, label=meaning)
        axes.add_collection(lines)


def _vertices(
    axes: Axes, graph: Graph, vertices: list[int], points: Points, radius: float, colour: str
) -> None:
    size = min(110, 3000 / max(len(vertices), 1))
    axes.scatter(radius * points.real, radius * points.imag, size, colour, zorder=3)
    if len(vertices) > MAX_LABELS:
        return
    turned = len(vertices) > _MOST_LEVEL_LABELS
    for v, point in zip(vertices, points, strict=True):
        text = " ".join(label(graph.names[v]).split())
        left = point.real < -1e-9
        place = (radius + 0.1) * point
        axes.text(
            place.real,
            place.imag,
            text if len(text) <= MAX_LABEL_LENGTH else f"{text[: MAX_LABEL_LENGTH - 1]}…",
            rotation=np.degrees(np.angle(-point if left else point)) if turned else 0,
            rotation_mode="anchor",
            ha="right" if left else "left",
            va="center",
            fontsize=_font_size(len(vertices)),
            color="#12365f" if colour == _BLUE else "#4a5159",
            parse_math=False,
            bbox={"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 0.6},
        )


def _font_size(labels: int) -> int:
    if labels <= _MOST_LEVEL_LABELS:
        return 11
    return 8 if labels <= 60 else 6
