"""What a model does with functions and instances that are unusual or wrong."""

import _thread
import traceback
import types
from collections import namedtuple

import numba
import numpy as np
import pytest

import ilskit
from ilskit_plugins.models import Assignment, Binary, Permutation
from ilskit_plugins.models.compiling import internals

WEIGHTS = np.arange(1, 9)
BEST = 84  # The heaviest weight at position 0, and so on.


def weighted(x, weights):
    total = 0
    for i in range(len(x)):
        total += i * weights[x[i]]
    return total


def model(objective=weighted, base=Permutation, size=8, **members):
    return type("Mine", (base,), {"objective": objective, "size": lambda *_: size, **members})


def solve(problem, instance=WEIGHTS, **options):
    return ilskit.solve(problem, instance, **{"moves": 20_000, "seed": 1, **options})


def rare(x):
    """True near the optimum, and for none of the random solutions that are tried first."""
    return x[0] == 7 and x[1] == 6 and x[2] == 5


def raises(x, w):
    if rare(x):
        raise KeyError("my own")
    return weighted(x, w)


@numba.njit
def unchecked(w, i):
    return w[i]


def strays(x, w):
    return weighted(x, w) + 0 * unchecked(w, 10**12 * rare(x))


def strays_flat(x, w):
    return weighted(x, w) + 0 * w.flat[10**12 * rare(x)]


def strays_fancy(x, w):
    return weighted(x, w) + 0 * w[x + 10**12 * rare(x)].sum()


@pytest.mark.parametrize(
    ("objective", "error"),
    [
        (raises, KeyError),
        (strays, IndexError),
        (strays_flat, IndexError),
        (strays_fancy, IndexError),
    ],
)
def test_an_exception_keeps_its_traceback(objective, error):
    with pytest.raises(error) as caught:
        solve(model(objective), jobs=2)
    assert objective.__name__ in [frame.name for frame in traceback.extract_tb(caught.tb)]


def writes(x, w):
    if rare(x):
        x[0] = 99
    return weighted(x, w)


def scribbles(x, w):
    w[0] = 0
    return 0


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"objective": writes}, "Mine.objective writes to x or to the instance"),
        ({"objective": scribbles}, "Mine.objective writes to x or to the instance"),
        (
            {"objective": lambda x, w: np.nan if rare(x) else weighted(x, w)},
            "objective returned nan",
        ),
        ({"objective": lambda x, w: -np.inf if rare(x) else weighted(x, w)}, "returned -inf"),
        ({"objective": lambda x, w: None}, "Mine.objective returned None"),
        ({"objective": lambda x, w: (1, 2)}, r"Mine.objective returned \(1, 2\)"),
        ({"objective": lambda x, w: w * x}, "Mine.objective returned array"),
        ({"objective": lambda x, w: "3"}, "Mine.objective returned '3'"),
        ({"objective": lambda x: 0}, r"Mine.objective must be a function of \(x, instance\)"),
        ({"objective": 3}, r"Mine.objective must be a function of \(x, instance\)"),
        ({"objective": None}, "Mine must define objective"),
        ({"objective": lambda x, w: np.random.random()}, "two values for the same x"),
        ({"objective": lambda x, w: np.int8(100) * np.int8(w[7])}, "a number overflows"),
        ({"violation": lambda x, w: -1 if rare(x) else 0}, "Mine.violation returned -1"),
        ({"swap_delta": lambda x, w: 0}, r"must be a function of \(x, i, j, instance\)"),
        ({"swap_delta": lambda x, i, j, w: (0, 0)}, r"Mine.swap_delta returned \(0, 0\)"),
        ({"size": 2.5}, "Mine.size must return a whole number"),
        ({"size": -1}, "Mine.size must return a whole number"),
        ({"base": Assignment, "values": lambda *_: [2, 2]}, "Mine.values must return a whole"),
        ({"moves": ("swap",)}, "cannot change a model's moves"),
    ],
)
def test_a_broken_contract_names_the_function(members, message):
    with pytest.raises(ilskit.PluginError, match=message):
        solve(model(**members))
    assert WEIGHTS.tolist() == [*range(1, 9)]
    assert WEIGHTS.flags.writeable


def test_python_decides_where_the_compiled_code_alone_fails():
    def divides(x, w):
        return weighted(x, w) + min(w[0] / (w[0] - rare(x)), 0)

    with np.errstate(divide="ignore"):
        result = solve(model(divides))
    assert (result.objective, result.backend) == (BEST, "c-numba")
    assert "divide by zero" in result.notes[0]


@pytest.mark.parametrize(
    ("problem", "instance", "message"),
    [
        (model(size=10**7 + 1), WEIGHTS, "over the limit of 10,000,000 positions"),
        (model(base=Assignment, values=lambda *_: 0), WEIGHTS, "Mine.values is 0"),
        (model(base=Assignment, values=lambda *_: 2**40), WEIGHTS, "Mine.values is 1099"),
        (model(), "weights.txt", "Mine has no load"),
    ],
)
def test_bad_input_is_refused(problem, instance, message):
    with pytest.raises(ilskit.InputError, match=message):
        solve(problem, instance)


@pytest.mark.parametrize(
    "solution", [[0] * 8, [*range(7)], [*range(1, 9)], [0.0, *range(1, 8)], [2**70] * 8, "x", None]
)
def test_evaluate_refuses_what_is_no_solution(solution):
    with pytest.raises(ilskit.InvalidSolution):
        model()().evaluate(WEIGHTS, solution)


@pytest.mark.parametrize(
    ("objective", "instance", "note"),
    [
        (weighted, dict(enumerate(WEIGHTS)), "weights is a dict whose keys are not text"),
        (weighted, WEIGHTS.astype(object), "weights is an array of object"),
        (lambda x, t: weighted(x, t[0]) + len(t[1]), (WEIGHTS, ""), "t[1] is text"),
        (lambda x, w: weighted(x, w) + len(dir()) * 0, WEIGHTS, "cannot be compiled (line"),
    ],
)
def test_what_cannot_be_compiled_runs_in_python(objective, instance, note):
    result = solve(model(objective), instance, moves=3000)
    assert (result.objective, result.backend) == (BEST, "c-python")
    assert note in result.notes[0]


def test_python_is_trusted_where_compiled_integers_overflow():
    def huge(x, w):
        big = 1
        for _ in range(len(x)):
            big *= 2**10
        return weighted(x, w) + big // 2**40 // 2**40

    result = solve(model(huge), moves=3000)
    assert result.objective == BEST + 1
    assert "gives other values when it is compiled" in result.notes[0]


def test_every_kind_of_instance_reaches_the_compiled_function():
    Inner = namedtuple("Inner", "scale flag small nothing")
    records = np.zeros(8, [("pad", "i1"), ("weight", "f8")])
    records["weight"] = WEIGHTS
    cube = np.arange(48, dtype=">i2").reshape(2, 3, 8).T[::-1]
    instance = (
        np.float32(WEIGHTS),
        (cube, records),
        Inner(-0.25, True, np.int16(-3), None),
        (4, 5),
    )

    def objective(x, instance):
        singles, (cube, records), inner, pair = instance
        extra = inner.scale * inner.flag + inner.small + pair[1] + cube[1, 2, 1] + cube.shape[0]
        return weighted(x, singles) + records[x[0]]["weight"] * (inner.nothing is None) / 16 + extra

    result = solve(model(objective), instance)
    assert (result.backend, result.objective) == ("c-numba", BEST + 0.5 + 1.75 + 46 + 8)


def test_a_function_is_compiled_once_and_again_when_what_it_uses_changes(monkeypatch):
    compilations = []
    real = internals.c_function
    monkeypatch.setattr(internals, "c_function", lambda *a: compilations.append(a) or real(*a))
    settings = types.ModuleType("settings")
    settings.helper, settings.offset, factors = weighted, 0, np.array([1])

    @numba.njit
    def objective(x, w):
        return factors[0] * settings.helper(x, w) + settings.offset

    assert solve(model(objective)).objective == BEST
    assert solve(model(objective, size=4), WEIGHTS[:4]).objective == 10
    assert len(compilations) == 1
    factors[0] = 2
    settings.offset = 5
    result = solve(model(objective))
    assert (result.objective, result.backend, len(compilations)) == (2 * BEST + 5, "c-numba", 2)


def swap_delta(x, i, j, w):
    return (j - i) * (w[x[i]] - w[x[j]])


def test_check_holds_a_delta_against_the_objective():
    ilskit.check(model(swap_delta=swap_delta), WEIGHTS)

    def wrong_in_one_place(x, i, j, w):
        return swap_delta(x, i, j, w) + (i == 3 and j == 5)

    with pytest.raises(ilskit.PluginError, match=r"Mine.swap_delta\(x, 3, 5, instance\) gives"):
        ilskit.check(model(swap_delta=wrong_in_one_place), WEIGHTS)


def test_check_knows_every_move():
    def delta(change):
        def function(x, *arguments):
            *move, w = arguments
            return weighted(change(x.tolist(), *move), w) - weighted(x, w)

        return function

    def block(x, i, j, length):
        taken, x[i : i + length] = x[i : i + length], []
        return x[:j] + taken + x[j:]

    def swap(x, i, j):
        x[i], x[j] = x[j], x[i]
        return x

    def exchange(x, i, j):
        assert (x[i], x[j]) == (1, 0)
        return swap(x, i, j)

    orders = model(
        insert_delta=delta(lambda x, i, j: block(x, i, j, 1)),
        reverse_delta=delta(lambda x, i, j: x[:i] + x[i : j + 1][::-1] + x[j + 1 :]),
        block_delta=delta(block),
    )
    flip = delta(lambda x, i: [*x[:i], 1 - x[i], *x[i + 1 :]])
    bits = model(base=Binary, flip_delta=flip, exchange_delta=delta(exchange))
    reassign = delta(lambda x, i, value: [*x[:i], value, *x[i + 1 :]])
    groups = model(
        base=Assignment, values=lambda *_: 3, reassign_delta=reassign, swap_delta=delta(swap)
    )
    for problem, best in ((orders, BEST), (bits, 28), (groups, 28)):
        for check in problem().extra_checks(WEIGHTS.tolist()).values():
            check()
        assert solve(problem, WEIGHTS.tolist(), moves=4000).objective == best


def test_a_delta_that_goes_wrong_only_during_the_search_gives_no_result():
    def flatters(x, i, j, w):
        return swap_delta(x, i, j, w) - 1000 * (rare(x) and x[3] == 4 and x[4] == 3 and x[5] == 2)

    with pytest.raises(ilskit.PluginError, match=r"Mine\.swap_delta"):
        solve(model(swap_delta=flatters))


def test_a_delta_with_a_wrong_name_gets_a_note():
    assert "Mine.delta is not used" in solve(model(delta=swap_delta)).notes[0]


def test_ctrl_c_ends_a_search_in_python_with_its_best():
    calls = iter(range(10**9))

    def objective(x, w):
        if next(calls) == 500:
            _thread.interrupt_main()
        return weighted(x, w)

    with pytest.raises(ilskit.Interrupted) as caught:
        solve(model(objective), moves=10**9)
    result = caught.value.result
    assert result.objective == weighted(result.solution, WEIGHTS)
    assert next(calls) < 600


@pytest.mark.parametrize("kind", [np.int64, np.uint8, np.float64, bool])
def test_products_with_x_compile(kind):
    table = np.random.default_rng(0).integers(3, size=(8, 8)).astype(kind)

    def objective(x, table):
        return x @ table @ x - 3 * np.dot(table[0], x) - 2 * (table[:3] @ x).max() - x.dot(x)

    result = solve(model(objective, Binary), table)
    every = (np.array(x) for x in np.ndindex(*[2] * 8))
    assert (result.backend, result.objective) == (
        "c-numba",
        min(objective(x, table) for x in every),
    )
