import importlib.metadata
import json
import os
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import ilskit
from ilskit import experiment
from ilskit.experiment.planning.plan import read_experiment
from ilskit.experiment.workers import cluster, remote, slurm
from support import (
    FIXTURES,
    ILSKIT,
    SMALL,
    outcomes,
    random_edges,
    stored,
    wait_until,
    write_dimacs,
    write_experiment,
    write_plugin_of_several_files,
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
        # Dask would try for 30 s to fetch a result from a worker that a test has killed.
        "env": os.environ | {"TMPDIR": str(home), "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "8"},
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


def test_dask_takes_plugins_of_several_files_and_objects_in_memory(dask, tmp_path):
    class First(ilskit.Selector):
        def reset(self, arms):
            pass

        def select(self):
            return 0

        def update(self, arm, reward):
            pass

    plugin = str(write_plugin_of_several_files(tmp_path / "code"))
    spec = {
        "problem": "constant",
        "plugins": plugin,
        "instances": {"x": [1]},
        "stop": {"iterations": 1},
    }
    frame = experiment.run(
        {**spec, "algorithms": {"a": {"selector": First}}}, tmp_path, scheduler=dask[0]
    )
    assert frame.objective.tolist() == [111]


def test_runs_end_with_ctrl_c_and_a_lost_scheduler_takes_one_line(dask, tmp_path):
    address, (scheduler, *workers) = dask
    path = write_experiment(tmp_path, instances="keller5", stop={"time": 99})
    command = [*ILSKIT, "run", path, "--out", tmp_path, "--scheduler", address]

    def running():
        return sum(len(psutil.Process(worker.pid).children()) for worker in workers)

    for status, stop in (
        (130, lambda run: run.send_signal(signal.SIGINT)),
        (2, lambda _: scheduler.kill()),
    ):
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as run:
            wait_until(lambda: running() == 2)
            stop(run)
            said = [line for line in run.stderr if "waiting for" not in line]
            assert (run.wait(), len(said)) == (status, 1), said
        if status == 130:
            wait_until(lambda: running() == 0, 20)
    assert "lost the scheduler" in said[0]
    assert stored(tmp_path) == 0


def test_a_scheduler_without_ilskit_is_named(monkeypatch, tmp_path):
    from distributed import LocalCluster

    def lacking(*arguments):
        raise importlib.metadata.PackageNotFoundError("ilskit")

    options = {"n_workers": 0, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**options) as local:
        monkeypatch.setattr("distributed.Client.run_on_scheduler", lacking)
        with pytest.raises(ilskit.InputError, match="the Dask scheduler has no ilskit"):
            cluster.DaskBackend(local.scheduler_address, None, tmp_path)


def test_a_remote_worker_needs_none_of_the_clients_files(tmp_path):
    graph = write_dimacs(tmp_path / "g.clq", 3, [(1, 2), (2, 3)])
    task = next(read_experiment({**SMALL, "instances": str(graph)})[1].tasks())
    contents = {task.case.source.checksum: graph.read_bytes()}
    graph.unlink()
    assert remote.run_task(task, {}) is None
    assert remote.run_task(task, {task.case.source.checksum: b"p edge 1 0"}) is None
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
def test_a_slurm_cluster_stays_on_loopback(tmp_path, caplog):
    options = slurm.read_options({"cores": 2, "queue": "short"})
    logs = tmp_path / "50% of my runs"
    slurm.slurm_cluster(options, logs).close()  # Its first use loads the default configuration.
    theirs = pytest.importorskip("dask").config.set({"jobqueue.slurm.interface": "ib0"})
    with theirs, slurm.slurm_cluster(options, logs) as started:
        script = started.job_script()
        assert listening() == {"0100007F"}
    assert all(part in script for part in ("-p short", "--nthreads 2", "--host 127.0.0.1"))
    assert "--interface" not in script
    assert "the interface ib0 of your Dask configuration is not used" in caplog.text
    directives = [shlex.split(line)[1:] for line in script.splitlines() if "SBATCH" in line]
    assert ["-e", f"{tmp_path}/50%% of my runs/ilskit-%J.err"] in directives
    assert ["--mem=4G"] in directives


@pytest.mark.parametrize(("given", "flag"), [(16000, "16G"), ("500M", "477M"), (2e9, "2G")])
def test_the_memory_reaches_slurm_as_meant(tmp_path, given, flag):
    with slurm.slurm_cluster(slurm.read_options({"memory": given}), tmp_path) as started:
        assert f"--mem={flag}\n" in started.job_script()
    for wrong in (16, "16K", "plenty"):
        with pytest.raises(ilskit.InputError, match=r"cluster\.memory"):
            slurm.read_options({"memory": wrong})


def test_jobs_that_end_without_a_worker_end_the_wait(tmp_path, monkeypatch):
    for name, script in {
        "sbatch": f"echo 'no such module' > '{tmp_path}/logs/ilskit-7.err'; echo Submitted job 7",
        "squeue": "true",
        "scancel": "true",
    }.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setattr(cluster, "QUIET_SECONDS", 0.5)
    with pytest.raises(ilskit.InputError, match="has ended, and one last said: no such module"):
        experiment.run({**SMALL, "cluster": {"jobs": 1}}, tmp_path)


@pytest.mark.parametrize(
    ("options", "memory", "limit"),
    [
        ({"job_extra_directives": "--mem-per-cpu=3G"}, "--mem-per-cpu=3G", "6.00GiB"),
        ({"job_extra_directives": "--mem-per-cpu 512"}, "--mem-per-cpu 512", "1.00GiB"),
        ({"job_extra_directives": "--mem=0", "memory": "9GiB"}, "--mem=0", "9.00GiB"),
    ],
)
def test_slurm_gets_one_request_for_memory(tmp_path, options, memory, limit):
    with slurm.slurm_cluster(slurm.read_options({"cores": 2, **options}), tmp_path) as started:
        script = started.job_script()
    assert [x for x in script.splitlines() if "SBATCH --mem" in x] == [f"#SBATCH {memory}"]
    assert f"--memory-limit {limit} " in script


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_the_scheduler_may_have_an_interface_of_its_own(tmp_path):
    options = slurm.read_options({"interface": "ib0", "scheduler_interface": "lo"})
    with slurm.slurm_cluster(options, tmp_path) as started:
        assert listening() == {"0100007F"}
        assert "--interface ib0" in started.job_script()


@pytest.mark.parametrize(
    ("options", "stop", "minutes"),
    [
        ({"walltime": "02:00"}, {"time": "3m"}, 2),
        ({"walltime": "02:00"}, {"moves": 5}, 2),
        ({"walltime": "02:01"}, {"time": 179}, None),
        ({"walltime": 90}, {"time": "2h"}, 90),
        ({"walltime": "02:00:00"}, {"time": "1h"}, None),
        ({"walltime": "1-2:03"}, {"time": "2d"}, "1,563"),
        ({"walltime": "0"}, {"time": "2d"}, None),
        ({"job_extra_directives": "--time=5"}, {"time": "9m"}, 5),
        ({"job_extra_directives": ["--time-min=1", "-t 2-0"]}, {"time": "1d"}, None),
    ],
)
def test_a_walltime_that_may_be_too_short_gets_a_warning(caplog, options, stop, minutes):
    _, plan = read_experiment({**SMALL, "stop": stop, "cluster": options})
    slurm.check_walltime(plan.cluster, plan.cases)
    assert f"means {minutes} min" in caplog.text if minutes else not caplog.text
