"""What a selector may rely on when the algorithm takes turns."""

import itertools
import random
import statistics

import pytest

import ilskit
from ilskit_plugins.auto import Credit
from support import SELECTORS, arms, random_edges, scripted, spy, steps

COSTS = 1, 4, 30
"""Moves for each iteration of an arm."""


def watcher():
    """A selector that goes round the arms, and logs its calls with the iterations so far."""

    class Watcher(ilskit.Selector):
        def reset(self, arms):
            self.round = itertools.cycle(range(arms))
            self.log.append(("reset", arms))

        def select(self):
            self.log.append(("select", arm := next(self.round), self.context.iteration))
            return arm

        def update(self, arm, reward):
            self.log.append(("update", arm, reward))

    Watcher.log = []
    return Watcher


class Priced(ilskit.Perturbation):
    costs = COSTS

    def actions(self):
        return [f"costs {cost}" for cost in self.costs]

    def moves(self):
        return ["random"]

    def apply(self, action):
        if self.costs[action]:
            self.context.move("random", self.costs[action])


class Counting(ilskit.Reward):
    def score(self, outcome):
        return outcome.iteration


def solve(budget, **slots):
    rng = random.Random(1)
    problem = scripted([(rng.random(), at) for at in range(999)])
    algorithm = {"preset": "ils", "perturbation": Priced, "turns": True, **slots}
    return ilskit.solve(problem, None, algorithm=algorithm, seed=1, **budget)


def test_equal_choices_share_out_the_cost_and_without_turns_the_iterations():
    costs = [stats.cost for stats in solve({"moves": 300_000}, selector=watcher()).actions]
    assert max(costs) < 1.35 * min(costs)
    plain = solve({"moves": 3500}, selector=watcher(), turns=False)
    assert [stats.chosen for stats in plain.actions] == [100] * 3


@pytest.mark.parametrize(("cumulative", "summary"), [(False, statistics.mean), (True, max)])
def test_select_and_update_alternate_with_the_mean_or_the_last_reward(cumulative, summary):
    selector, reward = watcher(), type("Mine", (Counting,), {"cumulative": cumulative})
    result = solve({"moves": 30_000}, selector=selector, reward=reward)
    selects, updates = selector.log[1::2], selector.log[2::2]
    ends = [start for *_, start in selects[1:]] + [result.iterations]
    assert len(selects) < result.iterations / 2
    for (call, arm, start), update, end in zip(selects, updates, ends, strict=True):
        assert call == "select"
        assert update == ("update", arm, pytest.approx(summary(range(start + 1, end + 1))))


def test_a_change_of_the_pool_ends_the_turn_before_the_reset():
    class Restless(ilskit.Pool):
        def active(self):
            return [0, 1]

        def update(self, outcome, reward):
            return outcome.iteration % 101 == 0

    solve({"moves": 20_000}, selector=(selector := watcher()), pool=Restless)
    calls = "".join(name[0] for name, *_ in selector.log)
    assert calls.count("r") > 50
    assert calls.replace("su", "") == "r" * calls.count("r")


def test_an_arm_that_makes_no_move_does_not_keep_its_turn():
    idle = type("Idle", (Priced,), {"costs": (0, 5)})
    chosen = {x.action: x.chosen for x in solve({"moves": 20_000}, perturbation=idle).actions}
    assert 0 < chosen["costs 0"] < chosen["costs 5"]


def test_a_cheap_arm_does_not_use_up_an_iteration_budget():
    chosen = [stats.chosen for stats in solve({"iterations": 3000}, selector=watcher()).actions]
    assert max(chosen) < 3 * min(chosen)


def test_the_reward_and_the_log_still_see_every_iteration(tmp_path):
    reward = spy(Credit, "score", lambda score, _: score)
    result = solve({"moves": 20_000, "log": tmp_path / "log.csv"}, reward=reward)
    rows = (tmp_path / "log.csv").read_text().splitlines()
    assert len(reward.log) == len(rows) - 1 == result.iterations
    assert sum(stats.chosen for stats in result.actions) == result.iterations


@pytest.mark.parametrize("selector", SELECTORS)
def test_both_loops_take_the_same_turns(monkeypatch, selector):
    edges, results = random_edges(40, 0.3, 1), []
    algorithm = {"preset": "auto", "perturbation": arms(5), "selector": selector, "pool": "all"}
    for backend in ("auto", "python"):
        monkeypatch.setenv("ILSKIT_BACKEND", backend)
        results.append(ilskit.solve("maxcut", edges, algorithm=algorithm, moves=30_000, seed=1))
    assert [result.backend for result in results] == ["c", "python"]
    assert steps(results[0]) == steps(results[1])


def test_turns_are_off_unless_the_algorithm_says_so(cli):
    def algorithm(spec):
        return ilskit.solve("maxcut", "hamming6-4", algorithm=spec, iterations=1).algorithm

    assert not any("turns" in algorithm(preset) for preset in ("bls-rle", "bls-rnd", "ils"))
    today = algorithm({"preset": "auto", "selector": "ucb"})
    assert today["turns"] is True
    assert algorithm(today) == today
    stored_before_turns = {key: value for key, value in today.items() if key != "turns"}
    assert algorithm(stored_before_turns) == stored_before_turns
    command = "solve", "maxcut", "hamming6-4", "--iterations", 1, "--algorithm", "auto", "--json"
    assert "turns" not in cli(*command, "--set", "turns=false").json()["algorithm"]
    with pytest.raises(ilskit.InputError, match="turns"):
        algorithm({"turns": "often"})


def test_a_rewards_own_member_called_cumulative_keeps_its_meaning():
    class Mine(Counting):
        cumulative: float = ilskit.param(1.0)

    logs = []
    for reward in (Mine, Counting):
        solve({"moves": 9000}, selector=(selector := watcher()), reward=reward)
        logs.append(selector.log)
    assert logs[0] == logs[1]
