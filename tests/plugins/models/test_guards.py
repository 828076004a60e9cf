"""Where numba alone would stray outside an array, leak, or compute otherwise than NumPy."""

import ast
import tracemalloc
from types import SimpleNamespace

import numpy as np
import pytest

import ilskit
from ilskit_plugins._native import ffi
from ilskit_plugins.models import Assignment, Binary, Permutation
from ilskit_plugins.models.compiling.index_guards import BEFORE
from support import ROOT

MODELS = ROOT / "plugins" / "ilskit_plugins" / "models"
ENDS = (-7, -5, -4, -1, 1, 2, 3, 4, 5, 6, 99)
SQUARES = np.arange(6) ** 2


def model(objective, base=Binary, size=8, **members):
    return type("Mine", (base,), {"objective": objective, "size": lambda *_: size, **members})


def compiled(objective, instance):
    """The compiled objective as a function of x, which gives None where it raises."""
    bound = model(objective, Assignment, values=lambda *_: 2)()._bind(instance)
    bound.compile()
    assert bound.obstacles == []

    def run(*x):
        (call,), out = bound.compiled.values(), ffi.new("double[2]")
        return out[0] if call.function(ffi.new("int64_t[8]", x), 0, 0, 0, call.data, out) else None

    return run


def in_python(objective, instance, *x):
    try:
        return objective(np.array(x), instance)
    except IndexError, ValueError, TypeError:
        return None


def applied(function, argument):
    return function(argument)


def indexes(x, data):
    form, n = x[0], x[1]
    a, m = data.a.copy(), data.m
    if form == 0:
        return m.take(x[1:2], axis=1)[1, 0]
    if form == 1:
        return len(m[None, ..., data.mask[:n]][0, 0])
    if form == 2:
        return a[:n][data.positions][0]
    if form == 6:
        return applied(lambda i: SQUARES[i], n)
    if form == 3:
        a[data.mask[:n]] = 0
    elif form == 4:
        a += data.a[:n]
    else:
        np.add(data.a, data.a, a[:n])
    return a[3]


def test_each_form_of_indexing_raises_where_numpy_does():
    a = np.arange(6)
    data = SimpleNamespace(a=a, mask=a > 1, m=np.arange(12).reshape(3, 4), positions=[4])
    run = compiled(indexes, data)
    for form in range(7):
        truths = {n: in_python(indexes, data, form, n) for n in ENDS}
        assert None in truths.values()
        assert set(truths.values()) != {None}
        assert {n: run(form, n) for n in truths} == truths, form


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (np.take, lambda n: (np.eye(3, 4), [0, n], -1)),
        (np.delete, lambda n: (np.arange(6), np.array([n]))),
        (np.bincount, lambda n: (np.array([n, 2]),)),
        (np.outer, lambda n: (np.ones(2), np.ones(3), np.empty((2, abs(n))))),
        (np.average, lambda n: (np.ones(3), None, np.ones(abs(n)))),
    ],
)
def test_the_check_before_a_function_raises_where_numpy_does(function, arguments):
    """In Python, since numba takes seconds to compile each of these functions."""

    def raises(call, n):
        return in_python(lambda *_: [call(*arguments(n))], None) is None

    truths = [raises(function, n) for n in ENDS]
    assert set(truths) == {True, False}
    assert [raises(BEFORE[function], n) for n in ENDS] == truths


def test_what_a_function_has_allocated_is_freed_when_it_raises():
    def objective(x, weights):
        scaled = weights * 2.0
        rows = [[1.0, scaled[i]] for i in range(100)]
        return rows[1][1] / x[0] + scaled[: x[1]].argmax()

    run = compiled(objective, np.arange(10_000.0))
    assert run(0, 1) is None
    tracemalloc.start()  # numba allocates through Python's raw allocator.
    results = {(run(0, 1), run(1, 0), run(2, 3)) for _ in range(200)}
    held, most = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert results == {(None, None, 1 + 2)}
    assert held < 80_000 < most


JOBS = np.array([(4, 9), (2, 4), (7, 25), (3, 6), (5, 14), (6, 16)], np.uint32)


def lateness(self, x, jobs):
    return np.maximum(np.cumsum(jobs[x, 0]) - jobs[x, 1], 0).sum()


def in_place(self, x, jobs):
    ends = np.cumsum(jobs[x, 0])
    ends -= jobs[x, 1]
    return np.minimum(ends, 9).sum()


@pytest.mark.parametrize(
    ("objective", "instance"),
    [
        (lateness, JOBS),
        (in_place, JOBS),
        (lambda self, x, day: lateness(self, x, day.jobs[0]), SimpleNamespace(jobs=[JOBS])),
        (lambda self, x, jobs: np.abs(np.diff(jobs[x, 0])).sum(), JOBS.astype(np.uint8)),
        (lambda self, x, jobs: min(jobs[x[0], 0] - jobs[x[0], 1], 5), JOBS),
    ],
)
def test_a_difference_of_unsigned_numbers_that_wraps_round_is_named(objective, instance):
    with pytest.raises(ilskit.PluginError, match=r"unsigned numbers .* astype\(int\)"):
        ilskit.solve(model(objective, Permutation, 6), instance, moves=500, seed=1)


def test_one_that_does_no_harm_is_allowed_and_the_remedy_works():
    def careful(self, x, jobs):
        ends = np.cumsum(jobs[x, 0])
        return np.where(ends > jobs[x, 1], ends - jobs[x, 1], 0).sum()

    for objective, jobs in ((careful, JOBS), (lateness, JOBS.astype(int))):
        problem = model(objective, Permutation, 6)
        assert ilskit.solve(problem, jobs, moves=3000, seed=1).objective == 6


def test_a_sum_of_comparisons_means_what_it_means_in_python():
    def often(x, w):
        return (x @ w > 5) + (x[0] > 1) + (x.sum() > 2)

    def at_the_optimum(x, w):
        return 100 * ((x @ w > 35) + (x.sum() > 7)) + x @ w

    def of_pythons_booleans(x, w):
        return (int(x[0]) >= 0) + (len(x) > 2) + x[1]

    def of_masks(x, w):
        return (((x > 0) + (w > 4)) * w)[-1]

    def solve(objective):
        problem = model(objective, maximize=True)
        return ilskit.solve(problem, np.arange(1, 9), moves=2000, seed=1)

    for objective, best, backend in ((often, 1, "c-python"), (at_the_optimum, 136, "c-numba")):
        result = solve(objective)
        assert (result.objective, result.backend) == (best, backend)
        assert f"line {objective.__code__.co_firstlineno + 1} adds two comp" in result.notes[0]
    for objective, best in ((of_pythons_booleans, 3), (of_masks, 8)):
        result = solve(objective)
        assert (result.objective, result.backend, result.notes) == (best, "c-numba", [])


def imports(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            yield from (
                f"{getattr(node, 'module', '')}.{one.name}".strip(".") for one in node.names
            )


def test_numbas_internals_are_in_one_place():
    for path in MODELS.glob("**/*.py"):
        names = list(imports(path))
        if "internals" not in path.parts:
            hidden = ("llvmlite", "numba.core", "numba.np", "numba.cpython")
            assert not [name for name in names if name.startswith(hidden)], path
