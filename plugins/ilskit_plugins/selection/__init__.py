"""Action selection for any problem: the selectors, and the pool of all actions."""

from typing import Any

import ilskit
from ilskit import native, param
from ilskit_plugins._native import lib


class _Learner(native.Selector):
    window: int = param(
        100, "An arm's value is the mean of this many latest rewards; 0 for all", min=0, max=10_000
    )


class Softmax(_Learner):
    """Chooses an arm with probability proportional to exp(value / (temperature * spread)), where
    spread is the range of the rewards so far."""

    name = "softmax"
    temperature: float = param(
        0.1, "Higher is more uniform (the paper's tau)", min=1e-9, tune=(0.005, 1)
    )
    normalize: bool = param(True, "False sets spread to 1, as the paper prints it")
    try_each: bool = param(True, "Try every arm once first; otherwise values start at 1")

    def create(self) -> Any:
        return lib.softmax_new(
            self.context.pointer, self.window, self.temperature, self.normalize, self.try_each
        )


class Ucb(_Learner):
    """Tries every arm once, then chooses the largest value / spread + c * sqrt(ln(all pulls) /
    pulls), where spread is the range of the rewards so far."""

    name = "ucb"
    c: float = param(0.5, "Weight of exploration", min=0, tune=(0.01, 2))

    def create(self) -> Any:
        return lib.ucb_new(self.context.pointer, self.window, self.c)


class EpsilonGreedy(_Learner):
    """Tries every arm once, then chooses the largest value, or any arm with probability epsilon."""

    name = "epsilon-greedy"
    epsilon: float = param(0.1, "Probability of a random arm", min=0, max=1, tune=(0, 1))

    def create(self) -> Any:
        return lib.epsilon_greedy_new(self.context.pointer, self.window, self.epsilon)


class DiscountedUcb(native.Selector):
    """UCB for rewards that drift: at every step all earlier pulls and their rewards fade by the
    discount, so a neglected arm is tried again."""

    name = "discounted-ucb"
    c: float = param(0.2, "Weight of exploration", min=0, max=1e12, tune=(0.01, 2))
    discount: float = param(0.995, "1 forgets nothing", min=0.01, max=1, tune=(0.9, 1))

    def create(self) -> Any:
        return lib.discounted_ucb_new(self.context.pointer, self.c, self.discount)


class Thompson(_Learner):
    """Gaussian Thompson sampling. Tries every arm once, then draws a normal variate with mean
    value / spread and deviation noise / sqrt(rewards in the value) for each. The largest wins."""

    name = "thompson"
    noise: float = param(0.5, "The deviation of one reward", min=0, max=1e12, tune=(0.02, 1))

    def create(self) -> Any:
        return lib.thompson_new(self.context.pointer, self.window, self.noise)


class Uniform(native.Selector):
    """Chooses at random and learns nothing."""

    name = "uniform"

    def create(self) -> Any:
        return lib.uniform_new(self.context.pointer)


class AllActions(native.Pool):
    """Every action, all the time."""

    name = "all"

    def create(self) -> Any:
        return lib.all_actions_new(self.context.pointer)


@ilskit.hookimpl
def ilskit_selectors() -> list[type[ilskit.Selector]]:
    return [Softmax, Ucb, DiscountedUcb, EpsilonGreedy, Thompson, Uniform]


@ilskit.hookimpl
def ilskit_pools() -> list[type[ilskit.Pool]]:
    return [AllActions]
