"""Late acceptance: Burke and Bykov (2017), The late acceptance hill-climbing heuristic."""

from typing import Any

from ilskit import native, param
from ilskit_plugins._native import lib


class Late(native.Acceptance):
    """Late acceptance: keeps a local optimum that is no worse than the previous one, or than the
    one that was current `length` iterations ago."""

    name = "late"
    length: int = param(100, "How far back to compare", min=1, max=10**7, tune=(5, 5000))

    def create(self) -> Any:
        return lib.late_new(self.context.pointer, self.length)
