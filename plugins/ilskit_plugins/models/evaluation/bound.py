"""A model's functions bound to one instance, and compiled if they can be."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ilskit_plugins.models.evaluation.compiled import Compiled
from ilskit_plugins.models.evaluation.functions import Function, Routine
from ilskit_plugins.models.evaluation.memory import ROOM, Memory
from ilskit_plugins.models.evaluation.moves import UsersMove
from ilskit_plugins.models.evaluation.overflow import vetted
from ilskit_plugins.models.evaluation.score import Score
from ilskit_plugins.models.evaluation.terms import Term
from ilskit_plugins.models.instance import frozen, mapped
from ilskit_plugins.models.neighbourhoods import Neighbourhood
from ilskit_plugins.models.spaces import Space, X


@dataclass(eq=False)
class Bound:
    space: Space
    instance: Any
    neighbourhoods: Sequence[Neighbourhood]
    terms: Sequence[Term]
    deltas: Mapping[Neighbourhood, Function]
    moves: Mapping[Neighbourhood, UsersMove]
    in_parts: bool = False
    total: Callable[[list[float]], float] | Function = sum
    """Of the values of the objective's terms."""

    def __post_init__(self) -> None:
        self.instance = mapped(self.instance, frozen)
        self._valued = [*(term.function for term in self.terms), *self.deltas.values()]
        self._valued += [self.total] if isinstance(self.total, Function) else []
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

        score = Score(self.terms, of, self._total())
        return score.objective, score.violation

    def score(self, x: X, effort: float = 0) -> Score:
        """Computed afresh, and with a search for overflow of at most this effort."""
        return Score(
            self.terms,
            lambda term: vetted(term.function.label, term.values, x, self.instance, effort),
            self._total(),
        )

    def _total(self) -> Callable[[list[float]], float]:
        own = self.total
        if not isinstance(own, Function):
            return own

        def total(costs: list[float]) -> float:
            if not math.isfinite(sum(costs)):
                return sum(costs)
            array: Any = np.array(costs, float)
            return own(array, (), self.instance)[0]

        return total

    def compile(self) -> None:
        self.compiled.fill(self.functions, self.instance, self.space.size)
