"""Shows how far a search, an experiment or tuning is: on a terminal, in a log or in a notebook."""

import sys
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, nullcontext
from datetime import timedelta
from typing import Self

from ilskit.display.notebook import LiveLine, in_cell
from ilskit.errors import Interrupted
from ilskit.messages import printable
lazy from ilskit.result import Progress

_LOG_SECONDS = 60

type Watcher = Callable[[Progress], object]
"""The `progress` of `solve`."""


def duration(seconds: float) -> str:
    return str(timedelta(seconds=round(seconds)))


class StatusLine(ABC):
    """A `progress` that also shows the way to a first feasible solution."""

    def __call__(self, now: Progress) -> None:
        self._show(f"best {now.objective}", now.seconds, now.moves)

    def seeking(self, violation: float, seconds: float, moves: int) -> None:
        self._show(f"nothing feasible yet, violation {violation:.6g}", seconds, moves)

    def _show(self, standing: str, seconds: float, moves: int) -> None:
        self._write(f"{standing} after {seconds:.1f} s, {moves:,} moves", seconds)

    @abstractmethod
    def _write(self, text: str, seconds: float) -> None: ...


def search_on_terminal() -> AbstractContextManager[Watcher | None]:
    return _TerminalStatus() if sys.stderr.isatty() else nullcontext()


class _TerminalStatus(StatusLine, ExitStack):
    """It appears late, so that short runs never import rich."""

    _status = None

    def _write(self, text: str, seconds: float) -> None:
        if self._status is None and seconds > 0.2:
            from rich.console import Console

            self._status = self.enter_context(Console(stderr=True).status(""))
        if self._status is not None:
            self._status.update(text)


def search_in_notebook(own: Watcher | None) -> AbstractContextManager[Watcher | None]:
    """A status line, unless the user has a `progress` of their own."""
    return _NotebookStatus(own) if in_cell() else nullcontext(own)


class _NotebookStatus(StatusLine):
    """Not a `contextmanager`, which fails on an exception that refuses attributes."""

    def __init__(self, own: Watcher | None) -> None:
        self._own, self._line = own, LiveLine()

    def __enter__(self) -> Watcher:
        return self if self._own is None else self._own

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        self._line.erase()
        if isinstance(error, Interrupted):
            error.add_note(
                f"The best so far has the objective {error.result.objective}. "
                "To keep it, run: import sys; result = sys.last_value.result"
            )

    def _write(self, text: str, seconds: float) -> None:
        if self._line.due():
            self._line.show(text)


class Meter(ExitStack):
    """Counts the runs of an experiment or the trials of tuning. Each subclass is a view of that."""

    def __init__(self, name: str, total: int, done: int, unit: str) -> None:
        super().__init__()
        self._name, self._total, self._done, self._unit = printable(name), total, done, unit
        self._started, self._made, self._left, self._remark = time.monotonic(), 0, "", ""

    def advance(self, remark: str = "", *, stored: bool = False) -> None:
        """Count one more. If it was `stored` already, it says nothing about the pace."""
        self._done, self._remark = self._done + 1, remark
        if not stored:
            self._made += 1
            pace = (time.monotonic() - self._started) / self._made
            self._left = f", {duration(pace * (self._total - self._done))} left"
            self._show()

    def pulse(self) -> None:
        """Call this often, so that a view can appear or catch up during a long step."""

    def _show(self) -> None:
        pass

    def _count(self) -> str:
        return f"{self._done:,} of {self._total:,} {self._unit}"


def run_meter(name: str, total: int, done: int, quiet: bool) -> Meter:
    if quiet:
        view = Meter
    elif in_cell():
        view = _NotebookBar
    else:
        view = _TerminalBar if sys.stderr.isatty() else _LineAMinute
    return view(name, total, done, "runs")


def trial_meter(name: str, total: int) -> Meter:
    return (_NotebookBar if in_cell() else _LineATrial)(name, total, 0, "trials")


class _LineAMinute(Meter):
    _logged = 0.0
    """Seconds from the start to the last line."""

    def _show(self) -> None:
        if (seconds := time.monotonic() - self._started) > self._logged + _LOG_SECONDS:
            self._logged = seconds
            print(f"ilskit: {self._name}: {self._count()}{self._left}", file=sys.stderr)


class _LineATrial(Meter):
    def _show(self) -> None:
        print(f"ilskit: trial {self._done} of {self._total}: {self._remark}", file=sys.stderr)


class _TerminalBar(Meter):
    def __enter__(self) -> Self:
        from rich import console, progress

        name = progress.TextColumn("{task.description}", markup=False)
        columns = name, progress.BarColumn(), "{task.fields[status]}"
        screen = console.Console(stderr=True)
        self._bar = progress.Progress(*columns, console=screen, refresh_per_second=4)
        self._row = self.enter_context(self._bar).add_task(
            self._name, total=self._total, completed=self._done, status=self._count()
        )
        return self

    def _show(self) -> None:
        self._bar.update(self._row, completed=self._done, status=self._count() + self._left)


class _NotebookBar(Meter):
    def __enter__(self) -> Self:
        self._line = LiveLine()
        self.push(self._finish)
        return self

    def pulse(self) -> None:
        if self._line.due():
            self._line.show(self._text(self._left), self._done / self._total)

    def _finish(self, kind: object, error: BaseException | None, traceback: object) -> None:
        taken = f" after {duration(time.monotonic() - self._started)}"
        self._line.leave(self._text(taken), self._done / self._total)
        if isinstance(error, KeyboardInterrupt):
            error.add_note("The finished runs are saved, and the same call resumes.")

    def _text(self, timing: str) -> str:
        return "; ".join(filter(None, [f"{self._name}: {self._count()}{timing}", self._remark]))
