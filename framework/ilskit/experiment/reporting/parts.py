"""The parts of a report, in no particular format."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import batched

from ilskit.experiment.reporting.data import Data
from ilskit.experiment.reporting.index import SECONDS
from ilskit.experiment.reporting.statistics import Comparison


class Strong(str):
    """A cell to set in bold."""


@dataclass(frozen=True)
class Table:
    title: str
    note: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1
    """The first ones, which are aligned left."""
    groups: Sequence[tuple[str, int]] = ()
    """Headings above the header, each with the number of columns that it spans."""
    prose_column: int | None = None
    """The one that holds sentences, if any."""


@dataclass(frozen=True)
class Image:
    name: str
    """That of its files, without an extension."""
    caption: str
    svg: bytes


@dataclass(frozen=True)
class Part:
    """What a report says of one problem, or of all together."""

    title: str
    """Empty unless the experiment is a study."""
    notes: list[str]
    tables: list[Table]
    data: Data
    """Over all problems, that of the first, for its algorithms."""
    comparisons: dict[str, Comparison] = field(default_factory=dict)
    """By measure."""
    leading: int | None = None
    """The number of tables that a page shows before the plots: the summary, and the notes on it."""
    cautions: Sequence[str] = ()
    """Those of the notes that cast doubt on every figure."""
    is_overall: bool = False
    images: Sequence[Image] = ()


@dataclass(frozen=True)
class Document:
    title: str
    notes: list[str]
    parts: list[Part]


def batches[T](columns: Sequence[T], size: int = 8) -> Iterator[tuple[T, ...]]:
    """As many as one table has room for."""
    return batched(columns, size, strict=False)


def number(value: float | None) -> str:
    if value is None:
        return "-"
    if float(value).is_integer():
        return str(int(value))
    return f"{value:.2f}" if abs(value) >= 1 else f"{value:.3g}"


def effort(value: float, unit: str) -> str:
    if value == math.inf:
        return "never"
    return number(value) if unit == SECONDS else f"{value:,.0f}"
