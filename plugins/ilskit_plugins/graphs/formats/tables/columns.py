"""Which columns of a table are the two ends of an edge, and which is its weight."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ilskit import InputError
from ilskit_plugins.graphs import weights
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats.tables import evidence, headings
from ilskit_plugins.graphs.formats.tables.cells import Kind, is_count
from ilskit_plugins.graphs.formats.tables.profile import Column, Rows, columns_of
from ilskit_plugins.graphs.options import Doubt, Flags, Options

_MOST_RIVALS = 6


class Choice(NamedTuple):
    source: Column
    target: Column
    weight: Column | None
    columns: list[Column]
    """All that the table has."""
    rivals: Sequence[Choice] = ()
    """Other readings that fit the cells nearly as well."""

    @property
    def roles(self) -> dict[str, Column]:
        roles = {"source": self.source, "target": self.target, "weight": self.weight}
        return {role: column for role, column in roles.items() if column}

    @property
    def others(self) -> list[Column]:
        """Beside the ends."""
        return [x for x in self.columns if x.at not in (self.source.at, self.target.at)]

    @property
    def flags(self) -> Flags:
        """A heading that is a number hides the column at that place."""
        words = (x.title if x.title.isdecimal() else str(x.at + 1) for x in self.roles.values())
        return {"columns": ",".join(words)}

    def record(self, edges: Edges) -> None:
        """Tell the edges which columns they came from, and which were passed over."""
        edges.columns = {role: column.title for role, column in self.roles.items()}
        numbers = (x for x in self.others if x.kind is Kind.NUMBER and not x.numbering)
        weight = self.weight.at if self.weight else None
        edges.passed_over = [f"the column {x.title}" for x in numbers if x.at != weight]
        if flags := [f"--columns {x.flags['columns']}" for x in self.rivals[:_MOST_RIVALS]]:
            flags += ["in other ways"] * (len(self.rivals) > _MOST_RIVALS)
            edges.notes.append(f"the table could also be read with {' or '.join(flags)}")


def choose(header: Sequence[str], sample: Rows, width: int, options: Options) -> Choice:
    """The columns that the user has named, or else those that the evidence clearly favours."""
    every = columns_of(sample, max([width, *map(len, sample)]), header)
    columns = every[:width]  # Those that the usual row has.
    if places := [_find(word, header, width) for word in options.column_names]:
        if len(places) not in (2, 3) or len(set(places)) < len(places):
            form = "SOURCE,TARGET or SOURCE,TARGET,WEIGHT"
            raise InputError(f"--columns takes {form}, not {options.columns!r}")
        source, target, *weight = (Column(sample, at, header) for at in places)
        if weight or options.threshold is None:  # Naming two is the way to leave a weight out.
            return Choice(source, target, next(iter(weight), None), every)
        return _with_weights(Choice(source, target, None, columns), options)[0]
    readings, clear = evidence.likely_ends(columns)
    groups = [_with_weights(Choice(*ends, None, columns), options) for ends in readings]
    best, *others = (choice for group in groups for choice in group)
    if not clear:
        cause = "cannot tell which columns are the two ends of an edge"
        raise Doubt(cause, best.flags, *(choice.flags for choice in others))
    weighing = [choice.weight for choice in groups[0] if choice.weight]
    if len(weighing) > 1 and (weighing[0].name or best.target.at > 2):
        cause = f"cannot tell which of {', '.join(x.title for x in weighing)} is the weight"
        raise Doubt(cause, *(choice.flags for choice in groups[0]))
    sure = headings.is_source(best.source.name)
    return best._replace(columns=every, rivals=() if sure else others)


def _with_weights(ends: Choice, options: Options) -> list[Choice]:
    """A choice for each column that may be the weight, if the problem needs to know."""
    source, target, others = ends.source, ends.target, ends.others
    named = weights.likeliest([x.name for x in others], [x.kind is Kind.NUMBER for x in others])
    later = [column for column in others if column.at > min(source.at, target.at)]
    unnamed = [column for column in later if column.kind is Kind.NUMBER and not column.name]
    measures = [column for column in unnamed if not _counts(column)]
    found: list[Column | None] = [*measures] or [*unnamed[:1], None]
    if named:
        found = [others[at] for at in named]
    elif target.at == 1 and all(column.at > 2 for column in unnamed):
        found = [None, *measures]  # By custom, only a third column is the weight.
    return [ends._replace(weight=x) for x in (found if options.needs_weights else found[:1])]


def _counts(column: Column) -> bool:
    """Whether its numbers count the rows or the time, and so measure nothing."""
    if not all(map(is_count, column.filled)) or not column.filled:
        return False
    low, high = min(map(int, column.filled)), max(map(int, column.filled))
    serial = column.rises and column.unique and low < 2 < high
    return serial or (low > 1900 and (column.rises or high < 1.1 * low))


def _find(word: str, header: Sequence[str], width: int) -> int:
    for names in (header, map(headings.untyped, header)):
        if word.lower() in (lowered := [name.lower() for name in names]):
            return lowered.index(word.lower())
    if word.isdecimal() and len(word) < 10 and 1 <= int(word) <= width:
        return int(word) - 1
    known = f"{', '.join(header[:12])}, or " if header else ""
    raise InputError(f"there is no column {word!r}; the columns are {known}1 to {width}")
