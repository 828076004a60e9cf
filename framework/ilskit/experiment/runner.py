"""Runs what is missing from a plan, and stores each run as it ends."""

import logging
import os
from collections.abc import Callable, Iterator, Set
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from typing import Any

from ilskit.display.progress import run_meter
from ilskit.errors import InputError
from ilskit.experiment.planning.plan import Plan, Spec, read_experiment
from ilskit.experiment.reporting import results
from ilskit.experiment.storage.review import review
from ilskit.experiment.storage.store import Store
from ilskit.experiment.task import Task
from ilskit.experiment.workers.cluster import DaskBackend
from ilskit.experiment.workers.local import Backend, LocalBackend
from ilskit.messages import log_notes, printable, require
from ilskit.params import Param

JOBS = Param(None, "Local processes; 1 unless the file has a cluster block", 1, 4096, kind=int)
_SHOWN_FAILURES = 10

_log = logging.getLogger("ilskit")


def missing(plan: Plan, finished: Set[tuple[str, str, int]]) -> Iterator[Task]:
    return (t for t in plan.tasks() if (t.case.key, t.entry.key, t.seed) not in finished)


class Runner(ExitStack):
    """Workers that serve one plan after another. They start when there is work for them."""

    def __init__(self, out: Path, jobs: int | None, scheduler: str | None) -> None:
        super().__init__()
        if jobs is not None and scheduler is not None:
            raise InputError("give either jobs or a scheduler, not both")
        self._out, self._scheduler = out, scheduler
        self._jobs = None if jobs is None else JOBS.convert(jobs, "jobs")
        self._backend: Backend | None = None
        self._said: set[str] = set()

    def _workers(self, plan: Plan) -> Backend:
        if self._backend is None:
            if self._scheduler is not None or (plan.cluster and self._jobs is None):
                self._backend = DaskBackend(self._scheduler, plan.cluster, self._out)
            else:
                self._backend = LocalBackend(self._jobs or 1)
            self.callback(self._backend.close)
        return self._backend

    def complete(
        self,
        plan: Plan,
        store: Store,
        *,
        quiet: bool = False,
        pulse: Callable[[], None] = lambda: None,
    ) -> tuple[int, int]:
        """Run what the store lacks. Returns the numbers of runs made, and of those that failed.

        `pulse` is called several times a second meanwhile.
        """
        revision, notes = store.look(partial(review, plan))
        log_notes(note for note in notes if note not in self._said)
        self._said.update(notes)
        outside = store.set_plan(plan.name, plan.cases, plan.entries, plan.seeds, revision)
        if outside and not quiet:
            _log.warning(
                "%s stored runs are not part of the experiment as it is now, since an instance, an "
                "algorithm, a stop rule or the seeds changed; they are kept apart, and "
                "'ilskit report --all' shows them",
                f"{outside:,}",
            )
        todo, failed = plan.size - (len(store.finished) - outside), 0
        if not todo:
            return 0, 0
        with run_meter(plan.name, plan.size, plan.size - todo, quiet) as meter:
            for ended in self._workers(plan).run(missing(plan, store.finished)):
                if ended:
                    task, record = ended
                    store.add(task, record)
                    meter.advance()
                    failed += record.error is not None
                    if record.error is not None and failed <= _SHOWN_FAILURES:
                        run = f"{task.entry.label} on {task.case.name}, seed {task.seed}"
                        cause = record.error.partition("\n")[0]
                        _log.warning("%s", printable(f"failed: {run}: {cause}"))
                store.commit()
                meter.pulse()
                pulse()
        store.commit(now=True)
        return todo, failed


def run_experiment(
    experiment: Spec, out: str | os.PathLike[str], jobs: int | None, scheduler: str | None
) -> tuple[Plan, int, int]:
    """The plan, and the numbers of runs made now and of those that failed."""
    document, plan = read_experiment(experiment)
    with Runner(Path(out), jobs, scheduler) as runner:
        plan = document.with_readings(plan)
        with closing(Store(Path(out))) as store:
            plan = plan.resumed(store.finished)
            return plan, *runner.complete(plan, store)


def run(
    experiment: Spec,
    out: str | os.PathLike[str],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Any:
    """Run or resume an experiment, given as a YAML file or as the same keys in a mapping.

    Returns `results(out)`. A failed run has its cause in the column `error`.
    """
    require("pandas", "pandas", "a frame of results")
    run_experiment(experiment, out, jobs, scheduler)
    return results(out)
