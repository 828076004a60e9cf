import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from ilskit import experiment
from ilskit.experiment.planning.plan import read_experiment
from ilskit.experiment.running import cluster, remote
from support import (
    FIXTURES,
    ILSKIT,
    SMALL,
    outcomes,
    random_edges,
    stored,
    write_dimacs,
    write_experiment,
)

pytestmark = pytest.mark.usefixtures("own_registry")
DASK = [sys.executable, "-m", "dask"]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def dask(tmp_path_factory):
    """A real scheduler and two workers on loopback: the address, and the three processes."""
    home = tmp_path_factory.mktemp("dask")
    options = {
        "cwd": home,
        "stderr": subprocess.DEVNULL,
        "env": {**os.environ, "TMPDIR": str(home)},
    }
    shared = [*LOOPBACK, "--scheduler-file", "s.json"]
    processes = [subprocess.Popen([*DASK, "scheduler", "--port", "0", *shared], **options)]
    worker = [*DASK, "worker", "--nthreads", "1", "--no-nanny", *shared]
    processes += [subprocess.Popen(worker, **options) for _ in range(2)]
    try:
        while not (home / "s.json").exists() or not (home / "s.json").read_text().endswith("}"):
            assert processes[0].poll() is None
            time.sleep(0.05)
        yield json.loads((home / "s.json").read_text())["address"], processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_dask_gives_the_local_results_and_survives_a_lost_worker(dask, tmp_path):
    address, (_, worker, _) = dask
    write_dimacs(tmp_path / "g.clq", 60, random_edges(60, 0.6, 1))
    algorithms = {"c": "bls-rle", "python": {"reward": {"name": "trouble", "how": "well"}}}
    plugins = str(FIXTURES / "trouble.py")
    path = write_experiment(
        tmp_path, instances=["g.clq", "keller4"], plugins=plugins, algorithms=algorithms, seeds=30
    )
    run = subprocess.Popen(
        [*ILSKIT, "run", path, "--out", tmp_path / "dask", "--scheduler", address]
    )
    while stored(tmp_path / "dask") < 20 and run.poll() is None:
        time.sleep(0.02)
    worker.kill()
    experiment.run(path, tmp_path / "local")
    assert run.wait(200) == 0
    assert outcomes(tmp_path / "dask") == outcomes(tmp_path / "local")


def test_a_remote_worker_needs_none_of_the_clients_files(tmp_path):
    graph = write_dimacs(tmp_path / "g.clq", 3, [(1, 2), (2, 3)])
    task = next(read_experiment({**SMALL, "instances": str(graph)})[1].tasks())
    contents = {task.case.source.checksum: graph.read_bytes()}
    graph.unlink()
    assert remote.run_task(task, {}) is None
    assert remote.run_task(task, contents).objective == 3
    assert remote.run_task(task, {}).objective == 3


def listening():
    """The local addresses, in hexadecimal, on which this process listens."""
    mine = {os.path.realpath(fd).rpartition("[")[2][:-1] for fd in Path("/proc/self/fd").iterdir()}
    rows = [
        line.split()
        for table in Path("/proc/net").glob("tcp*")
        for line in table.read_text().splitlines()
    ]
    return {row[1].partition(":")[0] for row in rows if row[3] == "0A" and row[9] in mine}


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_slurm_cluster_stays_on_loopback(tmp_path):
    options = cluster.read_options({"cores": 2, "queue": "short"})
    with cluster.slurm_cluster(options, tmp_path) as started:
        script = started.job_script()
        assert listening() == {"0100007F"}
    assert all(part in script for part in ("-p short", "--nthreads 2", "--host 127.0.0.1"))
