from collections import Counter
from itertools import pairwise

import pytest

import ilskit
from ilskit_plugins.bls_rle import Bls, DistanceQuality, LearningList
from support import Script, arms, scripted, spy

FRESH = [(1, i) for i in range(50_000)]


def test_the_triples_follow_equation_one():
    assert Bls().length == [*range(2, 32), 32, 64, 128]
    actions = Bls().actions()
    assert len(set(actions)) == 33 * 6 * 21
    assert (actions[0], actions[-1]) == ("l=2 e=0.95 b=0.7", "l=128 e=1 b=0.9")


def test_one_draw_chooses_the_operator_for_all_moves():
    log = []
    triple = {"length": 5, "directed_probability": 0.8, "min_quality": 0.75}
    algorithm = {"preset": "bls-rnd", "perturbation": triple}
    ilskit.solve(scripted(FRESH, log=log), None, algorithm=algorithm, iterations=5000, seed=1)
    counts = Counter(log)
    assert set(counts) == {("directed", 5, 0.25), ("random", 5, 0.25)}
    assert counts["directed", 5, 0.25] == pytest.approx(4000, abs=120)


@pytest.mark.parametrize(
    ("maximize", "objectives", "params", "qualities"),
    [
        (True, [10, 8, 12, 6], {}, [0.64, 1, 0.25]),
        (False, [10, 12, 8, 40], {}, [0.64, 1, 0]),
        (True, [-10, -12, 0, -1], {}, [0.64, 1, 0]),
        (True, [10, 8, 10, 5], {"as_printed": True}, [1.44, 1, 2.25]),
    ],
)
def test_the_reward_follows_its_formula(maximize, objectives, params, qualities):
    reward = spy(DistanceQuality, "score", lambda score, outcome: (score, outcome.arm))
    problem = scripted([(x, i) for i, x in enumerate(objectives)], maximize=maximize)
    algorithm = {"preset": "bls-rnd", "perturbation": arms(6), "reward": {"name": reward, **params}}
    ilskit.solve(problem, None, algorithm=algorithm, iterations=4, seed=1)
    *new, revisit = reward.log
    assert [score - 2 * (6 - arm) for score, arm in new] == pytest.approx(
        [10 * q for q in qualities]
    )
    assert revisit[0] == 0


def pool_history(problem, actions, iterations, reward="distance-quality", **params):
    pool = spy(LearningList, "active", list)
    algorithm = {"perturbation": arms(actions), "pool": {"name": pool, **params}, "reward": reward}
    ilskit.solve(problem, None, algorithm=algorithm, iterations=iterations, seed=1)
    return pool.log


def test_prelearning_ranks_by_fewest_revisits_then_by_length():
    class OddLengthsRevisit(Script):
        def directed(self, count, strength):
            if count % 2 == 0:
                self.step()

    problem = scripted(FRESH, state=OddLengthsRevisit)
    history = pool_history(problem, 6, 18, passes=3, size=4, keep=4)
    assert history == [[0], [1], [2], [3], [4], [5]] * 3 + [[1, 3, 5, 0]]


def test_the_worst_action_is_replaced_every_period():
    class NearForty(ilskit.Reward):
        def score(self, outcome):
            return -abs(outcome.action - 40)

    history = pool_history(scripted(FRESH), 100, 6000, NearForty, passes=0, keep=60, period=100)
    assert len(history) == 61
    assert history[0] == [5, 15, 25, 35, 45, 55]
    for before, after in pairwise(history):
        (dropped,) = set(before) - set(after)
        assert abs(dropped - 40) == max(abs(action - 40) for action in before)
        assert after == sorted(set(after))
        assert max(after) < 60
    assert sum(abs(action - 40) <= 3 for action in history[-1]) >= 5
