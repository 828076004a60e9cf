"""The loop of iterated local search, in Python. `ils_run_slice` in run.c takes the same steps."""

from collections.abc import Callable
from typing import NamedTuple

from ilskit.components import Acceptance, Perturbation, Pool, Reward, Selector
from ilskit.engine.trajectory import Trajectory


class Strategies(NamedTuple):
    perturbation: Perturbation
    selector: Selector
    reward: Reward
    pool: Pool
    acceptance: Acceptance


def iterate(trajectory: Trajectory, perturb: Callable[[int], None], strategies: Strategies) -> None:
    """Iterate until the slice ends. The lines are those of Algorithm 1 in the BLS-RLE paper."""
    _, selector, reward, pool, acceptance = strategies
    going = True
    while going:
        arm = selector.select()  # 5: select
        perturb(trajectory.action_of(arm))  # 6: diversify
        outcome = trajectory.descend(arm)  # 7 to 10: intensify, and keep the best
        trajectory.settle(acceptance.always or acceptance.accept(outcome))

        score = reward.score(outcome)  # 11: determine the reward
        selector.update(arm, score)  # 12: apply it
        if pool.update(outcome, score):  # 13 to 17: update the learning list
            trajectory.offer(pool.active(), selector)
        going = trajectory.conclude(score)  # 18: until a stop rule is met
