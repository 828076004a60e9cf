"""What the three models share."""

from __future__ import annotations

import logging
import math
import operator
import os
from abc import abstractmethod
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, ClassVar

import numpy as np

import ilskit
from ilskit import InputError, InvalidSolution, Move, PluginError
from ilskit_plugins.models.bound import Bound
from ilskit_plugins.models.functions import shown
from ilskit_plugins.models.spaces import Space
from ilskit_plugins.models.state import Walker, no_solution

SIZE = ilskit.files.Limit("positions", "ILSKIT_MAX_SIZE", 10_000_000)
_MOST_THAT_C_TAKES = 2**28
_SLOW = "which makes loops hundreds of times slower and gains nothing from more jobs"


def moves_of(*neighbourhoods: str) -> tuple[Move, ...]:
    """In the order of `model_new`."""
    kicks = [Move(name, [(3, 1)]) for name in neighbourhoods]
    walks = [Move(f"anneal-{name}", [(64, 0.5)], anneals=True) for name in neighbourhoods]
    return (*kicks, *walks, Move("directed", [(8, 1)]), Move("random", []))


class Model(ilskit.Problem):
    default_preset = "auto"

    objective: ClassVar[Any] = None
    """A static function `(x, instance)` that returns a number."""
    violation: ClassVar[Any] = None
    """Optional, likewise: 0 if x is feasible, and the larger the further it is from that."""

    def __init__(self, **values: object) -> None:
        super().__init__(**values)
        self._ready: tuple[Any, Bound] | None = None
        cls = type(self)
        offered = next(base for base in cls.__mro__ if "_space" in vars(base)).moves  # type: ignore[attr-defined]
        self._neighbourhoods = [str(move) for move in offered[: len(offered) // 2 - 1]]
        if tuple(cls.moves) != offered:
            raise PluginError(
                f"{cls.__name__} cannot change a model's moves; choose among them with the "
                "setting perturbation.use"
            )
        if self.objective is None:
            raise PluginError(f"{cls.__name__} must define objective(x, instance)")

    def load(self, source: Any) -> Any:
        """By default the source itself, for data that is in memory."""
        return source

    @abstractmethod
    def size(self, instance: Any, /) -> int:
        """The length of x."""

    @abstractmethod
    def _space(self, instance: Any) -> Space: ...

    def _size(self, instance: Any) -> int:
        label = f"{type(self).__name__}.size"
        if isinstance(instance, str | os.PathLike) and type(self).load is Model.load:
            raise InputError(
                f"{type(self).__name__} has no load(source), so it cannot read {instance}"
            )
        given = self.size(instance)
        if not hasattr(given, "__index__") or np.ndim(given) or (size := operator.index(given)) < 0:
            raise PluginError(f"{label} must return a whole number from 0 up, not {shown(given)}")
        SIZE.check(size, label)
        if size > _MOST_THAT_C_TAKES:
            raise InputError(f"{label} is {size:,}, and no model takes over {_MOST_THAT_C_TAKES:,}")
        return size

    def _bind(self, instance: Any) -> Bound:
        return Bound(self, self._neighbourhoods, self._space(instance), instance)

    def describe(self, instance: Any) -> dict[str, Any]:
        return {"size": self._size(instance)}

    def before_clock(self, instance: Any) -> None:
        """Compiles the functions, and tries each on a few random solutions."""
        self._ready = instance, self._tried(instance)

    def _tried(self, instance: Any) -> Bound:
        bound = self._bind(instance)
        wholes = [name for name, function in bound.functions.items() if not function.is_delta]
        for name in wholes:  # A fault in plain Python is told at once, with its traceback.
            bound.try_out(name, rounds=1, seconds=0)
        bound.compile()
        for name in bound.functions:
            bound.try_out(name, rounds=4 if name in wholes else 24, seconds=0.05)
        return bound

    def prepare(self, instance: Any, context: ilskit.Context) -> Bound:
        known, bound = self._ready or (None, None)
        if bound is None or known is not instance:
            bound = self._tried(instance)
        for obstacle in dict.fromkeys(bound.obstacles):
            context.note(f"{obstacle}; so the search calls Python, {_SLOW}")
        known_deltas = [f"{move}_delta" for move in self._neighbourhoods]
        for name in dir(type(self)):
            stray = name.endswith("delta") and name[0] != "_" and name not in known_deltas
            if stray and callable(getattr(self, name)):
                context.note(
                    f"{type(self).__name__}.{name} is not used; the deltas of this model are "
                    f"{', '.join(known_deltas)}"
                )
        return bound

    def start(self, instance: Bound, context: ilskit.Context) -> Walker:
        if few := [np.array(x, np.int64) for x in instance.space.all_if_few()]:
            values = [(*instance.values(x), x) for x in few]
            feasible = [value for value, violation, _ in values if not violation]
            if not any(map(math.isfinite, feasible)):
                raise no_solution(*min(values, key=lambda row: row[1])[1:])
            context.bound = (max if self.maximize else min)(feasible)
        return Walker(instance, context)

    def evaluate(self, instance: Any, solution: Any) -> float:
        """By the Python functions, never by compiled code or by deltas."""
        bound = self._bind(instance)
        objective, violation = bound.values(bound.space.checked(solution))
        if violation:
            raise InvalidSolution(f"its violation is {violation:.12g}")
        if math.isinf(objective):
            raise InvalidSolution("its objective is infinite")
        return objective

    def extra_checks(self, instance: Any) -> Mapping[str, Callable[[], object]]:
        """Holds each delta against the whole objective, and compiled code against Python."""
        bound = self._bind(instance)
        bound.compile()

        def check(name: str) -> None:
            was_compiled = name in bound.compiled
            bound.try_out(name, rounds=2000, seconds=2)
            if was_compiled and name not in bound.compiled:
                raise PluginError(bound.obstacles[-1])

        for obstacle in dict.fromkeys(bound.obstacles):
            logging.getLogger("ilskit").warning("note: %s; so the search calls Python", obstacle)
        return {function.label: partial(check, name) for name, function in bound.functions.items()}
