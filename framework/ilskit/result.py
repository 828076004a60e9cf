"""What a run returns."""

import json
import os
from array import array
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from operator import add
from typing import Any, NamedTuple, Self

from ilskit.messages import require


class Progress(NamedTuple):
    """The best objective at one point of a run."""

    objective: float
    seconds: float
    iterations: int
    moves: int

    def solution(self) -> Any:
        """The solution with this objective. Only a `progress` that is given this can ask for it."""
        now, fetch = WATCHED.get((None, None))
        if now is not self or fetch is None:
            raise RuntimeError("now.solution() works only within the call of progress(now)")
        return fetch()


WATCHED: ContextVar[tuple[Progress, Callable[[], Any]]] = ContextVar("ilskit.watched")
"""What a `progress` is being called with, and the way to its solution."""


class Solution(NamedTuple):
    """One of several solutions."""

    objective: float
    solution: Any


class _ActionRow(NamedTuple):
    action: str
    chosen: int
    mean_reward: float


class ActionStats(_ActionRow):
    """It unpacks into `action`, `chosen` and `mean_reward`, and has the rest as attributes.

    Those are None for a run that ilskit 0.1 stored.
    """

    cost: float | None = None
    """The total of `Outcome.cost`."""
    accepted: int | None = None
    new_bests: int | None = None

    def __new__(cls, *row: Any, **named: Any) -> Self:
        extras = {key: named.pop(key) for key in _EXTRAS if key in named}
        self = super().__new__(cls, *row, **named)
        vars(self).update(extras)
        return self

    def _replace(self, **changes: Any) -> Self:
        if strangers := changes.keys() - self._asdict().keys():
            raise ValueError(f"Got unexpected field names: {sorted(strangers)}")
        return type(self)(**self._asdict() | changes)

    def _asdict(self) -> dict[str, Any]:
        return {**super()._asdict(), **{key: getattr(self, key) for key in _EXTRAS}}

    def __repr__(self) -> str:
        return f"ActionStats({', '.join(f'{k}={v!r}' for k, v in self._asdict().items())})"


COLUMN_TYPES = "QddQQ"
"""Of the totals of an action: chosen, reward, cost, accepted and new bests, as in `ils_tally`."""
_EXTRAS = ("cost", "accepted", "new_bests")


@dataclass(frozen=True)
class ActionTable(Sequence[ActionStats]):
    """The actions that were chosen, most chosen first.

    There can be thousands, so they stay in arrays until someone looks.
    """

    labels: Sequence[str]
    columns: Sequence[array[Any]]
    """As in COLUMN_TYPES. The first format of the store has only two."""
    timeline: list[int]
    """The action of up to 256 evenly spaced iterations."""

    @classmethod
    def from_rows(cls, labels: Sequence[str], rows: bytes, timeline: list[int]) -> ActionTable:
        width = len(COLUMN_TYPES)
        columns = [array(code, rows)[at::width] for at, code in enumerate(COLUMN_TYPES)]
        return cls(labels, columns, timeline)

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "columns" not in state:  # ilskit 0.1 pickled it.
            state["columns"] = [state.pop("chosen"), state.pop("earned")]
        vars(self).update(state)

    @property
    def chosen(self) -> array[int]:
        return self.columns[0]

    @property
    def earned(self) -> array[float]:
        return self.columns[1]

    def merged(self, other: ActionTable) -> ActionTable:
        pairs = zip(self.columns, other.columns, strict=True)
        return replace(
            self, columns=[array(a.typecode, map(add, a, b, strict=False)) for a, b in pairs]
        )

    @cached_property
    def _rows(self) -> list[ActionStats]:
        rows = []
        for label, chosen, earned, *extras in zip(self.labels, *self.columns, strict=True):
            if chosen:
                rows.append(row := ActionStats(label, chosen, earned / chosen))
                vars(row).update(zip(_EXTRAS, extras, strict=False))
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
    """The problem's independent check passed. Only the `ilskit_result` of an exception can be
    unverified."""
    bound: float | None
    """A proven bound on the objective, if the problem has one."""
    optimal: bool
    """The objective meets the bound."""
    stop_reason: str
    """optimal, target, time, moves, iterations, stagnation, stuck, interrupted or error."""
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
    """Each `action`, how often it was `chosen` and `accepted`, its `mean_reward`, its `new_bests`
    and its total `cost`; most chosen first."""
    cost_unit: str = field(default="moves", repr=False)
    """seconds if a time limit was the only budget, and otherwise moves."""
    notes: list[str] = field(default_factory=list)
    """Remarks about the run, such as that the selector never had a choice."""
    solutions: list[Solution] = field(default_factory=list, repr=False)
    """If several were asked for: each verified `solution` with its `objective`, best first."""
    breakdown: list[dict[str, Any]] = field(default_factory=list, repr=False)
    """For a model, what the objective is made of, as `explain` gives it."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle from an earlier release lacks some of the lists."""
        vars(self).update({"notes": [], "solutions": [], "breakdown": [], **state})

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        values = {entry.name: getattr(self, entry.name) for entry in fields(self)}
        for key in ("trace", "actions", "solutions"):
            values[key] = [record._asdict() for record in values[key]]
        values["breakdown"] = json.loads(json.dumps(self.breakdown, default=jsonable))
        if not self.solutions:
            del values["solutions"]
        return values

    def plot(self, path: str | os.PathLike[str] | None = None) -> Any:
        """A matplotlib figure of the progress and of what was learned, saved if given a path."""
        require("matplotlib", "matplotlib", "a plot")
        from ilskit.plotting.charts import plot_result

        return plot_result(self, path)

    def _repr_html_(self) -> str:
        from ilskit.display.summary_html import html

        return html(self)


def jsonable(value: Any) -> Any:
    """The `default` for `json.dumps`: arrays and sets become lists, and other objects text."""
    if hasattr(value, "tolist"):
        return value.tolist()
    return sorted(value, key=str) if isinstance(value, set | frozenset) else str(value)
