"""Outside solvers' arguments and descendants, and other programs' locks on the store."""

import errno
import fcntl
import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing

import psutil
import pytest

import ilskit
from ilskit import experiment
from ilskit.experiment.planning.plan import read_experiment
from ilskit.experiment.storage import locks
from support import ILSKIT, SMALL, stored, wait_until, write_experiment

pytestmark = pytest.mark.usefixtures("own_registry")
ONE_RUN = {"problem": "kplex", "instances": "keller4", "seeds": 1}


def test_text_that_looks_like_a_number_stays_as_typed(tmp_path):
    (path := tmp_path / "e.yaml").write_text(
        """
        name: 1.10
        problem: {name: kplex, k: 02}
        instances: keller4
        algorithms:
          echo: {command: [sh, -c, 'echo "$*" > seen; echo 1', sh, 1e6, 0110, 1.10, +1, True, ~],
            solution: (.+)}
        cluster: {account: 2022_200, queue: 007, walltime: 030, memory: 16000}
        """
    )
    plan = read_experiment(path)[1]
    assert (plan.name, plan.cases[0].problem["k"]) == ("1.10", 2)
    wanted = {"account": "2022_200", "queue": "007", "walltime": "030", "memory": "16000MiB"}
    assert wanted.items() < plan.cluster.items()
    experiment.run(path, tmp_path, jobs=1)
    assert (tmp_path / "seen").read_text() == "1e6 0110 1.10 +1 True ~\n"


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


STRAYS = """
import os, subprocess, sys, time
earlier = open("pids").read().split() if os.path.exists("pids") else []
if any(os.path.exists(f"/proc/{pid}") for pid in earlier):
    sys.exit("those of the last run are still there")
ways = {}, {"process_group": 0}, {"start_new_session": True}
orphan = "sleep 99 & echo $! >> pids"
for way in ways:
    subprocess.run(["sh", "-c", orphan], **way)
time.sleep(float(sys.argv[1]))
print(1)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lets a process adopt orphans")
@pytest.mark.parametrize(("seconds", "seeds"), [(0, 2), (99, 1)])
def test_a_solvers_descendants_end_with_its_run(tmp_path, seconds, seeds):
    (tmp_path / "strays.py").write_text(STRAYS)
    solver = {"command": [sys.executable, "strays.py", seconds], "solution": "(.+)"}
    changes = {**ONE_RUN, "seeds": seeds, "timeout": 2, "algorithms": {"x": solver}}
    frame = experiment.run(write_experiment(tmp_path, **changes), tmp_path)
    assert frame.error.fillna("").str[:12].tolist() == ["the run hung" * bool(seconds)] * seeds
    pids = list(map(int, (tmp_path / "pids").read_text().split()))
    assert list(map(is_running, pids)) == [False] * 3 * seeds


def test_a_refused_signal_does_not_end_the_experiment(tmp_path, monkeypatch):
    def refuse(*arguments):
        raise PermissionError

    monkeypatch.setattr(os, "killpg", refuse)
    assert len(experiment.run({**SMALL, **ONE_RUN}, tmp_path)) == 2


def open_cursor(folder):
    db = sqlite3.connect(folder / "results.sqlite")
    (cursor := db.execute("SELECT * FROM sqlite_master")).fetchone()
    return db, cursor


def test_a_reader_costs_no_run_and_ctrl_c_is_heard(tmp_path):
    (tmp_path / "gate.sh").write_text(
        "while [ ! -e open ]; do touch here; sleep 0.02; done; echo 1"
    )
    solver = {"command": ["sh", "gate.sh"], "solution": "(.+)"}
    algorithms = {"gate": solver, "ours": "bls-rle"}
    path = write_experiment(tmp_path, **{**ONE_RUN, "seeds": 3}, algorithms=algorithms)
    with subprocess.Popen([*ILSKIT, "run", path, "--out", tmp_path], stderr=subprocess.PIPE) as run:
        wait_until((tmp_path / "here").exists)
        db, _cursor = open_cursor(tmp_path)
        with closing(db):
            (tmp_path / "open").touch()
            assert b"another program has it open" in run.stderr.readline()
            wait_until(lambda: (tmp_path / "unsaved.jsonl").read_text().count("\n") == 6)
            assert stored(tmp_path) == 0
            run.send_signal(signal.SIGINT)
            assert run.wait(20) == 130
            _cursor.close()
    (tmp_path / "open").unlink()
    frame = experiment.run(path, tmp_path)
    assert frame.error.isna().tolist() == [True] * 6
    assert len(experiment.results(tmp_path, details=True).actions.dropna()) == 3
    assert not (tmp_path / "unsaved.jsonl").exists()


def test_the_wait_for_a_reader_is_announced_and_ends(tmp_path, monkeypatch, caplog):
    experiment.run({**SMALL, **ONE_RUN}, tmp_path)
    monkeypatch.setattr(locks, "QUIET_SECONDS", 0)
    monkeypatch.setattr(locks, "MAX_SECONDS", 0.5)
    db, _cursor = open_cursor(tmp_path)
    with closing(db), pytest.raises(ilskit.StorageError, match="another program has it open"):
        experiment.run(SMALL, tmp_path)
    assert caplog.text.count("waiting for") == 1


def test_a_file_system_without_locks(tmp_path, monkeypatch):
    def lacking(*arguments):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr(fcntl, "flock", lacking)
    assert len(experiment.run({**SMALL, **ONE_RUN}, tmp_path)) == 2
    monkeypatch.setattr(fcntl, "lockf", lacking)
    with pytest.raises(ilskit.InputError, match="has no locks"):
        experiment.run(SMALL, tmp_path)
