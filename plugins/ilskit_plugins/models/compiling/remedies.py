"""What to tell the user about data that compiled code cannot use."""

from collections.abc import Set
from datetime import date, datetime, time, timedelta
from enum import Enum
from numbers import Number
from typing import Any

import numpy as np

_CONVERSIONS: list[tuple[Any, str]] = [
    (Enum, "list(type({0})).index({0})"),
    (str | bytes, "codes.setdefault({0}, len(codes))`, where `codes = {{}}"),
    (dict, "[{0}[key] for key in sorted({0})]"),
    (Set, "sorted({0})"),
    (datetime, "{0}.timestamp()"),
    (date, "{0}.toordinal()"),
    (time, "60 * {0}.hour + {0}.minute"),
    (timedelta, "{0}.total_seconds()"),
    (np.datetime64 | np.timedelta64, "{0}.astype(int)"),
    (complex | np.complexfloating, "({0}.real, {0}.imag)"),
    (Number, "float({0})"),
    (np.ma.MaskedArray, "{0}.filled()"),
]
_BY_METHOD = {
    "columns": '{0}.to_numpy()`, or each column with `{0}["name"].to_numpy()',
    "to_numpy": "{0}.to_numpy()",
    "toarray": "{0}.toarray()",
    "__array__": "np.asarray({0})",
    "__iter__": "list({0})",
}


def _advice(path: str, what: str, conversion: str) -> str:
    return f"{path} is {what}; convert it beforehand with `{conversion}`"


def for_value(value: Any, path: str) -> str:
    what = "text" if isinstance(value, str) else f"a {type(value).__name__}"
    if isinstance(value, dict):
        what += " whose keys are not text"
    by_class = (line for cls, line in _CONVERSIONS if isinstance(value, cls))
    by_method = (line for name, line in _BY_METHOD.items() if hasattr(type(value), name))
    if line := next(by_class, None) or next(by_method, None):
        return _advice(path, what, line.format(path))
    return f"{path} is {what}; put the numbers that it gives into the instance instead"


def for_array(array: np.ndarray, path: str) -> str:
    sample = array.flat[0] if array.size else None
    if isinstance(sample, str | bytes):
        return _advice(path, "an array of text", f"np.unique({path}, return_inverse=True)[1]")
    conversion = f"{path}.tolist()" if array.dtype.kind in "OV" else f"{path}.astype(int)"
    return _advice(path, f"an array of {array.dtype.name}", conversion)


def for_precision(conversion: str, path: str) -> str:
    return _advice(path, "not in double precision", conversion)


def for_size(path: str) -> str:
    return _advice(path, "too large a whole number", f"float({path})")


def for_mixture(classes: set[type], path: str) -> str:
    names = " or ".join(sorted(cls.__name__ for cls in classes))
    return f"{path} may be {names}; make them all of one kind"
