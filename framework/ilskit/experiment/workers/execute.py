"""Carries out tasks inside a worker process."""

import json
import math
import os
import resource
import signal
import sys
import tempfile
import threading
import time
import traceback
import zlib
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from ilskit.engine.iteration_log import Log
from ilskit.errors import InputError, NoFeasibleSolution, PluginError
from ilskit.experiment.parcels import unpack
from ilskit.experiment.task import Answer, Case, Question, Record, Task
from ilskit.experiment.workers.imports import check_unchanged, load_code
from ilskit.experiment.workers.outside import run_outside
from ilskit.experiment.workers.processes import adopt_orphans, end_followers
from ilskit.loading.algorithm import Algorithm, resolve
from ilskit.loading.registry import registry
from ilskit.problem import Problem, solution_text
from ilskit.result import ActionTable
from ilskit.solving.request import solve_loaded
from ilskit.solving.run import Loaded, Run

LOADING_ALLOWANCE = 10
"""Starting up and loading may take this many times the timeout."""


def _problem_class(case: Case) -> type[Problem]:
    parcel, name = case.problem_class, case.problem["name"]
    cls: type[Problem] = unpack(parcel, keep=True) if parcel else registry().get("problem", name)
    return cls


def create_problem(case: Case) -> Problem:
    return _problem_class(case)(**{k: v for k, v in case.problem.items() if k != "name"})


def instance_of(case: Case) -> Any:
    """What the problem's `load` gets."""
    return unpack(case.source) if case.source.fingerprint else case.source.location


def load_key(case: Case) -> str:
    """Equal for the cases that can share a loaded instance."""
    params = _problem_class(case).params
    values = [v for k, v in case.problem.items() if k == "name" or not params[k].search_only]
    return repr((case.source, case.problem_class, values))


class Executor:
    """`promise(seconds)` tells the watchdog when to expect the next sign of life."""

    def __init__(self, promise: Callable[[float], None]) -> None:
        self._promise = promise
        self._code: tuple[object, ...] = ((), (), None)
        self._instances: dict[str, Loaded] = {}
        self._algorithms: dict[str, Algorithm] = {}

    def execute(self, task: Task | Question) -> Record:
        try:
            if self._code != (code := (task.plugins, task.modules, task.values)):
                load_code(task)
                self._code = code
            if isinstance(task, Question):
                return Answer(value=task.ask())
            return self._run_with_log(task) if task.log else self._run(task)
        except (InputError, NoFeasibleSolution, PluginError) as error:
            return Record(str(error))
        except (Exception, SystemExit) as error:
            cause = traceback.format_exception_only(error)[-1].strip()
            return Record(f"{cause}\n{traceback.format_exc()}")

    def _run_with_log(self, task: Task) -> Record:
        """The log travels with the record, since a worker may share no files with the store."""
        with tempfile.NamedTemporaryFile() as file:
            with closing(Log(Path(file.name))) as log:
                record = self._run(task, log)
            if log.failure:
                return Record(f"the worker cannot write the log: {log.failure.strerror}")
            self._promise(task.timeout * LOADING_ALLOWANCE)
            return replace(record, log=zlib.compress(log.path.read_bytes(), 1))

    def _run(self, task: Task, log: Log | None = None) -> Record:
        problem = create_problem(task.case)
        loaded = self._load(task, problem)
        if "command" in task.entry.config:
            self._promise((task.case.stop.time or 0) + task.timeout)
            return run_outside(task, problem, loaded)
        if task.entry.key not in self._algorithms:
            config = {**task.entry.config, "preset": None}
            for slot, parcel in task.entry.classes.items():
                config[slot] = {**task.entry.config[slot], "name": unpack(parcel, keep=True)}
            self._algorithms[task.entry.key] = resolve(config, type(problem))
        last = -math.inf

        def heartbeat() -> None:
            nonlocal last
            if time.monotonic() - last > task.timeout / 10:
                self._promise(task.timeout)
                last = time.monotonic()

        algorithm = self._algorithms[task.entry.key]
        stop, seed = task.case.stop, task.seed
        result = solve_loaded(
            Run(
                problem=problem,
                loaded=loaded,
                algorithm=algorithm,
                stop=stop,
                seed=seed,
                log=log,
                pulse=heartbeat,
            )
        )
        assert isinstance(result.actions, ActionTable)
        return Record(
            objective=result.objective,
            bound=result.bound,
            optimal=result.optimal,
            stop_reason=result.stop_reason,
            load_seconds=result.load_seconds,
            seconds=result.seconds,
            seconds_to_best=result.seconds_to_best,
            iterations=result.iterations,
            moves=result.moves,
            backend=result.backend,
            solution=solution_text(problem, result.solution),
            trace=json.dumps(result.trace),
            actions=result.actions,
            notes=json.dumps(result.notes) if result.notes else None,
        )

    def _load(self, task: Task, problem: Problem) -> Loaded:
        key = load_key(task.case)
        if key not in self._instances:
            if self._instances and _peak_bytes() > task.cache_bytes:
                # Cases come round in a cycle, so the newest is the last to be needed again.
                self._instances.popitem()
            check_unchanged(task.case.source)
            self._instances[key] = Loaded(problem, instance_of(task.case))
        return self._instances[key]


def _peak_bytes() -> int:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit


def _die_with_parent(lifeline: int) -> None:
    """The parent never writes, so the read returns when it is gone. Outside solvers go too."""
    os.read(lifeline, 1)
    end_followers(os.getpid())
    os.kill(os.getpid(), signal.SIGKILL)


def serve(channel: int, lifeline: int) -> None:
    adopt_orphans()
    threading.Thread(target=_die_with_parent, args=(lifeline,), daemon=True).start()
    connection = Connection(channel)
    executor = Executor(connection.send)
    try:
        while True:
            connection.send(executor.execute(connection.recv()))
    except EOFError, ConnectionError:
        end_followers(os.getpid())
