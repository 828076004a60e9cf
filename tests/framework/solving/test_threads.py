import os
import signal

import pytest

import ilskit
from support import Script, scripted


def solve(**options):
    return ilskit.solve("kplex", "keller5", k=4, seed=1, jobs=3, **options)


@pytest.mark.parametrize(
    "rules", [{"moves": 300_000}, {"iterations": 50}, {"moves": 10**9, "target": 53}]
)
def test_a_budget_makes_threads_repeatable(rules):
    results = [solve(**rules) for _ in range(5)]
    assert len({repr((r.solution, r.moves, r.iterations, r.actions)) for r in results}) == 1
    assert results[0].stop_reason == list(rules)[-1]


def test_threads_split_the_budget_and_search_differently():
    assert solve(iterations=50).iterations == 50
    together = solve(moves=300_000)
    alone = ilskit.solve("kplex", "keller5", k=4, seed=1, moves=100_000)
    assert together.objective >= alone.objective
    assert sum(stats.chosen for stats in together.actions) == together.iterations
    assert [stats.chosen for stats in together.actions] != [3 * s.chosen for s in alone.actions]


def test_all_stop_when_one_reaches_the_target():
    lucky = [True]

    class OneLucky(Script):
        def descend(self):
            if self.cursor == 100 and lucky and lucky.pop():
                self.now = (5, 5)

    result = ilskit.solve(scripted([(1, 1)], state=OneLucky), None, jobs=3, target=5, time=1000)
    assert (result.objective, result.stop_reason) == (5, "target")


@pytest.mark.parametrize("budget", [{"time": 1000}, {"moves": 10**15}])
def test_ctrl_c_and_exceptions_end_all_threads(budget):
    with pytest.raises(ilskit.Interrupted) as caught:
        solve(progress=lambda _: os.kill(os.getpid(), signal.SIGINT), **budget)
    assert caught.value.result.verified
    faults = [KeyError("mine")]

    class OneFaulty(Script):
        def descend(self):
            if self.cursor == 100 and faults:
                raise faults.pop()

    with pytest.raises(KeyError, match="mine"):
        ilskit.solve(scripted([(1, 1)], state=OneFaulty), None, jobs=3, **budget)
