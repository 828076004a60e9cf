"""What users are told when their code does not do what they meant."""

import copy
import itertools
import pickle
import random
import runpy

import numpy as np
import pytest

import ilskit
from ilskit_plugins.selection import ucb
from support import EXAMPLES, Script, scripted

EXAMPLE = runpy.run_path(str(EXAMPLES / "partition.py"))
Split, Partition = EXAMPLE["Split"], EXAMPLE["Partition"]
NUMBERS = EXAMPLES / "numbers.txt"


def nudge(number, rng):
    return number + int(rng.integers(-3, 4))


def search(objective=abs, **options):
    options = {"operators": [nudge], "moves": 300, "seed": 1, **options}
    return ilskit.search(options.pop("start", lambda rng: 20), objective, **options)


def partition(**members):
    state = type("Mine", (Split,), members)
    return type("P", (Partition,), {"start": lambda _, data, context: state(data, context.rng)})


def function(*_):
    pass


@pytest.mark.parametrize(
    ("name", "value", "meant"),
    [
        ("maximise", True, "maximize"),
        ("Maximize", True, "maximize"),
        ("minimize", False, "maximize"),
        ("default_presets", "auto", "default_preset"),
        ("beforeClock", function, "before_clock"),
        ("prepared", [], None),
        ("names", [], None),
        ("evaluated", function, None),
        ("maximise", ilskit.param(True), None),
    ],
)
def test_a_near_miss_on_a_problem(name, value, meant, caplog):
    problem = type("Mine", (Partition,), {name: value})
    expected = [f"Mine.{name} is not read by ilskit; did you mean {meant!r}?"] * bool(meant)
    notes = ilskit.solve(problem, NUMBERS, iterations=0).notes
    assert notes == expected
    caplog.clear()
    ilskit.check(problem, NUMBERS)
    assert caplog.messages == [f"note: {note}" for note in expected]


def test_a_near_miss_on_a_state_a_strategy_or_operators():
    (selector,) = (x for x in vars(ucb).values() if getattr(x, "name", None) == "ucb")

    class Keep(ilskit.Acceptance):
        allways = True

        def accept(self, outcome):
            return True

    class Walk(ilskit.Operators):
        construct, objective, operators = staticmethod(lambda rng: 5), abs, (nudge,)
        improvers = (nudge,)

        def __init__(self):
            super().__init__()
            self.maximise = True

    algorithm = {"selector": type("Mine", (selector,), {"set_up": function}), "acceptance": Keep}
    notes = ilskit.solve(Walk, None, algorithm=algorithm, iterations=3).notes
    notes += ilskit.solve(partition(snapshotof=function), NUMBERS, iterations=0).notes
    meant = [note.split("'")[1] for note in notes if "not read" in note]
    assert meant == ["improve", "maximize", "setup", "always", "snapshot_of"]


@pytest.mark.parametrize(
    ("keyword", "meant"),
    [("evaluations", "moves"), ("maxiter", "iterations"), ("timeout", "time"), ("sed", "seed")],
)
def test_a_foreign_keyword_points_to_ours(keyword, meant, refusal):
    with pytest.raises(ilskit.InputError, match=f"did you mean '{meant}'"):
        ilskit.solve("kplex", "keller4", **{keyword: 5})
    with pytest.raises(ilskit.InputError, match=f"did you mean '{meant}'"):
        search(**{keyword: 5})
    assert f"did you mean '--{meant}'" in refusal("solve", "kplex", "keller4", f"--{keyword}=5")


@pytest.mark.parametrize(("steady", "most"), [(0, 2), (10, 70), (200, 270)])
def test_a_noisy_objective_is_told_early(steady, most):
    calls = itertools.count()

    def noisy(number):
        return abs(number) + max(next(calls) - steady, 0) / 100

    with pytest.raises(ilskit.PluginError, match=r"'noisy' gives two values .* fixed seed"):
        search(noisy, moves=10**9)
    assert next(calls) <= most + 1  # One more call checks the best so far.


def test_noise_that_shows_only_at_the_end_is_named_too():
    calls = itertools.count()
    with pytest.raises(ilskit.PluginError, match="gives two values for the same solution"):
        search(lambda number: abs(number) - 99 * (next(calls) == 5), moves=20)


def test_an_objective_beyond_doubles_is_told_at_once_and_given_exactly(caplog):
    def huge(number):
        return 2**60 + 1 + abs(number)

    told = []
    result = search(huge, progress=lambda now: told.append(caplog.text))
    assert "beyond 2^53" in told[0]
    assert caplog.text.count("beyond 2^53") == 1
    assert "subtract any constant" in result.notes[0]
    assert result.objective == huge(result.solution)


def test_the_command_prints_that_warning_once(cli, tmp_path, caplog):
    (tmp_path / "p.py").write_text(
        "import ilskit\n"
        "class Huge(ilskit.Operators):\n"
        "    operators = [lambda x, rng: x]\n"
        "    def construct(self, rng): return 2**60\n"
        "    def objective(self, x): return x"
    )
    done = cli("solve", "huge", "x", "--plugin", tmp_path / "p.py", "--iterations", 1)
    assert (done.err + caplog.text).count("beyond 2^53") == 1


def test_a_huge_penalty_that_the_search_leaves_behind_does_no_harm():
    result = search(lambda number: abs(number) + 10**18 * max(number - 15, 0))
    assert (result.objective, result.notes) == (0, [])


def test_a_tuple_as_the_objective_gets_a_remedy():
    with pytest.raises(ilskit.PluginError, match="make one number of several aims"):
        search(lambda number: (number, 0))


@pytest.mark.parametrize("module", [random, np.random])
def test_a_draw_from_a_global_generator_gets_a_note(module):
    def stray(number, rng):
        return number + (module.random() < 0.5)

    class Stray(Script):
        def descend(self):
            module.random()

    for result in (
        search(operators=[nudge, stray]),
        ilskit.solve(scripted([(1, 0)], state=Stray), None, iterations=0),
    ):
        assert f"the global generator of {module.__name__} during" in result.notes[0]
    assert search().notes == []


def test_an_operator_for_an_older_alns_gets_a_remedy_that_works():
    with pytest.raises(AttributeError, match=r"write rng\.integers, or .* np.random.RandomState"):
        search(operators=[lambda number, rng: number + rng.randint(-3, 4)])

    def mended(number, rng):
        return number + np.random.RandomState(rng.bit_generator).randint(-3, 4)

    assert search(operators=[mended]).objective == 0


@pytest.mark.parametrize("wrap", [lambda plan: plan, lambda plan: {"plan": [plan]}])
@pytest.mark.parametrize(("size", "noted"), [(5, False), (5000, True)])
def test_a_shallow_copy_of_large_data_always_gets_its_note(wrap, size, noted):
    class Plan:
        def __init__(self, data):
            self.choice, self.data = [0], data

        def __copy__(self):
            return Plan(self.data)

    first, options = wrap(Plan(np.zeros(size))), {"operators": [lambda x, rng: x], "moves": 0}
    notes = search(lambda _: 0, start=lambda rng: first, **options).notes
    assert [note.partition(",")[0] for note in notes] == ["Plan.__copy__ is not used"] * noted


def test_a_row_of_actions_is_rebuilt_from_its_dict():
    row = search().actions[0]
    twins = type(row)(**row._asdict()), row._replace(), copy.copy(row)
    for twin in (*twins, pickle.loads(pickle.dumps(row))):
        assert (twin, twin._asdict()) == (row, row._asdict())
        assert twin.cost == row.cost > 0
    assert type(row)("a", 1, 0.5) == ("a", 1, 0.5)


@pytest.mark.parametrize(
    "own",
    [
        lambda self, i: self.signs[i],
        lambda self: list(self.signs),
        lambda self, solution: f"{solution}",
        lambda self, signs: [-sign for sign in signs],
        {},
    ],
)
def test_a_state_may_have_its_own_snapshot_of(own, caplog):
    ilskit.check(partition(snapshot_of=own), NUMBERS)
    assert ("`initial` cannot be used" in caplog.text) == callable(own)


def test_a_snapshot_of_that_is_wrong_still_fails_the_check():
    with pytest.raises(ilskit.PluginError, match="do not give back the solution"):
        ilskit.check(partition(snapshot_of=lambda self, solution: self.save()), NUMBERS)


def test_a_state_that_explains_failures_must_still_descend_the_right_way():
    problem = type("Upside", (partition(explain_failure=function),), {"maximize": True})
    with pytest.raises(ilskit.PluginError, match="descend makes it worse"):
        ilskit.check(problem, NUMBERS)
