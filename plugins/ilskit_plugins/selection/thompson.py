"""Thompson sampling with Gaussian priors: Agrawal and Goyal (2013), Further optimal regret bounds
for Thompson sampling."""

from typing import Any

from ilskit import param
from ilskit_plugins._native import lib
from ilskit_plugins.selection.learner import Learner


class Thompson(Learner):
    """Gaussian Thompson sampling. Tries every arm once, then draws a normal variate with mean
    value / spread and deviation noise / sqrt(rewards in the value) for each. The largest wins."""

    name = "thompson"
    noise: float = param(0.5, "The deviation of one reward", min=0, max=1e12, tune=(0.02, 1))

    def create(self) -> Any:
        return lib.thompson_new(self.context.pointer, self.window, self.noise)
