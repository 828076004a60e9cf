"""The user's say in how a graph is read."""

import math
from collections.abc import Collection
from dataclasses import dataclass

from ilskit import InputError

AUTO = "auto"
SEE_INSPECT = "`ilskit inspect` shows what is read"
WRITE_EDGES = "write the graph with one edge in each row"
_FLAGS = ("format", "encoding", "delimiter", "header", "columns", "comments")

Flags = dict[str, str]


class Doubt(InputError):
    """A refusal that one of the `remedies` may settle. `way_out` is for when none does."""

    def __init__(self, cause: str, *remedies: Flags, way_out: str = "") -> None:
        super().__init__(f"{cause}; {way_out}" if way_out else cause)
        self.cause = cause
        self.remedies = remedies
        self.way_out = way_out


def either(flag: str, *values: str) -> list[Flags]:
    """A remedy for each of these values of the flag."""
    return [{flag: value} for value in values]


@dataclass(frozen=True)
class Options:
    """The parameters of `GraphProblem`, and whether the problem uses weights."""

    format: str = AUTO
    encoding: str = AUTO
    delimiter: str = AUTO
    header: str = AUTO
    columns: str = AUTO
    comments: str = AUTO
    weighted: bool = False
    min_weight: str | float = AUTO

    @property
    def threshold(self) -> float | None:
        """`min_weight` as a number, or None if it is not set."""
        if self.min_weight in (AUTO, None):
            return None
        try:
            if math.isfinite(number := float(self.min_weight)):
                return number
        except TypeError, ValueError:
            pass
        raise InputError(f"--min-weight must be a number, not {self.min_weight!r}")

    @property
    def needs_weights(self) -> bool:
        return self.weighted or self.threshold is not None

    @property
    def column_names(self) -> list[str]:
        return [] if self.columns == AUTO else [word.strip() for word in self.columns.split(",")]

    @property
    def weight_name(self) -> str:
        """The third of the `columns`, or an empty text."""
        return "".join(self.column_names[2:])

    def unused(self, used: Collection[str], what: str) -> list[str]:
        """A note for each flag that is set and has had no effect."""
        idle = [flag for flag in _FLAGS if getattr(self, flag) != AUTO and flag not in used]
        return [f"--{flag} has no effect on {what}" for flag in idle]
