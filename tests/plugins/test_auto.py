import functools
import math
import random

import pytest

import ilskit
from ilskit import experiment
from ilskit_plugins.auto import Credit, Ladder, Rate, Thermostat
from support import Script, arms, random_edges, scripted, spy, steps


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


def test_in_rounds_the_rungs_of_all_ladders_open_together():
    pool = spy(Ladder, "active", list)
    problem = drifting({name: chance(0.5) for name in "abc"}, levels=[(1, 1), (2, 1)])
    algorithm = {"pool": {"name": pool, "in_rounds": True}, "selector": "ucb"}
    ilskit.solve(problem, None, algorithm=algorithm, iterations=400, seed=1)
    assert pool.log == [[0, 2, 4], [0, 2, 4, 1, 3, 5]]


def test_only_some_moves():
    algorithm = {"preset": "auto", "perturbation": {"use": ["push"]}}
    result = ilskit.solve("kplex", "keller4", algorithm=algorithm, iterations=50)
    assert {stats.action.split()[0] for stats in result.actions} == {"push"}
    with pytest.raises(ilskit.InputError, match="needs the move 'shove'"):
        ilskit.solve("kplex", "keller4", algorithm={**algorithm, "perturbation": {"use": "shove"}})
    with pytest.raises(ilskit.PluginError, match="needs levels"):
        ilskit.Move("push", [(0, 1)])


class Textbook(ilskit.Selector):
    """UCB1, which assumes rewards that fill the range from 0 to 1 and pulls of one cost."""

    def reset(self, arms):
        self.pulls, self.totals = [0] * arms, [0] * arms

    def select(self):
        if 0 in self.pulls:
            return self.pulls.index(0)
        doubt, arms = 2 * math.log(sum(self.pulls)), range(len(self.pulls))
        return max(
            arms, key=lambda a: self.totals[a] / self.pulls[a] + (doubt / self.pulls[a]) ** 0.5
        )

    def update(self, arm, reward):
        self.pulls[arm] += 1
        self.totals[arm] += reward


@pytest.mark.parametrize(
    "selector", ["softmax", "ucb", "epsilon-greedy", "thompson", "linucb", "fair-share", Textbook]
)
def test_every_selector_learns_from_rare_gains_and_uneven_costs(selector):
    assert total_gain(selector) > 1.5 * total_gain("uniform")


@functools.cache
def total_gain(selector):
    gains = {
        "cheap": chance(0.02),
        "dear": chance(0.3, 100),
        "idle": chance(0),
        "slow": chance(0, 9),
    }
    options = {"algorithm": {"selector": selector}, "moves": 20_000}
    return sum(ilskit.solve(drifting(gains), None, seed=x, **options).objective for x in range(8))


@pytest.mark.parametrize("scale", [1e-30, 1, 1e30])
def test_credit_fills_the_range_however_rare_a_gain_is(scale):
    reward = spy(Credit, "score", lambda score, outcome: (outcome.action, score))
    problem = drifting({"rare": chance(0.01), "never": chance(0)}, scale=scale)
    algorithm = {"selector": "uniform", "reward": reward}
    ilskit.solve(problem, None, algorithm=algorithm, moves=6000, seed=1)
    assert all(0 <= score <= 1 for _, score in reward.log)
    assert all(score == 1 if action == 0 else score < 0.05 for action, score in reward.log[3000:])


def test_credit_outlasts_a_reset_of_the_selector():
    class Restless(ilskit.Pool):
        def active(self):
            return [0, 1, 2]

        def update(self, outcome, reward):
            return outcome.iteration % 20 == 0

    problem = drifting({"rare": chance(0.03), "never": chance(0), "nor": chance(0)})
    result = ilskit.solve(problem, None, algorithm={"pool": Restless}, iterations=2000, seed=1)
    assert chosen(result)["rare"] > 0.75


def test_a_setting_of_a_component_that_auto_had_gets_that_preset(cli, tmp_path, caplog):
    options = "maxcut", "hamming6-4", "--algorithm", "auto", "--iterations", 50, "--json"
    result = cli("solve", *options, "--set", "selector.sharpness=2").json()
    assert result["algorithm"]["selector"].items() >= {("name", "fair-share"), ("sharpness", 2)}
    assert result["algorithm"]["reward"]["name"] == "rate"
    assert "turns" not in result["algorithm"]
    assert "as it was in ilskit 0.2.0" in result["notes"][0]
    kept = cli(
        "solve", *options, "--set", "reward.new_best=3", "--set", "pool.max_share=0.1"
    ).json()
    assert (kept["algorithm"]["turns"], kept["notes"]) == (True, [])
    assert "unknown softmax parameter" in cli("solve", *options, "--set", "selector.sharpnes=2").err

    sweep = {"preset": "auto", "selector": {"sharpness": [1, 2]}}
    spec = {"problem": "maxcut", "instances": ["hamming6-4"], "stop": {"iterations": 9}}
    assert len(experiment.run({**spec, "algorithms": {"sharp": sweep}}, tmp_path)) == 2
    assert "for 'sharp', the settings do not fit" in caplog.text


def test_the_note_for_a_single_action_gives_advice_that_can_help():
    def note(problem, algorithm):
        return ilskit.solve(problem, None, algorithm=algorithm, iterations=99).notes[-1]

    one, two = drifting({"a": chance(0.5)}), drifting({"a": chance(0.5), "b": chance(0.5)})
    assert "give the problem more" in note(one, "auto")
    assert "perturbation.use" in note(two, {"perturbation": {"use": ["a"]}})
    assert "the preset 'auto'" in note(
        scripted([(1, 0)]), {"preset": "ils", "perturbation": arms(1)}
    )
