"""A subclass of a problem in C that adds, drops or reorders moves."""

import numpy as np
import pytest

import ilskit
from ilskit_plugins._native import ffi, lib
from ilskit_plugins.kplex.problem import KPlex
from ilskit_plugins.maxcut.problem import MaxCut
from ilskit_plugins.qap.problem import Assignment, Qap
from support import random_edges, steps

QAP = np.random.default_rng(1).integers(9, size=(2, 12, 12))
IDENTITY = list(range(1, 13))


class Undeclared(ilskit.native.State):
    """A released state, which does not say what moves its C code has."""

    solution, snapshot_of = Assignment.solution, Assignment.snapshot_of

    def __init__(self, instance, context):
        self.arrays = [ffi.from_buffer("double[]", matrix) for matrix in instance]
        super().__init__(lib.qap_new(context.pointer, 12, *self.arrays), context)


def heir(base, state=None, **members):
    if state:
        members["start"] = lambda self, instance, context: state(instance, context)
    return type("Heir", (base,), members)


THEIRS = heir(Qap, Undeclared)
BUILT_IN = [(KPlex, "keller5"), (MaxCut, random_edges(60, 0.3, 1)), (Qap, QAP)]


def solve(problem, instance, *styles):
    algorithm = {"preset": "ils", "perturbation": {"styles": styles}, "acceptance": "always"}
    return ilskit.solve(problem, instance, algorithm=algorithm, iterations=20, seed=1)


@pytest.mark.parametrize("pick", [slice(None, None, -1), slice(1, 3), slice(2)])
@pytest.mark.parametrize(("problem", "instance"), [*BUILT_IN, (THEIRS, QAP)])
def test_a_name_keeps_its_move_in_any_order_or_subset(problem, instance, pick):
    changed = heir(problem, moves=problem.moves[pick])
    styles = [f"{move} 5 0.5" for move in changed.moves]
    result = solve(changed, instance, *styles)
    assert steps(result) == steps(solve(problem, instance, *styles))
    assert result.backend.startswith("c") == (pick == slice(2))


@pytest.mark.parametrize(("problem", "instance"), BUILT_IN)
def test_a_move_that_the_state_lacks_is_refused_if_it_is_used(problem, instance):
    changed = heir(problem, moves=(*problem.moves, "mine"), mine=lambda *_: None)
    with pytest.raises(ilskit.PluginError, match=r"'mine' is neither .* context\.go_to"):
        solve(changed, instance, "mine")
    with pytest.raises(ilskit.PluginError, match="'mine' is neither"):
        ilskit.check(changed, instance)
    assert steps(solve(changed, instance, "random")) == steps(solve(problem, instance, "random"))


@pytest.mark.parametrize("hooked", [False, True])
@pytest.mark.parametrize("name", ["mine", "directed"])
@pytest.mark.parametrize(("problem", "state"), [(Qap, Assignment), (THEIRS, Undeclared)])
def test_a_method_of_the_state_makes_its_move(problem, state, name, hooked):
    calls = []

    def method(self, count, strength):
        calls.append((count, strength))
        self.restore(self.snapshot_of(IDENTITY))

    hook = ilskit.hookimpl(lambda self: {name: method.__get__(self)})
    members = {"ilskit_moves": hook} if hooked else {name: method}
    moves = tuple(dict.fromkeys([name, *problem.moves]))
    changed = heir(problem, type("Mine", (state,), members), moves=moves)
    result = solve(changed, QAP, f"{name} 3 0.25")
    assert calls == [(3, 0.25)] * 20
    descent = ilskit.solve(Qap, QAP, initial=IDENTITY, iterations=0).moves
    assert result.actions[0].cost == 20 * (3 + descent)
    assert steps(solve(changed, QAP, "random 4")) == steps(solve(Qap, QAP, "random 4"))


def test_a_method_may_leave_its_work_to_a_move_in_c():
    class Twice(Assignment):
        def mine(self, count, strength):
            self._context.move("random", count)

    changed = heir(Qap, Twice, moves=("mine", "random"))
    assert steps(solve(changed, QAP, "mine 4"))[:4] == steps(solve(Qap, QAP, "random 4"))[:4]


def test_another_use_of_a_moves_name_is_no_move():
    state = type("Mine", (Assignment,), {"random": lambda self: 1 / 0, "tabu": []})
    result = solve(heir(Qap, state), QAP, "random 4", "tabu 4")
    assert steps(result) == steps(solve(Qap, QAP, "random 4", "tabu 4"))
    assert result.backend == "c"


def test_a_released_state_may_have_more_moves_than_its_problem_names():
    base = heir(Qap, Undeclared, moves=Qap.moves[:2])
    result = solve(heir(base, moves=Qap.moves), QAP, "random 4", "tabu 9")
    assert steps(result) == steps(solve(Qap, QAP, "random 4", "tabu 9"))
    assert "adds the move 'tabu'" in result.notes[0]
    assert "move number 2" in result.notes[0]
