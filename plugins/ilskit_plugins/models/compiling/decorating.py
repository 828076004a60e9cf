"""Puts numba's decorator on a twin, with all that the user declared on the original."""

import inspect
from collections.abc import Sequence
from types import FunctionType
from typing import Any

from numba import types
from numba.core.registry import CPUDispatcher
from numba.core.sigutils import normalize_signature

from ilskit_plugins.models.compiling.helpers import declarations

_DROPPED = ("parallel", "inline", "forceobj", "looplift")
"""A parallel loop cannot raise, and inlining at that stage would pass over declared types."""


def jit(twin: FunctionType, original: Any, error_model: str) -> Any:
    signatures, local_types, given = declarations(original)
    options = {key: value for key, value in given.items() if key not in _DROPPED}
    # A call would copy the whole instance, and count a reference to each of its arrays.
    options = {"error_model": error_model, "forceinline": True} | options
    options |= {"nopython": True, "boundscheck": True}
    _free_keywords(twin)
    dispatcher = _Dispatcher(twin, locals=local_types, targetoptions=options)
    dispatcher.declared = signatures
    return dispatcher


def _free_keywords(twin: FunctionType) -> None:
    """numba cannot leave out a keyword-only argument, so they become ordinary ones."""
    code = twin.__code__
    defaults = twin.__kwdefaults__ or {}
    if len(defaults) == code.co_kwonlyargcount and not code.co_flags & inspect.CO_VARARGS:
        count = code.co_argcount + len(defaults)
        twin.__code__ = code.replace(co_argcount=count, co_kwonlyargcount=0)
        twin.__defaults__ = (*(twin.__defaults__ or ()), *defaults.values()) or None
        twin.__kwdefaults__ = None


class _Dispatcher(CPUDispatcher):  # type: ignore[misc]
    """Converts numbers as the declared signatures say. Arrays are taken as they come, since ours
    are read-only and widened, which no signature foresees."""

    declared: Sequence[Any] = ()

    def compile(self, sig: Any) -> Any:
        given = normalize_signature(sig)[0]
        cases = [case for case in self.declared if len(case.args) == len(given)]
        cases.sort(key=lambda case: _other_arrays(case.args, given))
        adapted = [
            case.replace(args=tuple(map(_adapted, case.args, given, strict=False)))
            for case in cases
        ]
        best = self.typingctx.resolve_overload(self.py_func, adapted, given, {})
        if best is None:
            return super().compile(sig)
        return super().compile(best.args if _has_array(best.return_type) else best)


def _has_array(kind: Any) -> bool:
    if isinstance(kind, types.BaseTuple):
        return any(map(_has_array, kind))
    return isinstance(kind, types.Array)


def _adapted(declared: Any, given: Any) -> Any:
    return given if _has_array(given) or isinstance(given, types.Omitted) else declared


def _other_arrays(declared: Sequence[Any], given: Sequence[Any]) -> int:
    """How many of the given arrays differ from their declaration, in item type or dimensions."""
    return sum(
        (have.dtype, have.ndim) != (getattr(want, "dtype", None), getattr(want, "ndim", None))
        for want, have in zip(declared, given, strict=True)
        if isinstance(have, types.Array)
    )
