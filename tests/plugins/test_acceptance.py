import math
import random

import pytest

import ilskit
from ilskit.registry import registry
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
