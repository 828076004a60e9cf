"""Base classes for a problem that is given by its objective alone.

The modules here are the models and their sets of solutions. `evaluation` calls the user's
functions, `compiling` turns them into machine code, and `search` connects both to the C code.
"""

from ilskit_plugins.models.combined import Combined
from ilskit_plugins.models.kinds import Assignment, Binary, Permutation
from ilskit_plugins.models.lists import Lists
from ilskit_plugins.models.marks import allowed, move, prefix, ruin, together

__all__ = [
    "Assignment",
    "Binary",
    "Combined",
    "Lists",
    "Permutation",
    "allowed",
    "move",
    "prefix",
    "ruin",
    "together",
]
