"""What a strategy can see and ask for."""

import pytest

import ilskit
from ilskit_plugins.acceptance import Better
from ilskit_plugins.selection import Uniform
from support import Script, scripted, spy, steps

VISITS = [(5, 0), (7, 1), (3, 2), (6, 3), (9, 4)]
ILS = {"preset": "ils", "perturbation": {"styles": ["random 2", "directed 2"]}}


def watch(look, **budget):
    selector = spy(Uniform, "select", lambda _: look(contexts[0]))
    contexts = []
    selector.create = lambda self: contexts.append(self.context) or Uniform.create(self)
    result = ilskit.solve(scripted(VISITS), None, algorithm={**ILS, "selector": selector}, **budget)
    return selector.log, result


def test_a_selector_sees_the_search():
    def look(c):
        last = c.last and (c.last.iteration, c.last.objective, c.last.accepted, c.last.cost)
        return c.iteration, c.stagnation, c.current, c.spent, last

    assert watch(look, iterations=4)[0] == [
        (0, 0, 5, 0, None),
        (1, 0, 7, 0.25, (1, 7, True, 2)),
        (2, 1, 7, 0.5, (2, 3, False, 2)),
        (3, 2, 7, 0.75, (3, 6, False, 2)),
    ]


@pytest.mark.parametrize(
    ("budget", "expected"),
    [
        ({"moves": 8, "iterations": 100}, [0, 0.25, 0.5]),
        ({"moves": 800, "iterations": 4}, [0, 0.25, 0.5]),
        ({"iterations": 4, "time": 1000}, [0, 0.25, 0.5]),
        ({"stagnation": 3}, [0, 0, 0]),
    ],
)
def test_spent_is_the_larger_share_of_the_counted_budgets(budget, expected):
    assert watch(lambda c: c.spent, **budget)[0][:3] == expected


def test_under_a_time_limit_spent_and_cost_follow_the_clock():
    log, result = watch(lambda c: c.spent, time=0.2)
    assert log == sorted(log)
    assert 0 < log[-1] <= 1
    assert result.cost_unit == "seconds"
    assert 0 < sum(stats.cost for stats in result.actions) <= result.seconds


def test_a_strategy_may_set_attributes_with_the_same_names():
    names = "iteration stagnation current spent last note budget action_names return_to_best"
    names += " active instance solution go_to"

    class Smuggler(ilskit.Reward):
        def score(self, outcome):
            for name in names.split():
                setattr(self.context, name, -outcome.iteration)
            assert self.context.last == self.context.spent == -outcome.iteration
            return 0

    class Plain(ilskit.Reward):
        def score(self, outcome):
            return 0

    options = {"seed": 1, "iterations": 50}
    results = [
        ilskit.solve("kplex", "keller4", algorithm={"preset": "auto", "reward": r}, **options)
        for r in (Smuggler, Plain)
    ]
    assert steps(results[0]) == steps(results[1])


@pytest.mark.parametrize("always", [False, True])
def test_returning_to_the_best(always):
    starts = []

    class Watched(Script):
        def step(self, *entry):
            starts.append((self.now[0], self.context.current))
            super().step(*entry)

    class Homesick(ilskit.Reward):
        def score(self, outcome):
            if outcome.iteration == 2:
                self.context.return_to_best()
            return 0

    acceptance = type("Lax", (ilskit.Acceptance,), {"accept": lambda *_: True, "always": always})
    algorithm = {**ILS, "reward": Homesick, "acceptance": acceptance}
    ilskit.solve(scripted(VISITS, state=Watched), None, algorithm=algorithm, iterations=4)
    assert starts == [(5, 5), (7, 7), (7, 7), (6, 6)]


def test_each_action_has_its_totals():
    rule = spy(Better, "accept", lambda kept, o: (o.action, kept, o.peak > o.best, o.moves))
    algorithm = {"preset": "adaptive", "acceptance": rule}
    result = ilskit.solve("kplex", "keller5", k=4, algorithm=algorithm, iterations=40, jobs=2)
    labels = result.algorithm["perturbation"]["styles"]
    for stats in result.actions:
        action, chosen, _ = stats
        rows = [row[1:] for row in rule.log if labels[row[0]] == action]
        assert chosen == len(rows)
        assert [stats.accepted, stats.new_bests, stats.cost] == [*map(sum, zip(*rows, strict=True))]
    assert set(result.to_dict()["actions"][0]) >= {"cost", "accepted", "new_bests"}


@pytest.mark.parametrize(
    ("algorithm", "iterations", "words"),
    [
        ("ils", 50, ["never had a choice", "one action", "'auto'"]),
        ("bls-rle", 50, ["never had a choice", "learning-list", "pool.passes=0"]),
        ({"preset": "bls-rle", "pool": {"passes": 1}}, 4200, ["seldom had a choice"]),
        ({"selector": "ucb"}, 0, ["never had a choice", "before its first iteration"]),
        ({"preset": "bls-rle", "pool": {"passes": 0}}, 50, None),
        (None, 0, None),
        ("auto", 50, None),
    ],
)
def test_a_selector_without_a_choice_is_noted(caplog, algorithm, iterations, words):
    result = ilskit.solve("kplex", "keller4", algorithm=algorithm, iterations=iterations)
    assert len(result.notes) == bool(words)
    assert all(word in result.notes[0] and word in caplog.text for word in words or ())


def test_the_command_prints_a_note_once(cli):
    done = cli("solve", "kplex", "keller4", "--algorithm", "ils", "--iterations", 5, "--json")
    (note,) = done.json()["notes"]
    assert done.err.count(f"ilskit: note: {note}") == 1
