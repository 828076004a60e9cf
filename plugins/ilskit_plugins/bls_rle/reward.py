"""The distance-and-quality reward."""

from typing import Any

from ilskit import native, param
from ilskit_plugins._native import lib


class DistanceQuality(native.Reward):
    """0 for a local optimum seen before, and otherwise distance_weight * (arms - arm) +
    quality_weight * 10 * (1 - gap)^2, where gap is the relative shortfall from the best."""

    name = "distance-quality"
    distance_weight: float = param(2.0, "The paper's delta 1", min=0, max=1e12, tune=(0, 5))
    quality_weight: float = param(1.0, "The paper's delta 2", min=0, max=1e12, tune=(0, 5))
    as_printed: bool = param(False, "Use (1 + gap)^2, which is what the paper's formula says")

    def create(self) -> Any:
        return lib.distance_quality_new(
            self.context.pointer, self.distance_weight, self.quality_weight, self.as_printed
        )
