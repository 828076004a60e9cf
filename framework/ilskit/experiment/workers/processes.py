"""Ends what a worker has started, even if it has left the worker's process group or session."""

import contextlib
import ctypes
import os
import signal
import sys
import time
from collections.abc import Iterator, Set

import psutil

_SET_CHILD_SUBREAPER = 36
_PATIENCE = 5.0
"""Seconds, after which a process that will not die is left."""


def adopt_orphans() -> None:
    """On Linux, descendants whose parents end become this process's children."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_SET_CHILD_SUBREAPER, *map(ctypes.c_ulong, (1, 0, 0, 0)))


def _followers(leader: int) -> set[int]:
    """The other processes of the leader's session, and all the descendants of that session."""
    found = set()
    for pid in psutil.pids():
        with contextlib.suppress(OSError):
            if os.getsid(pid) == leader:
                found.add(pid)
    for pid in [leader, *(found - {leader})]:
        with contextlib.suppress(psutil.Error):
            found.update(child.pid for child in psutil.Process(pid).children(recursive=True))
    return found - {leader}


def _end(pid: int) -> bool:
    """Returns whether the process was still running, and so may have started another."""
    with contextlib.suppress(psutil.Error, OSError):
        if psutil.Process(pid).status() != psutil.STATUS_ZOMBIE:
            os.kill(pid, signal.SIGKILL)
            return True
        os.waitpid(pid, os.WNOHANG)
    return False


def end_followers(leader: int, spared: Set[int] = frozenset()) -> None:
    deadline = time.monotonic() + _PATIENCE
    while sum(map(_end, _followers(leader) - spared)) and time.monotonic() < deadline:
        time.sleep(0.001)


@contextlib.contextmanager
def leaving_nothing_behind() -> Iterator[None]:
    """For a worker, which leads a session. What a plugin started earlier is spared."""
    earlier = _followers(os.getpid())
    try:
        yield
    finally:
        end_followers(os.getpid(), earlier)
