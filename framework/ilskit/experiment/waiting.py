"""Says what an experiment is waiting for, so that no wait is silent."""

from __future__ import annotations

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

QUIET_SECONDS = 3.0


def say_waiting(what: str) -> None:
    logging.getLogger("ilskit").warning("waiting for %s; Ctrl-C stops, and nothing is lost", what)


@contextmanager
def announced(what: str) -> Iterator[None]:
    """Says what is waited for, if the block takes more than a few seconds."""
    timer = threading.Timer(QUIET_SECONDS, say_waiting, [what])
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
