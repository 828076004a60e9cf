"""Rewards that look at the objective alone."""

from typing import Any

from ilskit import native, param
from ilskit_plugins._native import ffi, lib


class Peak(native.Reward):
    """exp(-shortfall / scale), where shortfall is how far the iteration's peak stays from the run's
    best. It favours the actions most likely to set a record, not those best on average."""

    name = "peak"
    scale: float = param(1.0, "In units of the objective", min=1e-12, tune=(0.2, 5))

    def create(self) -> Any:
        return lib.peak_reward_new(self.context.pointer, self.scale)


class Prospect(native.Reward):
    """Above 1/2 if the action has had less of the cost than is due to it, and below if more.

    What is due follows from how often the action reaches the run's highest peaks, and a little is
    shared evenly. The longer the best stands, the more goes to the long shots. The more routinely
    an action ties the best, the more goes to the fallbacks. Every second thread shares all evenly.
    """

    name = "prospect"
    cumulative = True
    scale: float = param(1.0, "Peaks this far apart are on different levels", min=1e-12)
    long_shots: str = param("", "Actions with one of these words succeed with no warning")
    fallbacks: str = param("", "Actions with one of these words may pass where others only tie")

    def create(self) -> Any:
        self._flags = [self._labelled(words) for words in (self.long_shots, self.fallbacks)]
        evenly = self.context.job % 2
        return lib.prospect_new(self.context.pointer, self.scale, *self._flags, evenly)

    def _labelled(self, words: str) -> Any:
        labels = (set(str(label).split()) for label in self.context.action_names)
        return ffi.new("bool[]", [not label.isdisjoint(words.split()) for label in labels])


class Improvement(native.Reward):
    """A fixed score for a new best, else for beating the previous solution, else for a local
    optimum not seen before, and otherwise 0; as in adaptive large neighbourhood search."""

    name = "improvement"
    new_best: float = param(5.0, "For a new best", min=0, max=1e12, tune=(0, 30))
    better: float = param(2.0, "For beating the previous solution", min=0, max=1e12, tune=(0, 10))
    unseen: float = param(0.0, "For any other new local optimum", min=0, max=1e12, tune=(0, 5))

    def create(self) -> Any:
        return lib.improvement_new(self.context.pointer, self.new_best, self.better, self.unseen)
