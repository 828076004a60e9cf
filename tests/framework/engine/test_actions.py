"""What the strategies know of an action, and what a result keeps of it."""

import pickle

import pytest

import ilskit
from ilskit import Action, Move
from ilskit_plugins.auto.walks import annealing_actions
from support import Script, scripted

VISITS = [(at % 7, at) for at in range(50)]
LEVELS = [(1, 0.5), (4, 0.5)]
MOVES = Move("big swap", LEVELS), Move("big walk", LEVELS, True), Move("walk", LEVELS, True)


class AnyMove(Script):
    @ilskit.hookimpl
    def ilskit_moves(self):
        return dict.fromkeys(MOVES, self.random)


def first_sight(perturbation):
    """The actions, the open ones and the annealing ones as a selector first sees them."""
    sights = []

    class Looking(ilskit.Selector):
        def reset(self, arms):
            context = self.context
            sights.append((context.action_names, context.active, [*annealing_actions(context)]))

        def select(self):
            return 0

    problem = type("Spaced", (scripted(VISITS, state=AnyMove),), {"moves": MOVES})
    algorithm = {"preset": "auto", "perturbation": perturbation, "selector": Looking}
    result = ilskit.solve(problem, None, algorithm=algorithm, iterations=3)
    return *sights[0], result


def test_moves_with_spaces_in_their_names_are_told_apart():
    actions, active, anneals, _ = first_sight("levels")
    assert (actions[3], actions[3].move, actions[3].level) == ("big walk x4", "big walk", (4, 0.5))
    assert (active, anneals) == ((0, 2, 4), [False, False, True, True, True, True])


def test_a_repeated_style_belongs_to_its_move():
    styles = ["4 x walk 64 0.5", "walk 9"]
    actions, active, anneals, _ = first_sight({"name": "styles", "styles": styles})
    assert [action.level for action in actions] == [(64, 0.5), (9, 1)]
    assert (active, anneals) == ((0,), [True, True])


def test_a_plain_label_belongs_to_its_first_word():
    class Released(ilskit.Perturbation):
        def actions(self):
            return ["walk far", "big walk", "walk", 7]

        def moves(self):
            return []

        def apply(self, action):
            pass

    actions, active, anneals, _ = first_sight(Released)
    assert (actions[3], Action(actions[0]).level) == (7, None)
    assert (active, anneals) == ((0, 1, 3), [True, False, True, False])


def test_a_result_holds_plain_text():
    table = pickle.loads(pickle.dumps(first_sight("levels")[-1].actions))
    assert {type(label) for label in (*table.labels, table[0].action)} == {str}


@pytest.mark.parametrize("turns", [False, True])
def test_a_selector_knows_the_action_of_each_arm(turns):
    meant = []

    class Shifting(ilskit.Pool):
        first = 0

        def active(self):
            return [(self.first + at) % 5 for at in range(2 + self.first % 2)]

        def update(self, outcome, reward):
            self.first += outcome.iteration % 7 == 0
            return outcome.iteration % 7 == 0

    class Knowing(ilskit.Selector):
        def reset(self, arms):
            assert len(self.context.active) == arms

        def select(self):
            return self.context.rng.randrange(len(self.context.active))

        def update(self, arm, reward):
            meant.append((self.context.active[arm], self.context.last.action))

    algorithm = {"preset": "auto", "pool": Shifting, "selector": Knowing, "turns": turns}
    ilskit.solve(scripted(VISITS), None, algorithm=algorithm, iterations=3000, seed=1)
    assert set(meant) == {(action, action) for action in range(5)}
    assert (len(meant) < 3000) == turns
