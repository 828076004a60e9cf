"""What a caller says about a function that it wants compiled."""

from enum import Flag, auto
from typing import NamedTuple


class Leniency(Flag):
    """Where compiled code goes on. Otherwise it raises there, and Python repeats the call."""

    NONE = 0
    DIVISION = auto()
    """A division by zero gives what it gives in NumPy."""
    SUMS = auto()
    """True + True is 2."""


class Convention(NamedTuple):
    """How C calls it."""

    arity: int
    """How many whole numbers follow the first argument."""
    has_length: bool
    """Whether each call gives the length of the first argument, in j."""
    arrays: int
    """How many the first argument holds, if it is a tuple."""
    floats: bool
    mark: str = ""
    """The word move or ruin, if it is one."""
