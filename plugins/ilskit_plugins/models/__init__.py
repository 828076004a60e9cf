"""Base classes for a problem that is given by its objective alone."""

from ilskit_plugins.models.combined import Combined
from ilskit_plugins.models.kinds import Assignment, Binary, Permutation
from ilskit_plugins.models.lists import Lists

__all__ = ["Assignment", "Binary", "Combined", "Lists", "Permutation"]
