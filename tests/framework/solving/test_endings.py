"""Runs that end early: by an exception, which must not lose the best, or at the user's wish."""

import itertools
import math
import traceback
from dataclasses import dataclass

import numpy as np
import pytest

import ilskit
from support import EXAMPLES, Script, scripted

COSTS = np.random.default_rng(3).integers(1000, size=(30, 30))


def cost(order):
    return int(COSTS[range(30), order].sum())


def swap(order, rng):
    i, j = rng.integers(30, size=2)
    order[i], order[j] = order[j], order[i]
    return order


def climb(order, rng):
    """Gains in nearly every call, so that the first descent is long."""
    return min((swap(order.copy(), rng) for _ in range(50)), key=cost)


def search(objective=cost, **options):
    options = {"operators": [swap], "moves": 10**6, "seed": 1, **options}
    return ilskit.search(lambda rng: list(range(30)), objective, **options)


@dataclass(frozen=True)
class MineError(Exception):
    """It refuses new attributes."""


def breaking(at, fault, for_good):
    calls, seen = itertools.count(1), []

    def objective(order):
        if (call := next(calls)) == at or (for_good and call > at):
            return fault()
        seen.append(cost(order))
        return seen[-1]

    return objective, seen


@pytest.mark.parametrize("for_good", [False, True])
@pytest.mark.parametrize(
    ("at", "options"), [(1000, {}), (1000, {"jobs": 2}), (9, {"improve": [climb]})]
)
@pytest.mark.parametrize(
    ("fault", "kind"), [(lambda: 1 / 0, ZeroDivisionError), (lambda: math.nan, ilskit.PluginError)]
)
def test_a_failing_objective_leaves_the_best(fault, kind, at, options, for_good):
    objective, seen = breaking(at, fault, for_good)
    with pytest.raises(kind) as caught:
        search(objective, **options)
    best = caught.value.ilskit_result
    assert best.objective == cost(best.solution) == min(seen) < seen[0]
    assert (best.verified, best.stop_reason) == (not for_good, "error")
    if kind is ZeroDivisionError:
        assert "objective" in [frame.name for frame in traceback.extract_tb(caught.tb)]
        assert caught.value.__context__ is None


def test_without_a_solution_there_is_no_result():
    with pytest.raises(ZeroDivisionError) as caught:
        search(lambda order: 1 / 0)
    assert caught.value.ilskit_result is None


@pytest.mark.parametrize("options", [{}, {"jobs": 2}, {"solutions": 3}])
def test_a_failing_callback_leaves_the_best_of_a_native_search(options):
    def progress(now):
        raise MineError

    with pytest.raises(MineError) as caught:
        ilskit.solve("kplex", "keller5", k=2, time=60, progress=progress, **options)
    best = caught.value.ilskit_result
    assert best.verified
    assert best.objective == len(best.solution) > 5


@pytest.mark.usefixtures("own_registry")
def test_a_failing_hook_leaves_the_result():
    class Plugin:
        @ilskit.hookimpl
        def ilskit_run_finished(self, result):
            raise KeyError

    ilskit.register(Plugin())
    with pytest.raises(KeyError) as caught:
        search(moves=50)
    assert (caught.value.ilskit_result.verified, caught.value.ilskit_result.moves) == (True, 50)


@pytest.mark.parametrize(("left", "best"), [((9, 0), 9), ((9, 0, "torn"), 3)])
def test_a_state_that_fails_within_a_move_gives_its_solution_only_if_sound(left, best):
    class Failing(Script):
        def descend(self):
            if self.cursor == 2:
                self.now = left
                raise KeyError

    class Problem(scripted([(1, 0), (3, 1), (2, 2)], state=Failing)):
        def evaluate(self, instance, solution):
            objective, _ = solution
            return objective

    with pytest.raises(KeyError) as caught:
        ilskit.solve(Problem, None, algorithm="auto", iterations=9)
    assert caught.value.ilskit_result.objective == best


def test_an_answer_that_fails_its_check_is_kept_unverified():
    class Wrong(scripted([(1, 0), (3, 1)])):
        def evaluate(self, instance, solution):
            return 0

    with pytest.raises(ilskit.PluginError, match="wrong solution") as caught:
        ilskit.solve(Wrong, None, iterations=5)
    best = caught.value.ilskit_result
    assert (best.objective, best.verified, best.optimal) == (3, False, False)


@pytest.mark.parametrize(
    ("test", "flags", "verdict"),
    [("==", ["--json"], '"verified": true'), (">=", [], "(NOT verified)")],
)
def test_the_command_prints_the_best_and_fails(cli, tmp_path, test, flags, verdict):
    broken = f"""
calls = iter(range(10**9))
def failing(order, instance):
    if next(calls) {test} 20:
        raise KeyError("my own")
    return makespan(order, instance)
Shop.objective, Shop.evaluate = staticmethod(failing), ilskit.Operators.evaluate
"""
    (tmp_path / "a.py").write_text((EXAMPLES / "shop.py").read_text() + broken)
    command = "solve", "shop", EXAMPLES / "jobs.txt", "--plugin", tmp_path / "a.py"
    done = cli(*command, *flags)
    assert (done.status, verdict in done.out) == (1, True)
    assert "in failing" in done.err
    assert "KeyError: 'my own'" in done.err


def enough(now):
    raise StopIteration


@pytest.mark.parametrize("options", [{}, {"jobs": 2}, {"solutions": 3}])
def test_progress_can_end_a_run(options):
    native = ilskit.solve("kplex", "keller5", k=2, time=60, progress=enough, **options)
    plain = search(progress=enough, **options)
    assert (native.objective, plain.objective) == (len(native.solution), cost(plain.solution))
    for result in (native, plain):
        assert (result.stop_reason, result.verified) == ("interrupted", True)


def test_an_operators_own_stop_iteration_is_an_error():
    with pytest.raises(StopIteration):
        search(operators=[lambda order, rng: next(iter(()))], progress=lambda now: None)
