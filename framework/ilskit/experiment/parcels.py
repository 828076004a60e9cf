"""Objects in memory, such as a notebook's, as files that workers can be sent."""

import atexit
import hashlib
import pickle
import shutil
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

lazy import cloudpickle

from ilskit.errors import InputError
from ilskit.experiment.task import Source

_packed: dict[str, Any] = {}
"""By checksum. To unpickle a class in its own process would overwrite that class."""


@cache
def scratch_folder() -> Path:
    """Private to this process, and gone with it."""
    folder = tempfile.mkdtemp(prefix="ilskit-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def pack(thing: object, what: str) -> Source:
    try:
        data = cloudpickle.dumps(thing)
    except Exception as error:
        raise InputError(f"{what} cannot be sent to the workers: {error}") from None
    checksum = hashlib.sha256(data).hexdigest()
    (path := scratch_folder() / f"{checksum}.pickle").write_bytes(data)
    _packed[checksum] = thing
    return Source(str(path), checksum)


def unpack(source: Source, *, keep: bool = False) -> Any:
    """With `keep`, later calls return the same object."""
    if source.checksum in _packed:
        return _packed[source.checksum]
    thing = pickle.loads(Path(source.location).read_bytes())
    if keep:
        _packed[source.checksum] = thing
    return thing


def forget() -> None:
    _packed.clear()
