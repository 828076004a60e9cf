"""The user's functions: their names, and how to call them."""

import inspect
import re
from annotationlib import Format
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np

from ilskit.contracts import described
from ilskit.errors import PluginError

_ARGUMENTS = {"start": ("rng",), "objective": ("solution",)}
_RENAMED = {
    "randint": "integers",
    "rand": "random",
    "random_sample": "random",
    "randn": "standard_normal",
}


class Function:
    """One function in one role: start, objective, operator, destroy, repair or improve."""

    def __init__(self, given: Any, role: str, owner: type) -> None:
        self.role = role
        self._function = given = given.__func__ if isinstance(given, staticmethod) else given
        if isinstance(given, property):
            name = getattr(given.fget, "__qualname__", role)
            raise PluginError(
                f"the {role} {name} is a property; pass a function, such as "
                f"lambda solution: solution.{name.rpartition('.')[2]}"
            )
        if not callable(given):
            wanted = "start(rng) that returns a solution" if role == "start" else "a function"
            raise PluginError(f"the {role} must be {wanted}, not {described(given)}")
        while isinstance(given, partial):
            given = given.func
        self.name: str = getattr(given, "__name__", type(given).__name__)
        home = getattr(self._function, "__qualname__", "").rpartition(".")[0]
        in_class = any(home == cls.__qualname__ for cls in owner.__mro__)
        self._read_signature(in_class)

    def _read_signature(self, in_class: bool) -> None:
        self._is_method = self.has_strength = self._has_instance = False
        try:
            signature = inspect.signature(self._function, annotation_format=Format.FORWARDREF)
        except TypeError, ValueError:  # Some built-in functions have none.
            return
        fixed = self._function.keywords if isinstance(self._function, partial) else {}
        names = [name for name in signature.parameters if name not in fixed]
        self._is_method = in_class and names[:1] == ["self"]
        arguments = _ARGUMENTS.get(self.role, ("solution", "rng"))
        positional = ("self", *arguments) if self._is_method else arguments
        extras = names[len(positional) :]
        self.has_strength = "strength" in extras and self.role not in _ARGUMENTS
        self._has_instance = "instance" in extras
        keywords = {"strength": self.has_strength, "instance": self._has_instance}
        try:
            signature.bind(*positional, **{name: None for name, has in keywords.items() if has})
        except TypeError as error:
            raise PluginError(
                f"{self} must take ({', '.join(arguments)}), but it has {signature}: {error}"
            ) from None

    def __str__(self) -> str:
        kind = self.role if self.role in ("operator", "objective") else f"{self.role} function"
        return f"the {kind} {self.name!r}"

    def bound(self, problem: object, instance: Any) -> Callable[..., Any]:
        """The function with `self` and `instance` filled in, if it has them."""
        function: Callable[..., Any] = self._function
        if self._is_method:
            function = partial(function, problem)
        if self._has_instance and instance is not NO_INSTANCE:
            function = partial(function, instance=instance)
        return function

    def unsteady(self, values: str) -> PluginError:
        return PluginError(
            f"{self} gives two values for the same solution ({values}); if it draws random "
            "numbers, give it a fixed seed or a fixed sample of scenarios; and let no function "
            "change the data that it reads"
        )

    def missing_solution(self) -> PluginError:
        return PluginError(
            f"{self} returned None; it must return the solution, even if it changes it in place"
        )


def advise(error: AttributeError) -> None:
    """Helps with operators that expect NumPy's older generator, as alns gave before version 7."""
    name = error.name or ""
    if isinstance(error.obj, np.random.Generator) and hasattr(np.random.RandomState, name):
        rename = f"write rng.{_RENAMED[name]}, or " if name in _RENAMED else ""
        error.add_note(
            f"rng is a NumPy Generator, and {name} belongs to the older RandomState; {rename}"
            "begin the function with rng = np.random.RandomState(rng.bit_generator)"
        )


NO_INSTANCE = object()
"""What `ilskit.search` solves: its functions find their data themselves."""


def functions(given: Any, role: str, owner: type) -> list[Function]:
    items = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return [Function(item, role, owner) for item in items]


def labelled(group: Iterable[Function]) -> dict[str, Function]:
    """Each function under a word of its own."""
    found: dict[str, Function] = {}
    for function in group:
        word = function.role if function.name == "<lambda>" else function.name
        label = word = re.sub(r"\W", "_", word)
        number = 1
        while label in found:
            number += 1
            label = f"{word}-{number}"
        found[label] = function
    return found
