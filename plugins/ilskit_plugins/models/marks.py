"""The decorators with which a user adds to a model, under names of their own choosing."""

import inspect
from annotationlib import Format
from typing import Any

from ilskit import PluginError
from ilskit.messages import shown

_MARK = "ilskit_mark"


def move[F](function: F) -> F:
    """Marks a static function `(x, rng, instance)` as one more neighbourhood of a model.

    It changes x, which is a copy, in place. For `Lists`, x is the pair `items, starts`, and list k
    is `items[starts[k] : starts[k + 1]]`. `rng` is a NumPy `Generator`.
    """
    return _marked(function, "move")


def ruin[F](function: F) -> F:
    """Marks a static function `(x, rng, instance)` of `Lists` that returns some items.

    The search takes them out, and puts each back in its best place. x is as for `move`.
    """
    return _marked(function, "ruin")


def together[F](function: F) -> F:
    """Marks a method `(self, instance)` of `Lists` that returns groups of items.

    Each group shares a list, in the given order, and other items may stand between its own. A group
    has two items or more, and no item is in two groups.
    """
    return _marked(function, "together")


def allowed[F](function: F) -> F:
    """Marks a method `(self, instance)` that returns booleans by position and value, or for `Lists`
    by item and list. The search keeps to the true ones, so a row with one true is a pin.

    For a `Combined` it returns one such table, or None, for each kind.
    """
    return _marked(function, "allowed")


def prefix[F](function: F) -> F:
    """Marks a method `(self, instance)` that returns the elements with which a `Permutation` must
    begin or, for each of some ordered `Lists`, the items with which it must begin."""
    return _marked(function, "prefix")


def _bare(member: Any) -> Any:
    """Without `staticmethod` or numba's decorator, neither of which is pickled with its marks."""
    if isinstance(member, staticmethod | classmethod):
        member = member.__func__
    return getattr(member, "py_func", member) if callable(member) else member


def _marked[F](function: F, mark: str) -> F:
    if not inspect.isfunction(bare := _bare(function)):
        raise PluginError(f"@{mark} goes above a function, not {shown(function)}")
    if (other := vars(bare).setdefault(_MARK, mark)) != mark:
        raise PluginError(f"{bare.__name__} cannot have both @{mark} and @{other}")
    return function


def marks_of(cls: type) -> dict[str, str]:
    """The mark of each member that has one. A subclass keeps a mark when it overrides the function,
    and drops it by setting the name to None."""
    marks = {}
    for base in reversed(cls.__mro__):
        for name, member in vars(base).items():
            if inspect.isfunction(bare := _bare(member)) and _MARK in vars(bare):
                marks[name] = vars(bare)[_MARK]
    return {name: mark for name, mark in marks.items() if callable(getattr(cls, name))}


def takes_instance(cls: type, name: str) -> bool:
    """Anything else of that name is the user's own, such as a parameter or a helper."""
    is_plain_method = inspect.isfunction(inspect.getattr_static(cls, name))
    arguments = ("self", "instance") if is_plain_method else ("instance",)
    try:
        inspect.signature(getattr(cls, name), annotation_format=Format.FORWARDREF).bind(*arguments)
    except TypeError, ValueError:
        return False
    return True
