"""The parts of a report, in no particular format."""

from collections.abc import Sequence
from dataclasses import dataclass, field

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
class Document:
    title: str
    notes: list[str]
    tables: list[Table]
    comparisons: dict[str, Comparison] = field(default_factory=dict)
    """By measure."""
    leading: int = 0
    """The number of tables that come before any plots: the summary, and the notes on it."""


def number(value: float | None) -> str:
    if value is None:
        return "-"
    if float(value).is_integer():
        return str(int(value))
    return f"{value:.2f}" if abs(value) >= 1 else f"{value:.3g}"
