import shutil
import subprocess

import pytest
import yaml

import ilskit
from ilskit import experiment
from ilskit.experiment.tuning import Tuning
from ilskit.loading.algorithm import resolve
from ilskit_plugins.kplex import KPlex
from ilskit_plugins.maxcut import MaxCut

PLUGIN = """
import ilskit
from support import scripted, Script

class Hill(Script):
    def random(self, count, strength):
        self.now = (2 - abs(strength - 0.3), 1)

class Push(ilskit.Perturbation):
    strength = ilskit.param(0.9, tune=(0, 1))
    def actions(self): return ["random"]
    moves = actions
    def apply(self, action): self.context.move("random", 1, self.strength)

class Climb(scripted([(0, 0)], state=Hill)): pass

@ilskit.hookimpl
def ilskit_perturbations(): return [Push]
@ilskit.hookimpl
def ilskit_problems(): return [Climb]
"""
KPLEX = {
    "problem": "kplex",
    "train": ["keller4", "hamming6-4"],
    "test": ["johnson8-4-4"],
    "algorithm": "bls-rle",
    "parameters": {"selector": ["ucb", "softmax"], "selector.c": None, "pool.size": {"max": 9}},
    "stop": {"moves": 300},
    "trials": 2,
}


def write(tmp_path, spec):
    (tmp_path / "t.yaml").write_text(yaml.safe_dump(spec))
    return tmp_path / "t.yaml"


def test_tuning_finds_a_planted_optimum_and_resumes(cli, tmp_path):
    (tmp_path / "hill.py").write_text(PLUGIN)
    algorithm = {"preset": "bls-rnd", "perturbation": "push", "reward": {"distance_weight": 1}}
    spec = {
        "plugins": "hill.py",
        "problem": "climb",
        "train": "a",
        "test": "b",
        "algorithm": algorithm,
    }
    spec |= {"stop": {"iterations": 1}, "parameters": ["perturbation.strength"]}
    cli("tune", write(tmp_path, {**spec, "trials": 12}), "--out", tmp_path / "resumed")
    resumed = cli("tune", write(tmp_path, {**spec, "trials": 30}), "--out", tmp_path / "resumed")
    assert resumed.err.count("trial ") == 18
    preset = experiment.tune(tmp_path / "t.yaml", tmp_path / "whole")
    assert preset.read_text() == (tmp_path / "resumed" / "tuned.yaml").read_text()
    assert ilskit.solve("climb", "c", algorithm=preset, iterations=1).objective > 1.95
    test = experiment.results(tmp_path / "whole" / "test")
    assert test[["instance", "algorithm"]].values.tolist() == [["b", "untuned"], ["b", "tuned"]]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"test": ["keller4"]}, "keller4 is a training instance too"),
        ({"parameters": {"selector.temprature": None}}, "did you mean 'temperature'"),
        ({"parameters": {"pool.size": {"min": 5, "max": 2}}}, "min below max"),
        ({"parameters": {"perturbation.length": None}}, "list of values"),
    ],
)
def test_refusals(refusal, tmp_path, changes, message):
    assert message in refusal("tune", write(tmp_path, {**KPLEX, **changes}), "--out", tmp_path)


def test_the_irace_scenario(cli, tmp_path):
    assert cli("tune", write(tmp_path, KPLEX), "--out", tmp_path, "--irace").status == 0
    folder = tmp_path / "irace"
    command = ["./target-runner", "1", "1", "5", "0", "selector=ucb", "selector.c=0.3"]
    cost = subprocess.check_output(command, cwd=folder, stderr=subprocess.STDOUT, text=True)
    algorithm = {"preset": "bls-rle", "selector": {"name": "ucb", "c": 0.3}}
    assert (
        -int(cost)
        == ilskit.solve("kplex", "keller4", algorithm=algorithm, seed=5, moves=300).objective
    )
    assert '| selector == "ucb"' in (folder / "parameters.txt").read_text()
    assert (folder / "parameters-4.txt").read_text().endswith("[global]\ndigits = 12\n")
    assert "\ndigits" not in (folder / "scenario.txt").read_text()
    if shutil.which("irace"):
        assert subprocess.run(["irace", "--check"], cwd=folder, capture_output=True).returncode == 0


STUDY = {
    "problems": {
        "kplex": {"train": "hamming6-4", "test": "keller4"},
        "maxcut": {"train": "keller4", "test": "hamming6-4"},
    },
    "parameters": {"selector.epsilon": [0.25, 0.75]},
    "stop": {"iterations": 2},
    "trials": 2,
}


def test_a_study_is_tuned_on_each_problems_own_preset(cli, tmp_path):
    assert "All problems" in cli("tune", write(tmp_path, STUDY), "--out", tmp_path).out
    trials = experiment.results(tmp_path / "train", details=True).query("algorithm == 'trial-2'")
    cliques, cuts = (config["selector"] for config in trials.config)
    assert (cliques["window"], cuts["window"]) == (1, 10)
    assert cliques["epsilon"] == cuts["epsilon"] in (0.25, 0.75)
    setup = Tuning(STUDY)
    tuned = {label: x.changed("selector", {"epsilon": 0.25}) for label, x in setup.bases.items()}
    assert [resolve(setup.preset(tuned), cls) for cls in (KPlex, MaxCut)] == list(tuned.values())


def test_a_parameter_must_fit_every_problem(refusal, tmp_path):
    spec = {**STUDY, "parameters": {"reward.long_shots": ["rare"]}}
    assert "does not fit 'maxcut'" in refusal("tune", write(tmp_path, spec), "--out", tmp_path)
