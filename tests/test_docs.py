"""Follows each page's commands and code, in order, in a folder that holds only the examples.

A block that follows a comment is not run. After `<!-- prints -->`, it holds lines that the block
before it must print, in which … stands for any text.
"""

import os
import re
import runpy
import shutil
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pytest
import yaml

from ilskit import experiment
from ilskit.experiment.planning.plan import read_experiment
from support import DATA, EXAMPLES, ROOT, needs_data, run_process

BLOCK = re.compile(r"(?:<!-- ([^\n]*) -->\n)?```(\w+)\n(.*?)```\n", re.DOTALL)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def runnable(page):
    """The kind and code of each block to run, and the output that the page shows for it."""
    blocks = [*BLOCK.findall(page.read_text()), ("", "", "")]
    return [
        (kind, code, following if next_mark == "prints" else "")
        for (mark, kind, code), (next_mark, _, following) in pairwise(blocks)
        if not mark and kind in ("sh", "python")
    ]


@pytest.mark.parametrize("page", list(filter(runnable, PAGES)), ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    shutil.copytree(ROOT / "configs", tmp_path / "configs")
    shutil.copytree(EXAMPLES, tmp_path / "docs" / "examples")
    env = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for kind, code, shown in runnable(page):
        command = ["sh", "-ec", code] if kind == "sh" else [sys.executable, "-c", code]
        done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
        assert done.returncode == 0, code + done.stderr
        for promised in re.findall(r"^print\(.*\)  # (.*)", code, re.MULTILINE):
            assert promised in done.stdout
        for line in shown.splitlines():
            pattern = ".*".join(map(re.escape, line.split("…")))
            assert re.search(f"^{pattern}$", done.stdout, re.MULTILINE), done.stdout


@pytest.mark.usefixtures("own_registry")
def test_the_generated_parts_are_current():
    pages = runpy.run_path(str(ROOT / "docs" / "generate.py"))["pages"]()
    assert [path.name for path, text in pages.items() if path.read_text() != text] == [], (
        "make docs"
    )


def test_the_sample_experiment_is_valid():
    sample = BLOCK.findall((ROOT / "docs" / "experiments.md").read_text())[1][2]
    assert read_experiment(yaml.safe_load(sample))[1].size == 3 * 4 * 20


@needs_data
@pytest.mark.parametrize(
    ("name", "runs"), [("paper", 6400), ("rle-vs-rnd", 3200), ("selectors", 330)]
)
def test_the_configs_on_real_data_are_valid(name, runs):
    assert read_experiment(ROOT / "configs" / f"{name}.yaml")[1].size == runs


@needs_data
def test_the_tutorial_solves_berlin52():
    instance = DATA / "tsplib" / "berlin52.tsp"
    options = "--plugin", EXAMPLES / "tsp.py", "--seed", 1, "--target", 7542, "--iterations", 20_000
    assert "objective  7542" in run_process("solve", "tsp", instance, *options).stdout


@needs_data
@pytest.mark.parametrize(
    ("graph", "name", "k", "size"),
    [
        ("dimacs/C2000.9.clq.xz", "C2000.9", 4, 124),
        ("bhoslib/frb100-40.clq.b", "frb100-40", 4, 180),
        ("bhoslib/frb100-40.clq.b", "frb100-40", 5, 203),
    ],
)
def test_the_certificates_hold(cli, graph, name, k, size):
    certificate = ROOT / "docs" / "certificates" / f"{name}-k{k}.json"
    done = cli("verify", "kplex", DATA / graph, certificate, "-k", k)
    assert done.out == f"valid: objective {size}\n"


@pytest.mark.usefixtures("own_registry")
def test_the_first_experiment_shows_that_each_selector_learns(tmp_path):
    runs = experiment.run(ROOT / "configs" / "quick.yaml", tmp_path)
    means = runs.groupby("algorithm").objective.mean()
    assert means.drop("uniform").max() < 0.8 * means["uniform"]
    report = experiment.report(tmp_path, "text")
    assert "had a choice" not in report
    tests = report.partition("Tests on the objective")[2].partition("Tests on the time")[0]
    against_uniform = re.findall(r"(?m)^\S+ +uniform .* (\S+)$", tests)
    assert [float(p) < 0.01 for p in against_uniform] == [True] * 3
