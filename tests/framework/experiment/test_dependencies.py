"""What a run depends on: plugins of several files, and what a notebook holds."""

import json
import pickle
import shutil
import subprocess
import sys

import pytest

import ilskit
from ilskit import experiment
from ilskit.loading.registry import registry
from support import FIXTURES, SMALL, run_process, write_experiment, write_plugin_of_several_files

pytestmark = pytest.mark.usefixtures("own_registry")
SPEC = {"problem": "constant", "instances": "none", "algorithms": "auto", "stop": {"iterations": 1}}


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def test_the_command_line_finds_the_modules_beside_a_plugin(tmp_path):
    plugin = write_plugin_of_several_files(tmp_path / "code")
    (tmp_path / "code" / "json.py").write_text("raise SystemExit('this shadows nothing')")
    done = run_process("solve", "constant", "none", "--plugin", plugin, "--iterations", 1, "--json")
    assert json.loads(done.stdout)["objective"] == 111


def test_every_file_of_a_plugin_counts_and_no_comment_does(tmp_path):
    folder = write_plugin_of_several_files(tmp_path / "code").parent

    def run():
        frame = experiment.run({**SPEC, "plugins": str(folder / "constant.py")}, tmp_path / "out")
        return frame.objective.item(), len(experiment.results(tmp_path / "out", all=True))

    assert run() == (111, 1)
    for name in ("constant.py", "digits.py", "more/tens.py"):
        (folder / name).write_text(
            f'''"""A docstring."""\n{(folder / name).read_text()}\n# Text\n'''
        )
    (folder / "unused.py").write_text("x = 1")
    assert run() == (111, 1)
    for count, (name, objective) in enumerate(
        [("digits.py", 112), ("more/tens.py", 122), ("more/by_name.py", 222)], 2
    ):
        edit(folder / name, "= 1", "= 2")
        assert run() == (objective, count)
        assert ilskit.solve("constant", "none", iterations=1).objective == objective


def test_a_store_of_the_release_resumes_and_then_ignores_comments(cli, tmp_path):
    """ilskit 0.1 keyed its runs by the bytes of the plugin file."""
    for suffix in ("yaml", "txt"):
        shutil.copy(FIXTURES / f"store-v1-plugin.{suffix}", tmp_path)
    plugin = (tmp_path / "store-v1-plugin.txt").rename(tmp_path / "plugin.py")
    shutil.copy(FIXTURES / "store-v1-plugin.sqlite", tmp_path / "results.sqlite")
    command = "run", tmp_path / "store-v1-plugin.yaml", "--out", tmp_path
    assert "of which 0 still to do" in cli(*command, "--dry-run").out
    assert "0 runs made, 4 already" in cli(*command).out
    plugin.write_text(plugin.read_text() + "# A comment\n")
    assert "0 runs made, 4 already" in cli(*command).out
    plugin.write_text(plugin.read_text() + "CODE = 1\n")
    assert "4 runs made" in cli(*command).out


NOTEBOOK = """
import sys
import networkx as nx, numpy as np
import ilskit
from ilskit import experiment
from ilskit_plugins.models import Binary

CELL = '''
def worth(x, items):
    DOC
    return int((x * items).sum()) + BONUS * len({"a", "b", "c"} & LETTERS)

class Pick(ilskit.Operators):
    maximize = True
    def load(self, source): return source
    def construct(self, rng, instance): return np.ones(len(instance))
    def objective(self, x, instance): return worth(x, instance)
    operators = [lambda x, rng: x]

class Bits(Binary):
    maximize = True
    size = staticmethod(len)
    @staticmethod
    def objective(x, items): return (x * items).sum()

class First(ilskit.Selector):
    def reset(self, arms): pass
    def select(self): return 0
    def update(self, arm, reward): pass

class Hooks:
    @ilskit.hookimpl
    def ilskit_selectors(self): return [First]

ilskit.register(Hooks())
ilskit.register(Pick)
'''
BONUS, LETTERS = 0, {"a", "x", "y"}

def run(doc):
    exec(CELL.replace("DOC", doc), globals())
    algorithms = {"named": {"selector": "first"}, "given": {"selector": First}}
    spec = {"algorithms": algorithms, "stop": {"iterations": 2}}
    instances = [{"small": np.arange(3)}, np.arange(5)]
    frame = experiment.run({**spec, "problem": "pick", "instances": instances}, "a", jobs=2)
    print(*frame.objective, len(experiment.results("a", all=True)))
    frame = experiment.run({**spec, "problem": Bits, "instances": np.arange(4)}, "c")
    print(*frame.objective, len(experiment.results("c", all=True)))
    frame = experiment.run({**spec, "problem": "kplex", "instances": {"karate": KARATE}}, "b")
    print(*frame.objective, len(experiment.results("b", all=True)))

KARATE = nx.karate_club_graph()
run(sys.argv[1])
BONUS = int(sys.argv[2])
run("'Another docstring'")
"""


def test_a_notebooks_classes_and_instances_enter_experiments(tmp_path):
    def session(doc, bonus):
        command = [sys.executable, "-c", NOTEBOOK, doc, bonus]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.splitlines()

    same = ["3 3 10 10 4", "6 6 2", "6 6 2"]
    assert session("", "0") == same * 2
    assert session("# A comment", "5") == [*same, "8 8 15 15 8", *same[1:]]


def test_what_cannot_reach_a_worker_is_refused(tmp_path):
    with pytest.raises(ilskit.InputError, match="'g' cannot be sent to the workers"):
        experiment.run({**SMALL, "instances": {"g": (edge for edge in [(1, 2)])}}, tmp_path)
    spec = {**SMALL, "instances": {"g": [(1, 2)]}, "algorithms": {"x": {"command": ["true"]}}}
    with pytest.raises(ilskit.InputError, match="needs its instances as files"):
        experiment.run(spec, tmp_path)
    with pytest.raises(ilskit.InputError, match="needs a 'path'"):
        experiment.run(write_experiment(tmp_path, instances={"pth": [1]}), tmp_path)


def test_two_objects_of_one_class_are_two_plugins():
    class Offer:
        def __init__(self, name):
            self.cls = type(name, (registry().get("selector", "ucb"),), {})

        @ilskit.hookimpl
        def ilskit_selectors(self):
            return [self.cls]

    for name in ("one", "two", "one"):
        ilskit.register(latest := Offer(name))
    assert registry().get("selector", "one") is latest.cls
    assert registry().get("selector", "two").name == "two"


def test_every_exception_pickles():
    result = ilskit.solve("kplex", "keller4", iterations=3)
    unwritten = ilskit.StorageError("full")
    unwritten.result = result
    errors = [ilskit.Interrupted(result), unwritten, ilskit.NoFeasibleSolution("none", 2, [1])]
    errors += [
        kind("cause") for kind in (ilskit.InputError, ilskit.InvalidSolution, ilskit.PluginError)
    ]
    for error in errors:
        copy = pickle.loads(pickle.dumps(error))
        assert (type(copy), str(copy), vars(copy)) == (type(error), str(error), vars(error))
