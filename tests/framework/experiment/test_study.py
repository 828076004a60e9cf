"""Studies of several problems, renamed labels, and logs of iterations."""

import csv
import shutil
import sqlite3
import sys
from contextlib import closing

import pandas as pd
import pytest
import yaml

import ilskit
from ilskit import experiment
from ilskit.experiment.planning.plan import read_experiment
from ilskit.experiment.runner import run_experiment
from support import FIXTURES, ROOT, write_dimacs

pytestmark = pytest.mark.usefixtures("own_registry")
PROBLEMS = {
    "cliques": {"problem": {"name": "kplex", "k": [2, 3]}, "instances": "keller4"},
    "maxcut": {"instances": "hamming6-4", "stop": {"iterations": 6}},
}
STUDY = {
    "problems": PROBLEMS,
    "algorithms": {
        "flat": {"selector": "uniform"},
        "ucb": {"selector": {"name": "ucb", "c": [1, 2]}},
    },
    "seeds": 2,
    "stop": {"iterations": 4},
    "log": {"problems": "maxcut", "algorithms": "ucb", "seeds": [2]},
}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    run_experiment(STUDY, folder := tmp_path_factory.mktemp("study"), 1, None)
    return folder


@pytest.fixture
def out(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "out")


@pytest.fixture
def to_do(cli, out):
    """The number of runs that a dry run promises for the study with some changes."""

    def count(**changes):
        (path := out / "study.yaml").write_text(yaml.safe_dump(STUDY | changes))
        return int(cli("run", path, "--out", out, "--dry-run").out.split("of which ")[1].split()[0])

    return count


def made(out, **changes):
    return run_experiment(STUDY | changes, out, 1, None)[1]


def test_each_run_is_that_of_solve_on_its_problems_own_preset(finished):
    frame = experiment.results(finished, details=True)
    actions = experiment.actions(finished).groupby(
        ["problem", "k", "algorithm", "seed"], dropna=False
    )
    assert frame.problem.tolist() == ["cliques"] * 12 + ["maxcut"] * 6
    for run, (_, totals) in zip(frame.to_dict("records"), actions, strict=True):
        selector = "uniform" if pd.isna(c := run["selector.c"]) else {"name": "ucb", "c": c}
        name, more = "maxcut", {"iterations": 6}
        if run["problem"] == "cliques":
            name, more = "kplex", {"iterations": 4, "k": run["k"]}
        algorithm = {"selector": selector}
        result = ilskit.solve(name, run["instance"], algorithm=algorithm, seed=run["seed"], **more)
        assert (run["solution"], run["moves"]) == (result.solution, result.moves)
        assert (run["iterations_to_best"], run["moves_to_best"]) == result.trace[-1][2:]
        expected = result.to_dict()["actions"]
        assert totals[list(expected[0])].to_dict("records") == expected


def test_the_report_has_each_problem_and_then_all(finished):
    text = experiment.report(finished, "markdown", control="flat")
    assert [x for x in text.splitlines() if x.startswith("## ")] == [
        *("## cliques", "## maxcut", "## All problems")
    ]
    assert "18 of 18 runs" in text
    assert "Tests on the iterations to target over all problems" in text
    assert "the 2 pairs with the control" in text
    assert "flat" not in experiment.report(finished, algorithms="ucb")
    with pytest.raises(ilskit.InputError, match="the control must be one algorithm"):
        experiment.report(finished, control="ucb")


def test_a_study_resumes_and_shares_runs_with_an_experiment_on_one_problem(to_do, out):
    assert to_do() == 0
    assert to_do(problems=PROBLEMS | {"kplex": {"instances": "hamming6-4"}}) == 6
    alone = {key: STUDY[key] for key in ("algorithms", "seeds", "stop")} | PROBLEMS["cliques"]
    assert run_experiment(alone, out, 1, None)[1] == 0
    assert "problem" not in experiment.results(out)


def test_runs_under_another_problems_preset_are_kept_apart(out):
    """The settings that k-plex had at first stay in the plan, but only for Max-Cut."""
    flat = {"preset": "maxcut-reheat", "selector": "uniform"}
    problems = {"maxcut": PROBLEMS["maxcut"], "b": {"problem": "kplex", "instances": "hamming6-4"}}
    flat["perturbation"] = {"styles": ["random 2"]}
    assert made(out, problems=problems, algorithms={"flat": flat}, log=None) == 4
    own = {"perturbation": flat["perturbation"], "selector": "uniform"}
    assert made(out, problems=problems, algorithms={"flat": own}, log=None) == 2
    assert len(experiment.results(out)) == 4
    everything = experiment.results(out, all=True)
    assert everything.algorithm[everything.problem == "b"].str.contains("~").any()
    assert len(everything) == 18 + 6
    assert "All problems" not in experiment.report(out, all=True)


LINES = [
    "problems:",
    "  kplex: {instances: keller4}",
    "  cuts: {problem: maxcut, instances: keller4}",
    "algorithms: {a: auto}",
    "stop: {moves: 9}",
    "seeds: 2",
]


@pytest.mark.parametrize(
    ("line", "text", "message"),
    [
        (6, "problem: kplex", "'problem' cannot stand beside 'problems'"),
        (6, "instances: keller4", "'instances' cannot stand beside"),
        (4, "algorithms: {a: adaptive}", "'a' must fit every problem, and does not fit 'cuts'"),
        (4, "algorithms: {a: {selector: {epsilon: 1}, reward: {unseen: 1}}}", "not fit 'kplex'"),
        (4, "algorithms: {a: {command: [sh, '{k}']}}", "does not fit 'cuts'"),
        (3, "  cuts: {instances: keller4}", "unknown problem 'cuts'"),
        (3, "  cuts: {problem: maxcut}", "'instances' is missing"),
        (3, "  cuts: {problem: maxcut, instances: keller4, seeds: 2}", "unknown key"),
        (3, "  cuts: {problem: kplex, instances: keller4}", "the same case as in 'kplex'"),
        (5, "stop: {mves: 9}", "did you mean 'moves'"),
        (5, "stop: 9", "must be a mapping"),
        (6, "log: {seeds: [2]}", "no seed 2"),
        (6, "log: {problems: cut}", "did you mean 'cuts'"),
        (6, "cluster: {scheduler_interface: lo}", "needs 'interface'"),
    ],
)
def test_a_fault_is_refused_with_its_line(refusal, tmp_path, line, text, message):
    (tmp_path / "e.yaml").write_text("\n".join([*LINES[: line - 1], text, *LINES[line:]]))
    error = refusal("run", tmp_path / "e.yaml", "--out", tmp_path / "out")
    assert (f"e.yaml:{line}: " in error, message in error) == (True, True), error
    assert not (tmp_path / "out").exists()


def test_an_outside_solver_is_told_its_problem_and_may_be_renamed(tmp_path):
    graph = str(write_dimacs(tmp_path / "g.clq", 3, [(1, 2), (1, 3)]))
    code = "import sys; print('1' if sys.argv[1] == 'maxcut' else '1 2 3')"
    rival = {"command": [sys.executable, "-Sc", code, "{problem}"], "solution": "(.+)"}
    spec = {"problems": {name: {"instances": graph} for name in ("kplex", "maxcut")}}
    frame = experiment.run(spec | {"algorithms": {"a": rival}}, tmp_path)
    assert frame.objective.tolist() == [3, 2]
    assert run_experiment(spec | {"algorithms": {"b": rival}}, tmp_path, 1, None)[1] == 0


def test_a_renamed_label_keeps_its_runs_and_logs(to_do, out):
    flat, ucb = STUDY["algorithms"].values()
    before = experiment.results(out)
    renamed = {
        "algorithms": {"plain": flat, "mine": ucb},
        "log": STUDY["log"] | {"algorithms": "mine"},
    }
    assert (to_do(**renamed), made(out, **renamed)) == (0, 0)
    after = experiment.results(out, all=True)
    assert set(after.algorithm) == {"plain", "mine[selector.c=1.0]", "mine[selector.c=2.0]"}
    assert after.seconds.equals(before.seconds)
    assert ["mine" in path.name for path in (out / "iterations").iterdir()] == [True, True]


def test_only_a_rename_reuses_runs(to_do, out):
    flat, ucb = STUDY["algorithms"].values()
    assert to_do(algorithms={"flat": flat, "ucb": ucb, "again": flat}) == 6
    assert to_do(algorithms={"one": flat, "two": flat, "ucb": ucb}) == 6
    assert to_do(algorithms={"other": flat | {"acceptance": "better"}, "ucb": ucb}) == 6
    assert to_do(algorithms={"new": flat, "ucb": ucb}) == 0
    with closing(sqlite3.connect(out / "results.sqlite")) as db, db:
        db.execute("UPDATE runs SET version = '0.3.0'")
        db.commit()
        assert to_do(algorithms={"new": flat, "ucb": ucb}) == 6
        db.execute("UPDATE runs SET version = ?", [ilskit.__version__])
    made(out, algorithms={"ucb": ucb})
    assert to_do(algorithms={"added": flat, "ucb": ucb}) == 6


def test_a_rename_with_an_edit_of_the_code_reruns(tmp_path):
    plugin = shutil.copy(FIXTURES / "trouble.py", tmp_path)
    algorithm = {"reward": {"name": "trouble", "how": "well"}}
    spec = {"problem": "kplex", "instances": "hamming6-4", "plugins": plugin, "stop": {"moves": 9}}
    run_experiment(spec | {"algorithms": {"a": algorithm}}, tmp_path, 1, None)
    (tmp_path / "trouble.py").write_text((FIXTURES / "trouble.py").read_text() + "EDITED = 1")
    assert run_experiment(spec | {"algorithms": {"b": algorithm}}, tmp_path, 1, None)[1] == 1


def test_logs_tell_the_stored_runs_even_if_asked_for_later(to_do, out):
    before = experiment.results(out)
    assert before.log.notna().tolist() == [False] * 15 + [True, False, True]
    more = {"log": {"problems": "maxcut", "seeds": [2]}}
    assert (to_do(**more), made(out, **more), to_do(**more)) == (1, 1, 0)
    frame = experiment.results(out, details=True)
    assert frame.seconds.equals(before.seconds)
    assert frame.log.count() == 3
    for run in frame.dropna(subset="log").itertuples():
        with (out / run.log).open() as file:
            rows = list(csv.DictReader(file))
        assert [row["action"] for row in rows] == run.timeline
        assert (len(rows), int(rows[-1]["best"])) == (6, run.objective)


def test_a_run_that_cannot_be_repeated_gets_no_log(to_do, out, caplog):
    with closing(sqlite3.connect(out / "results.sqlite")) as db, db:
        db.execute("UPDATE runs SET version = '0.3.0'")
    assert to_do(log=True) == 0
    assert "16 stored runs get no log" in caplog.text


def test_the_shipped_study_is_valid():
    _, plan = read_experiment(ROOT / "configs" / "study.yaml")
    assert len({case.problem["name"] for case in plan.cases}) == 4


def test_a_stored_study_opens_whole_and_resumes(tmp_path):
    shutil.copy(FIXTURES / "store-v3-study.sqlite", tmp_path / "results.sqlite")
    stored = experiment.results(tmp_path)
    assert dict(zip(stored.problem, stored.objective, strict=True)) == {"groups": 6, "cuts": 464}
    problems = {
        label: {"problem": name, "instances": "hamming6-4"}
        for label, name in [("groups", "kplex"), ("cuts", "maxcut")]
    }
    spec = {"problems": problems, "algorithms": {"ils": "ils"}, "stop": {"iterations": 5}}
    assert experiment.run(spec, tmp_path).seconds.tolist() == stored.seconds.tolist()
