"""The model for several decisions at once."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np

from ilskit import PluginError
from ilskit.messages import shown
from ilskit_plugins.models.evaluation.bound import Bound
from ilskit_plugins.models.evaluation.functions import Form
from ilskit_plugins.models.evaluation.terms import Term
from ilskit_plugins.models.kinds import (
    Assignment,
    Binary,
    Permutation,
    assignment_space,
    binary_space,
)
from ilskit_plugins.models.model import Model, bind, checked_size, given_size, wholes
from ilskit_plugins.models.neighbourhoods import Neighbourhood
from ilskit_plugins.models.restrictions import Declared, declared
from ilskit_plugins.models.spaces import Permutations, Plain, Product


class Combined(Model):
    """A problem whose solution `x` is a tuple of arrays, one for each of its `kinds`."""

    kinds: ClassVar[Sequence[Any]] = ()
    """One or more of `Permutation`, `Binary` and `Assignment`, which may repeat."""

    def __init__(self, **values: object) -> None:
        if not type(self)._neighbourhoods():
            raise PluginError(
                f"{type(self).__name__}.kinds must be a tuple of Permutation, Binary and "
                f"Assignment, not {shown(self.kinds)}"
            )
        super().__init__(**values)

    @abstractmethod
    def size(self, instance: Any, /) -> Sequence[int]:
        """The length of each array."""

    def values(self, instance: Any, /) -> Sequence[Any]:
        """For each kind, what an `Assignment` gives here, or None for the other kinds."""
        return [None] * len(self.kinds)

    @classmethod
    def _neighbourhoods(cls) -> Sequence[Neighbourhood]:
        plain = Permutation, Binary, Assignment
        if not isinstance(cls.kinds, list | tuple) or any(kind not in plain for kind in cls.kinds):
            return []
        return [
            one._replace(name=f"{one.name}-{at}", delta=(), decision=at)
            for at, kind in enumerate(cls.kinds)
            for one in kind._neighbourhoods()
        ]

    def _for_each_kind(self, member: str, given: Any) -> Sequence[Any]:
        listed = isinstance(given, list | tuple) or np.ndim(given) > 0
        if not listed or len(given) != len(self.kinds):
            raise PluginError(
                f"{type(self).__name__}.{member} must return one entry for each of the "
                f"{len(self.kinds)} kinds, not {shown(given)}"
            )
        return list(given)

    def _factor(self, at: int, size: Any, values: Any, tables: Declared) -> Plain:
        name = type(self).__name__
        kind = self.kinds[at]
        size = checked_size(size, f"{name}.size, for kind {at},")
        allowed = [(label, each[at]) for label, each in tables if each[at] is not None]
        if kind is Assignment:
            return assignment_space(size, values, f"{name}.values, for kind {at},", allowed)
        if values is not None:
            raise PluginError(
                f"{name}.values must return None for kind {at}, which is a {kind.__name__}"
            )
        if kind is Binary:
            return binary_space(size, allowed)
        for label, _ in allowed:
            raise PluginError(f"{label} must return None for kind {at}, which is a Permutation")
        return Permutations(size)

    def _space(self, instance: Any) -> Product:
        sizes = self._for_each_kind("size", given_size(self, instance))
        values = self._for_each_kind("values", self.values(instance))
        tables = [
            (label, self._for_each_kind(label.partition(".")[2], given))
            for label, given in declared(self, "allowed", instance)
        ]
        space = Product([self._factor(at, n, values[at], tables) for at, n in enumerate(sizes)])
        checked_size(space.size, f"{type(self).__name__}.size, in all,")
        return space

    def _bind(self, instance: Any) -> Bound:
        space = self._space(instance)
        terms = list(map(Term, wholes(self, Form(sizes=space.sizes))))
        return bind(self, space, instance, terms)

    def describe(self, instance: Any) -> dict[str, Any]:
        return {"size": list(self._space(instance).sizes)}
