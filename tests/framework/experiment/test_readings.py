"""A file whose bytes stay the same may come to be read as another instance."""

import shutil
import sqlite3
from contextlib import closing

import pytest

from ilskit import experiment
from support import FIXTURES

pytestmark = pytest.mark.usefixtures("own_registry")
MISREAD = FIXTURES / "store-misread.yaml"


def change(folder, script):
    with closing(sqlite3.connect(folder / "results.sqlite")) as db:
        db.executescript(script)


def contents(folder):
    """Every run in the store, without its case."""
    frame = experiment.results(folder, all=True, details=True)
    return set(map(repr, frame.loc[:, "algorithm":].values.tolist()))


@pytest.mark.parametrize(("fixture", "to_do"), [("v1", 18), ("v2", 6)])
def test_runs_on_a_misread_file_are_kept_apart(cli, tmp_path, caplog, fixture, to_do):
    store = FIXTURES / f"store-{fixture}-misread.sqlite"
    shutil.copy(store, tmp_path / "results.sqlite")
    before = contents(tmp_path)
    assert ("may have read a file as" in experiment.report(tmp_path)) == (fixture == "v2")
    assert f"of which {to_do} still" in cli("run", MISREAD, "--out", tmp_path, "--dry-run").out
    assert (tmp_path / "results.sqlite").read_bytes() == store.read_bytes()
    caplog.clear()
    frame = experiment.run(MISREAD, tmp_path)
    assert "ilskit 0.1.0 do not fit store-misread as it is read now" in caplog.text
    assert frame[frame.instance == "store-misread"].objective.tolist() == [5] * 12
    assert frame[frame.version == "0.1.0"].instance.tolist() == ["hamming6-4"] * 6
    everything = experiment.results(tmp_path, all=True)
    assert everything[everything.instance.str.contains("~")].objective.tolist() == [3] * 6
    assert before < contents(tmp_path)
    assert "Caution" not in experiment.report(tmp_path)
    caplog.clear()
    assert "0 runs made, 24 already" in cli("run", MISREAD, "--out", tmp_path).out
    assert "note" not in caplog.text


FITS = """UPDATE runs SET solution = '["ann", "bob", "cat"]', bound = {} WHERE objective = 3 {}"""


@pytest.mark.parametrize(
    ("edit", "to_do"),
    [
        (FITS.format("NULL", ""), 0),
        (FITS.format("NULL", "AND seed > 1"), 6),
        (FITS.format("3", ""), 6),
        (FITS.format("NULL", "").replace(', "cat"', ""), 6),
    ],
    ids=["all fit", "some fit by chance", "a beaten bound", "another objective"],
)
def test_what_refutes_a_releases_runs(cli, tmp_path, edit, to_do):
    shutil.copy(FIXTURES / "store-v2-misread.sqlite", tmp_path / "results.sqlite")
    change(tmp_path, edit)
    assert f"of which {to_do} still" in cli("run", MISREAD, "--out", tmp_path, "--dry-run").out


PLUGIN = """
import os, pathlib, ilskit

class Total(ilskit.Operators):
    operators = [lambda x, rng: x]
    def load(self, source):
        data = pathlib.Path(source)
        rows = data.read_text().split()[int(os.environ["HEADER"]):]
        return {"file": source, "path": data, "rows": rows, "extra": EXTRA}
    def construct(self, rng): return FIRST
    def objective(self, x, instance): return len(instance["rows"]) + len({*x})
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Returns the objective, and how many runs have been made in all."""

    def run(header, folder="here", extra="0", first="[]"):
        monkeypatch.setenv("HEADER", str(header))
        (data := tmp_path / folder / "data.txt").parent.mkdir(exist_ok=True)
        data.write_text("a b c")
        (tmp_path / "p.py").write_text(PLUGIN.replace("EXTRA", extra).replace("FIRST", first))
        spec = {"problem": "total", "instances": str(data), "plugins": str(tmp_path / "p.py")}
        frame = experiment.run({**spec, "algorithms": "ils", "stop": {"iterations": 1}}, tmp_path)
        return frame.objective.item(), len(experiment.results(tmp_path, all=True))

    return run


def test_runs_follow_the_reading(run, caplog):
    assert run(header=0) == run(header=0, folder="moved") == (3, 1)
    assert not caplog.text
    assert run(header=1) == (2, 2)
    assert "data is now read as another instance" in caplog.text
    assert run(header=0) == (3, 2)


def test_a_load_that_never_repeats_still_resumes(run, caplog):
    assert run(0, extra="os.urandom(8)") == run(0, extra="os.urandom(8)") == (3, 1)
    assert "data is loaded differently each time" in caplog.text


def test_a_solution_that_json_cannot_hold_refutes_nothing(run, tmp_path, caplog):
    first = "[frozenset([(1, 2)]), 5]"
    assert run(0, first=first) == (5, 1)
    change(tmp_path, "UPDATE cases SET reading = NULL")
    assert run(0, first=first) == (5, 1)
    assert "the stored solutions of data cannot be checked" in caplog.text


SLOW_TO_FILL = """
import math, os, ilskit

class Filling(ilskit.State):
    def __init__(self, size): self.x, self.size = SEATS(0), size
    def descend(self): self.x = SEATS(min(len(self.x) + 1, self.size))
    def random(self, count, strength): pass
    def objective(self): return 1 if len(self.x) == self.size else math.inf
    def fingerprint(self): return 0
    def save(self): return self.x
    def restore(self, x): self.x = x
    def explain_failure(self): raise ilskit.NoFeasibleSolution("too few", 1, self.x)

class Seats(ilskit.Problem):
    default_preset, moves = "ils", ["random"]
    def load(self, source): return int(os.environ["SIZE"])
    def start(self, size, context): return Filling(size)
    def evaluate(self, size, x): return x[size - 1]
"""


@pytest.mark.parametrize(
    ("seats", "size_now", "kept"),
    [
        ("dict.fromkeys(range(n), 1)", 5, True),
        ("[1] * n", 6, False),
        ("[1] * n", 99, False),
    ],
    ids=["altered by JSON", "misread", "misread and now infeasible"],
)
def test_a_problem_that_starts_infeasible_is_checked_too(
    cli, tmp_path, monkeypatch, seats, size_now, kept
):
    (tmp_path / "p.py").write_text(f"{SLOW_TO_FILL}\ndef SEATS(n): return {seats}")
    spec = "{problem: seats, plugins: p.py, instances: x, algorithms: ils, stop: {iterations: 9}}"
    (tmp_path / "e.yaml").write_text(spec)
    command = "run", tmp_path / "e.yaml", "--out", tmp_path
    monkeypatch.setenv("SIZE", "5")
    assert cli(*command).status == 0
    change(tmp_path, "UPDATE cases SET reading = NULL")
    monkeypatch.setenv("SIZE", str(size_now))
    assert f"of which {0 if kept else 1} still" in cli(*command, "--dry-run").out


def test_a_version_three_store_resumes(cli, tmp_path, caplog):
    """It holds the readings of each kind of built-in instance, which must never change."""
    shutil.copy(FIXTURES / "store-v3.sqlite", tmp_path / "results.sqlite")
    (tmp_path / "q.dat").write_text("3 0 1 2 1 0 3 2 3 0 0 4 9 4 0 6 9 6 0")
    (tmp_path / "g.csv").write_text("source,target,weight\na,b,1.5\nb,c,2\nc,a,1\n")
    for problem, file, objective in [
        ("kplex", "g.csv", 3),
        ("maxcut", "g.csv", 3.5),
        ("qap", "q.dat", 66),
    ]:
        spec = {"problem": problem, "instances": str(tmp_path / file), "algorithms": "ils"}
        frame = experiment.run({**spec, "stop": {"iterations": 5}}, tmp_path)
        assert frame.objective.tolist() == [objective]
    assert len(experiment.results(tmp_path, all=True)) == 3
    assert "note" not in caplog.text
