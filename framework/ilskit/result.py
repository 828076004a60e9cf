"""What a run returns."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from operator import add
from typing import Any, NamedTuple


class Progress(NamedTuple):
    """The best objective at one point of a run."""

    objective: float
    seconds: float
    iterations: int
    moves: int


class ActionStats(NamedTuple):
    action: str
    chosen: int
    mean_reward: float


@dataclass(frozen=True)
class ActionTable(Sequence[ActionStats]):
    """The actions that were chosen, most chosen first.

    There can be thousands, so they stay in arrays until someone looks.
    """

    labels: Sequence[str]
    chosen: array[int]
    earned: array[float]
    timeline: list[int]
    """The action of up to 256 evenly spaced iterations."""

    def merged(self, other: ActionTable) -> ActionTable:
        chosen = array("Q", map(add, self.chosen, other.chosen))
        return replace(self, chosen=chosen, earned=array("d", map(add, self.earned, other.earned)))

    @cached_property
    def _rows(self) -> list[ActionStats]:
        columns = zip(self.labels, self.chosen, self.earned, strict=True)
        rows = [ActionStats(label, n, total / n) for label, n, total in columns if n]
        return sorted(rows, key=lambda row: -row.chosen)

    def __getitem__(self, index: Any) -> Any:
        return self._rows[index]

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        return repr(self._rows)


@dataclass(frozen=True, kw_only=True)
class Result:
    """The best solution of a run, and all that is needed to repeat it."""

    objective: float
    solution: Any
    verified: bool
    """The problem's independent check passed. A failed check raises instead."""
    bound: float | None
    """A proven bound on the objective, if the problem has one."""
    optimal: bool
    """The objective meets the bound."""
    stop_reason: str
    """optimal, target, time, moves, iterations, stagnation, stuck or interrupted."""
    load_seconds: float
    seconds: float
    """Everything after loading, up to the end of the search."""
    seconds_to_best: float
    iterations: int
    moves: int
    seed: int
    jobs: int
    problem: dict[str, Any]
    """Its name and parameters."""
    instance: dict[str, Any]
    algorithm: dict[str, Any] = field(repr=False)
    """Fully resolved. It can be passed to `solve` again."""
    backend: str
    """The loop, c or python, and the instruction set if the problem has a choice: c-avx2."""
    version: str
    trace: list[Progress] = field(repr=False)
    """Each improvement of the best."""
    actions: Sequence[ActionStats] = field(repr=False)
    """The `action`, how often it was `chosen` and its `mean_reward`; most chosen first."""

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        values = {entry.name: getattr(self, entry.name) for entry in fields(self)}
        for key in ("trace", "actions"):
            values[key] = [record._asdict() for record in values[key]]
        return values


def jsonable(value: Any) -> Any:
    """The `default` for `json.dumps`: arrays and sets become lists, and other objects text."""
    if hasattr(value, "tolist"):
        return value.tolist()
    return sorted(value, key=str) if isinstance(value, set | frozenset) else str(value)
