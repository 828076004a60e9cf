"""Acceptance rules for any problem."""

from typing import Any

import ilskit
from ilskit import native, param
from ilskit_plugins._native import lib


class Always(ilskit.Acceptance):
    """Goes on from every local optimum, as breakout local search does."""

    name = "always"
    always = True

    def accept(self, outcome: ilskit.Outcome) -> bool:
        return True


class Better(native.Acceptance):
    """Keeps a local optimum only if it is no worse than the previous one."""

    name = "better"
    ties: bool = param(True, "False demands a strict improvement")

    def create(self) -> Any:
        return lib.better_new(self.context.pointer, self.ties)


class Annealing(native.Acceptance):
    """Keeps a worse local optimum with probability exp(-loss / (temperature * mean loss so far)).
    The temperature falls geometrically over each period, and then starts again."""

    name = "annealing"
    start: float = param(0.5, "The first temperature", min=1e-9, max=1e9, tune=(0.02, 2))
    end: float = param(0.02, "The last temperature", min=1e-9, max=1e9, tune=(0.001, 0.2))
    period: int = param(5000, "Iterations from start to end", min=1, max=10**9, tune=(100, 100_000))

    def create(self) -> Any:
        return lib.annealing_new(self.context.pointer, self.start, self.end, self.period)


class Late(native.Acceptance):
    """Late acceptance: keeps a local optimum that is no worse than the previous one, or than the
    one that was current `length` iterations ago."""

    name = "late"
    length: int = param(100, "How far back to compare", min=1, max=10**7, tune=(5, 5000))

    def create(self) -> Any:
        return lib.late_new(self.context.pointer, self.length)


@ilskit.hookimpl
def ilskit_acceptances() -> list[type[ilskit.Acceptance]]:
    return [Always, Better, Annealing, Late]
