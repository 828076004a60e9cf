"""What runs on a Dask worker. It shares no files with the client, so it asks for those it lacks."""

import hashlib
import threading
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ilskit.experiment.parcels import scratch_folder
from ilskit.experiment.task import Record, Source, Task, checksum, key_of
from ilskit.experiment.workers.local import TICK, Worker

_lock = threading.Lock()
_thread = threading.local()


def sources(task: Task) -> list[Source]:
    """The files that the run needs."""
    found: list[Source] = []

    def noted(source: Source) -> Source:
        found.append(source)
        return source

    task.with_sources(data=noted, code=noted)
    return [source for source in found if source.checksum]


def _local(task: Task) -> Task:
    """Code keeps its whole path under a folder of its own, so that its files find one another."""
    code_folder = scratch_folder() / key_of(repr(task.plugins), repr(task.modules))[:16]

    def data(source: Source) -> Source:
        path = scratch_folder() / source.checksum / Path(source.location).name
        return replace(source, location=str(path)) if source.checksum else source

    def code(source: Source) -> Source:
        return replace(source, location=str(code_folder.joinpath(*Path(source.location).parts[1:])))

    return task.with_sources(data=data, code=code)


def _receive(source: Source, contents: Mapping[str, bytes]) -> bool:
    """Whether the file is here now. Only the right bytes are ever kept."""
    if (path := Path(source.location)).exists():
        return True
    data = contents.get(source.checksum)
    if data is None or hashlib.sha256(data).hexdigest() != source.checksum:
        return False
    path.parent.mkdir(parents=True, exist_ok=True)
    (partial := path.with_name(f"{path.name}.part")).write_bytes(data)
    partial.rename(path)
    return True


def _discard_damaged(task: Task) -> None:
    """A run may have written to its own files."""
    for source in sources(task):
        if (path := Path(source.location)).exists() and checksum(path) != source.checksum:
            path.unlink()


def _dask_worker() -> Any:
    from distributed import get_worker

    try:
        return get_worker()
    except ValueError:
        return None


def _is_wanted(dask: Any) -> bool:
    """Dask cannot stop a task's thread. It marks the task, once its client has let go of it."""
    if dask is None:
        return True
    task = dask.state.tasks.get(dask.get_current_task())
    return task is not None and task.state != "cancelled" and "clos" not in dask.status.name


def run_task(task: Task, contents: Mapping[str, bytes], client: str = "") -> Record | None:
    """Run the task in a watched process, or return None to ask for its files by checksum."""
    task, dask = _local(task), _dask_worker()
    with _lock:
        if not all(_receive(source, contents) for source in sources(task)):
            return None
    if dask and (memory := dask.memory_manager.memory_limit):
        # The other half is for the instance that is being loaded, and for the search.
        task = replace(task, cache_bytes=min(task.cache_bytes, memory // dask.state.nthreads // 2))
    # A process keeps the code that it has loaded, so other code needs another process.
    code = client, task.plugins, task.modules, task.values
    if getattr(_thread, "code", None) != code:
        if hasattr(_thread, "worker"):
            _thread.worker.close()
        _thread.worker, _thread.code = Worker(), code
    worker: Worker = _thread.worker
    worker.send(task)
    while not (record := worker.poll(TICK)):
        if not _is_wanted(dask):
            worker.close()
            return None
    if record.error is not None:
        with _lock:
            _discard_damaged(task)
    return record
