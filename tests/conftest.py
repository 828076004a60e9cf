import gc
import json
import os
import random
import signal
from pathlib import Path
from types import SimpleNamespace

import pytest

from ilskit.cli import main
from ilskit.loading.registry import registry

# A shell starts background jobs with Ctrl-C ignored, and some tests press it.
signal.signal(signal.SIGINT, signal.default_int_handler)
# Each process that imports numpy would start a thread for every core, only for it to spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# The libraries make a million objects, which every full collection would visit.
gc.set_threshold(50_000)
# The same goes for the processes that the tests start.
STARTUP = str(Path(__file__).with_name("startup"))
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), STARTUP]))


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture(autouse=True)
def repeatable_seeds(request, monkeypatch):
    """Runs without a seed differ from one another, but are the same each time that a test runs."""
    seeds = random.Random(request.node.nodeid)
    monkeypatch.setattr("ilskit.solving.request.SystemRandom", lambda: seeds)


@pytest.fixture
def own_registry():
    """Forgets the plugins that the test registers."""
    registry.cache_clear()
    yield
    registry.cache_clear()


@pytest.fixture
def uncompiled(monkeypatch):
    """Keeps models in Python, which spares a small test the time of compiling."""
    monkeypatch.setattr("ilskit_plugins.models.evaluation.bound.Bound.compile", lambda self: None)


@pytest.fixture
def cli(capsys, own_registry):
    """Runs the command line in this process."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err, json=lambda: json.loads(out))

    return run


@pytest.fixture
def refusal(cli):
    """Runs a command that must exit with 2 and one line, and returns that line."""

    def run(*arguments):
        done = cli(*arguments)
        assert (done.status, done.out) == (2, "")
        assert len(done.err.splitlines()) == 1
        return done.err

    return run
