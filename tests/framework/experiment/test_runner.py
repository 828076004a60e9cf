import random
import resource
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest
import yaml

import ilskit
from ilskit import experiment
from ilskit.experiment.storage.store import Store
from support import (
    FIXTURES,
    ILSKIT,
    SMALL,
    outcomes,
    random_edges,
    run_process,
    stored,
    write_dimacs,
    write_experiment,
)

pytestmark = pytest.mark.usefixtures("own_registry")
TROUBLE = str(FIXTURES / "trouble.py")


def test_a_stored_run_is_the_run_that_solve_makes(tmp_path):
    experiment.run(SMALL, tmp_path / "one")
    experiment.run(SMALL, tmp_path / "two", jobs=2)
    assert outcomes(tmp_path / "one") == outcomes(tmp_path / "two")
    frame = experiment.results(tmp_path / "one", details=True)
    assert len(frame) == 16
    for row in frame.itertuples():
        result = ilskit.solve(
            "kplex", row.instance, k=row.k, algorithm=row.config, seed=row.seed, moves=2000
        )
        assert (row.solution, row.moves) == (result.solution, result.moves)
        assert list(row.actions) == list(result.actions)
        assert [point.moves for point in row.trace] == [point.moves for point in result.trace]


def test_only_what_is_missing_runs(cli, tmp_path):
    def run(**changes):
        return cli("run", write_experiment(tmp_path, **changes), "--out", tmp_path / "out").out

    assert "16 runs made, 0 already done" in run()
    assert "0 runs made, 16 already done" in run()
    assert "8 runs made, 16 already done" in run(seeds=3)
    more = {**SMALL["algorithms"], "ucb": {"selector": "ucb"}}
    assert "12 runs made, 24 already done" in run(seeds=3, algorithms=more)


@pytest.mark.parametrize("what", ["instance", "algorithm", "plugin", "stop"])
def test_changed_definitions_are_kept_apart(cli, tmp_path, what, caplog):
    def run(changed):
        write_dimacs(tmp_path / "g.clq", 20, random_edges(20, 0.5, changed == "instance"))
        source = (FIXTURES / "trouble.py").read_text()
        (tmp_path / "p.py").write_text(source + "EDITED = 1" * (changed == "plugin"))
        reward = {"name": "trouble", "how": "other" if changed == "algorithm" else "well"}
        path = write_experiment(
            tmp_path,
            plugins=["p.py"],
            instances=["g.clq"],
            algorithms={"a": {"reward": reward}},
            stop={"moves": 50 + (changed == "stop")},
        )
        return cli("run", path, "--out", tmp_path / "out")

    run(None)
    caplog.clear()
    second = run(what)
    assert "4 runs made" in second.out
    assert "4 stored runs are not part" in caplog.text
    assert len(experiment.results(tmp_path / "out")) == 4
    everything = experiment.results(tmp_path / "out", all=True)
    assert len(everything.groupby(["instance", "algorithm", "k", "seed"])) == 8
    assert "0 runs made" in run(None).out


def test_twenty_kills_lose_nothing_and_double_nothing(tmp_path):
    path, out = write_experiment(tmp_path, seeds=20, stop={"moves": 10_000}), tmp_path / "killed"
    rng, partial = random.Random(1), set()
    for kill in range(20):
        before, jobs = stored(out), "1" if kill % 3 else "2"
        process = subprocess.Popen([*ILSKIT, "run", path, "--out", out, "--jobs", jobs])
        while kill % 4 and stored(out) == before and process.poll() is None:
            time.sleep(0.01)
        time.sleep(rng.uniform(0, 0.1))
        process.kill()
        process.wait()
        assert stored(out) >= before
        partial.add(stored(out))
    assert len(partial) > 2
    experiment.run(path, out)
    experiment.run(path, tmp_path / "calm", jobs=2)
    assert outcomes(out) == outcomes(tmp_path / "calm")


@pytest.mark.parametrize(
    ("how", "cause"), [("raise", "KeyError: 'planted'"), ("die", "worker died"), ("hang", "hung")]
)
def test_a_failed_run_is_recorded_and_the_rest_go_on(cli, tmp_path, how, cause):
    algorithms = {"bad": {"reward": {"name": "trouble", "how": how}}, "good": "bls-rle"}
    changes = {"problem": "kplex", "instances": "keller4", "timeout": 1.5}
    path = write_experiment(tmp_path, plugins=[TROUBLE], algorithms=algorithms, **changes)
    done = cli("run", path, "--out", tmp_path, "--jobs", 2)
    assert (done.status, "2 runs failed" in done.err) == (1, True)
    frame = experiment.results(tmp_path).set_index("algorithm")
    assert all(cause in error for error in frame.error["bad"])
    assert frame.objective["good"].notna().tolist() == [True, True]
    assert cause in cli("report", tmp_path).out


def test_a_long_healthy_run_is_not_taken_for_hung(tmp_path):
    spec = {
        **SMALL,
        "problem": "kplex",
        "instances": "keller5",
        "algorithms": "bls-rle",
        "seeds": 1,
    }
    frame = experiment.run({**spec, "stop": {"time": 2}, "timeout": 1.5}, tmp_path)
    assert frame.stop_reason.tolist() == ["time"]


def test_a_full_disk_leaves_the_store_whole(tmp_path):
    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, 300_000))

    path = write_experiment(tmp_path, seeds=40)
    done = run_process("run", path, "--out", tmp_path / "out", preexec_fn=limit)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "Is the disk full?" in done.stderr
    assert 0 < stored(tmp_path / "out") < 320
    assert len(experiment.run(path, tmp_path / "out")) == 320


def test_a_second_writer_is_refused(refusal, tmp_path):
    with closing(Store(tmp_path)):
        assert "already running" in refusal("run", write_experiment(tmp_path), "--out", tmp_path)


def test_a_foreign_or_newer_file_is_left_alone(refusal, tmp_path):
    store = tmp_path / "results.sqlite"
    shutil.copy(FIXTURES / "store-v1.sqlite", store)
    with closing(sqlite3.connect(store)) as db:
        db.execute("PRAGMA user_version = 99")
    for content, message in [
        (store.read_bytes(), "newer ilskit"),
        (b"mine" * 99, "cannot be read"),
    ]:
        store.write_bytes(content)
        assert message in refusal("run", write_experiment(tmp_path), "--out", tmp_path)
        assert message in refusal("report", tmp_path)
        assert store.read_bytes() == content


def test_a_worker_loads_each_instance_once(tmp_path):
    problem = {"name": "counted", "k": [2, 3], "log": str(tmp_path / "log")}
    experiment.run({**SMALL, "plugins": TROUBLE, "problem": problem}, tmp_path)
    checked = loaded = ["keller4", "hamming6-4"]
    assert (tmp_path / "log").read_text().split() == checked + loaded


def test_a_version_one_store_opens_whole_and_resumes(cli, tmp_path):
    shutil.copy(FIXTURES / "store-v1.sqlite", tmp_path / "results.sqlite")
    expected = pytest.importorskip("pandas").read_csv(FIXTURES / "store-v1.csv")
    frame = experiment.results(tmp_path, details=True)
    for column in (
        "instance",
        "k",
        "algorithm",
        "seed",
        "objective",
        "moves",
        "version",
        "machine",
    ):
        assert frame[column].tolist() == expected[column].tolist()
    for row in frame.itertuples():
        assert len(row.solution) == row.trace[-1].objective == row.objective
        assert sum(stats.chosen for stats in row.actions) == row.iterations
    assert "16 of 16 runs" in experiment.report(tmp_path, "html")
    assert (
        "0 runs made, 16 already" in cli("run", FIXTURES / "store-v1.yaml", "--out", tmp_path).out
    )


def test_outside_solvers_go_through_the_checker(tmp_path):
    name = "-a $(b) {k};'.clq"
    write_dimacs(tmp_path / name, 4, [(1, 2), (2, 3), (1, 3)])

    def python(code, **options):
        return {"command": [sys.executable, "-c", code, "{instance}", "k={k}"], **options}

    reads = "from sys import argv; open(argv[1]); assert argv[2] == 'k=1'; "
    reads += "print('S: 0\\nS: 0, 1, 2 in 0.5')"
    algorithms = {
        "text": python(reads, solution=r"S: ([\d, ]*)", offset=1, seconds_to_best=r"in (\S+)"),
        "json": {
            "command": [
                *ILSKIT,
                "solve",
                "kplex",
                "{instance}",
                "-k",
                "{k}",
                "--moves",
                "{moves}",
                "--json",
            ]
        },
        "wrong": python("print('1 4')", solution="(.+)"),
        "boasts": python("print('9: 1')", solution=":(.+)", objective=r"(\d+):"),
        "silent": python("", solution="S:(.+)"),
        "crashes": python("raise SystemExit('broken')"),
        "hangs": python("import time; time.sleep(99)"),
    }
    changes = {"problem": {"name": "kplex", "k": 1}, "seeds": 1, "timeout": 3}
    path = write_experiment(tmp_path, instances=name, algorithms=algorithms, **changes)
    frame = experiment.run(path, tmp_path).set_index("algorithm")
    assert (frame.objective["text"], frame.seconds_to_best["text"], frame.objective["json"]) == (
        3,
        0.5,
        3,
    )
    causes = {
        "wrong": "invalid",
        "boasts": "not 9",
        "silent": "matches nothing",
        "crashes": "broken",
        "hangs": "hung",
    }
    assert all(cause in frame.error[label] for label, cause in causes.items())


def test_a_version_one_store_is_read_in_place_and_upgraded_by_a_run(tmp_path):
    store = Path(shutil.copy(FIXTURES / "store-v1.sqlite", tmp_path / "results.sqlite"))
    before = experiment.results(tmp_path, details=True)
    assert store.read_bytes() == (FIXTURES / "store-v1.sqlite").read_bytes()
    assert {stats.cost for actions in before.actions for stats in actions} == {None}
    spec = {**yaml.safe_load((FIXTURES / "store-v1.yaml").read_text()), "seeds": 3}
    experiment.run(spec, tmp_path)
    after = experiment.results(tmp_path, details=True)
    assert after[after.seed < 3].reset_index(drop=True).equals(before)
    for row in after[after.seed == 3].itertuples():
        assert sum(stats.accepted for stats in row.actions) == row.iterations
    assert "never had a choice" in experiment.report(tmp_path, "html")


def test_a_version_two_store_opens_whole(cli, tmp_path):
    shutil.copy(FIXTURES / "store-v2.sqlite", tmp_path / "results.sqlite")
    frame = experiment.results(tmp_path, details=True)
    assert [len(notes) for notes in frame.notes] == [0, 0, 1, 1]
    for row in frame.itertuples():
        assert len(row.solution) == row.objective
        assert sum(stats.chosen for stats in row.actions) == row.iterations == 30
        assert sum(stats.cost for stats in row.actions) == row.moves - row.trace[0].moves
    assert "0 runs made, 4 a" in cli("run", FIXTURES / "store-v2.yaml", "--out", tmp_path).out


def test_a_stored_auto_goes_on_without_turns(tmp_path, caplog):
    shutil.copy(FIXTURES / "store-v2.sqlite", tmp_path / "results.sqlite")
    spec = {**yaml.safe_load((FIXTURES / "store-v2.yaml").read_text()), "seeds": 3}
    experiment.run(spec, tmp_path)
    resumed = experiment.results(tmp_path, details=True).set_index(["algorithm", "seed"])
    assert len(resumed) == 6
    then = {"preset": "auto", "selector": "fair-share", "reward": "rate", "turns": False}
    then["pool"] = {"in_rounds": False}
    expected = ilskit.solve("kplex", "keller4", k=3, algorithm=then, iterations=30, seed=3)
    assert resumed.actions["auto", 3] == expected.actions
    assert "stored settings" in caplog.text


def test_turns_can_be_swept(tmp_path):
    swept = {"a": {"preset": "auto", "turns": [True, False]}}
    frame = experiment.run(write_experiment(tmp_path, algorithms=swept, seeds=1), tmp_path)
    assert set(frame.algorithm) == {"a[turns=True]", "a[turns=False]"}


def test_an_unchanged_entry_keeps_the_preset_that_it_stored(tmp_path, caplog):
    """The store is from ilskit 0.1, whose qap-tabu had other styles."""
    shutil.copy(FIXTURES / "store-v1-qap.sqlite", tmp_path / "results.sqlite")
    (tmp_path / "q.dat").write_text("3 0 1 2 1 0 3 2 3 0 0 4 9 4 0 6 9 6 0")
    algorithms = {"plain": "qap-tabu", "eager": {"selector": {"epsilon": 0.3}}}
    spec = {"problem": "qap", "instances": str(tmp_path / "q.dat"), "stop": {"iterations": 3}}
    frame = experiment.run({**spec, "algorithms": algorithms, "seeds": 2}, tmp_path)
    assert frame.version.tolist() == ["0.1.0", ilskit.__version__] * 2
    assert caplog.text.count("keeps the stored settings") == 2

    def first_styles():
        configs = experiment.results(tmp_path, details=True).config
        return [config["perturbation"]["styles"][0] == "random 2 + tabu 50" for config in configs]

    assert first_styles() == [True] * 4
    algorithms["eager"]["selector"]["epsilon"] = 0.4
    experiment.run({**spec, "algorithms": {**algorithms, "fresh": "qap-tabu"}}, tmp_path)
    assert first_styles() == [True, False, False]
