"""The parts of a report, in no particular format."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from ilskit.experiment.reporting.data import Data
from ilskit.experiment.reporting.index import SECONDS
from ilskit.experiment.reporting.statistics import Comparison

_PAGE_WIDTH, _LEAST_WIDTH = 80, 10
"""In characters, for the headings of a table and for each of them."""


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


def batches[T](columns: Sequence[T], heading: Callable[[T], str]) -> Iterator[list[T]]:
    """As many columns at a time as a page has room for."""
    batch: list[T] = []
    for column in columns:
        widths = (max(len(heading(one)), _LEAST_WIDTH) for one in (*batch, column))
        if batch and sum(widths) > _PAGE_WIDTH:
            yield batch
            batch = []
        batch.append(column)
    yield batch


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
