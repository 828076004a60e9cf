"""People copy the manual's loaders, so each must read a file rightly or refuse it."""

import runpy

import pytest

import ilskit
from support import EXAMPLES

TRIANGLE = """NAME : triangle
TYPE : CVRP
DIMENSION : 3
CAPACITY : 10
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 30 0
3 0 40
DEMAND_SECTION
1 0
2 4
3 5
DEPOT_SECTION
1
-1
EOF
"""
PLACES = "EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 30 0\n3 0 40"
MATRIX = "EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"


@pytest.fixture
def load(tmp_path):
    def load(name, text):
        (tmp_path / "file").write_text(text)
        problem = runpy.run_path(str(EXAMPLES / f"{name.lower()}.py"))[name]
        return problem().load(str(tmp_path / "file"))

    return load


@pytest.mark.parametrize("places", [PLACES, f"{MATRIX}999 30 40\n30 999 50\n40 50 999"])
def test_the_routes_read_places_and_a_matrix_alike(load, places):
    distances, demands, capacity = load("Routes", "\ufeff" + TRIANGLE.replace(PLACES, places))
    assert distances.tolist() == [[0, 30, 40], [30, 0, 50], [40, 50, 0]]
    assert (demands.tolist(), capacity) == ([4, 5], 10)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("1\n-1", "2\n-1", "only depot is the first"),
        ("1\n-1", "1\n2\n-1", "only depot is the first"),
        (": CVRP", ": OVRP", "needs a CVRP"),
        ("EOF", "TIME_WINDOW_SECTION\n1 0 9\n2 0 9\n3 0 9", "no rule for TIME_WINDOW"),
        ("CAPACITY", "DISTANCE : 90\nVEHICLES : 1\nCAPACITY", "no rule for DISTANCE, VEHICLES"),
        ("2 30 0\n3 0 40", "2 0.3 0\n3 0 0.4", "another unit"),
        (PLACES, f"{MATRIX}0 30.5 40\n30.5 0 50\n40 50 0", "another unit"),
        ("3 5\n", "", "one demand"),
        ("2 4\n3 5", "3 5\n2 4", "in their order"),
        ("2 4\n3 5", "2 4\n2 5", "in their order"),
        ("2 30 0\n3 0 40", " 3 0 4.0E1\r\n\r\n 2 30 0", "in their order"),
    ],
)
def test_the_routes_refuse_what_they_would_misread(load, old, new, cause):
    with pytest.raises(ilskit.InputError, match=cause):
        load("Routes", TRIANGLE.replace(old, new))


@pytest.mark.parametrize("text", ["2 2\n1 2 0 5 1 6\n1 1 1 7", "2 2 1.5\n1 2 1 5 2 6\n1 1 2 7\n"])
def test_machines_count_from_zero_or_from_one(load, text):
    shop = load("Schedule", text)
    assert (shop.machine.tolist(), shop.time.tolist()) == ([0, 1, 1], [5, 6, 7])


@pytest.mark.parametrize(
    "text", ["", "2 2\n1 1 0 5", "1 2\n1 1 0 5\n1 1 1 7", "1 2\n1 2 0 5 2 6", "1 2\n1 1 0 -5"]
)
def test_a_damaged_shop_is_refused(load, text):
    with pytest.raises(ilskit.InputError):
        load("Schedule", text)
