"""Conformance checks that tell the author of a problem what is wrong with it."""

from ilskit.checking.checks import check

__all__ = ["check"]
