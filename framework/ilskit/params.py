"""Parameters: declared once, and read by validation, help, schemas and the tuner."""

import inspect
import math
import numbers
from annotationlib import Format, get_annotations
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from ilskit.errors import InputError
from ilskit.messages import shown, unknown

_KINDS = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}


@dataclass(frozen=True)
class Param:
    default: Any
    help: str = ""
    min: float | None = None
    max: float | None = None
    choices: tuple[str, ...] = ()
    tune: tuple[float, float] | None = None
    search_only: bool = False
    kind: type = str
    """The type of the value or, if `many`, of its items."""
    many: bool = False

    @property
    def repeats(self) -> bool:
        """A list that is empty by default takes one item from each use of its flag."""
        return self.many and not self.default

    def passes_to(self, heir: type, key: str) -> bool:
        """Whether a subclass has the parameter too."""
        return True

    def attribute_names(self, key: str) -> Sequence[str]:
        """Those under which an object holds the value."""
        return (key,)

    def convert(self, value: object, label: str) -> Any:
        """The value in its declared type. Numbers may come as text."""
        if not self.many:
            return self._convert_one(value, label)
        items = value if isinstance(value, list | tuple | range) else [value]
        if not items and not self.repeats:
            raise InputError(f"{label} must not be empty")
        return [self._convert_one(item, label) for item in items]

    def _convert_one(self, value: object, label: str) -> Any:
        converted = _as_kind(value, self.kind)
        if converted is None:
            raise InputError(f"{label} must be {_KINDS[self.kind]}, not {shown(value)}")
        if self.choices and converted not in self.choices:
            raise unknown(label, converted, self.choices)
        if self.min is not None and converted < self.min:
            raise InputError(f"{label} must be at least {self.min}, not {converted}")
        if self.max is not None and converted > self.max:
            raise InputError(f"{label} must be at most {self.max}, not {converted}")
        return converted

    def domain(self) -> str:
        """The allowed values, in a few words."""
        if self.choices:
            return " | ".join(self.choices)
        text = f"list of {self.kind.__name__}" if self.many else self.kind.__name__
        if self.max is None:
            return text if self.min is None else f"{text} >= {self.min}"
        if self.min is None:
            return f"{text} <= {self.max}"
        return f"{text}, {self.min} to {self.max}"


def _as_kind(value: object, kind: type) -> Any:
    if kind is bool:
        return {"true": True, "yes": True, "false": False, "no": False}.get(str(value).lower())
    if isinstance(value, bool) or not isinstance(value, str | numbers.Real):
        return None
    if kind is str:
        return str(value)
    try:
        if kind is int and isinstance(value, numbers.Integral):
            return int(value)
        if kind is int and str(value).strip().isdigit():
            return int(str(value))
        number = float(value)
    except ValueError, OverflowError:
        return None
    if not math.isfinite(number) or (kind is int and not number.is_integer()):
        return None
    return kind(number)


def param(
    default: Any,
    help: str = "",
    *,
    min: float | None = None,
    max: float | None = None,
    choices: Sequence[str] = (),
    tune: tuple[float, float] | None = None,
    search_only: bool = False,
) -> Any:
    """Declare a parameter in a class body: `c: float = param(1.0, "Exploration", min=0)`.

    It is a bool, int, float or str, or a list of one of them. `tune` is the range that
    `ilskit tune` searches by default. Mark a problem's parameter `search_only` if `load` ignores
    it, so that an experiment loads once for all its values.
    """
    return Param(default, help, min, max, tuple(choices), tune, search_only)


def _typed(declared: Param, annotation: object, label: str) -> Param:
    many = isinstance(declared.default, list | tuple)
    if annotation is None:
        annotation = type(declared.default[0] if many else declared.default)
    text = annotation.__name__ if isinstance(annotation, type) else str(annotation)
    for kind in _KINDS:
        if text in (kind.__name__, f"list[{kind.__name__}]"):
            typed = replace(declared, kind=kind, many=many)
            return replace(typed, default=typed.convert(declared.default, label))
    raise TypeError(f"{label} must be a bool, int, float or str, or a list of one of them")


class Configurable:
    """A named class whose declared parameters become attributes."""

    name: ClassVar[str]
    params: ClassVar[Mapping[str, Param]] = {}

    def __init_subclass__(cls) -> None:
        if "name" not in vars(cls):
            cls.name = cls.__name__.lower()
        annotations = get_annotations(cls, format=Format.FORWARDREF)
        inherited = {key: x for key, x in cls.params.items() if x.passes_to(cls, key)}
        own: dict[str, Param] = {}
        for key, value in vars(cls).items():
            if isinstance(value, Param):
                if key in ("name", "params", "context"):
                    raise TypeError(f"{cls.__name__}: a parameter cannot be called {key!r}")
                own[key] = _typed(value, annotations.get(key), f"{cls.name}.{key}")
            elif declared := inherited.get(key):
                own[key] = replace(declared, default=declared.convert(value, key))
        cls.params = own | {key: x for key, x in inherited.items() if key not in own}

    def __init__(self, **values: object) -> None:
        cls = type(self)
        for key, value in complete(cls, values).items():
            vars(self).update(dict.fromkeys(cls.params[key].attribute_names(key), value))


def convert(cls: type[Configurable], key: str, value: object) -> Any:
    if key not in cls.params:
        raise unknown(f"{cls.name} parameter", key, cls.params)
    return cls.params[key].convert(value, f"{cls.name}.{key}")


def complete(cls: type[Configurable], values: Mapping[str, object]) -> dict[str, Any]:
    """Every parameter of the class: the given ones checked, and the rest at their defaults."""
    defaults = {key: declared.default for key, declared in cls.params.items()}
    return {key: convert(cls, key, value) for key, value in {**defaults, **values}.items()}


def settings(configured: Configurable) -> dict[str, Any]:
    """The name and parameters, as YAML and JSON give them."""
    return {"name": configured.name, **{k: getattr(configured, k) for k in configured.params}}


def changes(cls: type[Configurable], values: Mapping[str, Any]) -> dict[str, Any]:
    """The parameters that are not at their defaults."""
    return {k: values[k] for k, declared in cls.params.items() if values[k] != declared.default}


def summary(cls: type) -> str:
    """The first paragraph of a class's own docstring, on one line."""
    return " ".join(inspect.cleandoc(cls.__doc__ or "").partition("\n\n")[0].split())
