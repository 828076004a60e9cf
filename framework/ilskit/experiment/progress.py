"""Shows how far an experiment is, and how long it has left."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

from ilskit.messages import printable

_LOG_SECONDS = 60


def duration(seconds: float) -> str:
    return str(timedelta(seconds=round(seconds)))


@contextmanager
def progress_bar(name: str, total: int, done: int, quiet: bool) -> Iterator[Callable[[], None]]:
    """A bar on a terminal, and otherwise a line a minute. Yields the function that counts a run."""
    started, skipped, logged = time.monotonic(), done, time.monotonic()

    def count() -> str:
        nonlocal done
        done += 1
        left = (time.monotonic() - started) / (done - skipped) * (total - done)
        return f"{done:,} of {total:,} runs, {duration(left)} left"

    def log() -> None:
        nonlocal logged
        status = count()
        if not quiet and time.monotonic() > logged + _LOG_SECONDS:
            logged = time.monotonic()
            print(f"ilskit: {printable(name)}: {status}", file=sys.stderr)

    if quiet or not sys.stderr.isatty():
        yield log
        return

    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn(), "{task.fields[status]}"
    with Progress(*columns, console=Console(stderr=True), refresh_per_second=4) as bar:
        status = f"{done:,} of {total:,} runs"
        row = bar.add_task(printable(name), total=total, completed=done, status=status)
        yield lambda: bar.update(row, advance=1, status=count())
