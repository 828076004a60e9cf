"""Local worker processes, each watched so that a crash or a hang fails only its own run."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from multiprocessing.connection import Connection, Pipe, wait
from typing import Any, Protocol

from ilskit.experiment.task import Answer, Question, Record, Task
from ilskit.experiment.workers.execute import LOADING_ALLOWANCE
from ilskit.experiment.workers.processes import end_followers

TICK = 0.2
# Unlike multiprocessing, this does not import the user's main script again.
_SERVE = (
    "import sys; sys.path[:] = sys.argv[3:]; from ilskit.experiment.workers.execute import serve; "
    "serve(int(sys.argv[1]), int(sys.argv[2]))"
)


class Backend(Protocol):
    def run(self, tasks: Iterator[Task]) -> Iterator[tuple[Task, Record] | None]:
        """Each task with its record as it ends, and None whenever a tick passes without one."""

    def close(self) -> None: ...


class Worker:
    """A process that starts with its first task, and again after it has died."""

    def __init__(self) -> None:
        self.connection: Connection
        self._process: subprocess.Popen[bytes] | None = None
        self._deadline = self._allowed = 0.0

    def _start(self) -> None:
        self.connection, theirs = Pipe()
        lifeline, self._lifeline = os.pipe()
        descriptors = (theirs.fileno(), lifeline)
        self._process = subprocess.Popen(
            [sys.executable, "-c", _SERVE, *map(str, descriptors), *sys.path],
            stdin=subprocess.DEVNULL,
            stdout=2,
            pass_fds=descriptors,
            start_new_session=True,
        )
        theirs.close()
        os.close(lifeline)

    def _expect(self, seconds: float) -> None:
        self._allowed, self._deadline = seconds, time.monotonic() + seconds

    def send(self, task: Task | Question) -> None:
        if self._process is None or self._process.poll() is not None:
            self.close()
            self._start()
        self._expect(task.timeout * LOADING_ALLOWANCE)
        with contextlib.suppress(ConnectionError):  # `poll` reports the death.
            self.connection.send(task)

    def poll(self, seconds: float = 0) -> Record | None:
        """The record of the current task, if it has ended in any way."""
        try:
            while self.connection.poll(seconds):
                if isinstance(message := self.connection.recv(), Record):
                    return message
                self._expect(message)
        except EOFError, OSError:
            status = self.close()
            cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
            return Record(f"the worker died: {cause}")
        if time.monotonic() < self._deadline:
            return None
        self.close()
        return Record(
            f"the run hung: no sign of life for {self._allowed:g} s; if only slow, raise 'timeout'"
        )

    def ask(self, question: Question) -> Any:
        """What its function returns, or None if that fails in any way."""
        self.send(question)
        while not (record := self.poll(TICK)):
            pass
        return record.value if isinstance(record, Answer) else None

    def close(self) -> int:
        """End the process and all that it started. Returns its exit status."""
        if self._process is None:
            return 0
        process, self._process = self._process, None
        # It must start nothing more, yet live until the orphans that it has adopted are found.
        process.send_signal(signal.SIGSTOP)
        end_followers(process.pid)
        process.kill()
        self.connection.close()
        os.close(self._lifeline)
        return process.wait()


class LocalBackend:
    def __init__(self, jobs: int) -> None:
        self._workers = [Worker() for _ in range(jobs)]

    def run(self, tasks: Iterator[Task]) -> Iterator[tuple[Task, Record] | None]:
        busy: dict[Worker, Task] = {}

        def feed(worker: Worker) -> None:
            if task := next(tasks, None):
                busy[worker] = task
                worker.send(task)

        for worker in self._workers:
            feed(worker)
        while busy:
            wait([worker.connection for worker in busy], TICK)
            ended = [(w, busy.pop(w), record) for w in list(busy) if (record := w.poll())]
            for worker, _, _ in ended:
                feed(worker)
            yield from ((task, record) for _, task, record in ended)
            if not ended:
                yield None

    def close(self) -> None:
        for worker in self._workers:
            worker.close()
