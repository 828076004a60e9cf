"""A parameter that a base class gains later gives way to a subclass's own use of its name."""

import subprocess
import sys

import cloudpickle
import pytest

import ilskit
from ilskit.params import Configurable
from ilskit_plugins.kplex.problem import KPlex


class Base(Configurable):
    depth: int = ilskit.later_param(3, min=1)

    def used(self):
        return self.__depth


class Mixin:
    def depth(self):
        return "mine"


def test_it_is_a_parameter_like_any_other():
    heir = type("Heir", (Base,), {})
    assert (Base().used(), heir(depth="5").used(), heir(depth=5).depth) == (3, 5, 5)
    with pytest.raises(ilskit.InputError, match="at least 1"):
        heir(depth=0)


@pytest.mark.parametrize(
    ("bases", "members"),
    [((Base,), {"depth": "mine"}), ((Base,), {"depth": Mixin.depth}), ((Mixin, Base), {})],
)
def test_a_member_of_that_name_is_left_alone(bases, members):
    heir = type("Grandchild", (type("Heir", bases, members),), {})()
    assert (heir.depth() if callable(heir.depth) else heir.depth) == "mine"
    assert (heir.used(), heir.params) == (3, {})


def test_a_parameter_or_an_attribute_of_that_name_does_not_reach_the_base():
    heir = type("Heir", (Base,), {"depth": ilskit.param("shallow")})(depth="deep")
    assert (heir.depth, heir.used()) == ("deep", 3)
    plain = Base(depth=4)
    plain.depth = "mine"
    assert plain.used() == 4


def test_it_has_its_effect_in_a_process_that_is_sent_the_class():
    class FromANotebook(KPlex):
        pass

    code = """if True:
        import ilskit, pickle, sys
        problem = pickle.load(sys.stdin.buffer)
        edges = [(1, 2), (2, 3), (1, 3), (3, 4)]
        print(ilskit.solve(problem, edges, k=1, include=[4], iterations=5).solution)
    """
    sent = cloudpickle.dumps(FromANotebook)
    assert subprocess.check_output([sys.executable, "-c", code], input=sent) == b"[3, 4]\n"
