"""Conformance checks that tell the author of a problem what is wrong with it."""

from ilskit.checking.findings import check

__all__ = ["check"]
