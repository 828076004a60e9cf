"""A notebook that imports the user's modules, edits them and assigns to them."""

import importlib
import os
import shutil
import sys
from pathlib import Path

import pytest

import ilskit
from ilskit import experiment
from ilskit.experiment.fingerprints.values import InstanceFingerprint
from ilskit.experiment.planning.plan import read_experiment
from ilskit.experiment.workers import cluster, remote
from support import FIXTURES

pytestmark = pytest.mark.usefixtures("own_registry")
SPEC = {"instances": "none", "algorithms": "ils", "stop": {"iterations": 1}}
FARE = """
import ilskit
class Fare(ilskit.Operators):
    operators = [lambda x, rng: x]
    def construct(self, rng): return 0
    def objective(self, x): return {}
"""


@pytest.fixture
def notebook(tmp_path, monkeypatch):
    """Writes the files, runs the cell, and returns its globals with a problem of that objective."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)

    def start(files, cell, objective):
        for name, text in files.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text)
        importlib.invalidate_caches()
        exec(cell + FARE.format(objective), names := {"__name__": "__main__"})
        return names

    yield start
    for name in [x for x in sys.modules if x.partition(".")[0] in ("lab", "conf", "rules", "fees")]:
        del sys.modules[name]


def run(problem, **keys):
    """The objective, and how many runs have been made in all."""
    frame = experiment.run({**SPEC, "problem": problem, **keys}, "out")
    return frame.objective.item(), len(experiment.results("out", all=True))


def key(problem):
    return read_experiment({**SPEC, "problem": problem})[1].cases[0].key


def test_an_edit_of_a_submodule_reruns(notebook):
    files = {"lab/__init__.py": "", "lab/costs.py": "FEE = 100", "lab/plots.py": ""}
    cell = notebook(files, "import lab.costs", "lab.costs.FEE")
    assert run(cell["Fare"]) == (100, 1)
    exec("import lab.plots", cell)
    Path("lab/plots.py").write_text("WIDTH = 1")
    assert run(cell["Fare"]) == (100, 1)
    Path("lab/costs.py").write_text("FEE = 200")
    assert run(cell["Fare"]) == (200, 2)


@pytest.mark.parametrize(
    ("cell", "objective"),
    [
        ("import lab.deep", "getattr(lab, 'de' + 'ep').fee()"),
        ("import importlib", "importlib.import_module('lab.deep').fee()"),
        ("from lab.deep import fee", "fee()"),
        ("def fee():\n from lab import deep\n return deep.fee()", "fee()"),
    ],
)
def test_every_way_to_a_module_counts(notebook, monkeypatch, cell, objective):
    monkeypatch.setattr("ilskit.experiment.planning.session.Session.changes", lambda *_: {})
    source = "import functools\n@functools.cache\ndef fee(): return 100"
    problem = notebook({"lab/deep/__init__.py": source}, cell, objective)["Fare"]
    before = key(problem)
    Path("lab/deep/__init__.py").write_text(source.replace("100", "200"))
    assert key(problem) != before


CONF = """
import numpy as np
FEE, RATES, TABLE = 1, {"tax": 10}, np.array([100])
class Limits:
    MOST = 1000
def extra(): return 10_000
def set_fee(fee):
    global FEE
    FEE = fee
"""
RULES = """
import conf
from conf import FEE as FIRST_FEE
def total(rates=conf.RATES):
    return conf.FEE + rates["tax"] + int(conf.TABLE[0]) + conf.Limits.MOST + conf.extra()
"""
ASSIGNMENTS = """
conf.set_fee(2)
conf.RATES["tax"] = 20
conf.TABLE *= 2
conf.Limits.MOST = 2000
conf.extra = lambda: 20_000
"""


def test_the_workers_get_what_the_session_has_assigned(notebook, caplog):
    files = {"conf.py": CONF, "rules.py": RULES}
    cell = notebook(
        files, "import conf, rules" + ASSIGNMENTS, "rules.total() + rules.FIRST_FEE / 2"
    )
    assert run(cell["Fare"]) == run(cell["Fare"]) == (22_222.5, 1)
    assert "this session's value of conf.FEE, conf.Limits.MOST, conf.RATES" in caplog.text
    before = key(cell["Fare"])
    cell["conf"].FEE = 3
    task = next(read_experiment({**SPEC, "problem": cell["Fare"]})[1].tasks())
    assert remote.run_task(task, cluster._contents(task)).objective == 22_223.5
    assert task.case.key != before


def test_a_plugin_file_gets_them_too(notebook):
    plugin = "import fees\nfrom fees import FEE" + FARE.format("FEE + fees.FEE")
    notebook({"fees.py": "FEE = 1", "plugin.py": plugin}, "import fees; fees.FEE = 500", "0")
    assert run("fare", plugins="plugin.py") == (1000, 1)


@pytest.mark.parametrize("bytecode", [True, False])
def test_an_edit_before_the_first_experiment_is_no_assignment(
    notebook, monkeypatch, caplog, bytecode
):
    """The file keeps its size and its time, so Python itself would take the cached bytecode."""
    monkeypatch.setattr(sys, "dont_write_bytecode", not bytecode)
    source = "FEE = 100" if bytecode else "FEE = 100\ndef fee(): return 100"
    cell = notebook({"conf.py": source}, "import conf", "conf.FEE")
    written = Path("conf.py").stat().st_mtime_ns
    Path("conf.py").write_text(source.replace("100", "200"))
    os.utime("conf.py", ns=(written, written))
    assert run(cell["Fare"]) == (200, 1)
    assert "take conf.FEE from the file" in caplog.text


def test_the_reading_is_that_of_the_file_that_the_workers_use(notebook):
    cell = notebook({"conf.py": "def load(self, source): return [1]"}, "import conf", "0")
    exec("Fare.load = lambda self, source: conf.load(self, source)", cell)

    def reading():
        document, plan = read_experiment({**SPEC, "problem": cell["Fare"]})
        return document.with_readings(plan).cases[0].reading

    before = reading()
    Path("conf.py").write_text("def load(self, source): return [1, 2]")
    assert reading() == InstanceFingerprint([1, 2], "").digest != before


BUSY = """
import os, threading
from os import environ
from random import shuffle
PID, LOCK, MEMO, LOADED = os.getpid(), threading.Lock(), {}, []
def fee(x):
    return MEMO.setdefault(x, 100)
"""
LOAD = "def load(self, source):\n source['seen'] = 1\n conf.LOADED.append(1)\nFare.load = load"


def test_what_a_module_does_for_itself_reruns_nothing(notebook, caplog, monkeypatch):
    cell = notebook({"conf.py": BUSY}, "import conf", "conf.fee(x)")
    exec(LOAD, cell)
    instances = {"mine": {}}
    assert run(cell["Fare"], instances=instances) == (100, 1)
    cell["conf"].shuffle([1, 2, 3])
    monkeypatch.setenv("ANYTHING", "new")
    assert run(cell["Fare"], instances=instances) == (100, 1)
    assert "its own conf.PID, which" in caplog.text


SETTERS = """
FEES, EXTRAS, TOLL = {}, [], 0
def set_fee(name, value):
    old = FEES.get(name)
    FEES[name] = value
    return old
def add(extra):
    EXTRAS.append(extra)
    return len(EXTRAS)
def set_toll(toll):
    global TOLL
    old, TOLL = TOLL, toll
    return old
def total(): return FEES.get("van", 0) + sum(EXTRAS) + TOLL + getattr(total, "tip", 0)
"""


def test_a_setting_that_looks_like_a_cache_reaches_the_workers(notebook):
    calls = "conf.set_fee('van', 500); conf.add(40); conf.set_toll(3); conf.total.tip = 6000"
    cell = notebook({"conf.py": SETTERS}, f"import conf; {calls}", "conf.total()")
    assert run(cell["Fare"]) == (6543, 1)


def test_a_module_that_starts_an_experiment_is_not_imported_for_ever(notebook, caplog):
    start = "from ilskit.experiment.planning.plan import read_experiment as read\n"
    start += f"SIZE = read({{**{SPEC}, 'problem': Fare}})[1].size"
    cell = notebook({"conf.py": FARE.format(0) + start}, "import conf", "0")
    assert (cell["conf"].SIZE, "a new process cannot import conf" in caplog.text) == (1, True)


@pytest.mark.skipif(sys.version_info[:2] != (3, 15), reason="the store holds Python 3.15's code")
def test_the_releases_runs_are_trusted_once(notebook, caplog):
    cell = notebook({"lab/__init__.py": "", "lab/costs.py": "FEE = 100"}, "", "0")
    exec((FIXTURES / "store-v2-notebook.txt").read_text(), cell)
    Path("out").mkdir()
    shutil.copy(FIXTURES / "store-v2-notebook.sqlite", "out/results.sqlite")
    assert cell["fares"]() == [(101, "0.2.0"), (107, "0.2.0")]
    assert cell["cliques"]() == cell["cliques"]() == [(4, "0.2.0"), (3, "0.2.0")]
    assert caplog.text.count("they are trusted to be as they are now") == 2
    Path("lab/costs.py").write_text("FEE = 200")
    assert cell["fares"]() == [(201, ilskit.__version__), (207, ilskit.__version__)]
