"""The roulette wheel of ALNS: Ropke and Pisinger (2006), An adaptive large neighborhood search
heuristic for the pickup and delivery problem with time windows."""

from typing import Any

from ilskit import native, param
from ilskit_plugins._native import lib


class AlnsRoulette(native.Selector):
    """Chooses in proportion to weights. After each segment, the weight of an arm that was used
    becomes (1 - reaction) * weight + reaction * its mean reward in the segment.

    Weights start equal, and at the first segment's end they count as the mean of all its rewards.
    If rewards can be negative, they are measured from the lowest so far.
    """

    name = "alns-roulette"
    reaction: float = param(0.1, "The weight of the latest segment", min=0, max=1, tune=(0.01, 0.9))
    segment: int = param(20, "Iterations between updates", min=1, max=10**9, tune=(1, 200))

    def create(self) -> Any:
        return lib.alns_roulette_new(self.context.pointer, self.reaction, self.segment)
