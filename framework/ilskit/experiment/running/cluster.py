"""Runs tasks on Dask: on a scheduler that exists, or on workers started through SLURM."""

from __future__ import annotations

import contextlib
import logging
import queue
import shutil
import signal
import subprocess
import time
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ilskit.errors import InputError, require
from ilskit.experiment.running import remote
from ilskit.experiment.running.workers import TICK
from ilskit.experiment.task import Record, Task
from ilskit.params import Param
from ilskit.yamlfile import at, mapping

OPTIONS = {
    "type": Param("slurm", "The batch system", choices=("slurm",)),
    "jobs": Param(1, "Batch jobs to submit", min=1, max=100_000, kind=int),
    "cores": Param(1, "Runs at a time in each job", min=1, max=10_000, kind=int),
    "memory": Param("2GB", "For each job"),
    "walltime": Param("01:00:00", "For each job"),
    "queue": Param(None, "The partition"),
    "account": Param(None, "The account to charge"),
    "interface": Param(None, "The network interface to listen on; loopback if not given"),
    "job_extra_directives": Param(None, "Further #SBATCH options", many=True),
    "job_script_prologue": Param(None, "Shell lines to run before the worker", many=True),
}
_LOOPBACK = "127.0.0.1"
_RECOUNT_SECONDS = 2.0
_WARN_AFTER_SECONDS = 15.0

_log = logging.getLogger("ilskit")


def read_options(given: object) -> dict[str, Any]:
    options = {key: rule.default for key, rule in OPTIONS.items() if rule.default is not None}
    for key, value in mapping(given, "cluster", tuple(OPTIONS)).items():
        with at(given, key):
            options[key] = OPTIONS[key].convert(value, f"cluster.{key}")
    return options


def slurm_cluster(options: Mapping[str, Any], logs: Path) -> Any:
    """A scheduler in this process, with no job submitted yet."""
    on_interrupt = signal.getsignal(signal.SIGINT)
    jobqueue = require("dask_jobqueue", "dask-jobqueue", "a cluster block")
    if signal.getsignal(signal.SIGINT) is not on_interrupt:
        # The import installs a handler that turns Ctrl-C into a successful exit.
        signal.signal(signal.SIGINT, on_interrupt)
    passed = {key: value for key, value in options.items() if key not in ("type", "jobs")}
    # The status pages listen even when the dashboards are off, so they are given an address too.
    scheduler = {"dashboard": False, "dashboard_address": f"{_LOOPBACK}:0"}
    worker = ["--no-dashboard", "--dashboard-address", f"{_LOOPBACK}:0"]
    if "interface" not in options:
        scheduler["host"] = _LOOPBACK
        worker += ["--host", _LOOPBACK]
    try:
        return jobqueue.SLURMCluster(
            **passed,
            processes=1,
            nanny=False,
            job_name="ilskit",
            log_directory=str(logs),
            scheduler_options=scheduler,
            worker_extra_args=worker,
        )
    except (ValueError, RuntimeError) as error:
        raise InputError(f"the cluster did not start: {error}") from None


class DaskBackend:
    def __init__(self, scheduler: str | None, options: Mapping[str, Any] | None, out: Path) -> None:
        distributed = require("distributed", "distributed", "running on Dask")
        self._cluster = None
        if scheduler is None and options is not None:
            if not shutil.which("sbatch"):
                raise InputError("the cluster block needs SLURM's sbatch; --jobs N runs locally")
            self._cluster = slurm_cluster(options, out.absolute() / "logs")
            self._submit_jobs(options["jobs"])
        try:
            self._client = distributed.Client(
                self._cluster or scheduler, timeout=10, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach the scheduler {scheduler}: {error}") from None

    def _submit_jobs(self, jobs: int) -> None:
        """Ask SLURM first, because a refusal inside dask-jobqueue is only logged."""
        assert self._cluster is not None
        script = self._cluster.job_script()
        trial = subprocess.run(
            ["sbatch", "--test-only"], input=script, capture_output=True, text=True
        )
        if trial.returncode:
            self._cluster.close()
            raise InputError(f"SLURM refuses the job: {' '.join(trial.stderr.split())}")
        self._cluster.scale(jobs=jobs)

    def run(self, tasks: Iterator[Task]) -> Iterator[tuple[Task, Record] | None]:
        ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
        pending: dict[Any, Task] = {}

        def submit(task: Task, contents: Mapping[str, bytes]) -> None:
            with warnings.catch_warnings(action="ignore"):  # Dask remarks on large arguments.
                future = self._client.submit(remote.run_task, task, contents, pure=False)
            pending[future] = task
            future.add_done_callback(ended.put)

        window, counted, staffed = 0, -_RECOUNT_SECONDS, time.monotonic()
        while True:
            if (now := time.monotonic()) > counted + _RECOUNT_SECONDS:
                threads, counted = self._threads(), now
                # A short queue keeps the workers busy and the runs interleaved.
                window = 2 * threads + 2
                if threads:
                    staffed = now
                elif now > staffed + _WARN_AFTER_SECONDS:
                    _log.warning("waiting for Dask workers; Ctrl-C stops, and nothing is lost")
                    staffed = float("inf")
            while len(pending) < window and (task := next(tasks, None)):
                submit(task, {})
            if not pending:
                return
            try:
                future = ended.get(timeout=TICK)
            except queue.Empty:
                yield None
                continue
            task = pending.pop(future)
            try:
                if (record := future.result()) is None:
                    files = remote.sources(task)
                    submit(task, {s.checksum: Path(s.location).read_bytes() for s in files})
                    continue
            except Exception as error:
                self._threads()  # Raises if it is the scheduler that failed, and not this run.
                record = Record(f"Dask could not run it: {type(error).__name__}: {error}")
            yield task, record

    def _threads(self) -> int:
        try:
            return sum(self._client.nthreads().values())
        except Exception:
            raise InputError("lost the scheduler; run the same command again to resume") from None

    def close(self) -> None:
        for part in (self._client, self._cluster):
            if part is not None:
                with contextlib.suppress(OSError):
                    part.close()
