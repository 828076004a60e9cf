import csv
from collections import Counter
from pathlib import Path

import pytest

import ilskit
from support import steps, write_dimacs


def logged(path, **options):
    result = ilskit.solve("kplex", "keller4", k=4, seed=1, log=path, **options)
    return result, list(csv.DictReader(path.read_text().splitlines()))


@pytest.mark.parametrize("backend", ["auto", "python"])
@pytest.mark.parametrize("jobs", [1, 2])
def test_the_rows_add_up_to_the_result(tmp_path, monkeypatch, backend, jobs):
    monkeypatch.setenv("ILSKIT_BACKEND", backend)
    options = {"algorithm": "auto", "iterations": 5000, "jobs": jobs}
    result, rows = logged(tmp_path / "log.csv", **options)
    assert sorted((int(row["job"]), int(row["iteration"])) for row in rows) == [
        (job + 1, at + 1) for job in range(jobs) for at in range(5000 // jobs)
    ]
    for column, key in (("accepted", "accepted"), ("new_best", "new_bests"), ("cost", "cost")):
        totals = Counter()
        for row in rows:
            totals[row["action"]] += int(row[column])
        assert totals == {stats.action: getattr(stats, key) for stats in result.actions}
    assert max(int(row["best"]) for row in rows) == result.objective
    unlogged = ilskit.solve("kplex", "keller4", k=4, seed=1, **options)
    assert (result.solution, result.actions) == (unlogged.solution, unlogged.actions)
    assert jobs > 1 or steps(result) == steps(unlogged)


def test_a_label_stays_text(tmp_path):
    class Sly(ilskit.Perturbation):
        def actions(self):
            return ['=1+1,"x"']

        def moves(self):
            return []

        def apply(self, action):
            pass

    _, rows = logged(tmp_path / "log.csv", algorithm={"perturbation": Sly}, iterations=1)
    assert rows[0]["action"] == '\'=1+1,"x"'


def test_the_log_overwrites_no_input(refusal, tmp_path):
    graph = write_dimacs(tmp_path / "g.clq", 3, [(1, 2)])
    (start := tmp_path / "a.json").write_text("[1]")
    for path in (graph, start):
        assert "is the input" in refusal("solve", "kplex", graph, "--initial", start, "--log", path)
    assert "no such folder" in refusal("solve", "kplex", graph, "--log", tmp_path / "no" / "x")
    assert start.read_text() == "[1]"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_does_not_lose_the_result(cli):
    done = cli("solve", "kplex", "keller4", "--iterations", 20, "--log", "/dev/full", "--json")
    assert (done.status, done.json()["iterations"]) == (1, 20)
    assert "cannot write /dev/full" in done.err
