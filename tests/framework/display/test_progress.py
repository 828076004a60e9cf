import sys
from types import SimpleNamespace

import pytest

from ilskit.display import progress


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=1000.0, monotonic=lambda: clock.now)
    monkeypatch.setattr(progress, "time", clock)
    return clock


def count(clock, quiet=False):
    """Three runs of 40 seconds, after two that were stored."""
    with progress.run_meter("[red]a\x1b", 10, 2, quiet) as meter:
        for _ in range(3):
            clock.now += 40
            meter.pulse()
            meter.advance()


def test_a_log_gets_a_line_a_minute(clock, capsys):
    count(clock)
    assert capsys.readouterr().err == "ilskit: [red]a\\x1b: 4 of 10 runs, 0:04:00 left\n"
    count(clock, quiet=True)
    assert capsys.readouterr().err == ""


def test_a_terminal_gets_a_bar(clock, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    count(clock)
    shown = capsys.readouterr().err
    assert all(part in shown for part in ("[red]a\\x1b", "━", "5 of 10 runs, 0:03:20 left"))
