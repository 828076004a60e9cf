"""What kind of thing a cell holds."""

import re
from collections.abc import Sequence
from enum import Enum
from functools import lru_cache

MISSING = ("NULL", "null", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "None", "nil", "\\N")
"""What programs write where there is no value."""
TYPE = r"(?i:u?int(eger)?|bigint|long|float|double|string|str|varchar|text|bool(ean)?)\d*"
"""The name of a type, which some programs write in or below a heading."""
BEFORE_ANY_TIME = 1900
"""Years and Unix times lie above this."""

_NUMBER = re.compile(r"[-+\N{MINUS SIGN}]?([0-9]++[.,]?[0-9]*+|[.,][0-9]+)([eE][-+]?[0-9]+)?")
_FORMATTED = re.compile(r"-?[$€£]-?[\d.,]+|-?[\d.,]+\s?[%€]|-?\d+([\xa0\u202f']\d{3})+([.,]\d+)?")
_WHOLE = re.compile(r"-?\d+\.0+|\d(\.\d{1,14})?e\+(0[5-9]|1[0-4])")
GROUPED = {
    ",": re.compile(r"[-+\N{MINUS SIGN}]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?"),
    ".": re.compile(r"[-+\N{MINUS SIGN}]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?"),
}
"""Numbers with this mark between their thousands."""


class Kind(Enum):
    """A cell is of the first kind whose pattern fits the whole of it."""

    NOTHING = re.compile("|".join(map(re.escape, ("", *MISSING))))
    NUMBER = re.compile("|".join(form.pattern for form in (_NUMBER, _FORMATTED, *GROUPED.values())))
    DATE = re.compile(
        r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d)"
        r"([T ]\d\d?:\d\d.*)?|\d\d?:\d\d(:\d\d(\.\d+)?)?"
    )
    CODE = re.compile(rf"\{{.*\}}|<\w+>|{TYPE}|[iuf](32|64)")
    """What programs write below a heading: its type, or JSON."""
    TEXT = re.compile(r"(?s).*")


@lru_cache(2**12)
def kind_of(cell: str) -> Kind:
    if is_count(cell):
        return Kind.NUMBER
    return next(kind for kind in Kind if kind.value.fullmatch(cell))


@lru_cache(2**12)
def form_of(cell: str) -> str:
    """`Ash 12` comes out as `a 9`. A whole number keeps its length: `120` comes out as `999`."""
    if cell.isdecimal():
        return "9" * len(cell)
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", cell))


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def is_count(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) < 30


def whole(cell: str) -> str:
    """pandas writes 2 as `2.0`, and R writes 100000 as `1e+05`."""
    if cell.isdecimal() or not _WHOLE.fullmatch(cell):
        return cell
    return str(round(float(cell))) if "e" in cell else cell.partition(".")[0]


def all_differ(cells: Sequence[str]) -> bool:
    return len(set(cells)) == len(cells)
