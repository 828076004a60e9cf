"""Carries out tasks inside a worker process."""

from __future__ import annotations

import json
import math
import os
import resource
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from multiprocessing.connection import Connection

from ilskit.algorithm import Algorithm, resolve
from ilskit.errors import InputError, NoFeasibleSolution, PluginError
from ilskit.experiment.running.outside import run_outside
from ilskit.experiment.task import Case, Record, Source, Task, checksum
from ilskit.problem import Problem
from ilskit.registry import register, registry
from ilskit.result import ActionTable, jsonable
from ilskit.running import Loaded, Run
from ilskit.solving import solve_loaded

LOADING_ALLOWANCE = 10
"""Starting up and loading may take this many times the timeout."""
CACHE_BYTES = 2**31


def create_problem(case: Case) -> Problem:
    values = dict(case.problem)
    problem: Problem = registry().get("problem", values.pop("name"))(**values)
    return problem


def load_key(case: Case) -> str:
    """Equal for the cases that can share a loaded instance."""
    params = registry().get("problem", case.problem["name"]).params
    values = [v for k, v in case.problem.items() if k == "name" or not params[k].search_only]
    return repr((case.source, values))


def _check_unchanged(source: Source) -> None:
    if source.checksum and checksum(source.location) != source.checksum:
        raise InputError(f"{source.location} has changed since the experiment started")


class Executor:
    """`promise(seconds)` tells the watchdog when to expect the next sign of life."""

    def __init__(self, promise: Callable[[float], None]) -> None:
        self._promise = promise
        self._plugins: set[Source] = set()
        self._instances: dict[str, Loaded] = {}
        self._algorithms: dict[str, Algorithm] = {}

    def execute(self, task: Task) -> Record:
        try:
            return self._execute(task)
        except (InputError, NoFeasibleSolution, PluginError) as error:
            return Record(str(error))
        except (Exception, SystemExit) as error:
            cause = traceback.format_exception_only(error)[-1].strip()
            return Record(f"{cause}\n{traceback.format_exc()}")

    def _execute(self, task: Task) -> Record:
        for plugin in task.plugins:
            if plugin not in self._plugins:
                _check_unchanged(plugin)
                register(plugin.location)
                self._plugins.add(plugin)
        problem = create_problem(task.case)
        loaded = self._load(task, problem)
        if "command" in task.entry.config:
            self._promise((task.case.stop.time or 0) + task.timeout)
            return run_outside(task, problem, loaded)
        if task.entry.key not in self._algorithms:
            resolved = resolve({**task.entry.config, "preset": None}, type(problem))
            self._algorithms[task.entry.key] = resolved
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
            solution=json.dumps(problem._ilskit_to_json(result.solution), default=jsonable),
            trace=json.dumps(result.trace),
            actions=result.actions,
            notes=json.dumps(result.notes) if result.notes else None,
        )

    def _load(self, task: Task, problem: Problem) -> Loaded:
        key = load_key(task.case)
        if key not in self._instances:
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
            if self._instances and peak * (1 if sys.platform == "darwin" else 1024) > CACHE_BYTES:
                # Cases come round in a cycle, so the newest is the last to be needed again.
                self._instances.popitem()
            _check_unchanged(task.case.source)
            self._instances[key] = Loaded(problem, task.case.source.location)
        return self._instances[key]


def _die_with_parent(lifeline: int) -> None:
    """The parent never writes, so the read returns when it is gone. Outside solvers go too."""
    os.read(lifeline, 1)
    os.killpg(0, signal.SIGKILL)


def serve(channel: int, lifeline: int) -> None:
    threading.Thread(target=_die_with_parent, args=(lifeline,), daemon=True).start()
    connection = Connection(channel)
    executor = Executor(connection.send)
    try:
        while True:
            connection.send(executor.execute(connection.recv()))
    except (EOFError, ConnectionError):
        pass
