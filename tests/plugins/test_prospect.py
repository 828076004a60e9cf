"""How the reward `prospect` shares out a run among styles whose chances are known."""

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


def shares(moves, jobs=1, **slots):
    algorithm = {"preset": "adaptive", "perturbation": {"styles": list(MOVES)}, **slots}
    result = ilskit.solve(Draws, None, algorithm=algorithm, moves=moves, seed=1, jobs=jobs)
    return {row.action: row.cost / result.moves for row in result.actions}


@pytest.mark.parametrize("slots", [{}, {"selector": "softmax"}, {"selector": "ucb"}])
def test_the_best_prospect_for_its_cost_gets_most_and_none_starves(slots):
    found = shares(6000, **slots)
    assert found["near"] > max(0.45, 2 * found["dear"])
    assert min(found.values()) > 0.02


def test_the_longer_the_best_stands_the_more_even_the_shares():
    assert shares(4000)["farther"] < 0.08 < 0.17 < shares(80_000)["farther"] < 0.26


def test_a_second_thread_shares_evenly():
    assert shares(8000, jobs=2)["farther"] == pytest.approx(
        (shares(4000)["farther"] + 0.25) / 2, abs=0.03
    )
