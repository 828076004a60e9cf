"""The values of all a model's terms for one solution: their totals, and what they are made of."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ilskit_plugins.models.evaluation.terms import Term

Row = dict[str, Any]
_MOST_NAMED = 8


class Score:
    def __init__(
        self,
        terms: Sequence[Term],
        values_of: Callable[[Term], Sequence[float]],
        total: Callable[[list[float]], float],
    ) -> None:
        self._values = [(term, values_of(term)) for term in terms]
        objectives: list[float] = []
        violations: list[float] = []
        for term, values in self._values:
            (violations if term.function.is_violation else objectives).extend(values)
        self.objective, self.violation = total(objectives), sum(violations)
        self._surplus = 0 if total in (sum, min, max) else self.objective - sum(objectives)

    def rows(self) -> Iterator[Row]:
        """A `total` of the user's has a row for what it adds to the sum of the lists."""
        for term, values in self._values:
            side = "violation" if term.function.is_violation else "objective"
            for number, value in enumerate(values):
                if value:
                    yield row(term.function.label, term.name_of(number), side, value)
        if abs(self._surplus) > 1e-12 * abs(self.objective):
            yield row("total", None, "objective", self._surplus)

    def culprits(self) -> str:
        """Names the parts or lists that are violated or infinitely bad, if there are such."""
        named = []
        for term, values in self._values:
            is_bad = bool if term.function.is_violation else math.isinf
            bad = [term.name_of(number) for number, value in enumerate(values) if is_bad(value)]
            if bad and (piece := term.function.form.piece):
                named.append(f"{term.function.label} in {listed(piece, bad)}")
        return "; ".join(named)


def row(label: str, part: Any, side: str, value: float) -> Row:
    function = label.rpartition(".")[2]
    return {"function": function, "part": part, "objective": 0, "violation": 0, side: value}


def listed(word: str, names: Sequence[Any]) -> str:
    """Such as `part 3` or `lists 0, 2`."""
    plural = "s" if len(names) > 1 else ""
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return f"{word}{plural} {', '.join(map(str, names[:_MOST_NAMED]))}{more}"
