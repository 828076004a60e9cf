"""A selector and a reward."""

import ilskit


class Roulette(ilskit.Selector):
    """Chooses in proportion to a moving average of each arm's rewards."""

    decay: float = ilskit.param(0.9, "The weight of the past", min=0, max=1, tune=(0.5, 0.999))

    def reset(self, arms: int) -> None:
        self.weights = [1.0] * arms

    def select(self) -> int:
        return self.context.rng.choices(range(len(self.weights)), self.weights)[0]

    def update(self, arm: int, reward: float) -> None:
        average = self.decay * self.weights[arm] + (1 - self.decay) * reward
        self.weights[arm] = max(average, 0.01)


class Closeness(ilskit.Reward):
    """1 for matching the best, falling towards 0 with the distance from it."""

    def score(self, outcome: ilskit.Outcome) -> float:
        shortfall = self.context.sense * (outcome.best - outcome.peak)
        return 1 / (1 + max(shortfall, 0))


@ilskit.hookimpl
def ilskit_selectors() -> list[type[ilskit.Selector]]:
    return [Roulette]


@ilskit.hookimpl
def ilskit_rewards() -> list[type[ilskit.Reward]]:
    return [Closeness]
