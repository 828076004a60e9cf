"""The user's functions as plain Python: finding and calling them, and judging their results."""

import inspect
import math
import sys
from annotationlib import Format
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from itertools import accumulate, pairwise
from numbers import Number
from typing import Any, NamedTuple

import numpy as np

from ilskit import PluginError
from ilskit.messages import shown
from ilskit_plugins.models.compiling.convention import Convention
from ilskit_plugins.models.compiling.twins import all_checked, may_differ
from ilskit_plugins.models.instance import mapped, thawed
from ilskit_plugins.models.spaces import X


class Form(NamedTuple):
    """What a function takes before the instance."""

    first: str = "x"
    numbers: tuple[str, ...] = ()
    """The names of the whole numbers that follow the first argument."""
    piece: str = ""
    """The word list or part, if it gets the values and the number of one."""
    sizes: tuple[int, ...] = ()
    """The lengths of the arrays, if x is a tuple of several."""
    is_delta: bool = False
    floats: bool = False
    """Whether the first argument holds floats, and not whole numbers."""

    @property
    def has_length(self) -> bool:
        """Whether C gives the length of the first argument with each call, in j."""
        return bool(self.piece) or self.floats

    def array(self, data: bytes) -> Any:
        """The first argument, from its bytes."""
        return np.frombuffer(data, np.float64 if self.floats else np.int64)


_INTEGERS = (int, np.integer)
_PLAIN = (*_INTEGERS, float, np.bool_)
_SEVERAL_AIMS = (
    "; make one number of several aims, by multiplying each by more than the lesser ones can "
    "reach, and adding them"
)
WHOLE = Form()
LIST = Form("items", ("k",), piece="list")
PART = Form("values", ("number",), piece="part")


def close(a: float, b: float, scale: float = 0) -> bool:
    """Whether two results differ by no more than rounding."""
    return math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-9 * scale)


class Routine:
    """Any of the user's static functions."""

    is_term = False
    """Whether it is an objective or a violation, or a part of one."""
    mark = ""
    """The word move or ruin, if it is one."""

    def __init__(self, form: Form, python: Any, label: str) -> None:
        self.form = form
        self.label = label
        self.python = _unbound(python)
        self._stretches = list(pairwise(accumulate(form.sizes, initial=0)))
        parameters = [form.first, *form.numbers, "instance"]
        try:
            inspect.signature(self.python, annotation_format=Format.FORWARDREF).bind(*parameters)
        except TypeError:
            raise PluginError(f"{label} must be a function of ({', '.join(parameters)})") from None
        self._twin = all_checked(self.python)

    @property
    def convention(self) -> Convention:
        form = self.form
        return Convention(
            len(form.numbers), form.has_length, len(form.sizes), form.floats, self.mark
        )

    def described(self, x: X, numbers: tuple[int, ...] = ()) -> str:
        """A call's arguments, for a message."""
        if self.form.piece:
            return f"{self.form.piece} {numbers[0]} with the {self.form.first} {shown(x.tolist())}"
        several = tuple(x[start:end].tolist() for start, end in self._stretches)
        return f"{self.form.first} = {shown(several or x.tolist())}"

    def _first(self, x: X) -> Any:
        return tuple(x[start:end] for start, end in self._stretches) if self._stretches else x


class Function(Routine):
    """An objective, a violation or a delta. `role` is the member's name or its first word."""

    def __init__(self, problem: Any, role: str, form: Form, python: Any, label: str) -> None:
        super().__init__(form, python, label)
        self.is_delta = form.is_delta
        self.is_term = not form.is_delta
        self.is_violation = role == "violation"
        self.arity = len(form.numbers)
        self._pairs_allowed = self.is_delta and problem.violation is not None
        self._sign = -1 if problem.maximize and not self.is_violation else 1
        self._run = self._twin_and_own if may_differ(self.python) else self._twin
        self.differs = False
        """Whether the user's own function has given another value than its twin."""

    @classmethod
    def member(cls, problem: Any, name: str, form: Form) -> Function:
        return cls(problem, name, form, getattr(problem, name), f"{type(problem).__name__}.{name}")

    def __call__(self, x: X, numbers: tuple[int, ...], instance: Any) -> tuple[float, ...]:
        """One number, or two from a delta that gives the change of the violation too."""
        if x.flags.writeable:
            x = x.view()
            x.flags.writeable = False
        value = self._call(x, numbers, instance)
        if self._pairs_allowed and isinstance(value, tuple) and len(value) == 2:
            objective = self._number(value[0], self._sign, x, numbers)
            return objective, self._number(value[1], 1, x, numbers)
        return (self._number(value, self._sign, x, numbers),)

    def at(self, numbers: tuple[int, ...]) -> Callable[[X, Any], tuple[float, ...]]:
        """With these numbers filled in, as a function of x and the instance alone."""
        return lambda x, instance: self(x, numbers, instance)

    def hold_steady(self, first: Sequence[float], second: Sequence[float]) -> None:
        """Raises unless two equal calls have given the same values."""
        if not all(map(close, first, second, strict=False)):
            raise PluginError(
                f"{self.label} gives two values for the same {self.form.first}; it must not keep "
                "a state, and any random numbers must come from a fixed seed"
            )

    def rely_on_twin(self) -> None:
        """Spare the second call from now on, if it has changed nothing so far."""
        if not self.differs:
            self._run = self._twin

    def _twin_and_own(self, *arguments: Any) -> Any:
        """The twin raises where the user's own function would stray outside an array. But the
        latter has the last word, if numba can call it on these arrays."""
        numba_error = sys.modules["numba"].NumbaError
        try:
            value = self._twin(*arguments)
        except numba_error:
            self.differs = True
            return self.python(*mapped(arguments, thawed))
        with suppress(TypeError, numba_error):
            own = self.python(*mapped(arguments, thawed))
            self.differs |= not np.allclose(own, value, rtol=1e-9, atol=0)
            return own
        return value

    def of_each(self, pieces: Iterable[X], instance: Any) -> list[float]:
        """The values of read-only parts or lists, which are numbered from 0."""
        return [
            self._number(self._call(piece, (number,), instance), self._sign, piece, (number,))
            for number, piece in enumerate(pieces)
        ]

    def _call(self, x: X, numbers: tuple[int, ...], instance: Any) -> Any:
        try:
            return self._run(self._first(x), *numbers, instance)
        except Exception as error:
            if isinstance(error, ValueError) and "read-only" in str(error):
                raise PluginError(
                    f"{self.label} writes to {self.form.first} or to the instance, which the "
                    "search shares; let it work on a copy"
                ) from error
            if self.form.piece:
                error.add_note(f"{self.label} was called for {self.described(x, numbers)}")
            raise

    def _number(self, value: Any, sign: int, x: X, numbers: tuple[int, ...]) -> float:
        """Infinity is allowed where it is bad. A whole number stays one, and so exact."""
        number = _as_float(value)
        if self.is_violation and not number >= 0:
            expected = "0 for a feasible solution, and otherwise a positive number"
        elif not sign * number > -math.inf:
            expected = "a finite number"
            if isinstance(value, tuple | list) and not self.is_delta:
                expected += _SEVERAL_AIMS
        else:
            return int(value) if isinstance(value, _INTEGERS) else number
        raise PluginError(
            f"{self.label} returned {shown(value)} for {self.described(x, numbers)}; it must "
            f"return {expected}"
        )


def _as_float(value: Any) -> float:
    """NaN for anything but one real number."""
    plain = isinstance(value, _PLAIN)
    numeric = plain or isinstance(value, Number | np.ndarray)
    try:
        if plain or (numeric and not np.ndim(value) and not np.iscomplexobj(value)):
            return float(value)
    except TypeError, ValueError, OverflowError:
        pass
    return math.nan


def _unbound(found: Any) -> Callable[..., Any]:
    """The function of a member, which counts as a static method unless it takes `self`."""
    if inspect.ismethod(found) and not isinstance(found.__self__, type):
        function = found.__func__
        static = inspect.isfunction(function) and function.__code__.co_varnames[:1] != ("self",)
        if static or hasattr(function, "py_func") or isinstance(function, partial):
            found = function
    return found  # type: ignore[no-any-return]
