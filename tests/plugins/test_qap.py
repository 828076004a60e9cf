import itertools

import numpy as np
import pytest

import ilskit
from ilskit_plugins.qap import Qap
from support import ALGORITHMS, DATA, needs_data


def matrices(seed, n):
    """Negative entries and a diagonal; symmetric for even seeds."""
    both = np.random.default_rng(seed).integers(-5, 20, (2, n, n))
    return both if seed % 2 else both + both.transpose(0, 2, 1)


@pytest.mark.parametrize("algorithm", [None, *ALGORITHMS], ids=str)
def test_small_instances_against_brute_force(algorithm):
    for seed in range(12):
        a, b = matrices(seed, 1 + seed // 2)
        optimum = min((a * b[np.ix_(p, p)]).sum() for p in itertools.permutations(range(len(a))))
        result = ilskit.solve(
            "qap", (a, b), algorithm=algorithm, seed=1, target=optimum, iterations=20_000
        )
        assert result.bound <= result.objective == optimum


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("n", [2, 16, 17])
def test_it_conforms(seed, n):
    ilskit.check("qap", matrices(seed, n))


@needs_data
def test_the_checker_agrees_with_the_published_solutions():
    for path in (DATA / "qaplib").glob("*.dat"):
        _, cost, *p = map(int, path.with_suffix(".sln").read_text().replace(",", " ").split())
        p = {"kra30a": np.argsort(p) + 1, "tai40a": np.array(p) + 1}.get(path.stem, p)
        assert Qap().evaluate(Qap().load(path), p) == cost


@needs_data
@pytest.mark.parametrize(("name", "known"), [("nug12", 578), ("bur26a", 5426670)])
def test_qaplib(name, known):
    path = DATA / "qaplib" / f"{name}.dat"
    assert ilskit.solve("qap", path, seed=1, target=known, moves=10**7).objective == known


@pytest.mark.parametrize(
    "text",
    [
        "2\n0 1\n2 0\n\n0 3\n5 0",
        "2\n0 1\n2 0\n0 3\n5 0\n\n11\n",
        "2 11\r\n0,1,2,0\r\n0.0 3 5 0\r\n",
    ],
)
def test_layouts(tmp_path, text):
    (tmp_path / "q.dat").write_text(text, "utf-8-sig")
    result = ilskit.solve("qap", tmp_path / "q.dat", iterations=5)
    assert (result.objective, result.solution) == (11, [2, 1])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2\n0 1\n2 0\n0 3\n5", "cut short: it has 7 of 8"),
        ("1\n1 2 3 4", "too long"),
        ("2\n0 1\n2 x\n0 3\n5 0", "line 3: 'x' is not a whole number"),
        ("0\n", "number of facilities"),
        ("99999999999\n1", "over the limit"),
        ("1\n99999999999\n99999999999", "overflow"),
        ("1\n" + "9" * 400 + "\n0", "overflow"),
    ],
)
def test_refusals(refusal, tmp_path, text, message):
    (tmp_path / "q.dat").write_text(text)
    assert message in refusal("solve", "qap", tmp_path / "q.dat")
