"""A user's mistake gets one message that names the function."""

import math
import runpy

import numpy as np
import pytest

import ilskit
from support import EXAMPLES, Script, scripted

EXAMPLE = runpy.run_path(str(EXAMPLES / "partition.py"))
Split, Partition = EXAMPLE["Split"], EXAMPLE["Partition"]
NUMBERS = EXAMPLES / "numbers.txt"


def after(method, result):
    """A method that does its work, and then returns result(state)."""

    def faulty(self, *arguments):
        getattr(Split, method)(self, *arguments)
        return result(self)

    return {method: faulty}


def planted(members):
    state = type("Mine", (Split,), members)
    return type("Planted", (Partition,), {"start": lambda _, x, context: state(x, context.rng)})


def solve(problem, instance):
    ilskit.solve(problem, instance, algorithm="auto", iterations=50, seed=1)


IDLE = {"descend": lambda self: 0, "directed": Split.random}


@pytest.mark.parametrize("command", [solve, ilskit.check])
@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({**IDLE, "objective": lambda self: math.nan}, "Mine.objective .* finite number: nan"),
        ({**IDLE, "objective": lambda self: (1, 2)}, r"Mine.objective .*tuple \(1, 2\)"),
        ({**IDLE, "objective": lambda self: None}, "Mine.objective .*None"),
        ({**IDLE, "objective": lambda self: "12"}, "Mine.objective .*str"),
        ({**IDLE, "objective": property(Split.objective)}, "Mine.objective .*not a property"),
        (after("random", lambda self: self.signs), "Mine.random returned the list"),
        (after("random", lambda self: np.array(self.signs)), "Mine.random returned the ndarray"),
        (after("directed", lambda self: self), "Mine.directed returned the Mine"),
        (after("descend", Split.objective), "Mine.descend returned the objective"),
        (after("descend", lambda self: 0.5), "Mine.descend returned 0.5"),
        (after("descend", lambda self: -3), "Mine.descend returned -3"),
        (after("descend", lambda self: self.signs), "Mine.descend returned the list"),
    ],
)
def test_a_broken_state(command, members, message):
    with pytest.raises(ilskit.PluginError, match=message) as caught:
        command(planted(members), NUMBERS)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize("command", [solve, ilskit.check])
def test_a_broken_evaluate(command):
    problem = type("Planted", (Partition,), {"evaluate": lambda *_: (1, 2)})
    with pytest.raises(ilskit.PluginError, match=r"Planted\.evaluate .*tuple"):
        command(problem, NUMBERS)


def test_a_count_that_equals_the_objective_by_chance_is_no_fault():
    class Rebuilding(Script):
        """As a greedy construction does, it makes one move for each unit of its objective."""

        built = None

        def descend(self):
            made, self.built = self.now[0] * (self.built != self.now), self.now
            return made

    problem = scripted([(3, 0), (4, 1), (5, 2)], state=Rebuilding)
    result = ilskit.solve(problem, None, algorithm="auto", iterations=9)
    assert (result.objective, result.notes) == (5, [])


def test_a_count_that_cannot_be_told_from_the_objective_is_noted():
    state = type("Flat", (Script,), {"descend": lambda self: 8})
    result = ilskit.solve(scripted([(8, 0)], state=state), None, algorithm="auto", iterations=3)
    assert result.notes == [
        "Flat.descend seems to return the objective, and not the number of moves that it made"
    ]


def test_a_numpy_solution_prints_as_a_list(cli, tmp_path):
    source = (
        (EXAMPLES / "partition.py").read_text().replace("import ilskit", "import ilskit, numpy")
    )
    arrays = tmp_path / "arrays.py"
    arrays.write_text(source.replace("return list(self.signs)", "return numpy.array(self.signs)"))
    command = "solve", "partition", NUMBERS, "--plugin", arrays, "--iterations", 5, "--seed", 1
    listed = cli(*command, "--json").json()["solution"]
    assert f"solution   {' '.join(map(str, listed))}\n" in cli(*command).out
