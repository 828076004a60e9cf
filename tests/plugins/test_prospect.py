"""How the reward `prospect` shares out a run among styles whose chances are known."""

from statistics import mean

import pytest

import ilskit

MOVES = "near", "far", "farther", "dear"


class Lottery(ilskit.State):
    """No move beats 100, where it starts. `dear` is as good as `near`, and costs ten moves."""

    def __init__(self, context):
        self.rng, self.value = context.rng, 100

    def draw(self, odds):
        self.value = 100 - int(self.rng.expovariate(odds)) - 1

    def near(self, count, strength):
        self.draw(1)

    def far(self, count, strength):
        self.draw(0.2)

    def farther(self, count, strength):
        self.value = 50

    def dear(self, count, strength):
        self.draw(1)
        return 10

    def descend(self):
        return 0

    def objective(self):
        return self.value

    fingerprint = save = objective

    def restore(self, snapshot):
        self.value = snapshot


class Draws(ilskit.Problem):
    maximize, moves = True, MOVES

    def load(self, source):
        return source

    def start(self, instance, context):
        return Lottery(context)

    def evaluate(self, instance, solution):
        return solution


class Ties(Lottery):
    """`near` ties the best every time."""

    def near(self, count, strength):
        self.value = 100


class Routine(Draws):
    def start(self, instance, context):
        return Ties(context)


def shares(moves, jobs=1, problem=Draws, seed=1, **slots):
    algorithm = {"preset": "adaptive", "perturbation": {"styles": list(MOVES)}, **slots}
    result = ilskit.solve(problem, None, algorithm=algorithm, moves=moves, seed=seed, jobs=jobs)
    return {row.action: row.cost / result.moves for row in result.actions}


EVEN_SHARE = 0.06 / len(MOVES)
"""What a hopeless style is due. The preset's own selector explores too little to add much."""


@pytest.mark.parametrize(
    ("slots", "least"),
    [({}, EVEN_SHARE), ({"selector": "softmax"}, 0.02), ({"selector": "ucb"}, 0.02)],
)
def test_the_best_prospects_share_most_of_the_cost_and_none_starves(slots, least):
    runs = [shares(6000, seed=seed, **slots) for seed in range(1, 16)]
    for found in runs:
        assert min(found["near"], found["dear"]) > 2 * max(found["far"], found["farther"])
    assert min(mean(found[move] for found in runs) for move in MOVES) > least


def test_the_longer_the_best_stands_the_more_a_long_shot_gets():
    reward = {"long_shots": "farther"}
    early, late = (shares(moves, reward=reward)["farther"] for moves in (2000, 100_000))
    assert early < 0.1 < 0.2 < late < 0.3
    assert shares(100_000)["farther"] < 0.05


def test_a_fallback_gets_time_only_where_ties_are_routine():
    reward = {"fallbacks": "farther dear"}
    assert shares(20_000, reward=reward)["farther"] < 0.05
    assert shares(20_000, problem=Routine)["farther"] < 0.05
    found = shares(20_000, problem=Routine, reward=reward)
    assert min(found["farther"], found["dear"]) > 0.09 > 0.04 > found["far"]


def test_a_second_thread_shares_evenly():
    assert shares(8000, jobs=2)["farther"] == pytest.approx(
        (shares(4000)["farther"] + 0.25) / 2, abs=0.03
    )
