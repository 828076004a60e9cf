"""Knowing when to stop: stagnation as a time, the best solution so far, and SIGTERM."""

import json
import math
import signal
import subprocess
import sys

import pytest

import ilskit
from ilskit.display.progress import StatusLine
from ilskit.engine import search
from ilskit.engine.stop_rules import Stop


class Slope(ilskit.State):
    """Each descent takes a second of a false clock, and gains until the thirtieth."""

    def __init__(self, watch, feasible_from):
        self.watch, self.feasible_from, self.x = watch, feasible_from, [40]

    def descend(self):
        self.watch.seconds += 1
        self.x = [max(self.x[0] - 1, 10)]
        return 1

    def objective(self):
        return self.x[0] if self.x[0] <= self.feasible_from else math.inf

    def fingerprint(self):
        return self.x[0]

    def save(self):
        return self.x

    def restore(self, snapshot):
        self.x = snapshot

    def directed(self, count, strength):
        pass

    random = directed

    def explain_failure(self):
        raise ilskit.NoFeasibleSolution("none", self.ilskit_violation(), self.x)

    @ilskit.hookimpl
    def ilskit_violation(self):
        return self.x[0] - self.feasible_from


class Hill(ilskit.Problem):
    seconds = 0

    def load(self, source):
        return source

    def start(self, feasible_from, context):
        return Slope(self, feasible_from)

    def evaluate(self, instance, solution):
        return solution[0]


def test_a_duration_counts_from_the_latest_fall_of_the_violation(monkeypatch):
    problem, started = Hill(), search.clock()
    monkeypatch.setattr(search, "clock", lambda: started + 100 * problem.seconds)
    with pytest.raises(ilskit.NoFeasibleSolution) as raised:
        ilskit.solve(problem, 0, stagnation="550s")
    assert (raised.value.violation, problem.seconds) == (10, 30 + 6)


def test_a_duration_counts_from_the_latest_best():
    result = ilskit.solve("maxcut", [(0, 1), (1, 2), (0, 2)], stagnation="50ms", seed=1)
    assert result.stop_reason == "stagnation"
    assert result.seconds - result.seconds_to_best >= 0.05


@pytest.mark.parametrize(
    ("given", "iterations", "seconds"),
    [(5, 5, None), ("5", 5, None), ("1e3", 1000, None), ("5s", None, 5), (" 2 min", None, 120)],
)
def test_a_bare_number_is_iterations(given, iterations, seconds):
    stop = Stop.parse({"stagnation": given})
    assert (stop.idle_iterations, stop.idle_seconds, stop.time) == (iterations, seconds, None)


@pytest.mark.parametrize("given", ["0s", "-1s", "5 weeks", 2.5])
def test_a_bad_stagnation_is_refused(given):
    with pytest.raises(ilskit.InputError, match="stagnation must"):
        Stop.parse({"stagnation": given})


def test_the_status_line_shows_the_violation_and_a_users_progress_only_solutions():
    class Line(StatusLine):
        def _write(self, text, seconds):
            shown.append(text.partition(" after")[0])

    shown, objectives = [], []
    ilskit.solve(Hill(), 37, iterations=9, progress=Line())
    assert shown[:3] == [*(f"nothing feasible yet, violation {x}" for x in (2, 1)), "best 37"]
    ilskit.solve(Hill(), 37, iterations=9, progress=lambda now: objectives.append(now[0]))
    assert objectives[0] == 37


@pytest.mark.parametrize(
    ("name", "more"), [("maxcut", {}), ("maxcut", {"jobs": 2}), ("kplex", {"solutions": 2})]
)
def test_progress_can_ask_for_the_solution_of_its_objective(name, more):
    edges = [(a, b) for a in range(60) for b in range(a) if (a * b + a + b) % 7 < 4]
    seen = []

    def watch(now):
        seen.append((now, now.solution()))

    result = ilskit.solve(name, edges, moves=20_000, seed=1, progress=watch, **more)
    problem = ilskit.loading.registry.registry().get("problem", name)()
    graph = problem.load(edges)
    for (objective, _, _, _), solution in seen:
        assert problem.evaluate(graph, solution) == objective
    assert seen[-1][0].objective == result.objective
    with pytest.raises(RuntimeError, match="only within the call of progress"):
        seen[-1][0].solution()


def test_progress_gets_a_copy_of_the_solution():
    result = ilskit.solve(Hill(), 99, iterations=5, progress=lambda now: now.solution().clear())
    assert result.solution == [34]


def test_sigterm_ends_solve_with_its_best(tmp_path):
    (plugin := tmp_path / "tell.py").write_text(
        "import sys, ilskit\n@ilskit.hookimpl\n"
        "def ilskit_new_best(progress): print(file=sys.stderr, flush=True)\n"
    )
    command = "solve", "kplex", "keller5", "--time", "60", "--json", "--plugin", plugin
    exported = tmp_path / "group.csv"
    with subprocess.Popen(
        [sys.executable, "-m", "ilskit", *command, "--export", exported],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        assert process.stderr.readline() == b"\n"
        process.send_signal(signal.SIGTERM)
        result = json.loads(process.communicate(timeout=30)[0])
    assert (process.returncode, result["stop_reason"]) == (143, "interrupted")
    assert len(exported.read_text().splitlines()) == 1 + result["objective"]
