"""Base classes for a problem that is given by its objective alone."""

from ilskit_plugins.models.kinds import Assignment, Binary, Permutation

__all__ = ["Assignment", "Binary", "Permutation"]
