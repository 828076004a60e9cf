"""An outside problem can do all that the built-in ones do, through hooks that are its methods."""

import copy
import json
import sqlite3
import threading
from contextlib import closing
from itertools import combinations
from typing import NamedTuple

import pytest

import ilskit
from ilskit import experiment, hookimpl
from ilskit.experiment.fingerprints.fingerprint import Fingerprint
from ilskit_plugins.kplex.problem import KPlex

VALUES = [4, 9, 1, 7, 3, 8]
RUN = {"algorithm": "ils", "iterations": 200, "seed": 1}


class Pair(NamedTuple):
    low: int
    high: int


class PairState(ilskit.State):
    def __init__(self, values, banned, context):
        self.values, self.context = values, context
        self.pairs = [Pair(*x) for x in combinations(range(len(values)), 2) if x not in banned]
        self.pair = self.pairs[0]

    def random(self, count, strength):
        self.pair = self.context.rng.choice(self.pairs)

    directed = random

    def descend(self):
        return 0

    def objective(self):
        return sum(self.values[i] for i in self.pair)

    def fingerprint(self):
        return hash(self.pair)

    def save(self):
        return self.pair

    def restore(self, snapshot):
        self.pair = snapshot

    def snapshot_of(self, solution):
        return solution


class BestPair(ilskit.Problem):
    maximize = True
    default_preset = "ils"
    banned = ()
    state = PairState

    def load(self, source):
        return json.loads(source) if isinstance(source, str) else source

    def start(self, instance, context):
        return self.state(instance, self.banned, context)

    def evaluate(self, instance, solution):
        return instance[solution.low] + instance[solution.high]

    @hookimpl
    def ilskit_to_json(self, solution):
        return solution._asdict()

    @hookimpl
    def ilskit_from_json(self, data):
        return Pair(**data)


class Ranked(BestPair):
    @hookimpl
    def ilskit_alternatives(self, first, count, again, add):
        found = [first]
        add(first)
        while len(found) < min(count, 4):
            variant = copy.copy(self)
            variant.banned = list(found)
            found.append(again(variant, 0.5).solution)
            add(found[-1])
        return "four will do"


def test_a_problem_finds_its_own_alternatives():
    result = ilskit.solve(Ranked, VALUES, solutions=5, **RUN | {"iterations": 4000})
    sums = sorted(map(sum, combinations(VALUES, 2)), reverse=True)
    assert [one.objective for one in result.solutions] == sums[:4]
    assert "only 4 of 5 solutions: four will do" in result.notes


def test_threads_share_news():
    board, heard, busy = {}, {}, threading.Lock()

    class Sharing(PairState):
        @hookimpl
        def ilskit_share_news(self, job, jobs, best):
            assert busy.acquire(blocking=False)
            board[job, jobs] = best()
            heard[job] = dict(board)
            busy.release()

    class Shared(BestPair):
        state = Sharing

    ilskit.solve(Shared, VALUES, jobs=3, **RUN | {"iterations": 600})
    news = {(job, 3): Pair(1, 5) for job in range(3)}
    assert heard == dict.fromkeys(range(3), news)


def test_solutions_pass_through_json_as_the_problem_says(cli, tmp_path):
    ilskit.register(BestPair)
    ilskit.check(BestPair, VALUES)
    printed = cli("solve", "bestpair", VALUES, "--iterations", 200, "--seed", 1, "--json")
    assert printed.json()["solution"] == {"low": 1, "high": 5}
    (saved := tmp_path / "result.json").write_text(printed.out)
    assert cli("verify", "bestpair", VALUES, saved).out == "valid: objective 17\n"
    assert ilskit.solve(BestPair, VALUES, initial=saved, iterations=0).solution == Pair(1, 5)


def test_hooks_follow_a_class_to_the_workers(tmp_path):
    class Named(KPlex):
        @hookimpl
        def ilskit_to_json(self, solution):
            return {"members": solution}

    spec = {"problem": Named, "instances": ["hamming6-4"], "algorithms": ["ils"]}
    experiment.run(spec | {"stop": {"iterations": 2}}, tmp_path)
    with closing(sqlite3.connect(tmp_path / "results.sqlite")) as store:
        ((solution,),) = store.execute("SELECT solution FROM runs")
    assert list(json.loads(solution)) == ["members"]


def test_problems_and_states_add_notes():
    class Talkative(PairState):
        @hookimpl
        def ilskit_state_notes(self):
            yield f"{self.context.iteration} iterations"

    class Noting(BestPair):
        state = Talkative

        @staticmethod
        @hookimpl
        def ilskit_result_notes(result, instance):
            return [f"{result.objective} of {sum(instance)}"]

    assert {"200 iterations", "17 of 32"} <= set(ilskit.solve(Noting, VALUES, **RUN).notes)


def test_moves_need_not_be_methods():
    class Tabled(PairState):
        random = directed = None

        @hookimpl
        def ilskit_moves(self):
            return dict.fromkeys(["random", "directed"], super().random)

    class WithTable(BestPair):
        state = Tabled

    assert ilskit.solve(WithTable, VALUES, **RUN).objective == 17


def test_a_problem_explains_a_failed_check():
    class Wrong(BestPair):
        def evaluate(self, instance, solution):
            return 0

        @hookimpl
        def ilskit_blame(self, flaw):
            return ilskit.PluginError(f"my fault: {flaw}")

    with pytest.raises(ilskit.PluginError, match="my fault: its objective is 0, not 17"):
        ilskit.solve(Wrong, VALUES, **RUN)


def test_a_writer_takes_several_solutions(tmp_path):
    written = []

    class Writer:
        @hookimpl
        def ilskit_write_several(self, solutions):
            written.extend(solutions)

    class Exporting(BestPair):
        def exporter(self, path, whole):
            return Writer()

    ilskit.solve(Exporting, VALUES, solutions=2, export=tmp_path / "pairs", **RUN)
    assert written == [Pair(1, 5), Pair(1, 3)]


def test_an_instance_says_what_it_is_known_by():
    class Data:
        def __init__(self, values, cache):
            self.values, self.cache = values, cache

        @hookimpl
        def ilskit_content(self):
            return self.values

    a, same, other = (Fingerprint(x).digest for x in (Data([1], 0), Data([1], 9), Data([2], 0)))
    assert a == same != other


def test_what_only_looks_like_a_hook_is_left_alone_with_a_note():
    class Forgetful(KPlex):
        def ilskit_result_notes(self):
            raise AssertionError

        @hookimpl
        def ilskit_to_jsn(self, solution): ...

    notes = ilskit.solve(Forgetful, "hamming6-4", overlap=0.1, iterations=1).notes
    assert {
        "Forgetful.ilskit_result_notes is not called, since it is not marked with @ilskit.hookimpl",
        "Forgetful.ilskit_to_jsn is no hook of ilskit; did you mean 'ilskit_to_json'?",
        "overlap has no effect without --solutions",
    } <= set(notes)


def test_an_unknown_argument_is_refused_before_the_search():
    class Mistaken(BestPair):
        def start(self, instance, context):
            raise AssertionError

        @hookimpl
        def ilskit_result_notes(self, outcome): ...

    for attempt in (ilskit.solve, ilskit.check):
        with pytest.raises(ilskit.PluginError, match=r"takes 'outcome'.*it has instance, result"):
            attempt(Mistaken, VALUES)


def test_a_method_outside_a_class_is_refused(refusal, tmp_path):
    plugin = tmp_path / "loose.py"
    plugin.write_text("import ilskit\n@ilskit.hookimpl\ndef ilskit_to_json(solution): ...\n")
    assert "define it inside its class" in refusal("plugins", "--plugin", plugin)


@pytest.mark.usefixtures("own_registry")
def test_a_problem_with_such_hooks_may_be_a_plugin_too():
    class Both(KPlex):
        @staticmethod
        @hookimpl
        def ilskit_problems():
            return [Both]

    ilskit.register(Both)
    assert ilskit.solve("both", "hamming6-4", k=1, iterations=10).objective == 4
