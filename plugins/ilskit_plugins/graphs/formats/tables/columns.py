"""Which columns of a table are the two ends of an edge, and which is its weight."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import combinations

from ilskit import InputError

_ENDS = [
    ("source src", "target dst dest destination tgt trg sink"),
    ("from", "to"),
    ("sender", "receiver recipient"),
    ("start", "end"),
    ("head", "tail"),
    ("tail", "head"),
    ("origin", "destination dest"),
    ("parent", "child"),
    ("ego", "alter"),
    ("follower", "followee followed following"),
    ("name person user", "friend contact"),
]
_STEM = re.compile(r"([a-z]{3,}|id|[uvn])(?:(1|a|x|i|u)|(2|b|y|j|v))")
_WEIGHTS = {"weight", "weights", "w", "value", "cost", "capacity", "score", "count", "strength"}


def _plain(cell: str) -> str:
    """FromNodeId, from_node and "From" all come out as from."""
    word = re.sub(r"[\W_]", "", cell.lower())
    return re.sub(r"(?<=..)(node|vertex)?(id|name)?$", "", word, count=1)


def named_ends(header: Sequence[str]) -> tuple[int, int] | None:
    """The columns with names such as source and target, or protein1 and protein2."""
    words = [_plain(cell) for cell in header[:200]]
    for sources, targets in _ENDS:
        found = [
            [i for i, word in enumerate(words) if word in side.split()]
            for side in (sources, targets)
        ]
        if all(found):
            return found[0][0], found[1][0]
    stems = [(i, stem) for i, word in enumerate(words) if (stem := _STEM.fullmatch(word))]
    for (i, first), (j, second) in combinations(stems, 2):
        if first[1] == second[1] and first[2] and second[3]:
            return i, j
    return None


def choose(
    header: Sequence[str] | None, sample: Sequence[Sequence[str]], width: int, given: str
) -> tuple[int, int, int | None]:
    """The source, target and weight columns."""
    if given != "auto":
        chosen = [_find(word.strip(), header or [], width) for word in given.split(",")]
        if len(chosen) not in (2, 3) or len(set(chosen)) < len(chosen):
            raise InputError(
                f"--columns takes SOURCE,TARGET or SOURCE,TARGET,WEIGHT, not {given!r}"
            )
        return chosen[0], chosen[1], chosen[2] if len(chosen) == 3 else None
    if header is None:
        return 0, 1, 2 if width > 2 else None
    weight = next((i for i, cell in enumerate(header) if _plain(cell) in _WEIGHTS), None)
    ends = named_ends(header) or _guess_ends(header, sample, weight)
    return *ends, None if weight in ends else weight


def _guess_ends(
    header: Sequence[str], sample: Sequence[Sequence[str]], weight: int | None
) -> tuple[int, int]:
    """The first two columns, past any row numbers, if there are no others or they share names."""
    skip = len(header) > 2 and _plain(header[0]) in ("", "id", "index", "unnamed0", "edge", "row")
    rest = [i for i in range(skip, len(header)) if i != weight or len(header) - skip == 2]
    values = [{row[i] for row in sample if i < len(row)} for i in rest[:2]]
    if len(rest) == 2 or (len(rest) > 2 and values[0] & values[1]):
        return rest[0], rest[1]
    raise InputError(
        f"cannot tell which of the columns {', '.join(header[:12])} are the two ends of an edge; "
        "name them with --columns SOURCE,TARGET"
    )


def _find(word: str, header: Sequence[str], width: int) -> int:
    names = [cell.lower() for cell in header]
    if word.lower() in names:
        return names.index(word.lower())
    if word.isdecimal() and len(word) < 10 and 1 <= int(word) <= width:
        return int(word) - 1
    known = f"{', '.join(header[:12])}, or " if header else ""
    raise InputError(f"there is no column {word!r}; the columns are {known}1 to {width}")
