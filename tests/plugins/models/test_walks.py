"""The selector's say over a model's walks, and the settings that reach them."""

from collections import Counter

import numpy as np
import pytest

import ilskit
from ilskit.experiment.runner import run_experiment
from ilskit.experiment.tuning import Tuning
from ilskit_plugins.auto.thermostat import Thermostat
from ilskit_plugins.models import Binary, Lists, Permutation, move
from support import EXAMPLES, steps

pytestmark = pytest.mark.usefixtures("own_registry")
POINTS = np.random.default_rng(0).random((60, 2))
DISTANCES = np.rint(1000 * np.hypot(*(POINTS[:, None] - POINTS).T)).astype(int)


class Tour(Permutation):
    size = staticmethod(len)

    def objective(x, distances):
        total = 0
        for i in range(len(x)):
            total += distances[x[i - 1], x[i]]
        return total


class Wasteful(Tour):
    @move
    def useless(x, rng, distances):
        rng.shuffle(x)


class Few(Binary):
    size = staticmethod(len)

    def objective(x, distances):
        return -(x @ distances @ x)

    def violation(x, distances):
        return max(x @ distances[0] - 5000, 0)


@pytest.mark.parametrize("selector", ["softmax", "ucb", "epsilon-greedy", "thompson"])
def test_a_useless_move_gets_little_and_the_good_ones_alternate(selector):
    for seed in range(3):
        result = ilskit.solve(
            Wasteful, DISTANCES, moves=10**6, seed=seed, algorithm={"selector": selector}
        )
        shares = {row.action.split()[0]: row.cost / result.moves for row in result.actions}
        assert shares["anneal-useless"] < 0.1
        # These three earn about alike, so a greedy selector may favour any one of them.
        good = [shares[f"anneal-{name}"] for name in ("reverse", "insert", "block")]
        assert min(good) > max(shares["anneal-swap"], 0.15)


def test_only_the_chosen_neighbourhood_runs():
    """The count of ones can change only by flips, which are in the pool but never chosen."""

    class Second(ilskit.Selector):
        def reset(self, arms):
            self.first = True

        def select(self):
            arm, self.first = int(not self.first), False
            counts.append(sum(self.context.solution()))
            return arm

    def product(values, number, distances):
        return values[0] * values[1] * distances[0, number]

    class Pairs(Binary):
        size = staticmethod(len)

        def objective_parts(self, distances):
            return {product: np.arange(60).reshape(30, 2)}

    counts = []
    ilskit.register(Second)
    algorithm = {"selector": "second", "acceptance": "always"}
    result = ilskit.solve(Pairs, DISTANCES, moves=20_000, seed=1, algorithm=algorithm)
    assert result.actions[0].action == "anneal-exchange x64"
    assert len(counts) > 20
    assert len(set(counts[1:])) == 1


def test_a_reward_sees_the_headway_of_walks_alone():
    class Watching(ilskit.Reward):
        def score(self, outcome):
            seen[outcome.action].append(outcome.headway)
            return 0

    seen = [], []
    ilskit.register(Watching)
    styles = {"name": "styles", "styles": ["anneal-reverse 64 0.5", "swap 1"]}
    algorithm = {"perturbation": styles, "reward": "watching", "selector": "uniform"}
    ilskit.solve(Tour, DISTANCES, iterations=3000, seed=1, algorithm=algorithm)
    assert 0.5 < np.mean(seen[0][500:]) < 1.5
    assert np.isnan(seen[1]).all()


def test_a_walk_cools_at_any_strength():
    def mean(strength, seeds=8):
        styles = [f"anneal-{name} 64 {strength}" for name in ("reverse", "insert")]
        algorithm = {"perturbation": {"name": "styles", "styles": styles}}
        runs = (
            ilskit.solve(Tour, DISTANCES, moves=400_000, seed=seed, algorithm=algorithm)
            for seed in range(seeds)
        )
        return np.mean([run.objective for run in runs])

    neutral = mean(0.5)
    cold = mean(0, seeds=24)  # With no heat, the runs vary by several percent.
    assert max(map(mean, [0.3, 0.499, 0.7])) < 1.01 * neutral < cold


def test_an_infeasible_jump_is_repaired_and_the_search_goes_on():
    class Spoiling(ilskit.Perturbation):
        def apply(self, action):
            if self.context.iteration % 400 == 399:
                self.context.go_to([1] * 60)
                counts.append(sum(self.context.solution()))
            self.context.move(
                ("anneal-flip", "anneal-exchange")[self.context.iteration % 2], 64, 0.5
            )

    counts = []
    ilskit.register(Spoiling)
    algorithm = {"perturbation": "spoiling", "acceptance": "always"}
    result = ilskit.solve(Few, DISTANCES, moves=300_000, seed=1, algorithm=algorithm)
    assert len(counts) > 5
    assert max(counts) < 60
    assert not [note for note in result.notes if "repaired" in note]
    assert result.objective <= 0.98 * ilskit.solve(Few, DISTANCES, moves=300_000, seed=1).objective


def test_a_rebuilding_needs_no_order():
    class Cheapest(Lists):
        ordered, size = False, staticmethod(len)

        def lists(self, distances):
            return 3

        def objective(items, k, distances):
            return distances[k][items].sum()

    only = {"perturbation": {"use": ["anneal-rebuild"]}}
    result = ilskit.solve(Cheapest, DISTANCES, moves=100_000, seed=1, algorithm=only)
    assert result.objective == DISTANCES[:3].min(axis=0).sum()


def with_setting(model, slot, key, value):
    algorithm = {slot: {key: value}}
    return ilskit.solve(model, DISTANCES, moves=60_000, seed=1, algorithm=algorithm)


@pytest.mark.parametrize("model", [Tour, Few])
def test_a_setting_changes_the_run_or_gets_a_note(model):
    plain = with_setting(model, "acceptance", "patience", 0.25)
    settings = [
        *(("acceptance", key, 0.2) for key in ("walk_heat", "walk_cooling", "walk_tolerance")),
        *(("acceptance", key, 1) for key in ("temperature", "warm_up", "mobility")),
        *(("reward", key, 1) for key in ("new_best", "sideways")),
        ("pool", "max_share", 0.5),
    ]
    noted = Counter()
    for slot, key, value in settings:
        result = with_setting(model, slot, key, value)
        has_note = any(note.startswith(f"{slot}.{key} has no effect: ") for note in result.notes)
        is_same = steps(result) == steps(plain)
        assert has_note == is_same, key
        noted[has_note] += 1
    assert noted[False] == (3 if model is Few else 2)


def test_the_settings_of_walks_get_a_note_on_other_problems():
    algorithm = {"preset": "auto", "acceptance": {"walk_heat": 2, "temperature": 2}}
    notes = ilskit.solve("maxcut", [(1, 2), (2, 3), (1, 3)], moves=9, algorithm=algorithm).notes
    assert [note for note in notes if "no effect" in note] == [
        "acceptance.walk_heat has no effect: the problem is no model"
    ]


def test_a_subclass_may_give_a_setting_an_effect():
    class Strict(Thermostat):
        def accept(self, outcome):
            return outcome.objective < outcome.previous + self.temperature

    ilskit.register(Strict)
    algorithm = {"acceptance": {"name": "strict", "temperature": 9}}
    notes = ilskit.solve(Tour, DISTANCES, moves=5000, algorithm=algorithm).notes
    assert [note for note in notes if "no effect" in note] == []


def test_tuning_leaves_out_what_has_no_effect(tmp_path, caplog):
    for name in "ab":
        times = np.random.default_rng(ord(name)).integers(1, 99, 24)
        (tmp_path / name).write_text(" ".join(map(str, [8, 3, *times])))
    tuning = {
        "plugins": [str(EXAMPLES / "flowshop.py")],
        "problem": "flowshop",
        "train": [str(tmp_path / "a")],
        "test": [str(tmp_path / "b")],
        "trials": 2,
        "seeds": 1,
        "stop": {"moves": 500},
    }

    def tuned(**more):
        return {one.key for one in Tuning(tuning | more).space}

    assert tuned() == {"temperature", "patience", "walk_heat", "walk_cooling"}  # softmax has one.
    assert "not tuned" not in caplog.text
    assert tuned(parameters=["acceptance.temperature", "acceptance.walk_heat"]) == {"walk_heat"}
    assert "acceptance.temperature is not tuned, since it has no effect" in caplog.text
    with pytest.raises(ilskit.InputError, match=r"nothing to tune; acceptance\.warm_up"):
        tuned(parameters=["acceptance.warm_up"])


MOVE = """
from ilskit_plugins.models import Permutation, move

class Sorted(Permutation):
    def load(self, source): return 9
    def size(self, n): return n
    def objective(self, x, n): return abs(x - range(n)).sum()
    @move
    def turn(self, x, rng, n): x[:{0}] = x[:{0}][::-1].copy()
"""


def test_an_experiment_reruns_when_a_move_is_edited(tmp_path):
    spec = {
        "plugins": [str(tmp_path / "order.py")],
        "problem": "sorted",
        "instances": ["nine"],
        "algorithms": {"auto": "auto"},
        "seeds": 1,
        "stop": {"moves": 2000},
    }
    made = []
    for length in (3, 3, 44):
        (tmp_path / "order.py").write_text(MOVE.format(length))
        made.append(run_experiment(spec, tmp_path / "out", 1, None)[1:])
    assert made == [(1, 0), (0, 0), (1, 0)]
