"""The model for routes, machines, bins and clusters."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

from ilskit import InputError, PluginError
from ilskit.messages import shown
from ilskit_plugins.models import neighbourhoods as offered
from ilskit_plugins.models.evaluation.bound import Bound
from ilskit_plugins.models.evaluation.functions import LIST
from ilskit_plugins.models.evaluation.terms import ListTerm
from ilskit_plugins.models.groups import groups_of
from ilskit_plugins.models.model import Model, bind, checked_size, wholes
from ilskit_plugins.models.neighbourhoods import Neighbourhood
from ilskit_plugins.models.spaces import Shares


class Lists(Model):
    """A problem whose solution puts each of its items, counted from 0, into one of some lists."""

    objective: ClassVar[Any] = None
    """A static function `(items, k, instance)`: the cost of list k, given its items in order."""
    violation: ClassVar[Any] = None
    """Optional, likewise: 0 if the list is feasible, and the larger the further it is from that."""
    total: ClassVar[Any] = sum
    """How the lists' objectives make the whole: `sum`, or else `max`, or `min` with `maximize`."""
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
        return Shares(size, count, ordered, groups_of(self, instance, size, ordered))

    def _bind(self, instance: Any) -> Bound:
        worst = min if self.maximize else max
        if self.total is not sum and self.total is not worst:
            raise PluginError(
                f"{type(self).__name__}.total must be Python's sum or, since maximize is "
                f"{self.maximize}, its {worst.__name__}; not {shown(self.total)}"
            )
        space = self._space(instance)
        terms = [ListTerm(function, space) for function in wholes(self, LIST)]
        return bind(self, space, instance, terms, total=self.total)

    def describe(self, instance: Any) -> dict[str, Any]:
        space = self._space(instance)
        return {"size": space.size, "lists": space.count}
