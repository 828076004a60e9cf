"""A perturbation that sees the instance and the solution, and goes to another."""

import json
import math
import runpy

import numpy as np
import pytest

import ilskit
from ilskit_plugins.graphs import Graph
from ilskit_plugins.kplex import around
from ilskit_plugins.models import Assignment, Binary, Combined, Lists, Permutation
from support import EXAMPLES, Script, brute_force_kplex, random_edges, scripted

Shake = runpy.run_path(EXAMPLES / "shake.py")["Shake"]
Tsp = runpy.run_path(EXAMPLES / "tsp.py")["Tsp"]
WEIGHTS = np.random.default_rng(1).integers(1, 99, (30, 30))
SPARSE = np.random.default_rng(1).integers(6000, size=(60_000, 2)).tolist()
NAMED = [(f"v{u}", f"v{v}") for u, v in random_edges(300, 0.4, 1)]


def run(problem, instance, apply, **options):
    perturbation = type("Jump", (ilskit.Perturbation,), {"apply": lambda s, _: apply(s.context)})
    algorithm = {"perturbation": perturbation, "acceptance": options.pop("acceptance", "always")}
    return ilskit.solve(problem, instance, algorithm=algorithm, **{"seed": 1, **options})


def chain(x, weights):
    total = 0
    for at in range(1, len(x)):
        total += weights[at, x[at]] * weights[x[at - 1], x[at]] + weights[at, x[at - 1]]
    return total


def model(base, size=30, **members):
    members = {"objective": staticmethod(chain), "size": lambda *_: size, **members}
    return type(base.__name__, (base,), members)


def swap(x, rng):
    i, j = rng.integers(len(x), size=2)
    x[i], x[j] = x[j], x[i]
    return x


class Swaps(ilskit.Operators):
    operators = (swap,)

    def construct(self, rng):
        return rng.permutation(30).tolist()

    def objective(self, x, instance):
        return chain(x, instance)


LISTS = model(Lists, lists=lambda *_: 3, objective=staticmethod(lambda x, k, w: w[k, x].sum()))
COMBINED = model(
    Combined,
    size=(30, 30),
    kinds=(Permutation, Binary),
    objective=staticmethod(lambda x, w: (w[0] * x[0] + w[1] * x[1]).sum()),
)
CASES = {
    "dense": ("kplex", "keller5", {"k": 3}),
    "sparse": ("kplex", SPARSE, {"k": 4, "prove": "never"}),
    "included": ("kplex", NAMED, {"k": 3, "include": "v7", "prove": "never"}),
    "maxcut": ("maxcut", NAMED, {}),
    "qap": ("qap", np.array([WEIGHTS, WEIGHTS.T]), {}),
    "state": (Tsp, EXAMPLES / "cities.tsp", {}),
    "operators": (Swaps, WEIGHTS, {}),
    "permutation": (model(Permutation), WEIGHTS, {}),
    "binary": (model(Binary), WEIGHTS, {}),
    "assignment": (model(Assignment, values=lambda *_: 4), WEIGHTS, {}),
    "lists": (LISTS, WEIGHTS, {}),
    "combined": (COMBINED, WEIGHTS, {}),
}


def another(case, x, rng):
    if case in ("dense", "sparse", "included"):
        return [v for v in x if v == "v7" or rng.random() < 0.7]
    if case == "maxcut":
        return [f"v{v}" for v in range(1, 301) if f"v{v}" == x[0] or rng.random() < 0.5]
    if case == "lists":
        items = rng.sample(range(30), 30)
        return [items[:5], items[5:9], items[9:]]
    if case == "combined":
        return [rng.sample(own, 30) for own in x]
    return rng.sample(x, len(x))


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("case", CASES)
def test_it_goes_to_the_given_solution_in_one_move(case, jobs):
    problem, instance, params = CASES[case]
    same = sorted if problem in ("kplex", "maxcut") else list
    jumps = []

    def apply(context):
        wanted, before = another(case, context.solution(), context.rng), context.moves
        context.go_to(wanted)
        wanted, given = json.loads(json.dumps(wanted)), wanted
        given.clear()
        context.solution().clear()
        jumps.append((same(context.solution()) == same(wanted), context.moves - before))

    result = run(problem, instance, apply, iterations=20, jobs=jobs, **params)
    assert jumps == [(True, 1)] * 20
    assert (result.verified, result.actions[0].action) == (True, "jump")


@pytest.mark.parametrize("case", ["dense", "sparse", "maxcut", "qap", "state"])
def test_the_descent_follows(case):
    problem, instance, params = CASES[case]
    gains = []

    def apply(context):
        if context.last:
            gains.append(context.sense * (context.last.objective - gains.pop()))
        context.go_to(another(case, context.solution(), context.rng)[: 1 if params else None])
        gains.append(context._state.objective())

    run(problem, instance, apply, iterations=6, **params)
    assert len(gains) == 6
    assert min(gains[:-1]) > 0


def test_the_instance_is_what_load_returned():
    seen = []
    run("maxcut", NAMED, lambda context: seen.append(context.instance), iterations=2, jobs=2)
    assert seen[0] is seen[1]
    assert isinstance(seen[0], Graph)


def test_a_copy_shares_only_the_instances_objects():
    class City:
        pass

    class Route:
        def __init__(self, cities):
            self.cities = cities

    class Sharing(ilskit.Problem):
        def load(self, source):
            return source

        def start(self, instance, context):
            return Script([(1, 0, Route(instance["cities"]))], [])

        def evaluate(self, instance, solution):
            return solution[0]

    def apply(context):
        context.solution()[2].cities.pop()
        assert context.solution()[2].cities == cities

    cities = [City(), City()]
    assert run(Sharing, {"cities": cities.copy()}, apply, iterations=2).iterations == 2


def test_it_takes_a_result_or_its_file(tmp_path):
    problem, instance, _ = CASES["qap"]
    good = ilskit.solve(problem, instance, iterations=20, seed=1)
    (tmp_path / "good.json").write_text(json.dumps(good.to_dict()))
    assert run(problem, instance, lambda context: None, iterations=1).objective > good.objective
    for given in (good, str(tmp_path / "good.json")):
        result = run(problem, instance, lambda context, x=given: context.go_to(x), iterations=1)
        assert result.solution == good.solution


def test_a_solution_that_is_text_is_no_path():
    class Doubling(ilskit.Perturbation):
        def apply(self, action):
            self.context.go_to(self.context.solution() * 2)

    options = {"algorithm": {"perturbation": Doubling}, "iterations": 3, "maximize": True}
    result = ilskit.search(lambda rng: "a", len, operators=[lambda x, rng: x], **options)
    assert result.solution == "a" * 8


def test_it_keeps_to_the_move_budget():
    def apply(context):
        for _ in range(7):
            context.go_to(context.solution())

    assert run(Swaps, WEIGHTS, apply, moves=10).moves == 10


def test_an_invalid_solution_is_blamed_on_the_perturbation():
    with pytest.raises(ilskit.PluginError, match=r"perturbation 'jump' .* invalid: vertex") as info:
        run("kplex", "keller5", lambda context: context.go_to([*range(1, 99)]), iterations=1)
    assert info.value.ilskit_result.verified


def test_it_needs_a_state_that_takes_a_solution():
    with pytest.raises(ilskit.InputError, match=r"'jump' .* define Script\.snapshot_of"):
        run(scripted([(1, 0)]), None, lambda context: context.go_to((1, 0)), iterations=1)

    class Early(Swaps):
        def prepare(self, instance, context):
            return context.solution()

    with pytest.raises(ilskit.PluginError, match="only from the end of `start`"):
        ilskit.solve(Early, WEIGHTS)


class Countdown(Script):
    """A solution is its objective and how many descents it is from being feasible."""

    def descend(self):
        moves = min(self.now[1], 1)
        self.now = self.now[0], self.now[1] - moves
        return moves

    def objective(self):
        return -math.inf if self.now[1] else self.now[0]

    def snapshot_of(self, solution):
        return solution

    def explain_failure(self):
        raise ilskit.NoFeasibleSolution("none", 1, self.now)


@pytest.mark.parametrize(
    ("first", "distance", "budget", "best", "moves", "noted"),
    [
        (0, 100, {}, 9, 101, False),
        (0, 101, {}, 1, 101, True),
        (200, 400, {"stagnation": 999, "target": 9}, 9, 601, False),
        (0, 50, {"moves": 20}, 1, 20, False),
    ],
)
def test_a_repair_succeeds_or_is_taken_back(first, distance, budget, best, moves, noted):
    class Repaired(scripted([(1, first)], state=Countdown)):
        default_preset = "ils"

        def evaluate(self, instance, solution):
            if solution[1]:
                raise ilskit.InfeasibleSolution("not yet")
            return solution[0]

    budget = budget or {"iterations": 1}
    result = run(Repaired, None, lambda context: context.go_to((9, distance)), **budget)
    assert (result.solution, result.moves) == ((best, 0), moves)
    assert any("could not always be repaired" in note for note in result.notes) == noted


@pytest.mark.parametrize("options", [{}, {"jobs": 2}, {"solutions": 2}])
def test_a_state_may_need_several_descents_to_become_feasible(options):
    class Late(scripted([(7, 5)], state=Countdown)):
        default_preset = "ils"

    result = run(Late, None, lambda context: None, iterations=20, **options)
    assert (result.objective, result.solution) == (7, (7, 0))


def test_a_model_repairs_an_infeasible_solution():
    light = model(Binary, maximize=True, violation=staticmethod(lambda x, w: max(x.sum() - 9, 0)))
    counts = []

    def apply(context):
        context.go_to([1] * 30)
        counts.append(sum(context.solution()))

    result = run(light, WEIGHTS, apply, iterations=5)
    assert len(counts) == 5
    assert max(counts) <= 9
    assert not any("repaired" in note for note in result.notes)


def test_a_kplex_beyond_the_searched_part_is_passed_over(monkeypatch):
    monkeypatch.setattr(around, "MAX_VERTICES", 20)

    def apply(context):
        context.go_to({"v7", f"v{1 + context.iteration}"})

    result = run("kplex", NAMED, apply, iterations=30, include="v7", prove="never")
    assert result.iterations == 30
    assert "go_to sometimes had no effect" in result.notes[0]


@pytest.mark.parametrize("seed", range(6))
def test_jumps_do_not_spoil_a_proof(seed):
    edges, k = random_edges(18, 0.3, seed), 1 + seed % 3
    result = ilskit.solve("kplex", edges, k=k, algorithm={"perturbation": Shake}, seed=1, moves=1e5)
    assert (result.objective, result.optimal) == (brute_force_kplex(18, edges, k), True)


def test_several_solutions_can_be_sought_with_jumps():
    options = {"algorithm": {"perturbation": Shake}, "iterations": 200, "seed": 1}
    assert len(ilskit.solve("kplex", NAMED, solutions=3, **options).solutions) == 3


def test_a_move_may_use_them_under_check():
    class Jumping(Tsp):
        moves = ("reversed",)

        def start(self, instance, context):
            def backwards(count, strength):
                context.go_to(context.solution()[::-1])
                sizes.append(len(context.instance))

            state = super().start(instance, context)
            state.reversed = backwards
            return state

    sizes = []
    ilskit.check(Jumping, EXAMPLES / "cities.tsp")
    assert set(sizes) == {len(Tsp().load(EXAMPLES / "cities.tsp"))}
