"""Instances made of dataclasses, dicts and lists. The truth is the same function in Python."""

import datetime
import itertools
import json
import operator
from dataclasses import dataclass, field
from functools import cached_property
from types import SimpleNamespace
from typing import NamedTuple

import numba
import numpy as np
import pandas as pd
import pytest

import ilskit
from ilskit_plugins.models import Binary, Permutation
from support import steps

WEIGHTS = [5, -3, 7, -1, 2, -8]
BITS = [np.array(x) for x in itertools.product((0, 1), repeat=6)]
DUE = "due"


def model(objective, base=Binary, size=6, **members):
    return type("Mine", (base,), {"objective": objective, "size": lambda *_: size, **members})


def solve(objective, instance, moves=1000, **members):
    return ilskit.solve(model(objective, **members), instance, moves=moves, seed=1)


def assert_compiled_and_right(objective, instance):
    """The last checks hold it against Python on far more calls than there are x."""
    result = solve(objective, instance)
    assert (result.backend, result.notes) == ("c-numba", [])
    assert result.objective == pytest.approx(min(objective(x, instance) for x in BITS))
    for check in model(objective)().extra_checks(instance).values():
        check()


@dataclass(frozen=True, slots=True)
class Order:
    name: str
    due: float
    after: list[int]
    window: tuple[int, int]
    limit: int | None = None

    @property
    def slack(self):
        return self.window[1] - self.window[0]

    def lateness(self, time, grace=1):
        return max(time - self.due - grace, 0)


class Van(NamedTuple):
    driver: str
    room: int

    @property
    def half(self):
        return self.room / 2


class Depot:
    fee = 3

    def __init__(self, day):
        self.day = day
        self.gates = [np.array([2, 1], np.int32), np.array([]), np.array([4])]


@dataclass
class Day:
    orders: list[Order]
    vans: tuple[Van, ...]
    settings: SimpleNamespace
    frame: pd.DataFrame = field(default_factory=lambda: pd.DataFrame({"a": [1]}))

    @cached_property
    def depot(self):
        return Depot(self)


def kept(values):
    copy = [0] * len(values)
    copy[0] = values[0]
    return copy[0]


def a_day():
    dues, afters = [3, 1.5, 9, 4, 0.25, 7], [[], [0], [], [0, 2], [3, 1, 0], []]
    orders = [
        Order(f"order {i}", dues[i], afters[i], (i, i * i), i if i % 2 else None) for i in range(6)
    ]
    settings = SimpleNamespace(weights=np.array(WEIGHTS), strict=True, date=datetime.date.min)
    return Day(orders, (Van("Ann", 4), Van("Bo", 9)), settings)


def cost_of(order, x):
    opens, closes = order.window
    cost = order.slack - opens * closes / 8 + order.lateness(5) + order.lateness(9, grace=0)
    for other in order.after:
        cost -= 3 * x[other]
    return cost if order.limit is None else cost - order.limit


def test_objects_of_every_kind_compile_with_their_properties_and_methods():
    def objective(x, day):
        total = x @ day.settings.weights * day.settings.strict + day.vans[x[0]].half
        for i, order in enumerate(day.orders):
            total += x[i] * cost_of(order, x)
        return total + day.depot.gates[x[1] + x[2]].sum() * day.depot.fee + day.orders[-1].due

    assert_compiled_and_right(objective, a_day())


def test_json_compiles_and_its_lists_behave_as_lists():
    text = """{"name": "Monday", "weights": [5, -3, 7.5, -1, 2, -8], "zeros": [[0], []],
        "table": [[1, 2, 3], [4, 5, 6]], "rows": [["a", 1], ["b", 4]], "none": [],
        "jobs": [{"due": 2, "id": "x", "open": true}, {"due": 0.5, "open": false}]}"""

    def objective(x, data):
        weights, row, job = data["weights"], data["table"][x[0]], data["jobs"][x[1]]
        total = np.dot(x, weights) + job[DUE] * job["open"] + data["rows"][x[2]][1]
        total += sum(weights[x[3] :: 2]) + max(row) + row[::-1][x[4]] + len(data["none"])
        total += 10 * (2.5 in row) + 20 * (2 in row) + row.index(row[x[5]]) + np.sum(row)
        if data["zeros"][x[5]]:
            total -= 4
        return total + x[data["table"][0]][x[0]]

    assert_compiled_and_right(objective, json.loads(text))


def test_rows_of_indices_and_floats_compile_and_so_do_lists_that_are_empty_today():
    def objective(x, data):
        total = data["limits"][x[0]] or 7
        for a, b, length in data["edges"]:
            total += length * (x[a] - x[b])
        for a, b in data["pairs"]:
            total += max(x[a], b)
        for pause in data["pauses"]:
            total += 0.5 * pause["end"] + pause.start + len(pause.items)
        return total

    edges = [[0, 1, 2.5], [1, 2, 3], [5, 2, -1]]
    data = {"edges": edges, "limits": [None, 3], "pairs": [], "pauses": []}
    assert_compiled_and_right(objective, data)


def weighted(x, weights):
    total = 0
    for i in range(len(x)):
        total += i * weights[x[i]]
    return total


def test_a_seed_takes_the_same_steps_and_a_changed_instance_is_read_afresh():
    problem = model(lambda x, day: weighted(x, day.weights), Permutation)()
    day = SimpleNamespace(weights=list(WEIGHTS))
    for _ in range(2):
        result = ilskit.solve(problem, day, moves=2000, seed=1)
        plain = solve(weighted, np.array(day.weights), 2000, base=Permutation)
        assert (result.backend, steps(result)) == ("c-numba", steps(plain))
        day.weights[1] = 40


@pytest.mark.parametrize(
    ("value", "use", "words"),
    [
        (["a"], lambda v: v[0] == "b", "day.v[i] is text; convert it beforehand with `codes.set"),
        (pd.Series([1]), lambda v: v[0], "with `day.v.to_numpy()`"),
        ({0: 1}, lambda v: v[0], "with `[day.v[key] for key in sorted(day.v)]`"),
        ({1, 2}, lambda v: 1 in v, "with `sorted(day.v)`"),
        (np.float32([0.1]), lambda v: v[0], "with `day.v.astype(float)`"),
        ([2**70], lambda v: v[0] % 2, "with `float(day.v[i])`"),
        ([{"a": 1}, {}], lambda v: v[0]["a"], 'day.v[i]["a"] is missing in some'),
        ([SimpleNamespace()], lambda v: v[0] is v[-1], "cannot compare"),
        ([0.5], kept, "start with 0.0, not 0"),
        ([1], lambda v: sum(one for one in v), "no generator expression"),
    ],
)
def test_the_note_names_a_field_that_is_used_and_cannot_compile(value, use, words):
    result = solve(lambda x, day: x[0] + use(day.v), SimpleNamespace(v=value), moves=100)
    assert (result.backend, result.objective) == ("c-python", use(value))
    assert words in result.notes[0]


def test_a_function_that_writes_gets_the_users_own_object_and_so_do_the_others():
    def counts(x, day):
        day.calls += 1
        return -x[0] - x[1]

    def scribbles(x, day):
        day.scratch[0] = 0
        return 0

    day = SimpleNamespace(calls=0, scratch=[7])
    result = solve(counts, day)
    assert (result.objective, result.backend) == (-2, "c-python")
    assert day.calls > 10
    bound = model(lambda x, day: day.scratch[0], violation=scribbles)()._bind(day)
    bound.compile()
    assert not bound.compiled
    assert "it writes to x, to the instance" in bound.obstacles[0]


def test_whole_numbers_have_no_bound_even_if_only_the_search_needs_that():
    def objective(x, factors):
        product = 1
        for i in range(len(x)):
            product *= factors[i] if x[i] else 1
        return x.sum() + (product > 0)

    result = solve(objective, [4] * 40, 3000, size=40, maximize=True)
    assert (result.objective, result.backend) == (41, "c-numba")


def test_floats_are_added_and_rounded_as_python_does_it():
    def violation(x, data):
        return abs(sum([data.tenths[i] for i in range(10 * x[0])]) - 1)

    def objective(x, data):
        return round(data.prices[x[1:].sum() // 11], 2) - x[1:].sum()

    data = SimpleNamespace(tenths=[0.1] * 10, prices=[1.25, 1.115])
    result = solve(objective, data, 3000, size=12, violation=violation)
    assert (result.objective, result.backend) == (1.11 - 11, "c-numba")


def test_data_that_is_circular_or_shared_is_read_in_bounded_time():
    nodes = [SimpleNamespace(weight=weight) for weight in WEIGHTS]
    for node in nodes:
        node.others = nodes
    endless = []
    endless.append(endless)
    cube = [[[1] * 3000] * 3000] * 3000

    def objective(x, data):
        return data[0][x[0]].others[x[1]].weight + data[1][2999][x[2]][-1]

    result = solve(objective, (nodes, cube, endless))
    assert (result.objective, result.backend) == (-3 + 1, "c-numba")


def test_an_index_beyond_a_list_is_an_error():
    with pytest.raises(IndexError, match="list index"):
        solve(lambda x, w: w[x.sum() // 20 * 10**9] - x.sum(), [1, 2], size=20)


def test_the_users_other_numba_code_is_left_alone():
    assert solve(lambda x, w: x @ w, np.array(WEIGHTS)).objective == -12
    with pytest.raises(numba.TypingError):
        numba.njit(lambda a: operator.matmul(a, a))(np.arange(3))
