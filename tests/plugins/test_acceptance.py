import math
import random

import pytest

import ilskit
from ilskit.loading.registry import registry
from support import scripted, spy


def decisions(name, objectives, sense, **params):
    """(accepted, objective, previous) for each iteration, as if maximising."""
    rule = spy(
        registry().get("acceptance", name),
        "accept",
        lambda kept, o: (kept, sense * o.objective, sense * o.previous),
    )
    problem = scripted([(sense * x, x) for x in objectives], maximize=sense > 0)
    algorithm = {"preset": "bls-rnd", "acceptance": {"name": rule, **params}}
    ilskit.solve(problem, None, algorithm=algorithm, iterations=len(objectives) - 1, seed=1)
    return rule.log


@pytest.mark.parametrize("sense", [1, -1])
def test_better(sense):
    for ties, expected in ((True, [False, True, True]), (False, [False, False, True])):
        assert [row[0] for row in decisions("better", [5, 4, 5, 6], sense, ties=ties)] == expected


@pytest.mark.parametrize("sense", [1, -1])
def test_late(sense):
    rng = random.Random(1)
    log = decisions("late", [0, *(rng.randrange(9) + i // 9 for i in range(300))], sense, length=7)
    currents = [0] * 7
    for kept, objective, previous in log:
        assert kept == (objective >= previous or objective >= currents[-7])
        currents.append(objective if kept else previous)
    assert any(kept and objective < previous for kept, objective, previous in log)


@pytest.mark.parametrize("sense", [1, -1])
def test_annealing(sense):
    """Every other iteration loses 3, once at the start of a period and once half way through."""
    log = decisions("annealing", [3, *[0, 3] * 10_000], sense, start=2, end=0.125, period=4)
    shares = [sum(row[0] for row in log[phase::4]) / 5000 for phase in range(4)]
    assert shares == pytest.approx([math.exp(-1 / 2), 1, math.exp(-1 / 0.5), 1], abs=0.02)


@pytest.mark.parametrize("sense", [1, -1])
def test_annealing_over_the_budget(sense):
    log = decisions("annealing", [3, *[0, 3] * 10_000], sense, start=2, end=0.125, period=0)
    for spent in (0.05, 0.25, 0.5, 0.95):
        middle = int(spent * 10_000)
        share = sum(row[0] for row in log[::2][middle - 500 : middle + 500]) / 1000
        assert share == pytest.approx(math.exp(-1 / (2 * 16**-spent)), abs=0.05)


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize("name", ["threshold", "record-to-record"])
def test_thresholds(name, sense):
    rng = random.Random(1)
    objectives = [0, *(rng.randrange(99) for _ in range(512))]
    log, losses = decisions(name, objectives, sense, start=2, end=0.25), []
    for at, (kept, objective, previous) in enumerate(log):
        if objective >= previous:
            assert kept
            continue
        losses.append(previous - objective)
        origin = previous if name == "threshold" else max(objectives[: at + 1])
        assert kept == (origin - objective <= sum(losses) / len(losses) * (2 - 1.75 * at / 512))
    assert {kept for kept, objective, previous in log if objective < previous} == {False, True}


@pytest.mark.parametrize("rule", ["threshold", "thermostat", {"name": "annealing", "period": 0}])
def test_cooling_without_a_budget_is_noted(rule):
    result = ilskit.solve("kplex", "keller4", algorithm={"acceptance": rule}, stagnation=3)
    assert "no time, move or iteration budget" in result.notes[0]
