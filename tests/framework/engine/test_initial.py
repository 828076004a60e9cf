import json

import numpy as np
import pytest

import ilskit
from support import EXAMPLES, brute_force_kplex, random_edges, scripted

QAP = np.random.default_rng(1).integers(9, size=(2, 25, 25))
CASES = [
    ("kplex", "keller5", {"k": 4}),
    ("kplex", random_edges(400, 0.15, 2), {"k": 5}),
    ("maxcut", random_edges(150, 0.3, 1), {}),
    ("qap", QAP, {}),
]


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(("problem", "instance", "params"), CASES)
def test_a_run_starts_from_the_given_solution(tmp_path, problem, instance, params, jobs):
    good = ilskit.solve(problem, instance, **params, iterations=30, moves=500_000, seed=1)
    options = {**params, "iterations": 0, "seed": 2, "jobs": jobs}
    assert ilskit.solve(problem, instance, **options).objective != good.objective
    (tmp_path / "good.json").write_text(json.dumps(good.to_dict()), "utf-16")
    for initial in (good, good.solution, tmp_path / "good.json"):
        warm = ilskit.solve(problem, instance, initial=initial, **options)
        assert (warm.objective, warm.solution, warm.notes) == (good.objective, good.solution, [])


@pytest.mark.parametrize("seed", range(12))
def test_a_poor_start_does_not_spoil_a_proof(seed):
    edges, k = random_edges(16, 0.3, seed), 1 + seed % 3
    for initial in ([], list(edges[0])):
        result = ilskit.solve("kplex", edges, k=k, initial=initial, seed=1, iterations=2000)
        assert (result.objective, result.optimal) == (brute_force_kplex(16, edges, k), True)


def test_a_python_state_opts_in(cli, tmp_path):
    command = "solve", "tsp", EXAMPLES / "cities.tsp", "--plugin", EXAMPLES / "tsp.py", "--json"
    first = cli(*command, "--iterations", 30, "--seed", 1)
    (tmp_path / "a.json").write_text(first.out)
    again = cli(*command, "--iterations", 0, "--initial", tmp_path / "a.json")
    assert again.json()["solution"] == first.json()["solution"]
    with pytest.raises(ilskit.InputError, match=r"define Script\.snapshot_of"):
        ilskit.solve(scripted([(1, 0)]), None, initial=(1, 0))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[1, 2", "not JSON"),
        ("{}", "no 'solution'"),
        ("[1, 9999]", "no vertex 9999"),
        (str(list(range(1, 60))), "is invalid: vertex"),
        ('{"solution": [1], "problem": {"name": "qap"}}', "one of 'qap'"),
    ],
)
def test_refusals(refusal, tmp_path, text, message):
    (tmp_path / "a.json").write_text(text)
    assert message in refusal("solve", "kplex", "keller4", "--initial", tmp_path / "a.json")


def test_a_changed_objective_is_noted(tmp_path):
    (tmp_path / "a.json").write_text('{"solution": [1], "objective": 7}')
    result = ilskit.solve("kplex", "keller4", initial=tmp_path / "a.json", iterations=1)
    assert "saved with the objective 7, and here it has 1" in result.notes[0]


def test_a_problem_keeps_its_own_initial_and_log(cli, tmp_path):
    source = (EXAMPLES / "partition.py").read_text()
    own = '    initial: int = ilskit.param(0)\n    log: str = ilskit.param("")\n    def load('
    (tmp_path / "p.py").write_text(source.replace("    def load(", own))
    done = cli(
        *("solve", "partition", EXAMPLES / "numbers.txt", "--plugin", tmp_path / "p.py"),
        *("--initial", 4, "--log", tmp_path / "x", "--iterations", 1, "--json"),
    )
    assert done.json()["problem"] == {"name": "partition", "initial": 4, "log": str(tmp_path / "x")}
    assert not (tmp_path / "x").exists()
