"""What the names in a table's header mean."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

_END_NAMES = [
    ("source src", "target dst dest destination tgt trg sink"),
    ("from", "to"),
    ("sender", "receiver recipient"),
    ("start", "end"),
    ("head", "tail"),
    ("origin", "destination dest"),
    ("parent", "child"),
    ("ego", "alter"),
    ("follower", "followee followed following"),
    ("name person user", "friend contact"),
    ("subject", "object"),
    ("von quelle", "nach ziel zu"),
    ("origen origem origine fuente", "destino destinazione cible"),
]
_ENDS = [(set(sources.split()), set(targets.split())) for sources, targets in _END_NAMES]
_STEM = re.compile(r"([a-z]{3,}|id|[uvnx])(?:(1|a|x|i|u)|(2|b|y|j|v))")
_USUAL = frozenset(
    """account actor age author category character citing cited city class code collaborator
    colleague company country date edge employee end first friend from gender gene group id index
    item key knows label leader left link manager member movie name neighbor neighbour node page
    paper partner person player product protein receiver respondent right second sender sex site
    source species start student target team time title to type url user value vertex weight who
    whom word year""".split()  # noqa: SIM905
)
_NUMBERING = ("", "id", "index", "unnamed0", "edge", "row", "no", "nr", "suid")
_PROPERTIES = frozenset(
    "label name title age sex gender class group type category x y lat lon degree".split()  # noqa: SIM905
)
RELATIONS = frozenset(
    """pp pd pr rc cr gl pm mp interacts interacts-with interacts_with activates inhibits binds
    knows likes cites follows - -- -> --> <-> => → -| in-complex-with controls-state-change-of
    controls-expression-of""".split()  # noqa: SIM905
)
"""What is written between two vertices. The pairs of letters are Cytoscape's."""


def plain(cell: str) -> str:
    """FromNodeId, from_node and "From" all come out as from."""
    word = re.sub(r"[\W_]", "", cell.lower())
    return re.sub(r"(?<=..)(node|vertex)?(id|name)?$", "", word, count=1)


def all_named_ends(header: Sequence[str]) -> Iterator[tuple[int, int]]:
    """The pairs of columns with names such as source and target, or protein1 and protein2."""
    words = [plain(cell) for cell in header[:200]]
    present = set(words)
    for sources, targets in _ENDS:
        if (starts := sources & present) and (ends := targets & present):
            yield min(map(words.index, starts)), min(map(words.index, ends))
    stems = [(at, stem) for at, word in enumerate(words) if (stem := _STEM.fullmatch(word))]
    for (i, first), (j, second) in combinations(stems, 2):
        marked = all(re.search(r"([\W_].|\d|[a-z][A-Z])$", header[at]) for at in (i, j))
        if first[1] == second[1] and (
            (first[2] and second[3]) or (first[3] and second[2] and marked)
        ):
            yield i, j


def named_ends(header: Sequence[str]) -> tuple[int, int] | None:
    return next(all_named_ends(header), None)


def are_source_and_target(header: Sequence[str], ends: tuple[int, int]) -> bool:
    return any(plain(header[ends[0]]) in sources for sources, _ in _ENDS[:2])


def is_usual(cell: str) -> bool:
    """Whether it has a word that headers often have."""
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", cell)
    return any(word.lower() in _USUAL or word.lower().removesuffix("s") in _USUAL for word in words)


def is_numbering(cell: str) -> bool:
    return plain(cell) in _NUMBERING


def describe_vertices(header: Sequence[str]) -> bool:
    """Whether the two names are those of a vertex and of one of its properties."""
    first, second = map(plain, header)
    if named_ends(header):
        return False
    return first in ("id", "key") or (first in ("node", "vertex", "name") and second in _PROPERTIES)


def repeated_stem(header: Sequence[str]) -> bool:
    """As in `Friend 1, Friend 2, Friend 3`."""
    stems = {re.sub(r"\d+", "", plain(cell)) for cell in header}
    return len(header) > 1 and len(stems) == 1 and stems != {""}
