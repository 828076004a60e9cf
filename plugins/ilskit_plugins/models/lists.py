"""The model for routes, machines, bins and clusters."""

import inspect
from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

from ilskit import InputError, PluginError
from ilskit.messages import shown
from ilskit_plugins.models import neighbourhoods as offered
from ilskit_plugins.models.evaluation.bound import Bound
from ilskit_plugins.models.evaluation.functions import LIST, Form, Function
from ilskit_plugins.models.evaluation.terms import ListTerm
from ilskit_plugins.models.model import Model, bind, checked_size, wholes
from ilskit_plugins.models.neighbourhoods import Neighbourhood
from ilskit_plugins.models.restrictions import declared, groups_of, masks_of, prefixes_of
from ilskit_plugins.models.shares import Shares


class Lists(Model):
    """A problem whose solution puts each of its items, counted from 0, into one of some lists."""

    objective: ClassVar[Any] = None
    """A static function `(items, k, instance)`: the cost of list k, given its items in order."""
    violation: ClassVar[Any] = None
    """Optional, likewise: 0 if the list is feasible, and the larger the further it is from that."""
    total: ClassVar[Any] = sum
    """How the lists' objectives make the whole: `sum`, `max`, `min` with `maximize`, or a
    static function `(costs, instance)` of them all."""
    ordered: ClassVar[bool] = True
    """False says that the order within a list means nothing."""

    @abstractmethod
    def size(self, instance: Any, /) -> int:
        """The number of items."""

    @abstractmethod
    def lists(self, instance: Any, /) -> int:
        """The number of lists, of which any may stay empty."""

    @classmethod
    def _neighbourhoods(cls) -> Sequence[Neighbourhood]:
        spans = offered.MOVE_SPAN, offered.SWAP_SPANS
        if not cls.ordered:
            return *spans, offered.SWAP_TAILS, offered.REBUILD
        return *spans, offered.REVERSE_SPAN, offered.SWAP_TAILS, offered.REBUILD, offered.RELINK

    def _space(self, instance: Any) -> Shares:
        size = self._size(instance)
        label = f"{type(self).__name__}.lists"
        count = checked_size(self.lists(instance), label)
        if not count:
            raise InputError(f"{label} is 0; there must be a list for the items to go to")
        ordered = bool(self.ordered)
        groups = groups_of(declared(self, "together", instance), size, ordered)
        masks = masks_of(declared(self, "allowed", instance), size, count, "item", "list")
        prefixes = prefixes_of(declared(self, "prefix", instance), size, count)
        return Shares(size, count, ordered, groups, masks, prefixes)

    def _bind(self, instance: Any) -> Bound:
        space = self._space(instance)
        terms = [ListTerm(function, space) for function in wholes(self, LIST)]
        return bind(self, space, instance, terms, total=_total_of(self))

    def describe(self, instance: Any) -> dict[str, Any]:
        space = self._space(instance)
        return {"size": space.size, "lists": space.count}


def _total_of(problem: Lists) -> Any:
    total, worst = problem.total, min if problem.maximize else max
    if total is sum or total is worst:
        return total
    # NumPy's own functions would take the instance for an axis.
    is_foreign = inspect.isbuiltin(total) or getattr(total, "__module__", "") == "numpy"
    if is_foreign or not callable(total):
        raise PluginError(
            f"{type(problem).__name__}.total must be Python's sum or, since maximize is "
            f"{problem.maximize}, its {worst.__name__}, or a function (costs, instance) of your "
            f"own; not {shown(total)}"
        )
    return Function.member(problem, "total", Form("costs", floats=True))
