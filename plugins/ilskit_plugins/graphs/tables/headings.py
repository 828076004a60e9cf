"""What the names in a table's header mean."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

from ilskit_plugins.graphs.tables.cells import TYPE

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
    ("source origen origem origine fuente", "destino destinazione cible"),
]
_ENDS = [(set(sources.split()), set(targets.split())) for sources, targets in _END_NAMES]
_STEM = re.compile(r"(?P<stem>[a-z]{3,}|id|[uvnx])(?:(?P<first>[1axiu])|(?P<second>[2byjv]))")
_CLEAR_SUFFIX = re.compile(r"([\W_].|\d|[a-z][A-Z])$")
_USUAL = frozenset(
    """account actor age author category character citing cited city class code collaborator
    colleague company country date edge employee end first friend from gender gene group id index
    item key knows label leader left link manager member movie name neighbor neighbour node page
    paper partner person player product protein receiver respondent right second sender sex site
    source species start student target team time title to type url user value vertex weight who
    whom word year""".split()  # noqa: SIM905
)
_MADE_UP = ("", "v", "x", "c", "_c", "col", "column", "var", "field", "value")
_NUMBERING = ("", "id", "index", "unnamed0", "edge", "row", "no", "nr", "suid")
_PROPERTIES = "label name title age sex gender class group type category x y lat lon degree".split()  # noqa: SIM905
RELATIONS = frozenset(
    """pp pd pr rc cr gl pm mp interacts interacts-with interacts_with activates inhibits binds
    knows likes cites follows - -- -> --> <-> => → -| in-complex-with controls-state-change-of
    controls-expression-of""".split()  # noqa: SIM905
)
"""What is written between two vertices. The pairs of letters are Cytoscape's."""


def untyped(cell: str) -> str:
    """`weight:int` and `weight (kg)` both come out as `weight`."""
    return re.sub(rf"(?<=\w)( ?[(\[][^()]{{2,40}}[)\]]|[: ]+{TYPE})$", "", cell)


def plain(cell: str) -> str:
    """FromNodeId, from_node and "From" all come out as from."""
    word = re.sub(r"[\W_]", "", untyped(cell).lower())
    return re.sub(r"(?<=..)(node|vertex)?(id|name)?$", "", word, count=1)


def all_named_ends(header: Sequence[str]) -> Iterator[tuple[int, int]]:
    """The pairs of columns with names such as source and target, or protein1 and protein2."""
    names = [plain(cell) for cell in header[:200]]
    for sources, targets in _ENDS:
        starts, ends = sources.intersection(names), targets.intersection(names)
        if starts and ends:
            yield min(map(names.index, starts)), min(map(names.index, ends))
    stems = [(at, match) for at, word in enumerate(names) if (match := _STEM.fullmatch(word))]
    for (i, left), (j, right) in combinations(stems, 2):
        marked = all(_CLEAR_SUFFIX.search(header[at]) for at in (i, j))
        in_order = left["first"] and right["second"]
        turned = left["second"] and right["first"] and marked
        if left["stem"] == right["stem"] and (in_order or turned):
            yield i, j


def named_ends(header: Sequence[str]) -> tuple[int, int] | None:
    return next(all_named_ends(header), None)


def is_source(cell: str) -> bool:
    """Whether it is a name such as source or from, which are the least often meant otherwise."""
    return any(plain(cell) in sources for sources, _ in _ENDS[:2])


def words(cell: str) -> list[str]:
    return [word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", cell)]


def is_usual(cell: str) -> bool:
    """Whether it has a word that headers often have."""
    return any(word in _USUAL or word.removesuffix("s") in _USUAL for word in words(cell))


def is_numbering(cell: str) -> bool:
    return plain(cell) in _NUMBERING


def describe_vertices(*header: str) -> bool:
    """Whether the two names are those of a vertex and of one of its properties."""
    first, second = map(plain, header)
    if first in ("id", "key"):
        return second not in ("parent", "manager", "friend", "contact")
    return first in ("node", "vertex", "name") and second in _PROPERTIES


def are_nominations(header: Sequence[str]) -> bool:
    """Whether the headings are a series, as `Friend 1, Friend 2` or `pick_a, pick_b` are.

    A program's `V1, V2` say nothing.
    """
    stems = {re.sub(r"[ _.]?\d+|[ _.][a-z]$", "", cell.lower()) for cell in header}
    distinct = len(header) > 1 and len(set(header)) == len(header)
    return distinct and len(stems) == 1 and stems.isdisjoint((*_MADE_UP, *header))
