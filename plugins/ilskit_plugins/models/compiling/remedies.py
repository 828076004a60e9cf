"""What to tell the user about code and data that cannot be compiled."""

import re
from collections.abc import Set
from datetime import date, datetime, time, timedelta
from enum import Enum
from numbers import Number
from types import FunctionType
from typing import Any

import numpy as np

from ilskit_plugins.models.compiling.helpers import library_called, library_of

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


_IN_PLAIN_WORDS = {
    "yield in a closure": "numba takes no generator expression; write a loop, or put it in [ ]",
    "global name '(any|all)'": "numba has no any() or all(); write a loop",
    "attribute 'get' of type dict": "get() does not compile; give all dicts the key, and use [ ]",
    r"resolve setattr|setitem\((read-?only|dict )|'append' of type read-only": (
        "it writes to x, to the instance or to a slice of them; .copy() makes a copy"
    ),
}
"""By patterns in numba's message."""


def for_error(error: Exception, function: FunctionType) -> str:
    """The line of numba's long message that says what is wrong, and the place that it names."""
    text = re.sub(r"\x1b\[\d*m", "", str(error))  # Without the colours.
    lines = [line.strip(" >") for line in text.splitlines()]
    said = [line for line in lines if line and not line.startswith("Failed in nopython")]
    advice = [line[line.index("rng.") :] for line in said if re.search(r"Error: rng\.", line)]
    cause = next(iter(advice or said), "")
    if cause.endswith(":"):
        cause = " ".join(said[:2])
    cause = re.sub(r"Function\(<[^>]*>\) found for signature: | at 0x\w+", "", cause)
    ours = re.findall("⟦(.*?)⟧", cause)
    ours += [words for pattern, words in _IN_PLAIN_WORDS.items() if re.search(pattern, cause)]
    cause = next(iter(ours), cause[:200] or type(error).__name__)
    places = re.finditer(r'File "(?P<file>[^"]*)", (?P<line>line \d+)', text)
    place = next((one for one in places if not re.search("/(numba|compiling)/", one["file"])), None)
    library = library_called(function)
    if library and (not place or library_of(place["file"], function)):
        return f"it calls {library}"
    return f"{place['line']}: {cause}" if place else cause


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
