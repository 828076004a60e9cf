import pickle
import re
from dataclasses import replace

import pytest

import ilskit
from ilskit.display import summary
from ilskit.result import ActionStats, Solution
from support import FIXTURES


@pytest.fixture(scope="module")
def result():
    return ilskit.solve("kplex", "keller4", seed=1, moves=20_000)


def cells(result):
    return re.findall(r"<t[dh][^>]*>([^<]*)</t[dh]>", result._repr_html_())


def test_a_notebook_and_the_terminal_show_the_same_words(result):
    on_terminal = summary.text(result).replace("actions", "action").split()
    assert " ".join(cells(result)).split() == on_terminal
    assert on_terminal[:2] == ["objective", "15"]


def test_what_is_long_is_cut_short_and_counted(result):
    long = replace(
        result,
        solution=["x" * 100] * 70,
        solutions=[Solution(9, dict.fromkeys(range(9999)))] * 1000,
        actions=[ActionStats("y" * 9999, 1, 0.5)] * 10,
    )
    assert cells(long)[3].endswith("xx … (70 in all)")
    assert cells(long)[10:14:3] == ["number&nbsp;5", "and 995 more in .solutions"]
    assert cells(long)[-1] == "and 2 more in .actions"
    assert max(map(len, cells(long))) == 600


def test_a_solution_keeps_its_lines_and_shows_its_control_characters(result):
    assert cells(replace(result, solution="Mon\nTue\x1b"))[3] == "Mon\nTue\\x1b"


def test_a_pickle_of_the_first_releases_result_is_whole():
    old = pickle.loads((FIXTURES / "result-v1.pickle").read_bytes())
    assert list(old.actions) == [("b", 4, 0.25), ("a", 2, 0.5)]
    assert (old.to_dict()["notes"], old.solutions) == ([], [])
    assert cells(old)[-6:] == ["a", "2", "-", "-", "-", "0.5"]
    assert pickle.loads(pickle.dumps(old)) == old
