"""From a request to a verified result."""

from ilskit.solving.request import solve

__all__ = ["solve"]
