import json
from collections import Counter
from itertools import pairwise

import jsonschema
import numpy as np
import pytest

from ilskit import InputError
from ilskit.experiment.planning.cases import instance_name
from ilskit.experiment.planning.plan import read_experiment
from ilskit.experiment.planning.schema import experiment_schema
from ilskit.loading import yamlfile
from support import ROOT, SMALL, write_dimacs, write_experiment

LINES = [
    "problem: {name: kplex, k: [2, 3]}",
    "instances: [keller4]",
    "algorithms: {a: bls-rle}",
    "seeds: 2",
    "stop: {time: 180s, moves: 1e6}",
]
MANY = str(list(range(1, 2000)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_dry_run_shows_the_cost_and_writes_nothing(cli, tmp_path, encoding):
    (tmp_path / "e.yaml").write_text("\n".join(LINES), encoding, newline="\r\n")
    done = cli("run", tmp_path / "e.yaml", "--out", tmp_path / "out", "--dry-run", "--jobs", 2)
    assert "4, of which 4 still to do" in done.out
    assert "0.20 CPU hours; 0:06:00" in done.out
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("line", "text", "message"),
    [
        (1, "problem: {name: kplex, k: [2, 0]}", "k must be at least 1"),
        (1, "problem: {name: kplex, kk: 2}", "did you mean 'k'"),
        (1, "problem: kplx", "did you mean 'kplex'"),
        (2, "instances: [graphs/*.clq]", "no file matches"),
        (2, "instances: [absent.clq]", "no such file"),
        (2, "instances: [cut.clq]", "cut short"),
        (2, "instances: []", "must not be empty"),
        (2, "instances: [${NOT_SET_ANYWHERE}/a.clq]", "NOT_SET_ANYWHERE is not set"),
        (3, "algorithms: {a: {selector: {name: ucb, c: [1, -1]}}}", "c must be at least 0"),
        (3, "algorithms: {a: {selectr: ucb}}", "did you mean 'selector'"),
        (3, "algorithms: {a: bls-rle, a: bls-rnd}", "duplicate key"),
        (3, "algorithms: [bls-rle, bls-rle]", "two algorithms"),
        (3, f"algorithms: {{a: {{selector: {{name: ucb, c: {MANY}, window: {MANY}}}}}}}", "limit"),
        (3, "algorithms: {a: {command: [no-such-solver]}}", "cannot find the program"),
        (3, "algorithms: {a: {command: [sh, '{sed}']}}", "did you mean 'seed'"),
        (3, "algorithms: {a: {command: sh -c x}}", "list of arguments"),
        (3, "algorithms: {a: {command: [sh], solution: 'x'}}", "one (group)"),
        (4, "seeds: 1e12", "over the limit of 5,000,000 runs"),
        (4, "seed: 2", "did you mean 'seeds'"),
        (5, "stop: {time: 3 weeks}", "time must be"),
        (5, "stop: {tim: 3}", "did you mean 'time'"),
        (5, "cluster: {core: 3}", "did you mean 'cores'"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_fault_is_refused_with_its_line(refusal, tmp_path, line, text, message):
    (tmp_path / "cut.clq").write_text("p edge 4 5\ne 1 2\n")
    (tmp_path / "e.yaml").write_text("\n".join([*LINES[: line - 1], text, *LINES[line:]]))
    error = refusal("run", tmp_path / "e.yaml", "--out", tmp_path / "out")
    assert f"e.yaml:{line}: " in error
    assert message in error
    assert not (tmp_path / "out").exists()


def test_sweeps_are_labelled_with_what_varies():
    algorithms = {
        "a": {"preset": "bls-rle", "selector": {"name": "ucb", "c": [1, 2], "window": 5}},
        "b": {"preset": "bls-rle", "selector": ["ucb", "uniform"]},
        "c": {"preset": "bls-rle", "perturbation": {"length": [2, 3]}},
        "d": {"preset": "bls-rle", "perturbation": {"length": [[2], [3]]}},
    }
    _, plan = read_experiment({**SMALL, "algorithms": algorithms})
    assert [entry.label for entry in plan.entries] == [
        *("a[selector.c=1.0]", "a[selector.c=2.0]", "b[selector=ucb]", "b[selector=uniform]"),
        *("c", "d[perturbation.length=[2]]", "d[perturbation.length=[3]]"),
    ]


def test_runs_are_interleaved():
    _, plan = read_experiment({**SMALL, "seeds": {"first": 7, "count": 2}})
    tasks = list(plan.tasks())
    for one, other in zip(tasks[::2], tasks[1::2], strict=True):
        assert (one.case, {one.entry.label, other.entry.label}) == (other.case, {"rle", "rnd"})
    assert [task.seed for task in tasks] == [7] * 8 + [8] * 8


@pytest.mark.parametrize("labels", ["ab", "abc", "abcd"])
def test_the_algorithms_take_each_place_equally_often(labels):
    count = len(labels)
    spec = {"problem": {"name": "kplex", "k": list(range(1, count + 1))}, "instances": "keller4"}
    spec |= {"algorithms": dict.fromkeys(labels, "ils"), "seeds": 2 * count}
    order = [task.entry.label for task in read_experiment(spec)[1].tasks()]
    by_seed_case_and_place = np.reshape(order, (2 * count, count, count))
    assert (np.sort(by_seed_case_and_place, axis=1).swapaxes(1, 2) == list(labels)).all()
    assert (sorted(2 * labels) == np.sort(by_seed_case_and_place, axis=0).T).all()
    turns = by_seed_case_and_place.reshape(-1, count).tolist()
    neighbours = Counter(pair for turn in turns for pair in pairwise(turn))
    assert all(neighbours[a, b] == neighbours[b, a] for a, b in neighbours)


def best_known(folder, text):
    (folder / "known.csv").write_text(text)
    spec = {**SMALL, "instances": "keller4", "best_known": {"file": str(folder / "known.csv")}}
    return [case.best_known for case in read_experiment(spec)[1].cases]


@pytest.mark.parametrize(
    "text",
    [
        "Instance,K,Best_Known\nkeller4,2,15\nkeller4,3,21.5",
        'INSTANCE, K, "Best known", Comments\nkeller4, 2, 15, "ours, new"\nkeller4, 3, 21.5,',
        "Records, 2024\n\nInstance;k;best-known\n;;\nkeller4;2;15\nkeller4;3;21,5\nkeller5;2;n/a",
        "instance\tk\tK\tbest_known\nkeller4\t2\t3\t15\nkeller4\t3\t2\t21.5",
        "x\tinstance\tk\tbest_known\n\tkeller4\t2\t15\n\tkeller4\t3\t21.5",
    ],
)
def test_a_best_known_table_as_people_write_it(tmp_path, text):
    assert best_known(tmp_path, text) == [15, 21.5]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("instance;best_known\nkeller4;11,624", "csv:2: '11,624' could be 11624 or 11.624"),
        ("instance;best_known\nkeller4;1,5\nx;11.624", "csv:3: '11.624' could be 11624"),
        ("instance,best_known\nkeller4,11,624", "csv:2: more cells than the header"),
        ("Instance,K,best_known\nkeller4,2,1\nkeller4,two,1", "csv:3: kplex.k must be"),
        ("instance,Best known,BEST_KNOWN\nkeller4,1,2", "could both be 'best_known'"),
        ("name,best_known\nkeller4,1", "column of known.csv 'instance'"),
    ],
)
def test_a_doubtful_best_known_table_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        best_known(tmp_path, text)


def test_two_best_known_values_for_one_case_get_a_note(tmp_path, caplog):
    assert best_known(tmp_path, "instance,plex,best_known\nkeller4,2,15\nkeller4,3,21") == [21, 21]
    assert "several best-known values for keller4, and the last, 21, counts" in caplog.text


def test_instances_globs_variables_and_best_known(tmp_path, monkeypatch):
    folder = tmp_path / "odd [1]"
    for name in ("a/g.clq", "b/g.clq", "a/h.clq"):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        write_dimacs(folder / name, 2, [])
    (folder / "known.csv").write_text("instance;k;best_known\ng;2;2\nh.clq;2;7\nh;5;9\n")
    monkeypatch.setenv("GRAPHS", str(folder))
    path = write_experiment(
        folder,
        problem="kplex",
        instances=["a/*.clq", "${GRAPHS}/b/*", {"path": "a/h.clq", "k": [2, 5]}],
        best_known={"file": "known.csv"},
        stop={"target": "best-known"},
    )
    cases = [(c.name, c.problem["k"], c.stop.target) for c in read_experiment(path)[1].cases]
    assert cases == [("a/g.clq", 2, 2), ("h", 2, 7), ("b/g.clq", 2, 2), ("h", 5, 9)]


def test_a_variable_may_be_relative_to_the_current_directory(tmp_path, monkeypatch):
    for name in ("graphs", "configs"):
        (tmp_path / name).mkdir()
    graph = write_dimacs(tmp_path / "graphs" / "g.clq", 2, [])
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("GRAPHS", "graphs")
    path = write_experiment(tmp_path / "configs", instances="${GRAPHS}/*.clq")
    assert read_experiment(path)[1].cases[0].source.location == str(graph)


def test_instance_names():
    files = [
        "C1000.9.clq.xz",
        "gen200_p0.9_44.clq.b",
        "DSJC500.5",
        "out.loc-bright_edges",
        "G1.txt",
    ]
    names = ["C1000.9", "gen200_p0.9_44", "DSJC500.5", "out.loc-bright_edges", "G1"]
    assert list(map(instance_name, files)) == names


@pytest.mark.usefixtures("own_registry")
def test_the_shipped_schema_is_current_and_fits_the_configs():
    schema = json.loads((ROOT / "configs" / "experiment.schema.json").read_text())
    assert schema == experiment_schema(), "run: ilskit schema > configs/experiment.schema.json"
    for path in (ROOT / "configs").rglob("*.yaml"):
        if {"problem", "instances"} <= set(config := yamlfile.load(path)):
            jsonschema.validate(config, schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(
            {**SMALL, "algorithms": {"a": {"selector": {"name": "ucb", "c": -1}}}}, schema
        )
