import csv
import html
import io
import json
import shutil
import subprocess
from contextlib import closing

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

from ilskit import charts, experiment
from ilskit.experiment.reporting import plots, statistics, tables
from ilskit.experiment.reporting.data import read_data
from ilskit.experiment.store import Store
from ilskit.experiment.task import Case, Entry, Record, Source, Task
from ilskit.stop import Stop
from support import write_dimacs, write_experiment

NAMES = [
    "=1+1",
    "[x]<img src=y onerror=z>&",
    "'); DROP TABLE runs;--",
    "\\input{x}$_%#^~|\x1b[2J",
    "_Åsa名前",
]


def make_store(folder, runs, *, maximize=True, seeds=(1, 2)):
    """`runs` maps (algorithm, seed) to a trace of (objective, seconds), or to an error."""
    case = Case("c", "g1", Source("g1"), {"name": "p"}, maximize, Stop(time=8), 10)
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
            store.add(Task(case, entries[label], seed, (), 1), record)
    return read_data(folder, everything=False, timelines=False)


def test_the_tables_by_hand(tmp_path):
    runs = {
        ("a", 1): [(10, 2), (11, 5)],
        ("a", 2): [(8, 1)],
        ("b", 1): [(10, 0.5)],
        ("b", 2): "died",
    }
    summary, families, *_, cases, failed = tables.document(make_store(tmp_path, runs)).tables
    # a reaches 10 at 2 s and misses once, which counts as 8 s: the geometric mean is 4.
    assert [row[:3] for row in summary.rows] == [["a", "1/1", "1/2"], ["b", "1/1", "1/2"]]
    assert [(float(row[3]), float(row[4])) for row in summary.rows] == [(5, 4), (0, 2)]
    assert families.rows[0] == ["g", "1", "1 / 0", "0 / 1"]
    assert cases.rows == [["g1", "10", "11", "9.50", "1/2", "3.000", "10", "10", "1/2", "0.500"]]
    assert failed.rows == [["b", "died", "1"]]


def test_minimising_turns_the_comparison_round(tmp_path):
    data = make_store(tmp_path, {("a", 1): [(9, 1)], ("b", 1): [(12, 1)]}, maximize=False)
    assert [row[2] for row in tables.document(data).tables[0].rows] == ["1/1", "0/1"]


def test_an_unfinished_experiment_is_compared_on_shared_seeds(tmp_path):
    runs = {("a", 1): [(9, 1)], ("a", 2): [(1, 1)], ("b", 1): [(8, 1)]}
    costs, _ = statistics.blocks(make_store(tmp_path, runs), statistics.objective_cost)
    assert costs.tolist() == [[0.1, 0.2]]
    assert "3 of 4 runs" in experiment.report(tmp_path, "html")


def test_an_experiment_without_runs(tmp_path):
    make_store(tmp_path, {})
    assert all(
        experiment.report(tmp_path, form) for form in ("text", "csv", "markdown", "latex", "html")
    )


def test_holm():
    assert statistics.holm([0.04, 0.01, 0.03, 0.6]) == pytest.approx([0.09, 0.04, 0.09, 0.6])


def test_the_tests_on_known_cases():
    clear = np.arange(1.0, 11)[:, None] * [1, 2, 4]
    (pair,) = statistics.compare(clear[:, :2]).pairs
    assert (pair.first, pair.wins, pair.effect, pair.p) == (0, 10, 1, pytest.approx(2 / 2**10))
    three = statistics.compare(clear)
    assert three.friedman == pytest.approx((stats.chi2.sf(20, 2), 1))
    assert [pair.p for pair in three.pairs] == pytest.approx([6 / 2**10] * 3)
    assert statistics.compare(np.ones((5, 3))).friedman == (1, 0)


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
    data = make_store(tmp_path, runs, seeds=(1, 2, 3))
    curve = plots.convergence(data, data.algorithms[0], np.array([0.15, 0.5, 2]), "seconds")
    assert curve == pytest.approx([np.nan, (0.5 + 0.2 + 0.4) / 3, 0.6 / 3], nan_ok=True)


def test_the_report_shows_what_the_selectors_did(tmp_path):
    algorithms = {"rle": "bls-rle", "rnd": "bls-rnd", "auto": {"preset": "auto"}}
    experiment.run(write_experiment(tmp_path, algorithms=algorithms, instances="keller4"), tmp_path)
    data = read_data(tmp_path, everything=False, timelines=True)
    found = {table.title: table.rows for table in tables.document(data).tables}
    ((label, note, runs),) = found["Notes"]
    assert (label, runs, "pool.passes=0" in note) == ("rle", "4/4", True)
    triples = [row for row in found["Actions"] if row[0] == "rnd"]
    assert sum(float(row[2]) for row in triples) == pytest.approx(100, abs=0.5)
    assert {row[4] for row in triples} == {"100.0"}
    assert {row[1] for row in triples} >= {"l=2 to l=5", "l=6 to l=9"}
    assert plots.budget_unit(data) == "moves"
    assert not any(b"others" in svg for title, svg in plots.plots(data) if title.endswith("rnd"))


def test_an_action_keeps_its_colour():
    panels = [{"a": [9] * 20, "b x2": [1] * 20}, {"b": [2] * 20, "b x2": [9] * 20, "a": [1] * 20}]
    colours, fills = charts.action_colours(panels), []
    for phases in panels:
        charts.draw_actions(axes := Figure().subplots(), phases, colours)
        legend = axes.get_legend()
        pairs = zip(legend.get_texts(), legend.legend_handles, strict=True)
        fills.append({text.get_text(): handle.get_facecolor() for text, handle in pairs})
    assert fills[0].items() < fills[1].items()
    assert len(set(fills[1].values())) == 3
