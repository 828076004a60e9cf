"""Runs tasks on Dask: on a scheduler that exists, or on workers started through SLURM."""

import contextlib
import hashlib
import importlib.metadata
import logging
import queue
import threading
import time
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ilskit.errors import InputError
from ilskit.experiment.task import Record, Task
from ilskit.experiment.workers import remote, slurm
from ilskit.experiment.workers.local import TICK
from ilskit.messages import QUIET_SECONDS, announced, require, say_waiting
from ilskit.version import __version__

_CONNECT_SECONDS, _CLOSE_SECONDS = 10, 3
_RECOUNT_SECONDS = 1.0
_ASK_SLURM_SECONDS = 10.0
LOST_SECONDS = 60.0
"""A scheduler that has not answered for so long counts as lost."""
_LOST = "lost the scheduler; the finished runs are saved, and the same command resumes"
_NOISY = ("distributed.client", "distributed.core", "distributed.batched", "tornado", "asyncio")
"""Loggers that print tracebacks for what is reported here in one line."""


class _ThreadCounter:
    """Counts the workers' threads, in a thread of its own, since a scheduler may never answer."""

    def __init__(self, client: Any) -> None:
        self.threads, self.answered, self.lost = 0, time.monotonic(), False
        self.done = threading.Event()
        threading.Thread(target=self._count, args=(client,), daemon=True).start()

    def _count(self, client: Any) -> None:
        try:
            while not self.done.is_set():
                self.threads, self.answered = sum(client.nthreads().values()), time.monotonic()
                self.done.wait(_RECOUNT_SECONDS if self.threads else TICK)
        except BaseException:
            self.lost = True


class DaskBackend:
    def __init__(self, scheduler: str | None, options: Mapping[str, Any] | None, out: Path) -> None:
        distributed = require("distributed", "distributed", "running on Dask")
        self._jobs: slurm.Jobs | None = None
        self._said = ""
        """What the user was last told that the run waits for."""
        self._staffed = time.monotonic()
        """When there last was a worker."""
        self._asked = 0.0
        """When SLURM was last asked about the jobs."""
        with contextlib.ExitStack() as undo:
            for logger in map(logging.getLogger, _NOISY):
                undo.callback(logger.setLevel, logger.level)
                logger.setLevel(logging.CRITICAL + 1)
            if scheduler is None and options is not None:
                self._jobs = slurm.Jobs(options, out.absolute() / "logs")
                undo.callback(_close, self._jobs.cluster, "SLURM to cancel the jobs", None)
            address = self._jobs.cluster if self._jobs else scheduler
            try:
                with (
                    announced(f"the scheduler {scheduler}"),
                    warnings.catch_warnings(action="ignore"),
                ):
                    self._client = distributed.Client(
                        address, timeout=_CONNECT_SECONDS, set_as_default=False
                    )
            except (OSError, ValueError) as error:
                raise InputError(f"cannot reach the scheduler {scheduler}: {error}") from None
            undo.callback(_close, self._client, "Dask to disconnect", _CLOSE_SECONDS)
            if not self._jobs:
                with announced("the scheduler to answer"):
                    self._check_scheduler()
            self._counter = _ThreadCounter(self._client)
            undo.callback(self._counter.done.set)
            self._undo = undo.pop_all()

    def close(self) -> None:
        self._undo.close()

    def _check_scheduler(self) -> None:
        """It unpickles every task, so it needs ilskit as much as the workers do."""
        try:
            version = self._client.run_on_scheduler(importlib.metadata.version, "ilskit")
        except ImportError:
            version = None
        if version != __version__:
            raise InputError(
                f"the Dask scheduler has {f'ilskit {version}' if version else 'no ilskit'}; like "
                f"the workers it needs version {__version__}, so install that where it runs"
            )

    def _look_around(self) -> None:
        """Says what a long wait is for, or raises InputError if that will not come."""
        now, counter, what = time.monotonic(), self._counter, ""
        if (
            counter.lost
            or self._client.status != "running"
            or now > counter.answered + LOST_SECONDS
        ):
            raise InputError(_LOST)
        if now > counter.answered + QUIET_SECONDS + _RECOUNT_SECONDS:
            what = "the scheduler to answer"
        elif counter.threads:
            self._staffed = now
        elif now <= self._staffed + QUIET_SECONDS:
            pass  # Too short a wait to speak of.
        elif not self._jobs:
            what = "Dask workers to join the scheduler"
        elif now > self._asked + _ASK_SLURM_SECONDS:
            what, self._asked = self._jobs.check(), now
        else:
            return
        if what and what != self._said:
            say_waiting(what)
        self._said = what

    def run(self, tasks: Iterator[Task]) -> Iterator[tuple[Task, Record] | None]:
        ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
        pending: dict[Any, Task] = {}

        def submit(task: Task, contents: Mapping[str, bytes]) -> None:
            arguments = remote.run_task, task, contents, self._client.id
            try:
                with warnings.catch_warnings(action="ignore"):  # Dask remarks on large arguments.
                    future = self._client.submit(*arguments, pure=False)
            except Exception:
                self._look_around()
                raise
            pending[future] = task
            future.add_done_callback(ended.put)

        while True:
            self._look_around()
            # A short queue keeps the workers busy and the runs interleaved.
            while len(pending) < 2 * self._counter.threads + 2 and (task := next(tasks, None)):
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
                if (record := future.result(LOST_SECONDS)) is None:
                    submit(task, _contents(task))
                    continue
            except InputError as error:
                record = Record(str(error))
            except Exception as error:
                record = Record(f"Dask could not run it: {type(error).__name__}: {error}")
            if record.error is not None:
                self._look_around()  # Raises if it is the scheduler that failed, and not this run.
            yield task, record


def _contents(task: Task) -> dict[str, bytes]:
    contents = {}
    for source in remote.sources(task):
        try:
            data = contents[source.checksum] = Path(source.location).read_bytes()
        except OSError as error:
            raise InputError(f"{source.location}: {error.strerror}") from None
        if hashlib.sha256(data).hexdigest() != source.checksum:
            raise InputError(f"{source.location} has changed since the experiment started")
    return contents


def _close(part: Any, what: str, timeout: float | None) -> None:
    with contextlib.suppress(Exception), announced(what):
        part.close(timeout=timeout)
