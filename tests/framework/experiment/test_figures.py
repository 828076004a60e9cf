"""What a report makes of runs that are made up: effort, identical runs, and figures."""

import json
import re
import shutil
import subprocess
from array import array
from contextlib import closing

import numpy as np
import pytest

from ilskit import experiment
from ilskit.engine.stop_rules import Stop
from ilskit.experiment.reporting import curves, documents
from ilskit.experiment.reporting.data import read_study
from ilskit.experiment.storage.store import Store
from ilskit.experiment.task import Case, Entry, Record, Source, Task
from ilskit.plotting.timeline import add_timeline
from ilskit.result import ActionTable


def make_store(folder, traces, *, group="", configs=None, best=10):
    """`traces` has a list of runs for each label, and a run is a list of (objective, moves)."""
    case = Case("c", "g", Source("g"), {"name": "p"}, True, Stop(moves=100), best, group=group)
    entries = [Entry(x, x, (configs or {}).get(x, {}), group=group) for x in traces]
    columns = [array(code, [1]) for code in "QddQQ"]
    with closing(Store(folder)) as store:
        store.set_plan("made up", [case], entries, range(2))
        for entry in entries:
            for seed, trace in enumerate(traces[entry.label]):
                points = json.dumps([[objective, 1, 1, moves] for objective, moves in trace])
                record = Record(None, trace[-1][0], iterations=2, moves=100, trace=points)
                record.actions = ActionTable([entry.label], columns, [0])
                store.add(Task(case, entry, seed, (), 1), record)
    return read_study(folder)


def tables(study):
    return {table.title: table for table in documents.document(study).parts[0].tables}


def test_effort_is_given_in_moves_under_a_budget_of_moves(tmp_path):
    traces = {"a": [[(5, 1), (10, 4), (11, 50)], [(9, 30)]], "b": [[(10, 8)], [(10, 200)]]}
    found = tables(make_store(tmp_path, traces))
    # The miss of a counts as 200 moves, since b overshot the budget by that much.
    assert [row[-1] for row in found["Summary"].rows] == ["28", "40"]
    assert found["Expected running time in moves"].rows == [["g", "104", "104"]]
    assert found["Results by case"].rows[0][8] == "40"
    assert found["Tests on the moves to target"].rows[0][:4] == ["a", "b", "1 / 1 / 0", "1.41"]
    assert "Tests on the time to target" in found


def test_some_algorithms_keep_the_reference_of_all(tmp_path):
    make_store(tmp_path, {"a": [[(8, 1)]], "b,c": [[(10, 1)]], "d": [[(9, 1)]]}, best=None)
    rows = tables(read_study(tmp_path, algorithms=["a,d"]))["Summary"].rows
    assert [(row[0], float(row[3])) for row in rows] == [("a", 20), ("d", 10)]
    assert len(experiment.report(tmp_path, "csv", algorithms="b,c").splitlines()) == 2


def test_identical_runs_are_pointed_out(tmp_path):
    same, later = [[(5, 1), (9, 4)], [(9, 30)]], [[(5, 1), (9, 5)], [(9, 30)]]
    study = make_store(tmp_path, {"a": same, "b": later, "c": same})
    (note,) = documents.document(study).parts[0].notes
    assert note.startswith("a and c made identical runs")


def test_the_gap_against_a_swept_parameter(tmp_path):
    configs = {
        f"u[selector.c={c}, turns={turns}]": {"selector": {"c": c}, "turns": turns}
        for c in (0.5, 2.0)
        for turns in (True, False)
    }
    traces = {label: [[(10 - at, 1)], [(8 - at, 1)]] for at, label in enumerate(configs)}
    ((key, lines),) = curves.sweeps(make_store(tmp_path, traces, configs=configs).problems[0])
    assert key == "selector.c"
    assert lines == {
        "u[turns=True]": pytest.approx({0.5: 0.1, 2: 0.3}),
        "u[turns=False]": pytest.approx({0.5: 0.2, 2: 0.4}),
    }


def test_the_plot_of_actions_shares_out_the_cost():
    add_timeline(phases := {}, "abc", [0, 0, 0, 1], [20, 60, 20])
    # c is missing from the sample. Of the rest of the cost, a had the first quarter.
    expected = [[0.8] * 5 + [0] * 15, [0] * 5 + [0.8] * 15, [0.2] * 20]
    assert np.array([phases[label] for label in "abc"]) == pytest.approx(np.array(expected))


@pytest.mark.parametrize("name", ["r.pdf", "r.SVG", "r.xlsx"])
def test_an_extension_that_promises_another_format_is_refused(cli, refusal, tmp_path, name):
    make_store(tmp_path, {"a": [[(9, 1)]]})
    assert "cannot be written as" in refusal("report", tmp_path, "--output", tmp_path / name)
    assert not (tmp_path / name).exists()
    assert cli("report", tmp_path, "--output", tmp_path / name, "--format", "text").status == 0
    assert cli("report", tmp_path, "--output", tmp_path / "r.log").status == 0


def test_names_stay_text_in_figures(cli, refusal, tmp_path):
    labels = ["../\\input{x}$_%#^~ ε名", "INPUT x"]
    make_store(tmp_path, {x: [[(9, 1)]] for x in labels}, group="/../$\\bad{&")
    tex, figures = tmp_path / "r.tex", tmp_path / "my figs_1"
    assert "'%'" in refusal("report", tmp_path, "--output", tex, "--figures", tmp_path / "5%")
    assert cli("report", tmp_path, "--output", tex, "--figures", figures).status == 0
    included = re.findall(r"includegraphics\{(.*?)\.pdf\}", tex.read_text())
    assert included[-2:] == ["bad-actions-input-x", "bad-actions-INPUT-x-2"]
    written = {path.name for path in figures.iterdir()}
    assert written == {f"{name}.{kind}" for name in included for kind in ("pdf", "svg")}
    assert b"/MediaBox [ 0 0 237.6 " in (figures / "bad-gaps.pdf").read_bytes()
    if shutil.which("pdflatex"):
        command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "r.tex"]
        assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0
