"""Helpers that the tests share."""

import itertools
import os
import random
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest
import yaml

import ilskit
from ilskit import experiment

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "docs" / "examples"
DATA = Path(os.environ["ILSKIT_DATA"]).resolve() if os.environ.get("ILSKIT_DATA") else None
needs_data = pytest.mark.skipif(DATA is None, reason="ILSKIT_DATA is not set")
ILSKIT = [sys.executable, "-m", "ilskit"]


def run_process(*arguments, **options):
    command = [*ILSKIT, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=200, **options)


def random_edges(n, density, seed):
    """Pairs of vertices from 1 to n."""
    rng = random.Random(seed)
    return [pair for pair in itertools.combinations(range(1, n + 1), 2) if rng.random() < density]


def write_dimacs(path, n, edges):
    path.write_text(f"p edge {n} {len(edges)}\n" + "".join(f"e {u} {v}\n" for u, v in edges))
    return path


def brute_force_kplex(n, edges, k):
    """The size of a maximum k-plex, by growing every k-plex in vertex order."""
    adjacent = [0] * (n + 1)
    for u, v in edges:
        adjacent[u] |= 1 << v
        adjacent[v] |= 1 << u

    def grow(members, mask, start):
        best = len(members)
        for v in range(start, n + 1):
            larger = mask | 1 << v
            if all((larger & ~adjacent[u]).bit_count() <= k for u in (*members, v)):
                best = max(best, grow((*members, v), larger, v + 1))
        return best

    return grow((), 0, 1)


def steps(result):
    """All of a result that depends on the seed alone."""
    trace = [(point.objective, point.iterations, point.moves) for point in result.trace]
    return result.solution, result.moves, result.iterations, trace, result.actions


class Script(ilskit.State):
    """Visits the given (objective, fingerprint) pairs in turn, and logs what it is asked."""

    def __init__(self, visits, log):
        self.visits, self.log, self.cursor = visits, log, 0
        self.now = visits[0]

    def step(self, *entry):
        self.log.append(entry)
        self.cursor += 1
        self.now = self.visits[self.cursor % len(self.visits)]

    def directed(self, count, strength):
        self.step("directed", count, strength)

    def random(self, count, strength):
        self.step("random", count, strength)

    def descend(self):
        return 0

    def objective(self):
        return self.now[0]

    def fingerprint(self):
        return self.now[1]

    def save(self):
        return self.now

    def restore(self, snapshot):
        self.now = snapshot


def scripted(visits, *, maximize=True, state=Script, log=None):
    """A problem whose search follows a script. Any object serves as its instance."""

    class Scripted(ilskit.Problem):
        def load(self, source):
            return source

        def start(self, instance, context):
            started = state(visits, [] if log is None else log)
            started.context = context
            return started

        def evaluate(self, instance, solution):
            return solution[0]

    Scripted.maximize = maximize
    return Scripted


def spy(base, method, record):
    """A subclass that appends record(result, *arguments) to its `log` on every call."""

    def spied(self, *arguments):
        result = getattr(base, method)(self, *arguments)
        cls.log.append(record(result, *arguments))
        return result

    cls = type("Spy", (base,), {method: spied, "log": []})
    return cls


def arms(count):
    """A perturbation with that many actions."""
    length = list(range(1, count + 1))
    return {"name": "bls", "length": length, "directed_probability": 1, "min_quality": 0}


FIXTURES = ROOT / "tests" / "fixtures"
SMALL = {
    "problem": {"name": "kplex", "k": [2, 3]},
    "instances": ["keller4", "hamming6-4"],
    "algorithms": {"rle": "bls-rle", "rnd": "bls-rnd"},
    "seeds": 2,
    "stop": {"moves": 2000},
}


def write_experiment(folder, **changes):
    path = folder / "experiment.yaml"
    path.write_text(yaml.safe_dump({**SMALL, **changes}, sort_keys=False))
    return path


def outcomes(out):
    """Each stored run, without its timings."""
    frame = experiment.results(out, details=True)
    columns = ["instance", "k", "algorithm", "seed", "objective", "moves", "solution", "error"]
    return frame[columns].values.tolist()


SELECTORS = [
    *("softmax", "ucb", "discounted-ucb", "epsilon-greedy", "thompson", "uniform"),
    *("alns-roulette", "adaptive-pursuit", "linucb", "q-learning", "fair-share"),
]
ACCEPTANCES = ["better", "annealing", "late", "threshold", "record-to-record", "thermostat"]
ALGORITHMS = [
    *("bls-rle", "bls-rnd", "auto"),
    *({"preset": "bls-rle", "selector": name, "pool": {"passes": 0}} for name in SELECTORS),
    *({"preset": "ils", "acceptance": name} for name in ACCEPTANCES),
]


def stored(out):
    try:
        with closing(sqlite3.connect(f"file:{out}/results.sqlite?mode=rw", uri=True)) as db:
            return db.execute("SELECT count(*) FROM runs").fetchone()[0]
    except sqlite3.OperationalError:
        return 0


def write_plugin_of_several_files(folder):
    """Its problem, `constant`, has the objective 111: one digit from each of three modules."""
    (folder / "more").mkdir(parents=True)
    for name, text in {
        "digits.py": "ONES = 1",
        "more/__init__.py": "from . import tens",
        "more/tens.py": "TENS = 10",
        "more/by_name.py": "HUNDREDS = 100",
        "constant.py": _CONSTANT,
    }.items():
        (folder / name).write_text(text)
    return folder / "constant.py"


_CONSTANT = """
import importlib

import digits
import ilskit


class Constant(ilskit.Operators):
    operators = [lambda x, rng: x]

    def load(self, source):
        return source

    def construct(self, rng):
        return 0

    def objective(self, x):
        from more import tens

        hundreds = importlib.import_module(f"more.{'by_name'}").HUNDREDS
        return digits.ONES + tens.TENS + hundreds
"""


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)
