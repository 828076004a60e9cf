"""Which columns of a table are the two ends of an edge, and which is its weight."""

from collections.abc import Sequence
from typing import NamedTuple

from ilskit import InputError
from ilskit_plugins.graphs import weights
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.options import Doubt, Flags, Options
from ilskit_plugins.graphs.tables import evidence, headings
from ilskit_plugins.graphs.tables.cells import BEFORE_ANY_TIME, Kind, is_count
from ilskit_plugins.graphs.tables.profile import Column, Rows, columns_of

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
        """The columns beside the two ends."""
        ends = self.source.at, self.target.at
        return [column for column in self.columns if column.at not in ends]

    @property
    def flags(self) -> Flags:
        """The flag for this choice. A heading that is a number hides the column at that place."""
        words = (
            column.title if column.title.isdecimal() else str(column.at + 1)
            for column in self.roles.values()
        )
        return {"columns": ",".join(words)}

    def record(self, edges: Edges) -> None:
        """Tell the edges which columns they came from, and which were passed over."""
        edges.columns = {role: column.title for role, column in self.roles.items()}
        weight_at = self.weight.at if self.weight else None
        edges.passed_over = [
            f"the column {column.title}"
            for column in self.others
            if column.kind is Kind.NUMBER and not column.numbering and column.at != weight_at
        ]
        flags = [f"--columns {rival.flags['columns']}" for rival in self.rivals[:_MOST_RIVALS]]
        if len(self.rivals) > _MOST_RIVALS:
            flags.append("in other ways")
        if flags:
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
        titles = ", ".join(column.title for column in weighing)
        cause = f"cannot tell which of {titles} is the weight"
        raise Doubt(cause, *(choice.flags for choice in groups[0]))
    sure = headings.is_source(best.source.name)
    return best._replace(columns=every, rivals=() if sure else others)


def _with_weights(ends: Choice, options: Options) -> list[Choice]:
    """A choice for each column that may be the weight, if the problem needs to know."""
    source, target, others = ends.source, ends.target, ends.others
    numeric = [column.kind is Kind.NUMBER for column in others]
    named = weights.likeliest([column.name for column in others], numeric)
    later = [column for column in others if column.at > min(source.at, target.at)]
    unnamed = [column for column in later if column.kind is Kind.NUMBER and not column.name]
    measures = [column for column in unnamed if not _counts(column)]
    found: list[Column | None]
    if named:
        found = [others[at] for at in named]
    elif target.at == 1 and all(column.at > 2 for column in unnamed):
        found = [None, *measures]  # By custom, only a third column is the weight.
    elif measures:
        found = [*measures]
    else:
        found = [*unnamed[:1], None]
    if not options.needs_weights:
        del found[1:]
    return [ends._replace(weight=column) for column in found]


def _counts(column: Column) -> bool:
    """Whether its numbers count the rows or the time, and so measure nothing."""
    if not all(map(is_count, column.filled)) or not column.filled:
        return False
    low, high = min(map(int, column.filled)), max(map(int, column.filled))
    serial = column.rises and column.unique and low < 2 < high
    times = low > BEFORE_ANY_TIME and (column.rises or high < 1.1 * low)
    return serial or times


def _find(word: str, header: Sequence[str], width: int) -> int:
    """The place of the column that the user has given by its name or its number."""
    for names in (header, map(headings.untyped, header)):
        lowered = [name.lower() for name in names]
        if word.lower() in lowered:
            return lowered.index(word.lower())
    if word.isdecimal() and len(word) < 10 and 1 <= int(word) <= width:
        return int(word) - 1
    known = f"{', '.join(header[:12])}, or " if header else ""
    raise InputError(f"there is no column {word!r}; the columns are {known}1 to {width}")
