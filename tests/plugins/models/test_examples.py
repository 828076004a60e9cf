"""The manual's models, as plugin files."""

import itertools
import json
import re
import runpy
import shutil

import numpy as np
import pytest

import ilskit
from ilskit import experiment
from ilskit.loading.registry import registry
from ilskit.solving import request
from support import DATA, EXAMPLES, needs_data

pytestmark = pytest.mark.usefixtures("own_registry")


def test_the_flow_shop_has_15_lines():
    assert len([*filter(None, (EXAMPLES / "flowshop.py").read_text().splitlines())]) <= 15


def test_the_routes_have_20_lines_beside_their_loader():
    imports = r"(from typing|from vrplib|import re|import ilskit)[^\n]*"
    loader = rf"(?ms)^{imports}|^class Customers.*?\n\n|^    def load.*?\n\n"
    rest = re.sub(loader, "", (EXAMPLES / "routes.py").read_text())
    assert len([*filter(None, rest.splitlines())]) <= 20


def test_the_pictures_are_drawn(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    runpy.run_path("pictures.py", run_name="__main__")
    titles = {
        "routes": "Length",
        "roster": "nurse 7",
        "schedule": "machine 3",
    }
    for name, title in titles.items():
        assert title in (tmp_path / f"{name}.svg").read_text()


def test_routes_in_an_experiment_and_from_a_saved_result(cli, tmp_path):
    plugin, instance = EXAMPLES / "routes.py", EXAMPLES / "deliveries.vrp"
    config = {"problem": "routes", "plugins": [str(plugin)], "instances": [str(instance)]}
    config |= {"algorithms": ["auto"], "seeds": [1], "stop": {"moves": 20_000}}
    (stored,) = experiment.run(config, tmp_path / "out").objective
    common = "routes", instance, "--plugin", plugin
    done = cli("solve", *common, "--moves", 20_000, "--seed", 1, "--json")
    assert done.json()["objective"] == stored
    (tmp_path / "saved.json").write_text(done.out)
    again = cli("solve", *common, "--moves", 10, "--initial", tmp_path / "saved.json", "--json")
    assert again.json()["objective"] == stored


@needs_data
@pytest.mark.parametrize(
    ("name", "file", "flags", "best"),
    [
        ("flowshop", "flowshop/ta001.txt", [], 1278),
        ("knapsack", "knapsack/cb5x100-00.txt", [], 24381),
        ("colouring", "colouring/queen8_8.col", ["--colours", 9], 0),
        ("schedule", "shops/mk01.fjs", [], 40),
    ],
)
def test_they_reach_published_optima(cli, tmp_path, name, file, flags, best):
    common = name, DATA / file, "--plugin", EXAMPLES / f"{name}.py", *flags
    done = cli("solve", *common, "--stagnation", 10**6, "--target", best, "--seed", 1, "--json")
    assert (done.json()["objective"], done.json()["backend"]) == (best, "c-numba")
    (tmp_path / "result.json").write_text(done.out)
    assert cli("verify", *common[:2], tmp_path / "result.json", *common[2:]).status == 0


@pytest.mark.parametrize(
    ("name", "file", "line"),
    [
        ("flowshop", "jobs.txt", "FlowShop.objective"),
        ("knapsack", "items.txt", "Knapsack.violation"),
        ("colouring", "friends.csv", "Colouring.reassign_delta"),
        ("roster", "ward.json", "pattern"),
    ],
)
def test_they_pass_the_checks(cli, name, file, line):
    done = cli("check", name, EXAMPLES / file, "--plugin", EXAMPLES / f"{name}.py")
    assert done.status == 0
    assert f"ok    {line}\n" in done.out


@needs_data
@pytest.mark.parametrize(
    ("name", "file", "millions", "lower_bound", "most"),
    [
        ("Routes", "routing/X-n101-k25.vrp", 1, 27591, 28000),
        ("Roster", "rosters/roster2.json", 1, 828, 850),
        ("Roster", "rosters/roster10.json", 6, 4631, 4790),
        ("Schedule", "shops/mk10.fjs", 3, 175, 205),
    ],
)
def test_they_come_near_the_best_published(name, file, millions, lower_bound, most):
    model = runpy.run_path(str(EXAMPLES / f"{name.lower()}.py"))[name]
    budget = {"moves": millions * 10**6, "target": most}
    runs = (ilskit.solve(model, str(DATA / file), seed=seed, **budget) for seed in (1, 2, 3))
    good = (run for run in runs if lower_bound <= run.objective <= most)
    assert len(list(itertools.islice(good, 2))) == 2, "the median of three runs"


NEVER = """
import numpy as np
from ilskit_plugins.models import Binary

class Never(Binary):
    def load(self, source): return int(open(source).read())
    def size(self, least): return 9
    def objective(x, least): return -x.sum()
    def violation(x, least): return max(x.sum() - least, 0)
"""


def test_no_feasible_solution_exits_with_1_and_fails_its_run(cli, tmp_path):
    (tmp_path / "never.py").write_text(NEVER)
    (tmp_path / "no").write_text("-2")
    (tmp_path / "yes").write_text("4")
    done = cli(
        "solve", "never", tmp_path / "no", "--plugin", tmp_path / "never.py", "--moves", 3000
    )
    assert (done.status, done.out) == (1, "")
    assert done.err.startswith(
        "ilskit: error: no feasible solution was found; the least violation was 2;"
    )

    config = {"problem": "never", "plugins": ["never.py"], "instances": ["no", "yes"], "seeds": 2}
    config |= {"algorithms": ["auto"], "stop": {"moves": 3000}}
    (tmp_path / "e.yaml").write_text(json.dumps(config))
    assert cli("run", tmp_path / "e.yaml", "--out", tmp_path / "out").status == 1
    rows = experiment.results(tmp_path / "out").set_index("instance")
    assert rows.objective["yes"].tolist() == [-4, -4]
    assert np.isnan(rows.objective["no"]).all()
    assert rows.error["no"].str.contains("least violation was 2").all()


def test_time_before_the_clock_counts_as_loading(monkeypatch):
    ilskit.register(EXAMPLES / "partition.py")
    real, offset = request.clock, [0]
    monkeypatch.setattr(request, "clock", lambda: real() + offset[0])
    base = registry().get("problem", "partition")

    class Slow(base):
        def before_clock(self, instance):
            offset[0] += 1000

    result = ilskit.solve(Slow, EXAMPLES / "numbers.txt", iterations=5, seed=1)
    assert result.load_seconds > 1000 > result.seconds
