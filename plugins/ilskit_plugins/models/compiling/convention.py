"""How C calls a user's function."""

from typing import NamedTuple


class Convention(NamedTuple):
    """All that the entry depends on, besides the function and the layout of the instance."""

    arity: int
    """How many whole numbers follow the first argument."""
    has_length: bool
    """Whether each call gives the length of the first argument, in j."""
    arrays: int
    """How many the first argument holds, if it is a tuple."""
    floats: bool
    mark: str = ""
    """The word move or ruin, if it is one."""
