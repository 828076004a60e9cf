import random
import runpy

import pytest

import ilskit
from support import EXAMPLES

EXAMPLE = runpy.run_path(str(EXAMPLES / "partition.py"))
Split, Partition = EXAMPLE["Split"], EXAMPLE["Partition"]


class Drifting(Split):
    def random(self, count, strength):
        super().random(count, strength)
        self.difference += 1


class Infeasible(Split):
    def directed(self, count, strength):
        self.signs[0] = 0


class StaleObjective(Split):
    def restore(self, snapshot):
        self.signs = list(snapshot)
        if not hasattr(self, "difference"):
            super().restore(snapshot)


class StaleCache(Split):
    """Looks right after a restore, and goes wrong at the next move."""

    def restore(self, snapshot):
        super().restore(snapshot)
        self.cache = getattr(self, "cache", list(snapshot))

    def flip(self, i):
        self.difference -= 2 * self.cache[i] * self.numbers[i]
        self.cache[i] *= -1
        self.signs[i] *= -1


class SharedOnSave(Split):
    def save(self):
        return self.signs


class SharedOnRestore(Split):
    def restore(self, snapshot):
        super().restore(snapshot)
        self.signs = snapshot


class PathDependent(Split):
    flips = 0

    def flip(self, i):
        super().flip(i)
        self.flips += 1

    def fingerprint(self):
        return self.flips


class Constant(Split):
    def fingerprint(self):
        return 0


class Unseeded(Split):
    def random(self, count, strength):
        self.flip(random.randrange(len(self.numbers)))


def check(state, **attributes):
    start = {"start": lambda self, instance, context: state(instance, context.rng)}
    ilskit.check(type("Planted", (Partition,), start | attributes), EXAMPLES / "numbers.txt")


def test_a_sound_problem_passes():
    check(Split)


def test_an_evaluate_that_uses_up_its_solution_passes():
    def evaluate(self, instance, solution):
        value = Partition.evaluate(self, instance, solution)
        solution.clear()
        return value

    check(Split, evaluate=evaluate)


@pytest.mark.parametrize(
    ("state", "attributes", "fault"),
    [
        (Drifting, {}, "objective: it drifts after random"),
        (Infeasible, {}, "feasibility: the state is infeasible after directed"),
        (StaleObjective, {}, "save and restore: restore loses"),
        (StaleCache, {}, "save and restore: restore loses something"),
        (SharedOnSave, {}, "save and restore: later moves change a snapshot"),
        (SharedOnRestore, {}, "save and restore: later moves change a snapshot"),
        (PathDependent, {}, "fingerprint: it is unstable"),
        (Constant, {}, "solutions share 1 fingerprints"),
        (Unseeded, {}, "seed: the same seed does not repeat"),
        (Split, {"maximize": True}, "should maximize be False"),
    ],
)
def test_a_planted_fault_is_named_alone(state, attributes, fault):
    with pytest.raises(ilskit.PluginError) as caught:
        check(state, **attributes)
    (reported,) = str(caught.value).splitlines()[1:]
    assert fault in reported


def test_the_command(cli, tmp_path):
    assert cli("check", "kplex", "keller4", "-k", 3).status == 0
    source = (
        (EXAMPLES / "partition.py")
        .read_text()
        .replace("return list(self.signs)", "return self.signs")
    )
    (tmp_path / "p.py").write_text(source)
    done = cli("check", "partition", EXAMPLES / "numbers.txt", "--plugin", tmp_path / "p.py")
    assert (done.status, "FAIL  save and restore" in done.out) == (1, True)
