import math

import pytest

import ilskit
from ilskit_plugins.styles import Improvement, Peak
from support import Script, scripted, spy


def solve(problem, styles, iterations=1, **slots):
    algorithm = {"preset": "bls-rnd", "perturbation": {"name": "styles", "styles": styles}, **slots}
    return ilskit.solve(problem, None, algorithm=algorithm, iterations=iterations)


def test_a_style_makes_its_steps_in_order():
    log = []
    solve(scripted([(1, 1)], log=log), ["2 x random + directed 7 0.25"])
    assert log == [("random", 1, 1), ("directed", 7, 0.25)] * 2


@pytest.mark.parametrize(
    ("style", "message"),
    [
        ("random 0", "counts must be"),
        ("random 3 1.5", "strengths 0 to 1"),
        ("random +", "each step must be"),
        ("restart", "needs the move 'restart'"),
    ],
)
def test_bad_styles(style, message):
    with pytest.raises(ilskit.InputError, match=message):
        solve(scripted([(1, 1)]), [style])


@pytest.mark.parametrize("sense", [1, -1])
def test_the_peak_reward_follows_its_formula(sense):
    class Passing(Script):
        def random(self, count, strength):
            self.step()
            self.context.report()
            self.now = (-99 * sense, 0)

    reward = spy(Peak, "score", lambda score, _: score)
    problem = scripted([(sense * x, x) for x in (10, 7, 12, 11)], state=Passing, maximize=sense > 0)
    solve(problem, ["random"], 3, reward={"name": reward, "scale": 2})
    assert reward.log == pytest.approx([math.exp(-3 / 2), 1, math.exp(-1 / 2)])


def test_the_improvement_reward():
    reward = spy(Improvement, "score", lambda score, _: score)
    problem = scripted([(5, 0), (7, 1), (2, 2), (4, 3), (2, 2)])
    solve(problem, ["random"], 4, reward={"name": reward, "new_best": 9, "better": 3, "unseen": 1})
    assert reward.log == [9, 1, 3, 0]
