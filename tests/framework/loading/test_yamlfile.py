import pytest

from ilskit import InputError
from ilskit.loading import yamlfile

BOMB = "a0: &a0 [x, x]\n" + "".join(
    f"a{i}: &a{i} [{', '.join([f'*a{i - 1}'] * 9)}]\n" for i in range(1, 12)
)


def test_scalars_read_as_people_mean_them():
    text = "[1e6, 25_000, 010, no, 1:30, 2020-01-01, '7', True, ~]"
    assert yamlfile.parse(text, "f") == [
        1e6,
        25000,
        10,
        "no",
        "1:30",
        "2020-01-01",
        "7",
        True,
        None,
    ]
    assert yamlfile.parse("1.10: a\nnull: b", "f") == {"1.10": "a", "null": "b"}


def test_merge_keys():
    assert yamlfile.parse("a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}", "f")["b"] == {"x": 1, "y": 3}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\na: 3", "f:3: duplicate key 'a'"),
        ("a: 1\nb: [", "f:2: "),
        ("a: !!python/object/apply:os.getcwd []", "f:1: tags"),
        ("a: &a [*a]", "f:1: aliases"),
        (BOMB, "aliases"),
        ("[" * 100_000, "nested"),
        ("a:\u00a01\nb: 2", "no-break"),
        ("? [1]\n: 2", "a key must be plain text"),
    ],
    ids=range(8),
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        yamlfile.parse(text, "f")
