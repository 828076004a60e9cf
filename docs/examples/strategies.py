"""A perturbation, a pool, an acceptance rule and a selector that watches the search."""

import ilskit


class Kicks(ilskit.Perturbation):
    """1, 2, 4 or 8 random moves."""

    def actions(self) -> list[str]:
        return [f"kick {2**action}" for action in range(4)]

    def moves(self) -> list[str]:
        return ["random"]

    def apply(self, action: int) -> None:
        self.context.move("random", 2**action)


class Narrowing(ilskit.Pool):
    """Every action for the first half of the budget, and then only the first two."""

    late = False

    def active(self) -> list[int]:
        return list(range(self.context.actions))[: 2 if self.late else None]

    def update(self, outcome: ilskit.Outcome, reward: float) -> bool:
        was_late, self.late = self.late, self.context.spent > 0.5
        return self.late != was_late


class Tether(ilskit.Acceptance):
    """Accepts everything, but goes back to the best after every 50 iterations without a new one."""

    def accept(self, outcome: ilskit.Outcome) -> bool:
        if self.context.stagnation % 50 == 49:
            self.context.return_to_best()
        return True


class Escalate(ilskit.Selector):
    """Goes on to the next arm while the search keeps finding solutions that it has seen."""

    def reset(self, arms: int) -> None:
        self.arms = arms

    def select(self) -> int:
        last = self.context.last
        return (last.arm + 1) % self.arms if last and last.seen else 0


@ilskit.hookimpl
def ilskit_perturbations() -> list[type[ilskit.Perturbation]]:
    return [Kicks]


@ilskit.hookimpl
def ilskit_pools() -> list[type[ilskit.Pool]]:
    return [Narrowing]


@ilskit.hookimpl
def ilskit_acceptances() -> list[type[ilskit.Acceptance]]:
    return [Tether]


@ilskit.hookimpl
def ilskit_selectors() -> list[type[ilskit.Selector]]:
    return [Escalate]
