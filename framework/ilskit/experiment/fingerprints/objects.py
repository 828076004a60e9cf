"""What other libraries' objects consist of, less what they keep for themselves as they are used."""

import copyreg
import hashlib
import sys
from collections.abc import Iterator
from functools import cached_property, partial
from types import GetSetDescriptorType, MemberDescriptorType
from typing import Any

import cloudpickle
import numpy as np

_SLOTS = (MemberDescriptorType, GetSetDescriptorType)
_INCIDENTAL = {
    *("__doc__", "__module__", "__dict__", "__weakref__", "__slotnames__", "__annotations__"),
    *("__firstlineno__", "__static_attributes__", "__annotate_func__", "__annotations_cache__"),
    *("__dataclass_fields__", "_abc_impl", "__networkx_cache__"),
}


def state(attributes: dict[str, Any], cls: type = object) -> dict[str, Any]:
    """Without what Python and libraries keep there for themselves."""
    return {
        key: value
        for key, value in attributes.items()
        if key not in _INCIDENTAL and not isinstance(getattr(cls, key, None), cached_property)
    }


def _library(thing: object) -> str:
    return type(thing).__module__.partition(".")[0]


def is_wrapper(thing: object) -> bool:
    """Whether it is a cached or compiled function."""
    return _library(thing) in ("functools", "numba") and hasattr(thing, "__wrapped__")


def wrapper_settings(wrapper: Any) -> Iterator[object]:
    """Those that may change what the function returns."""
    if isinstance(wrapper, partial):
        yield from (wrapper.func, wrapper.args, wrapper.keywords)
    elif _library(wrapper) == "numba":
        options = {**getattr(wrapper, "targetoptions", {}), **getattr(wrapper, "locals", {})}
        yield {key: x if isinstance(x, set) else str(x) for key, x in sorted(options.items())}
        if not getattr(wrapper, "_can_compile", True):  # Else they are just those met so far.
            yield from map(str, wrapper.nopython_signatures)


def is_global_generator(thing: object) -> bool:
    """The one behind `from random import shuffle`, whose state differs in every process."""
    homes = (("random", "_inst"), ("numpy.random.mtrand", "_rand"))
    return any(thing is getattr(sys.modules.get(module), name, None) for module, name in homes)


def table_parts(thing: Any) -> list[object]:
    """The entries of a sparse matrix or a pandas object, which rearrange themselves when they are
    read. For anything else, nothing."""
    if _library(thing) == "scipy" and _is_sparse(thing):
        entries = thing.copy().tocoo()
        entries.has_canonical_format = False
        entries.sum_duplicates()
        places = entries.coords if hasattr(entries, "coords") else (entries.row, entries.col)
        return [thing.shape, np.array(places, np.int64), entries.data]
    if _library(thing) == "pandas":
        pandas = sys.modules["pandas"]
        if isinstance(thing, pandas.DataFrame):
            columns = (column for _, column in thing.items())
            return [thing.attrs, *map(_column, (thing.columns, thing.index, *columns))]
        if isinstance(thing, pandas.Series):
            return [thing.attrs, _column(thing.index), _column(thing)]
    return []


def _is_sparse(thing: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(thing))


def _column(values: Any) -> tuple[object, ...]:
    names, dtype = getattr(type(values), "names", None) and list(values.names), values.dtype
    plain = isinstance(dtype, np.dtype) and not dtype.hasobject
    levels = (dtype.ordered, list(dtype.categories)) if hasattr(dtype, "categories") else ()
    return names or values.name, str(dtype), levels, np.array(values) if plain else values.tolist()


def pickled_parts(thing: Any) -> Iterator[object]:
    """What it wraps, as do descriptors and compiled or cached functions, or else what its pickle
    would be made of."""
    if isinstance(thing, property):
        yield from (thing.fget, thing.fset, thing.fdel)
    elif isinstance(thing, cached_property):
        yield thing.func
    elif isinstance(thing, _SLOTS):
        yield thing.__name__
    elif isinstance(thing, classmethod | staticmethod):
        yield thing.__func__
    elif is_wrapper(thing):
        yield thing.__wrapped__
    else:
        reducers: Any = vars(copyreg)["dispatch_table"]
        try:
            made = reducers.get(type(thing), lambda x: x.__reduce_ex__(4))(thing)
        except TypeError:  # cloudpickle knows a few more types than pickle does.
            made = hashlib.sha256(cloudpickle.dumps(thing)).hexdigest()
        for at, part in enumerate([made] if isinstance(made, str) else made):
            if at == 2 and type(part) is dict and all(type(key) is str for key in part):
                part = state(part, type(thing))
            yield list(part) if isinstance(part, Iterator) else part
