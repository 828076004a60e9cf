"""Solutions that are, or that hold, pandas objects."""

import itertools
import json

import numpy as np
import pandas as pd
import pytest

import ilskit
from ilskit.operators.copying import clone, digest
from ilskit.operators.storing import from_data, to_data


def table(x):
    columns = {
        "number": [x, 1],
        "share": [0.5, np.nan],
        "name": ["a", None],
        "kind": pd.Categorical(["u", "v"]),
        "day": pd.to_datetime(["2020-01-01", None]),
        "span": pd.to_timedelta([1, 2], "h"),
        "count": pd.array([None, 2], "Int64"),
        "stops": [[1], [2, 3]],
    }
    return pd.DataFrame(columns, pd.Index(["p", "q"], name="who"))


@pytest.mark.parametrize(
    "make",
    [
        table,
        lambda x: table(x).set_index(["kind", "number"]),
        lambda x: table(x).set_index(["day", "number"]),
        lambda x: pd.Series([1.0, np.nan], [x, 0], name="n"),
        lambda x: pd.Series([[x], []], pd.date_range("2020", periods=2)),
        lambda x: pd.Index([x, 0]),
    ],
)
def test_copies_hashes_and_json(make):
    twin = clone(original := make(3), {})
    read = from_data(json.loads(json.dumps(to_data(original, set()))), make(4))
    for other in (twin, read):
        assert other is not original
        assert original.equals(other)
        assert digest(other, set()) == digest(original, set()) != digest(make(4), set())


def test_a_level_keeps_a_category_that_the_example_lacks():
    example = table(0).set_index(["kind", "number"]).index
    assert from_data([["w", 1], ["u", 2]], example).tolist() == [("w", 1), ("u", 2)]


def test_a_copy_shares_no_list_in_a_cell():
    original = table(0)
    clone(original, {}).stops.iloc[0].append(9)
    clone(original.stops, {}).iloc[0].append(9)
    assert original.stops.tolist() == [[1], [2, 3]]


class Plan:
    def __init__(self, jobs):
        self.jobs = jobs


@pytest.mark.parametrize(
    ("wrap", "unwrap"),
    [(lambda x: x, lambda x: x), (Plan, lambda x: x.jobs), (lambda x: [x.time], lambda x: x[0])],
)
def test_a_search_orders_the_rows(wrap, unwrap):
    jobs = pd.DataFrame({"time": [5, 2, 7, 1]}, list("abcd"))

    def waiting(solution):
        return unwrap(solution).to_numpy().cumsum().sum()

    def swap(solution, rng):
        rows, (i, j) = unwrap(solution), rng.integers(4, size=2)
        rows.iloc[[i, j]] = rows.iloc[[j, i]].to_numpy()
        return solution

    result = ilskit.search(lambda rng: wrap(jobs), waiting, operators=[swap], moves=300, seed=1)
    assert result.objective == min(np.cumsum(x).sum() for x in itertools.permutations(jobs.time))
    assert jobs.time.tolist() == [5, 2, 7, 1]


@pytest.mark.parametrize(
    "make",
    [
        pd.CategoricalIndex,
        lambda names: pd.Series(names, dtype="category"),
        lambda names: pd.DataFrame({"shift": pd.Categorical(names), "hours": [8, 6]}),
        lambda names: pd.MultiIndex.from_arrays([pd.Categorical(names), [1, 2]]),
    ],
)
def test_a_category_that_the_first_solution_lacks_is_kept(make):
    saved = to_data(make(["day", "night"]), set())
    assert to_data(from_data(saved, make(["day", "day"])), set()) == saved
