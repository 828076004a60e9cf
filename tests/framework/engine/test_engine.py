import math
import os
import signal
import traceback

import pytest

import ilskit
from ilskit_plugins.kplex.state import instruction_sets
from ilskit_plugins.selection import Softmax
from support import (
    EXAMPLES,
    SELECTORS,
    Script,
    arms,
    random_edges,
    scripted,
    spy,
    steps,
    write_dimacs,
)

SHORT_PRELEARNING = {"name": "learning-list", "passes": 1, "period": 50}
FLAT = [(1, i) for i in range(100)]


@pytest.fixture(scope="module")
def graph(tmp_path_factory):
    path = tmp_path_factory.mktemp("engine") / "g.clq"
    return write_dimacs(path, 600, random_edges(600, 0.7, 1))


@pytest.mark.parametrize("selector", SELECTORS)
@pytest.mark.parametrize("k", [1, 3, 9])
def test_every_back_end_takes_the_same_steps(graph, monkeypatch, selector, k):
    algorithm = {"preset": "bls-rle", "selector": selector, "pool": SHORT_PRELEARNING}
    results = []
    for backend in ["python", *instruction_sets()]:
        monkeypatch.setenv("ILSKIT_BACKEND", backend)
        results.append(
            ilskit.solve("kplex", graph, k=k, algorithm=algorithm, seed=7, moves=110_000)
        )
    assert results[0].backend.startswith("python")
    assert [r.backend for r in results[1:]] == [f"c-{name}" for name in instruction_sets()]
    assert results[0].iterations > 4158 + 100
    assert all(steps(result) == steps(results[0]) for result in results)


@pytest.mark.parametrize("k", [1, 2, 5])
def test_adaptive_takes_the_same_steps_on_every_back_end(graph, monkeypatch, k):
    results = []
    for backend in ["python", *instruction_sets()]:
        monkeypatch.setenv("ILSKIT_BACKEND", backend)
        results.append(ilskit.solve("kplex", graph, k=k, seed=7, moves=100_000))
    assert len(results[0].actions) == len(results[0].algorithm["perturbation"]["styles"])
    assert all(steps(result) == steps(results[0]) for result in results)


def test_overriding_a_native_method_moves_to_the_python_loop(graph):
    selector = spy(Softmax, "select", lambda arm: arm)
    options = {"seed": 1, "iterations": 300}
    mixed = ilskit.solve(
        "kplex", graph, algorithm={"preset": "bls-rle", "selector": selector}, **options
    )
    assert mixed.backend.startswith("python")
    assert len(selector.log) == 300
    assert steps(mixed) == steps(ilskit.solve("kplex", graph, algorithm="bls-rle", **options))


def test_a_result_repeats_from_its_own_record(graph):
    first = ilskit.solve("kplex", graph, algorithm={"selector": "ucb"}, moves=20_000)
    again = ilskit.solve("kplex", graph, algorithm=first.algorithm, seed=first.seed, moves=20_000)
    other = ilskit.solve(
        "kplex", graph, algorithm=first.algorithm, seed=first.seed + 1, moves=20_000
    )
    assert steps(first) == steps(again) != steps(other)


@pytest.mark.parametrize("backend", ["auto", "python"])
def test_stop_rules_hold_during_prelearning(graph, monkeypatch, backend):
    monkeypatch.setenv("ILSKIT_BACKEND", backend)

    def solve(**rule):
        endless = {"preset": "bls-rle", "pool": {"passes": 10**9}}
        result = ilskit.solve("kplex", graph, algorithm=endless, seed=3, **rule)
        assert result.stop_reason == next(iter(rule))
        return result

    assert solve(time="50ms").seconds >= 0.05
    assert solve(iterations=123).iterations == 123
    by_moves = solve(moves=5000)
    assert 5000 <= by_moves.moves <= 5000 + by_moves.objective
    by_target = solve(target=by_moves.objective)
    assert by_target.iterations == by_moves.trace[-1].iterations
    stagnant = solve(stagnation=200)
    assert stagnant.iterations == stagnant.trace[-1].iterations + 200


@pytest.mark.parametrize("backend", ["auto", "python"])
def test_ctrl_c_keeps_the_best_solution(graph, monkeypatch, backend):
    monkeypatch.setenv("ILSKIT_BACKEND", backend)

    def press(now):
        if now.iterations > 100:
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(ilskit.Interrupted) as caught:
        ilskit.solve("kplex", graph, algorithm="bls-rle", time=100, progress=press)
    result = caught.value.result
    assert result.stop_reason == "interrupted"
    assert len(result.solution) == result.objective == result.trace[-1].objective


def test_a_search_with_no_legal_move_stops():
    class Frozen(Script):
        def directed(self, count, strength):
            return 0

        random = directed

    assert ilskit.solve(scripted(FLAT, state=Frozen), None, moves=10).stop_reason == "stuck"


def test_the_outcome_describes_the_iteration():
    class Improving(ilskit.Acceptance):
        def accept(self, outcome):
            return outcome.objective < outcome.previous

    acceptance = spy(Improving, "accept", lambda _, o: (o.objective, o.previous, o.best, o.seen))
    problem = scripted([(5, 0), (7, 1), (3, 2), (7, 1)], maximize=False)
    result = ilskit.solve(problem, None, algorithm={"acceptance": acceptance}, iterations=3)
    assert acceptance.log == [(7, 5, 5, False), (3, 5, 5, False), (7, 3, 3, True)]
    assert [(p.objective, p.iterations) for p in result.trace] == [(5, 0), (3, 2)]


def test_a_solution_reported_within_a_move_is_kept():
    class Passing(Script):
        def directed(self, count, strength):
            self.now = (9, 9)
            self.context.report()
            self.now = (2, 2)

    problem = scripted(FLAT, state=Passing)
    result = ilskit.solve(problem, None, algorithm={"perturbation": arms(1)}, iterations=2)
    assert result.solution == (9, 9)


def test_action_statistics_add_up(graph):
    class ByAction(ilskit.Reward):
        def score(self, outcome):
            return outcome.action

    algorithm = {"preset": "bls-rnd", "perturbation": arms(3), "reward": ByAction}
    result = ilskit.solve("kplex", graph, algorithm=algorithm, iterations=1000)
    assert sum(stats.chosen for stats in result.actions) == 1000
    assert {a.action[:3]: a.mean_reward for a in result.actions} == {"l=1": 0, "l=2": 1, "l=3": 2}
    assert len(result.actions.timeline) == 250


def test_an_exception_crosses_c_with_its_traceback():
    class Faulty(Script):
        def directed(self, count, strength):
            return 1 / 0

    with pytest.raises(ZeroDivisionError) as caught:
        ilskit.solve(scripted(FLAT, state=Faulty), None, iterations=50, seed=1)
    assert traceback.extract_tb(caught.value.__traceback__)[-1].name == "directed"


@pytest.mark.parametrize(
    ("slot", "base", "methods", "message"),
    [
        ("selector", ilskit.Selector, {"reset": None, "select": -1}, "chose an arm"),
        ("selector", ilskit.Selector, {"reset": None, "select": 10**6}, "chose an arm"),
        ("reward", ilskit.Reward, {"score": math.nan}, "not a finite number"),
        ("pool", ilskit.Pool, {"active": []}, "from one to all"),
        ("pool", ilskit.Pool, {"active": [10**6]}, "from one to all"),
    ],
)
def test_a_broken_contract_names_the_component(slot, base, methods, message):
    cls = type("Culprit", (base,), {k: lambda *_, v=v: v for k, v in methods.items()})
    with pytest.raises(ilskit.PluginError, match=f"the {slot} 'culprit' .*{message}"):
        ilskit.solve(scripted(FLAT), None, algorithm={slot: cls}, iterations=5)


def test_a_failed_check_is_an_error():
    problem = scripted(FLAT)
    problem.evaluate = lambda *_: 0
    with pytest.raises(ilskit.PluginError, match="objective is 0, not 1"):
        ilskit.solve(problem, None, iterations=1)


def test_the_python_example_is_solved_under_bls_rle(cli):
    numbers = [int(word) for word in (EXAMPLES / "numbers.txt").read_text().split()]
    differences = {0}
    for x in numbers:
        differences = {d + sign * x for d in differences for sign in (-1, 1)}
    optimum = min(map(abs, differences))
    result = cli(
        *("solve", "partition", EXAMPLES / "numbers.txt", "--plugin", EXAMPLES / "partition.py"),
        *("--algorithm", "bls-rle", "--iterations", 50_000, "--target", optimum, "--seed", 1),
        "--json",
    ).json()
    assert (result["objective"], result["backend"]) == (optimum, "python")
