import copy
import enum
import functools
import itertools
import json
import math
import random
import traceback
from collections import deque
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pytest

import ilskit
from ilskit import experiment
from ilskit.operators.copying import clone, constants, digest
from ilskit.operators.storing import from_data, to_data
from support import ALGORITHMS, EXAMPLES, run_process, steps

COSTS = np.random.default_rng(3).integers(100, size=(7, 7))
OPTIMUM, RUNNER_UP, *_ = sorted(
    COSTS[range(7), order].sum() for order in itertools.permutations(range(7))
)
WORST = max(itertools.permutations(range(7)), key=lambda order: COSTS[range(7), order].sum())


def start(rng):
    return rng.permutation(7).tolist()


def cost(order):
    return COSTS[range(7), order].sum()


def swap(order, rng):
    i, j = rng.integers(7, size=2)
    order[i], order[j] = order[j], order[i]
    return order


def rotate(order, rng):
    return [*order[1:], order[0]]


def search(**changes):
    options = {"start": start, "objective": cost, "operators": [swap, rotate], "iterations": 800}
    return ilskit.search(**{**options, "seed": 1, **changes})


def test_it_finds_the_optimum_and_a_seed_repeats():
    result = search()
    assert result.objective == cost(result.solution) == OPTIMUM
    assert result.algorithm["preset"] == "auto"
    assert {stats.action for stats in result.actions} >= {"swap", "rotate", "swap x2"}
    assert steps(result) == steps(search()) != steps(search(seed=2))
    assert search(objective=lambda x: -cost(x), maximize=True).objective == -OPTIMUM


@pytest.mark.parametrize("algorithm", ALGORITHMS, ids=str)
def test_every_algorithm_runs_on_operators(algorithm):
    result = search(algorithm=algorithm, iterations=60, start=lambda rng: list(WORST))
    assert result.objective == cost(result.solution) < result.trace[0].objective


def test_destroy_and_repair_pair_up_and_only_whole_solutions_are_judged():
    strengths = set()

    def drop(order, rng, strength):
        strengths.add(strength)
        return order[: -1 - int(5 * strength)]

    def fill(order, rng):
        return order + [x for x in start(rng) if x not in order]

    result = search(operators=[], destroy=[drop, lambda x, rng: x[2:]], repair=[fill])
    assert {a.action.split()[0] for a in result.actions} == {"drop/fill", "destroy/fill"}
    assert len(strengths) > 1
    assert all(0 <= strength <= 1 for strength in strengths)


def test_labels_differ_and_a_bound_strength_stays():
    seen = set()

    def shake(order, rng, strength):
        seen.add(strength)
        return swap(order, rng)

    def save(order, rng):
        return order

    fixed = [functools.partial(shake, strength=x) for x in (3, 4)]
    labels = {a.action.split()[0] for a in search(operators=[*fixed, save]).actions}
    assert (labels, seen) == ({"shake", "shake-2", "save"}, {3, 4})


def test_local_searches_follow_every_action_and_cannot_do_harm():
    def best_swap(order, rng):
        options = [order]
        for i, j in itertools.combinations(range(7), 2):
            options.append(changed := order.copy())
            changed[i], changed[j] = order[j], order[i]
        return min(options, key=cost)

    def wreck(order, rng):
        order.sort(key=lambda x: -COSTS[0, x])
        return order

    for improve in ([best_swap], [wreck, best_swap]):
        first = search(improve=improve, iterations=1).solution
        assert cost(best_swap(first, None)) == cost(first)
        assert search(improve=improve, iterations=60).objective == OPTIMUM


def test_a_local_search_that_finishes_in_one_call_is_seldom_called_twice():
    options = {"operators": [rotate], "algorithm": {"perturbation": "levels"}, "iterations": 200}
    calls = []

    def finish(order, rng):
        calls.append(None)
        return [*sorted(order[:7]), rng.random()]

    ilskit.search(start, lambda x: x[0], improve=[finish], seed=1, **options)
    assert 200 < len(calls) < 260


def test_an_infinite_objective_marks_an_infeasible_solution():
    result = search(
        start=lambda rng: list(range(7)), objective=lambda x: math.inf if x[0] else cost(x)
    )
    allowed = ((0, *rest) for rest in itertools.permutations(range(1, 7)))
    assert result.objective == min(map(cost, allowed))


class Routes:
    def __init__(self, order, data):
        self.halves, self.data = [order[:3], order[3:]], data

    def copy(self):
        return Routes(self.halves[0] + self.halves[1], self.data)

    def objective(self):
        return self.data[range(7), self.halves[0] + self.halves[1]].sum()


def exchange(routes, rng):
    (a, b), i, j = routes.halves, rng.integers(3), rng.integers(4)
    a[i], b[j] = b[j], a[i]
    return routes


def test_changing_an_object_in_place_corrupts_nothing_and_its_data_is_shared():
    first = Routes(list(range(7)), COSTS)
    result = search(start=lambda rng: first, objective=Routes.objective, operators=[exchange])
    assert result.objective == result.solution.objective() < first.objective()
    assert first.halves == [[0, 1, 2], [3, 4, 5, 6]]
    assert result.solution.data is COSTS


def test_a_shallow_copy_method_is_not_trusted():
    class Shallow(Routes):
        def copy(self):
            return copy.copy(self)

    assert constants(Shallow(list(range(7)), COSTS)) == {}


def test_the_same_operators_run_under_alns():
    from alns import ALNS, accept, select, stop

    def destroy(routes, rng, **kwargs):
        return exchange(copy.deepcopy(routes), rng)

    def repair(routes, rng, **kwargs):
        rng.shuffle(routes.halves[0])
        return routes

    first, peer = Routes(list(range(7)), COSTS), ALNS(np.random.default_rng(1))
    peer.add_destroy_operator(destroy)
    peer.add_repair_operator(repair)
    rules = select.RandomSelect(1, 1), accept.AlwaysAccept(), stop.MaxIterations(200)
    theirs = peer.iterate(first, *rules).best_state.objective()
    functions = {"destroy": [destroy], "repair": [repair], "objective": Routes.objective}
    ours = [
        ilskit.search(lambda rng: first, **functions, iterations=2000, seed=seed).objective
        for seed in range(1, 6)
    ]
    # About one run in five misses the optimum, so no single seed may decide.
    assert min(ours) == OPTIMUM
    assert np.median(ours) <= min(RUNNER_UP, theirs)


@dataclass(slots=True)
class Slotted:
    items: list


class Pair(NamedTuple):
    left: list
    right: float


Colour = enum.Enum("Colour", "red green blue black")
SOLUTIONS = [
    lambda x: [Colour(x)],
    lambda x: {(np.int64(1), 2): x},
    lambda x: [x, 1],
    lambda x: [[], [(x, "a")]],
    lambda x: {1: [x], 2: []},
    lambda x: {(1, 2): {x}},
    lambda x: {"a": np.array([[x, 1]])},
    lambda x: (np.array([0.5, x]), [np.int64(x)]),
    lambda x: Pair([x], 0.5),
    lambda x: Slotted([x]),
    lambda x: deque([x, 1]),
    lambda x: Routes([x, *range(6)], None),
]


@pytest.mark.parametrize("make", SOLUTIONS)
def test_copies_hashes_and_json(make):
    twin = clone(original := make(3), {})
    assert type(twin) is type(original)
    assert digest(twin, set()) == digest(original, set()) != digest(make(4), set())
    assert twin is not original
    read = from_data(json.loads(json.dumps(to_data(original, set()))), make(4))
    assert type(read) is type(original)
    assert digest(read, set()) == digest(original, set())


def test_a_copy_has_the_shape_of_a_deep_copy():
    rng = random.Random(1)
    nodes = [[] for _ in range(9)]
    for node in nodes:
        node += rng.sample(nodes, 2)
    twins = clone(nodes, {})

    def links(group):
        return [[[*map(id, group)].index(id(other)) for other in node] for node in group]

    assert links(twins) == links(nodes)
    assert not {*map(id, twins)} & {*map(id, nodes)}


def test_json_numbers_take_the_type_of_the_example():
    assert [*map(type, from_data([1.0, 2], [5, 6]))] == [int, int]
    assert from_data(["a", 1], [2, "b"]) == ["a", 1]
    for data, example in ((["1"], [5]), ([0.5], np.arange(2)), ({"a": 1}, [5])):
        with pytest.raises(ilskit.InvalidSolution, match="cannot be read as"):
            from_data(data, example)


def test_a_web_of_objects_is_hashed_and_written_in_linear_time():
    nodes = [Slotted([]) for _ in range(40)]
    for node in nodes:
        node.items += nodes
    assert digest(nodes, set()) == digest(clone(nodes, {}), set())
    assert len(json.dumps(to_data(nodes, set()))) < 40 * 40 * 10


def test_an_initial_solution_and_a_misspelt_keyword():
    assert search(initial=list(WORST), iterations=0).solution == list(WORST)
    with pytest.raises(ilskit.InputError, match="objective is infinite"):
        search(initial=[], objective=lambda x: cost(x) if x else math.inf)
    with pytest.raises(ilskit.InputError, match="did you mean 'improve'"):
        search(improver=[swap])


def forgetful(order, rng):
    order.reverse()


class Boxed:
    @property
    def size(self):
        return 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"operators": [forgetful]}, "the operator 'forgetful' returned None"),
        ({"improve": [forgetful]}, "the improve function 'forgetful' returned None"),
        ({"destroy": [forgetful], "repair": [swap]}, "destroy function 'forgetful' returned None"),
        ({"start": lambda rng: None}, "the start function .* returned None"),
        ({"start": [1, 2]}, r"start must be start\(rng\)"),
        ({"objective": lambda x: math.nan}, "the objective '<lambda>' returned .*nan"),
        ({"objective": lambda x: -math.inf}, "the objective .* returned .*-inf"),
        ({"objective": lambda x: math.inf}, "objective is infinite"),
        ({"objective": tuple}, r"the objective 'tuple' returned .* the tuple \("),
        ({"objective": Boxed.size}, r"Boxed\.size is a property"),
        ({"operators": [cost]}, r"the operator 'cost' must take \(solution, rng\)"),
        ({"start": lambda rng: [(x for x in ())]}, "type list cannot be copied"),
        ({"operators": []}, "nothing to search with"),
        ({"destroy": [swap]}, "give both or neither"),
    ],
)
def test_a_mistake_names_the_function(changes, message):
    with pytest.raises(ilskit.PluginError, match=message):
        search(**changes)


def test_check_names_the_function_too():
    members = {"construct": start, "objective": cost, "operators": [swap, forgetful]}
    with pytest.raises(ilskit.PluginError, match="'forgetful' returned None"):
        ilskit.check(type("Mine", (ilskit.Operators,), members), None)


def test_an_exception_keeps_its_traceback():
    def faulty(order, rng):
        return order[99]

    with pytest.raises(IndexError) as caught:
        search(operators=[faulty])
    assert traceback.extract_tb(caught.value.__traceback__)[-1].name == "faulty"


def test_methods_see_the_parameters_and_objects_pass_the_checks():
    class Assign(ilskit.Operators):
        swaps: int = ilskit.param(1)
        objective = Routes.objective

        def construct(self, rng, instance):
            return Routes(start(rng), instance)

        def shake(self, routes, rng):
            return functools.reduce(exchange, [rng] * self.swaps, routes)

        operators = (shake,)

    ilskit.check(Assign, COSTS)
    found = [
        ilskit.solve(Assign, COSTS, swaps=1, iterations=900, seed=seed).objective
        for seed in range(1, 10)
    ]
    # About half of the runs reach the optimum, and most others the next best of the 5,040 orders.
    assert min(found) == OPTIMUM
    assert np.median(found) <= RUNNER_UP
    assert len(ilskit.solve(Assign, COSTS, swaps=0, iterations=50).trace) == 1


@pytest.mark.usefixtures("own_registry")
def test_the_class_form_is_verified_and_tuned(tmp_path):
    shop = "shop", EXAMPLES / "jobs.txt", "--plugin", EXAMPLES / "shop.py"
    (tmp_path / "a.json").write_text(
        run_process("solve", *shop, "--iterations", 9, "--json").stdout
    )
    assert run_process("verify", *shop, tmp_path / "a.json").stdout.startswith("valid")
    (tmp_path / "other.txt").write_text("3 2\n1 2 3\n3 1 2\n")
    tuning = {"plugins": [str(shop[3])], "problem": "shop", "stop": {"iterations": 5}, "trials": 2}
    tuning |= {"train": [str(shop[1])], "test": [str(tmp_path / "other.txt")]}
    assert "turns: true" in experiment.tune(tuning, tmp_path / "out").read_text()
    earlier = {**tuning, "parameters": ["selector.sharpness"]}
    assert "fair-share" in experiment.tune(earlier, tmp_path / "earlier").read_text()
    # Johnson's rule gives 7.
    assert set(experiment.results(tmp_path / "out" / "test").objective) == {7}
