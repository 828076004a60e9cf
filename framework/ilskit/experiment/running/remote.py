"""What runs on a Dask worker. It shares no files with the client, so it asks for those it lacks."""

from __future__ import annotations

import atexit
import shutil
import tempfile
import threading
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path

from ilskit.experiment.running.workers import TICK, Worker
from ilskit.experiment.task import Record, Source, Task

_lock = threading.Lock()
_thread = threading.local()


@cache
def _folder() -> Path:
    folder = tempfile.mkdtemp(prefix="ilskit-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def _local(source: Source) -> Source:
    if not source.checksum:
        return source
    return replace(source, location=str(_folder() / source.checksum / Path(source.location).name))


def sources(task: Task) -> list[Source]:
    return [source for source in (task.case.source, *task.plugins) if source.checksum]


def run_task(task: Task, contents: Mapping[str, bytes]) -> Record | None:
    """Run the task in a watched process, or return None to ask for its files by checksum."""
    with _lock:
        for source in sources(task):
            if not (path := Path(_local(source).location)).exists():
                if source.checksum not in contents:
                    return None
                path.parent.mkdir(exist_ok=True)
                partial = path.with_name(f"{path.name}.part")
                partial.write_bytes(contents[source.checksum])
                partial.rename(path)
    # A process keeps the plugins it has loaded, so other plugins need another process.
    if getattr(_thread, "plugins", None) != task.plugins:
        if hasattr(_thread, "worker"):
            _thread.worker.close()
        _thread.worker, _thread.plugins = Worker(), task.plugins
    worker: Worker = _thread.worker
    case = replace(task.case, source=_local(task.case.source))
    worker.send(replace(task, case=case, plugins=tuple(map(_local, task.plugins))))
    while not (record := worker.poll(TICK)):
        pass
    return record
