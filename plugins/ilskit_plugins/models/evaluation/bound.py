"""A model's functions bound to one instance, and compiled if they can be."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ilskit_plugins.models.evaluation.compiled import Compiled
from ilskit_plugins.models.evaluation.functions import Function, Routine
from ilskit_plugins.models.evaluation.memory import ROOM, Memory
from ilskit_plugins.models.evaluation.moves import UsersMove
from ilskit_plugins.models.evaluation.overflow import vetted
from ilskit_plugins.models.evaluation.terms import Term
from ilskit_plugins.models.instance import frozen, mapped
from ilskit_plugins.models.neighbourhoods import Neighbourhood
from ilskit_plugins.models.spaces import Space, X

_MOST_NAMED = 8


@dataclass(eq=False)
class Bound:
    space: Space
    instance: Any
    neighbourhoods: Sequence[Neighbourhood]
    terms: Sequence[Term]
    deltas: Mapping[Neighbourhood, Function]
    moves: Mapping[Neighbourhood, UsersMove]
    in_parts: bool = False
    total: Callable[[list[float]], float] = sum
    """Of the values of the objective's terms."""

    def __post_init__(self) -> None:
        self.instance = mapped(self.instance, frozen)
        self._valued = [*(term.function for term in self.terms), *self.deltas.values()]
        self.functions: list[Routine] = [*self._valued, *self.moves.values()]
        self.compiled = Compiled()
        self.obstacles = self.compiled.obstacles
        self._memories: dict[Function, Memory] = {}

    def memory(self, function: Function) -> Memory:
        if function not in self._memories:
            new = Memory(function, self.instance, self.space.size, ROOM // len(self._valued))
            self._memories.setdefault(function, new)  # Another thread may have been quicker.
        return self._memories[function]

    def values(self, x: X) -> tuple[float, float]:
        """The objective and the violation, by the Python functions. They may be remembered."""

        def of(term: Term) -> Sequence[float]:
            if term.function.form.piece or term.function in self.compiled:
                return term.values(x, self.instance)
            return self.memory(term.function).recall(x.tobytes(), ())

        return self._totals(of)

    def vetted_values(self, x: X, effort: float) -> tuple[float, float]:
        """The same, but computed afresh, and with a search for overflow of at most this effort."""
        return self._totals(
            lambda term: vetted(term.function.label, term.values, x, self.instance, effort)
        )

    def _totals(self, values_of: Callable[[Term], Sequence[float]]) -> tuple[float, float]:
        objectives: list[float] = []
        violations: list[float] = []
        for term in self.terms:
            side = violations if term.function.is_violation else objectives
            side += values_of(term)
        return self.total(objectives), sum(violations)

    def culprits(self, x: X) -> str:
        """Names the parts or lists that are violated or infinitely bad, if there are such."""
        named = []
        for term in self.terms:
            if term.function.form.piece:
                values = np.array(term.values(x, self.instance), float)
                bad = np.flatnonzero(values if term.function.is_violation else np.isinf(values))
                if len(bad):
                    named.append(f"{term.function.label} in {_listed(term.function, bad)}")
        return "; ".join(named)

    def compile(self) -> None:
        self.compiled.fill(self.functions, self.instance, self.space.size)


def _listed(function: Function, numbers: X) -> str:
    """Such as `part 3` or `lists 0, 2`."""
    plural = "s" if len(numbers) > 1 else ""
    more = f" and {len(numbers) - _MOST_NAMED:,} more" if len(numbers) > _MOST_NAMED else ""
    return f"{function.form.piece}{plural} {', '.join(map(str, numbers[:_MOST_NAMED]))}{more}"
