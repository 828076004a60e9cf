"""The lock on a results folder, and waiting for other programs' locks on the store."""

import errno
import fcntl
import sqlite3
import time
from collections.abc import Callable
from pathlib import Path
from typing import IO

from ilskit.errors import InputError
from ilskit.messages import QUIET_SECONDS, say_waiting

ATTEMPT_SECONDS = 0.05
"""SQLite's own wait, which Ctrl-C cannot end."""
MAX_SECONDS = 300.0
HOLDER = "another program has it open, such as a notebook with an unfinished cursor"


def lock_folder(folder: Path) -> IO[str]:
    """An open file whose lock the system releases when it is closed or the process dies."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        file = (folder / "lock").open("a")
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    fault = f"the file system of {folder} has no locks, which a store needs; use another folder"
    # Some network file systems have only the second kind, which SQLite uses too.
    for lock in (fcntl.flock, fcntl.lockf):
        try:
            lock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            if error.errno in (errno.EAGAIN, errno.EACCES):
                fault = f"another ilskit is already running in {folder}"
                break
        else:
            return file
    file.close()
    raise InputError(fault)


def is_busy(error: BaseException) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 255 == sqlite3.SQLITE_BUSY


def patiently[T](attempt: Callable[[], T], path: Path) -> T:
    """Repeat the attempt while the store is busy, for up to MAX_SECONDS, and say so."""
    started, told = time.monotonic(), False
    while True:
        try:
            return attempt()
        except sqlite3.OperationalError as error:
            waited = time.monotonic() - started
            if not is_busy(error) or waited > MAX_SECONDS:
                raise
        if waited > QUIET_SECONDS and not told:
            told = True
            say_waiting(f"{path}: {HOLDER}")
        time.sleep(ATTEMPT_SECONDS)
