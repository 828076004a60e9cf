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
from itertools import groupby, pairwise
from pathlib import Path

import pytest
import yaml

from ilskit import experiment
from ilskit.experiment.planning.plan import read_experiment
from support import DATA, EXAMPLES, ROOT, needs_data, run_process

BLOCK = re.compile(r"(?:<!-- ([^\n]*) -->\n)?```(\w+)\n(.*?)```\n", re.DOTALL)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
QUICK_START = ROOT / "docs" / "index.md"
RUN_EACH = """
import sys, types
for code in sys.argv[1:]:
    sys.modules["__main__"] = program = types.ModuleType("__main__")
    exec(code, vars(program))
    print(end="\\f", flush=True)
"""


def runnable(page):
    """The kind and code of each block to run, and the output that the page shows for it."""
    blocks = [*BLOCK.findall(page.read_text()), ("", "", "")]
    return [
        (kind, code, following if next_mark == "prints" else "")
        for (mark, kind, code), (next_mark, _, following) in pairwise(blocks)
        if not mark and kind in ("sh", "python")
    ]


def printed_by(command, folder):
    env = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)
    assert done.returncode == 0, "\n".join([*command[2:], done.stderr])
    return done.stdout


def outputs(blocks, folder):
    """What each block prints. Python blocks in a row share a process, to import numba only once,
    but each is a program of its own that sees no name of the others."""
    for kind, group in groupby(blocks, key=lambda block: block[0]):
        codes = [code for _, code, _ in group]
        if kind == "sh":
            yield from (printed_by(["sh", "-ec", code], folder) for code in codes)
        else:
            printed = printed_by([sys.executable, "-c", RUN_EACH, *codes], folder)
            yield from printed.split("\f")[:-1]


def follow(page, folder):
    shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True)
    shutil.copytree(ROOT / "configs", folder / "configs")
    shutil.copytree(EXAMPLES, folder / "docs" / "examples")
    blocks = runnable(page)
    for (_, code, shown), printed in zip(blocks, outputs(blocks, folder), strict=True):
        for promised in re.findall(r"^print\(.*\)  # (.*)", code, re.MULTILINE):
            assert promised in printed
        for line in shown.splitlines():
            pattern = ".*".join(map(re.escape, line.split("…")))
            assert re.search(f"^{pattern}$", printed, re.MULTILINE), printed


@pytest.mark.parametrize(
    "page", [page for page in PAGES if runnable(page) and page != QUICK_START], ids=lambda x: x.name
)
def test_the_examples_run(page, tmp_path):
    follow(page, tmp_path)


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
def test_the_quick_start_runs_and_shows_that_each_selector_learns(tmp_path):
    follow(QUICK_START, tmp_path)
    runs = experiment.results(tmp_path / "results" / "quick")
    means = runs.groupby("algorithm").objective.mean()
    assert means.drop("uniform").max() < 0.8 * means["uniform"]
    report = experiment.report(tmp_path / "results" / "quick", "text")
    assert "had a choice" not in report
    tests = report.partition("Tests on the objective")[2].partition("Tests on the time")[0]
    against_uniform = re.findall(r"(?m)^\S+ +uniform .* (\S+)$", tests)
    assert [float(p) < 0.01 for p in against_uniform] == [True] * 3
