"""Where a name that ilskit added later meets one that a user already had, the user's wins.

Each kind of name has its rule here. A new point of extension needs none: make it a hook.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
lazy from argparse import ArgumentError, ArgumentParser

from ilskit._native import ffi
from ilskit.params import Configurable, Param, param

# Components and presets

OURS = "ilskit:"
"""In front of a name, it asks for the built-in one even if an outside plugin has the same name."""

_FIRST_NAMES = {
    "problem": {"kplex", "maxcut", "qap"},
    "perturbation": {"bls", "styles"},
    "selector": {"discounted-ucb", "epsilon-greedy", "softmax", "thompson", "ucb", "uniform"},
    "reward": {"distance-quality", "improvement", "peak"},
    "pool": {"all", "learning-list"},
    "acceptance": {"always", "annealing", "better", "late"},
    "preset": {"adaptive", "bls-rle", "bls-rnd", "ils", "maxcut-reheat", "qap-tabu"},
}
"""Those of the first release. An outside plugin may have had any other before ilskit did."""


def is_ours(module: str) -> bool:
    return module.startswith(("ilskit.", "ilskit_plugins."))


def contenders(kind: str, name: str, plugins: list[str]) -> list[str]:
    """Of the plugins that offer the name, those that do not give way. More than one is a clash."""
    if name in _FIRST_NAMES[kind]:
        return plugins
    return [plugin for plugin in plugins if not is_ours(plugin)] or plugins


# Keywords of `solve`, and its flags


def split_keywords(
    params: Mapping[str, Param], later: Mapping[str, Any]
) -> tuple[dict[str, Any], list[Any]]:
    """The keywords that are the problem's parameters, and each value as ilskit is to see it."""
    taken = {key: x for key, x in later.items() if key in params and x is not None}
    return taken, [None if key in taken else x for key, x in later.items()]


def add_later_flag(parser: ArgumentParser, flag: str, **options: Any) -> None:
    """Call it once the problem's own flags are there. If one of them is this, it reads as None."""
    parser.set_defaults(**{flag.removeprefix("--"): None})
    with suppress(ArgumentError):
        parser.add_argument(flag, **options)


# Methods that ilskit calls, and attributes that it sets


def later_method(owner: object, name: str) -> Callable[..., Any]:
    """The method, or one that does nothing if the name is missing or holds the user's data."""
    method = getattr(owner, name, None)
    return method if callable(method) else lambda *arguments: None


def set_unless_taken(owner: object, name: str, value: object) -> None:
    if not hasattr(owner, name):
        setattr(owner, name, value)


class ContextField[T]:
    """A field of the C context. Unlike a property, it gives way to a user's own attribute."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, context: Any, owner: type) -> T:
        value = self if context is None else getattr(context._c, self._name)
        return None if value == ffi.NULL else value  # type: ignore[return-value]


class PrivateField[T]:
    """Shows the attribute `_name` that the engine keeps up to date, and gives way likewise."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = f"_{name}"

    def __get__(self, context: Any, owner: type) -> T:
        value = self if context is None else getattr(context, self._name)
        return value  # type: ignore[return-value]


# Parameters of a class that others inherit from


@dataclass(frozen=True)
class _Unset:
    """What `self.__name` gives if the object has no value under it. Either the parameter has given
    way, or the object was pickled by ilskit 0.2, which kept the value under its plain name."""

    key: str
    default: Any

    def __get__(self, holder: Configurable | None, owner: type) -> Any:
        if holder is not None and isinstance(holder.params.get(self.key), _LaterParam):
            return vars(holder).get(self.key, self.default)
        return self.default


@dataclass(frozen=True)
class _LaterParam(Param):
    private_name: str = ""
    """What Python makes of `__name` inside the class that declares it."""

    def __set_name__(self, owner: type, key: str) -> None:
        vars(self)["private_name"] = f"_{owner.__name__.lstrip('_')}__{key}"
        setattr(owner, self.private_name, _Unset(key, self.default))

    def passes_to(self, heir: type, key: str) -> bool:
        return isinstance(next(vars(x)[key] for x in heir.__mro__ if key in vars(x)), _LaterParam)

    def attribute_names(self, key: str) -> Sequence[str]:
        return key, self.private_name


def later_param(default: Any, help: str = "", **options: Any) -> Any:
    """Declare a parameter, as `param` does, in a class that others may already inherit from.

    A subclass that uses the name for anything of its own keeps it, and the parameter then stays at
    its default. So read the value as `self.__name`, which no subclass can disturb.
    """
    return _LaterParam(**vars(param(default, help, **options)))
