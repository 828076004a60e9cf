"""The one clock that Python and C share."""

from ilskit._native import lib

SLICE_SECONDS = 0.02
"""A search runs for this long at a time. Signals and progress wait meanwhile, so it is short."""


def clock() -> float:
    return float(lib.ils_clock())
