import math
import random

import pytest

import ilskit
from ilskit_plugins.auto import Ladder, Rate, Thermostat
from support import Script, random_edges, scripted, spy, steps


def drifting(gains, *, scale=1, shift=0, maximize=True, levels=((1, 1),), unique=False):
    """A problem whose moves change its value: gains[name](rng, count) is (change, moves)."""

    class Value(ilskit.State):
        def __init__(self, rng):
            self.rng, self.value = rng, 0

        def descend(self):
            return 0

        def objective(self):
            return (1 if maximize else -1) * scale * self.value + shift

        def fingerprint(self):
            return self.rng.getrandbits(60) if unique else hash(self.value)

        def save(self):
            return self.value

        def restore(self, snapshot):
            self.value = snapshot

    def mover(gain):
        def move(self, count, strength):
            change, made = gain(self.rng, count)
            self.value += change
            return made

        return move

    for name, gain in gains.items():
        setattr(Value, name, mover(gain))

    class Drifting(ilskit.Problem):
        default_preset = "auto"
        moves = tuple(ilskit.Move(name, levels) if levels else name for name in gains)

        def load(self, source):
            return source

        def start(self, instance, context):
            return Value(context.rng)

        def evaluate(self, instance, solution):
            return (1 if maximize else -1) * scale * solution + shift

    Drifting.maximize = maximize
    return Drifting


def chance(p, moves=1):
    return lambda rng, count: (rng.randint(1, 9) if rng.random() < p else -50, moves)


def chosen(result):
    return {stats.action: stats.chosen / result.iterations for stats in result.actions}


@pytest.mark.parametrize("seed", range(5))
def test_it_finds_the_useful_move_in_200_iterations(seed):
    problem = drifting({"poor": chance(0.02), "good": chance(0.4), "bad": chance(0)})
    assert chosen(ilskit.solve(problem, None, iterations=200, seed=seed))["good"] > 0.6


def test_it_credits_a_move_by_its_cost():
    problem = drifting({"dear": chance(0.6, moves=20), "cheap": chance(0.2)})
    result = ilskit.solve(problem, None, moves=5000, seed=1)
    costs = {stats.action: stats.cost for stats in result.actions}
    assert costs["cheap"] > 3 * costs["dear"]
    assert chosen(ilskit.solve(problem, None, iterations=2000, seed=1))["dear"] > 0.7


def test_it_learns_how_hard():
    def shake(rng, count):
        """Too few moves change nothing, and too many do harm."""
        return 0 if count < 8 else chance(0.4 if count == 8 else 0)(rng, count)[0], count

    result = ilskit.solve(drifting({"shake": shake}, levels=None), None, iterations=1000, seed=1)
    assert result.actions[0].action == "shake x8 at 0.6"
    assert result.actions[0].chosen > 700


def test_cheap_drift_on_a_plateau_does_not_starve_a_dear_move():
    problem = drifting(
        {"drift": lambda rng, count: (0, 1), "dear": chance(0.1, moves=500)}, unique=True
    )
    result = ilskit.solve(problem, None, moves=300_000, seed=1)
    costs = {stats.action: stats.cost for stats in result.actions}
    assert costs["dear"] > 2 * costs["drift"]


def test_no_loss_is_accepted_while_refusing_them_still_pays():
    problem = drifting({"m": lambda rng, count: (9 if rng.random() < 0.25 else -1, 1)})
    rule = spy(Thermostat, "accept", lambda kept, o: kept and o.objective < o.previous)
    ilskit.solve(problem, None, algorithm={"acceptance": rule}, iterations=1000, seed=2)
    assert not any(rule.log)


def test_a_level_that_would_eat_the_budget_is_never_tried():
    problem = drifting({"grow": lambda rng, count: (count, count**2)}, levels=None)
    result = ilskit.solve(problem, None, moves=2000, seed=1)
    assert max(stats.cost / stats.chosen for stats in result.actions) == 64


@pytest.mark.parametrize(
    "changes", [{"scale": 2**-60}, {"scale": 2**60}, {"shift": -(2**20)}, {"maximize": False}]
)
def test_the_scale_of_the_objective_changes_no_step(changes):
    gains = {name: lambda rng, count: (rng.randint(-30, 3), 1) for name in "ab"}
    plain, changed = (
        ilskit.solve(drifting(gains, **options), None, iterations=1500, seed=1)
        for options in ({}, changes)
    )
    assert plain.solution == changed.solution
    assert chosen(plain) == chosen(changed)


def test_both_loops_take_the_same_steps(monkeypatch):
    edges, results = random_edges(120, 0.3, 1), []
    algorithm = {"preset": "auto", "acceptance": {"patience": 0.01}}
    for backend in ("auto", "python"):
        monkeypatch.setenv("ILSKIT_BACKEND", backend)
        results.append(ilskit.solve("maxcut", edges, algorithm=algorithm, iterations=900, seed=1))
    assert [result.backend for result in results] == ["c", "python"]
    assert steps(results[0]) == steps(results[1])


def test_the_thermostat_heats_up_until_it_can_leave_and_then_returns():
    """After one small step up, every move loses a million."""

    def cliff(rng, count, first=iter([1])):  # noqa: B008
        return next(first, -(10**6)), 1

    rule = spy(Thermostat, "accept", lambda kept, o: (kept, o.previous))
    ilskit.solve(
        drifting({"m": cliff}), None, algorithm={"acceptance": rule}, iterations=20_000, seed=1
    )
    kept, starts = zip(*rule.log, strict=True)
    assert not any(kept[1:100])
    # The share falls from 2% to 0 over the run.
    assert 0.005 < sum(kept) / len(kept) < 0.015
    returns = [at for at in range(2, len(starts)) if starts[at] == 1 > starts[at - 1]]
    assert 2 <= len(returns) <= 3


def test_rate_by_hand():
    visits = [(0, 0), (2, 1), (8, 2), (8, 3), (8, 2), (5, 4), (-99, 5)]
    reward = spy(Rate, "score", lambda score, _: score)
    mild = type("Mild", (ilskit.Acceptance,), {"accept": lambda _, o: o.objective > 0})
    algorithm = {"preset": "ils", "reward": reward, "acceptance": mild}
    ilskit.solve(scripted(visits), None, algorithm=algorithm, moves=18)
    stride, mean_lead = math.sqrt(2 * 6), 4
    evenness = stride / mean_lead
    credits = [9, 1 + 8 * 6 / 4, 0.05 * evenness, 0, evenness * math.exp(-1 / stride), 0]
    assert reward.log == pytest.approx([credit / 3 for credit in credits])


def test_the_ladder_only_appends():
    pool = spy(Ladder, "active", list)
    rng = random.Random(1)
    problem = scripted([(rng.random(), at) for at in range(999)], state=Script)
    ilskit.solve(problem, None, algorithm={"preset": "auto", "pool": pool}, iterations=400, seed=1)
    assert pool.log[0] == [0, 8]
    assert len(pool.log) > 2
    for before, after in zip(pool.log, pool.log[1:], strict=False):
        assert after[:-1] == before
        assert after[-1] - 1 in before


def test_only_some_moves():
    algorithm = {"preset": "auto", "perturbation": {"use": ["push"]}}
    result = ilskit.solve("kplex", "keller4", algorithm=algorithm, iterations=50)
    assert {stats.action.split()[0] for stats in result.actions} == {"push"}
    with pytest.raises(ilskit.InputError, match="needs the move 'shove'"):
        ilskit.solve("kplex", "keller4", algorithm={**algorithm, "perturbation": {"use": "shove"}})
    with pytest.raises(ilskit.PluginError, match="needs levels"):
        ilskit.Move("push", [(0, 1)])
