import base64
import csv
import html
import io
import itertools
import json
import re
import shutil
import sqlite3
import subprocess
from contextlib import closing

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

import ilskit
from ilskit import experiment
from ilskit.engine.stop_rules import Stop
from ilskit.experiment.reporting import curves, documents, statistics
from ilskit.experiment.reporting.data import read_study
from ilskit.experiment.storage.store import Store
from ilskit.experiment.task import Case, Entry, Record, Source, Task
from ilskit.plotting import charts
from support import write_dimacs, write_experiment

NAMES = [
    "=1+1",
    "[x]<img src=y onerror=z>&",
    "'); DROP TABLE runs;--",
    "\\input{x}$_%#^~|\x1b[2J",
    "_Åsa名前",
]


def make_store(folder, runs, *, maximize=True, seeds=(1, 2), best=10, stop=None, **origin):
    """`runs` maps (algorithm, seed) to a trace of (objective, seconds), or to an error."""
    case = Case("c", "g1", Source("g1"), {"name": "p"}, maximize, stop or Stop(time=8), best)
    entries = {label: Entry(label, label, {}) for label, _ in runs}
    with closing(Store(folder)) as store:
        store.set_plan("made up", [case], list(entries.values()), seeds)
        for (label, seed), trace in runs.items():
            record = Record(trace)
            if not isinstance(trace, str):
                points = json.dumps([[*point, 0, 0] for point in trace])
                record = Record(
                    None, trace[-1][0], seconds=8, seconds_to_best=trace[-1][1], trace=points
                )
            vars(record).update({key: values[label] for key, values in origin.items()})
            store.add(Task(case, entries[label], seed, (), 1), record)
    return read_study(folder)


def tables_of(study):
    return [table for part in documents.document(study).parts for table in part.tables]


def test_the_text_report_wraps_its_notes(tmp_path):
    sentence = "the epsilon-greedy selector had little to say " * 6
    make_store(tmp_path, {("a", 1): [(10, 2)]}, notes={"a": json.dumps([sentence])})
    report = experiment.report(tmp_path)
    assert max(map(len, report.splitlines())) <= 100
    first, *further = report.partition("\nNotes\n")[2].split("\n\n")[1].splitlines()[2:]
    label, *words, runs = first.split()
    assert (label, runs, words + " ".join(further).split()) == ("a", "1/1", sentence.split())


def test_the_tables_by_hand(tmp_path):
    runs = {
        ("a", 1): [(10, 2), (11, 5)],
        ("a", 2): [(8, 1)],
        ("b", 1): [(10, 0.5)],
        ("b", 2): "died",
    }
    found = {table.title: table for table in tables_of(make_store(tmp_path, runs))}
    titles = "Summary", "Wins by family", "Results by case", "Failed runs"
    summary, families, cases, failed = map(found.get, titles)
    # a reaches 10 at 2 s and misses once, which counts as 8 s: the geometric mean is 4.
    assert [row[:3] for row in summary.rows] == [["a", "1/1", "1/2"], ["b", "1/1", "1/2"]]
    assert [(float(row[3]), float(row[4])) for row in summary.rows] == [(5, 4), (0, 2)]
    assert families.rows[0] == ["g", "1", "1 / 0", "0 / 1"]
    # The gaps of a are -10% and 20%, so their deviation is 15 times the root of 2.
    assert [(float(row[6]), row[7]) for row in summary.rows] == [(5, "21.21"), (0, "-")]
    of_a, of_b = ["11", "9.50", "1/2", "3.000", "9.50", "2.12"], ["10", "10", "1/2", "0.500"]
    assert cases.rows == [["g1", "10", *of_a, *of_b, "10", "-"]]
    assert failed.rows == [["b", "died", "1"]]
    # Each has one success, after 2 or 0.5 s, and one run of 8 s without. R's binom.test(1, 2) gives
    # 0.0126 to 0.9874.
    assert found["Expected running time"].rows == [["g1", "10", "8.50"]]
    assert found["Confidence intervals"].rows == [
        ["a", "50", "1.26 to 98.74", "none: too few runs", "10"],
        ["b", "50", "1.26 to 98.74", "none: too few runs", "8.50"],
    ]


def test_minimising_turns_the_comparison_round(tmp_path):
    data = make_store(tmp_path, {("a", 1): [(9, 1)], ("b", 1): [(12, 1)]}, maximize=False)
    assert [row[2] for row in tables_of(data)[0].rows] == ["1/1", "0/1"]


def test_an_unfinished_experiment_is_compared_on_shared_seeds(tmp_path):
    runs = {("a", 1): [(9, 1)], ("a", 2): [(1, 1)], ("b", 1): [(8, 1)]}
    (data,) = make_store(tmp_path, runs).problems
    costs = statistics.Sample.of(data, statistics.objective_cost).ranked()
    assert costs.tolist() == [[0.1, 0.2]]
    assert "3 of 4 runs" in experiment.report(tmp_path, "html")


def test_an_experiment_without_runs(tmp_path):
    make_store(tmp_path, {})
    assert all(
        experiment.report(tmp_path, form) for form in ("text", "csv", "markdown", "latex", "html")
    )


def rows_of(data, title):
    return next(table.rows for table in tables_of(data) if table.title == title)


@pytest.mark.parametrize(
    ("objectives", "successes", "ties"),
    [
        ([3e7 + 0.1 + 4e-9 * i for i in range(4)], 4, 2),
        ([3e7, 3e7 + 4e-9, 3e7 - 4e-9, 3e7], 4, 2),
        ([10**13, 10**13 + 1, 10**13 + 2, 10**13 + 3], 1, 0),
        ([1e-12, 2e-12, 3e-12, 4e-12], 1, 0),
    ],
)
def test_objectives_are_equal_to_a_relative_tolerance_unless_whole(
    tmp_path, objectives, successes, ties
):
    runs = {
        key: [(x, 1)] for key, x in zip(itertools.product("ab", (1, 2)), objectives, strict=True)
    }
    data = make_store(tmp_path, runs, maximize=False, best=None)
    assert sum(int(row[2].partition("/")[0]) for row in rows_of(data, "Summary")) == successes
    assert rows_of(data, "Tests on the objective")[0][2] == f"{2 - ties} / {ties} / 0"
    assert rows_of(data, "Wins by family")[0][3] == ("1 / 1" if ties else "0 / 0")


@pytest.mark.parametrize(
    ("objective", "target", "met"),
    [
        (3e7 + 0.1 + 8e-9, 3e7 + 0.1, True),
        (3e7 + 0.2, 3e7 + 0.1, False),
        (10**13 + 1, 10**13, False),
    ],
)
def test_a_target_has_the_same_tolerance(objective, target, met):
    same = [lambda x, rng: x]
    result = ilskit.search(
        lambda rng: 0, lambda x: objective, operators=same, target=target, iterations=2
    )
    assert (result.stop_reason == "target") == met


def test_a_failure_ranks_last_but_is_no_part_of_the_lead(tmp_path):
    runs = {(label, seed): [(10 - seed % 3, 1)] for label in "ab" for seed in range(10)}
    data = make_store(tmp_path, runs | {("b", 0): "died", ("b", 5): "died"}, seeds=range(10))
    assert rows_of(data, "Tests on the objective") == [
        ["a", "b", "2 / 8 / 0", "0.000", "+0.00", "0.5"]
    ]


@pytest.mark.parametrize(
    ("stop", "origin", "mixed"),
    [
        (Stop(time=8), {"version": {"a": "0.1.0", "b": "0.2.0"}}, "mix 2 releases"),
        (Stop(time=8), {"machine": {"a": "x", "b": "y"}}, "mix 2 machines"),
        (Stop(moves=8), {"machine": {"a": "x", "b": "y"}}, None),
        (Stop(time=8), {}, None),
    ],
)
def test_a_mixture_under_a_time_limit_is_flagged(tmp_path, stop, origin, mixed):
    data = make_store(tmp_path, {("a", 1): [(9, 1)], ("b", 1): [(8, 1)]}, stop=stop, **origin)
    assert {(mixed or "Caution") in table.note for table in tables_of(data)} == {bool(mixed)}


def test_a_users_matplotlib_settings_change_nothing(tmp_path):
    runs = {(label, seed): [(seed + ord(label), 1)] for label in "ab_" for seed in (1, 2)}
    make_store(tmp_path, runs)
    result = ilskit.solve("kplex", "keller4", iterations=5)
    theirs = {"text.usetex": True, "text.latex.preamble": "\\broken", "axes.facecolor": "#123456"}
    with matplotlib.rc_context(theirs):
        page = experiment.report(tmp_path, "html")
        result.plot(tmp_path / "plot.svg")
        ilskit.solve("kplex", "keller4", iterations=1, export=tmp_path / "group.svg")
        assert matplotlib.rcParams["text.usetex"]
    assert 'alt="Critical differences: objective"' in page
    images = [base64.b64decode(text) for text in re.findall(r'base64,([^"]*)', page)]
    assert not any(b"#123456" in svg for svg in [*images, (tmp_path / "plot.svg").read_bytes()])


def test_reports_use_only_functions_that_sqlite_3_26_has(tmp_path, monkeypatch):
    def connect(*arguments, **options):
        db = real(*arguments, **options)
        db.set_authorizer(
            lambda action, _, name, *rest: used.add((action, name)) or sqlite3.SQLITE_OK
        )
        return db

    used, real = set(), sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", connect)
    make_store(tmp_path, {("a", 1): [(9, 1)]})
    experiment.report(tmp_path, all=True)
    assert {name for action, name in used if action == sqlite3.SQLITE_FUNCTION} == {"count"}


@pytest.fixture(scope="module")
def hostile(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hostile")
    for name in NAMES:
        write_dimacs(folder / f"{name}.clq", 5, [(1, 2), (2, 3)])
    algorithms = dict.fromkeys(NAMES, "bls-rnd")
    experiment.run(
        write_experiment(folder, name=NAMES[1], instances="*.clq", algorithms=algorithms), folder
    )
    return folder


def test_names_stay_text(hostile):
    frame = experiment.results(hostile)
    assert set(frame.instance) == set(frame.algorithm) == set(NAMES)
    rows = list(csv.DictReader(io.StringIO(experiment.report(hostile, "csv"))))
    assert {row["algorithm"] for row in rows} == {"'=1+1", *NAMES[1:]}
    page = experiment.report(hostile, "html")
    assert html.escape(NAMES[1]) in page
    assert "<img src=y" not in page + experiment.report(hostile, "markdown")
    assert page.count('src="data:image/svg+xml') >= 2
    assert "\x1b" not in experiment.report(hostile, "text")
    assert "\\input" not in experiment.report(hostile, "latex")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles(cli, hostile, tmp_path):
    cli("report", hostile, "--output", tmp_path / "r.tex")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "r.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0


def test_one_slow_run_does_not_erase_a_curve(tmp_path):
    runs = {("a", 1): [(5, 0.1), (10, 1)], ("a", 2): [(8, 0.2)], ("a", 3): [(6, 9)]}
    (data,) = make_store(tmp_path, runs, seeds=(1, 2, 3)).problems
    grid, (of_a,) = np.array([0.15, 0.5, 2]), data.runs.values()
    descent = curves.Descent.of(data.cases[0], of_a.values(), grid, "seconds")
    curve = curves.convergence([descent], grid)
    assert curve == pytest.approx([np.nan, (0.5 + 0.2 + 0.4) / 3, 0.6 / 3], nan_ok=True)


def test_the_report_shows_what_the_selectors_did(tmp_path):
    algorithms = {"rle": "bls-rle", "rnd": "bls-rnd", "auto": {"preset": "auto"}}
    experiment.run(write_experiment(tmp_path, algorithms=algorithms, instances="keller4"), tmp_path)
    data = read_study(tmp_path, timelines=True)
    found = {table.title: table.rows for table in tables_of(data)}
    ((label, note, runs),) = found["Notes"]
    assert (label, runs, "pool.passes=0" in note) == ("rle", "4/4", True)
    triples = [row for row in found["Actions"] if row[0] == "rnd"]
    assert sum(float(row[2]) for row in triples) == pytest.approx(100, abs=0.5)
    assert {row[4] for row in triples} == {"100.0"}
    assert {row[1] for row in triples} >= {"l=2 to l=5", "l=6 to l=9"}
    (runs,) = data.problems
    assert runs.unit == "moves"
    phases = charts.condensed(runs.phases[runs.algorithms[1], True])
    _, bands = charts.stack_actions(Figure().subplots(), phases, charts.action_colours([phases]))
    assert not any("other" in band for band in bands)


def test_a_legend_shows_a_name_that_begins_with_an_underscore():
    axes = Figure().subplots()
    charts.legend(axes, axes.plot([0, 1]), ["_mine"])
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["_mine"]


def test_an_action_keeps_its_colour():
    panels = [{"a": [9] * 20, "b x2": [1] * 20}, {"b": [2] * 20, "b x2": [9] * 20, "a": [1] * 20}]
    colours, fills = charts.action_colours(panels), []
    for phases in panels:
        charts.draw_actions(axes := Figure().subplots(), phases, colours)
        legend = axes.get_legend()
        pairs = zip(legend.get_texts(), legend.get_patches(), strict=True)
        fills.append({text.get_text(): handle.get_facecolor() for text, handle in pairs})
    assert fills[0].items() < fills[1].items()
    assert len(set(fills[1].values())) == 3
