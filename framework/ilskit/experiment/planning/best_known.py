"""The table of best-known values, as a person or a spreadsheet saves it."""

import contextlib
import csv
import io
import logging
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ilskit.errors import InputError
from ilskit.experiment.task import instance_name, key_of
from ilskit.files import read_text
from ilskit.loading.yamlfile import locate, mapping
from ilskit.messages import printable, unknown
from ilskit.params import Param, convert
from ilskit.problem import Problem

_INSTANCE = "instance"
_DELIMITERS = ",;\t|"
_NO_VALUE = ("", "-", "?", "na", "n/a", "#n/a", "null", "none")
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+([eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[,.]\d{3}")

Rows = dict[int, list[str]]
"""The cells, by line."""


class BestKnown:
    """Best-known values by instance name and by the parameters that the table has columns for."""

    def __init__(self, given: object, problem: type[Problem], folder: Path) -> None:
        options = mapping(given, "best_known", ("file", "column"))
        path = locate(options["file"], folder) if "file" in options else problem.best_known
        self._params: dict[str, int] = {}
        self._values: dict[str, list[float]] = {}
        self._by_short_name: dict[str, list[float]] = {}
        if path is not None:
            self._read(path, str(options.get("column", "best_known")), problem)

    def _read(self, path: Path, column: str, problem: type[Problem]) -> None:
        header, rows = _read_table(path)
        names, values = (_required(header, needed, path) for needed in (_INSTANCE, column))
        self._params = dict(_parameter_columns(header, rows, problem))
        has_commas = any("," in cells[values] for cells in rows.values())
        for line, cells in rows.items():
            if cells[values].casefold() in _NO_VALUE:
                continue
            try:
                if "".join(cells[len(header) :]).isdigit():
                    raise InputError("more cells than the header has; is a comma part of a number?")
                number = _pointed(cells[values]) if has_commas else cells[values]
                value = Param(None, kind=float).convert(number, column)
                settings = [_setting(problem, key, cells[at]) for key, at in self._params.items()]
            except InputError as error:
                raise InputError(f"{path}:{line}: {error}") from None
            self._values.setdefault(key_of(cells[names], settings), []).append(value)
            self._by_short_name.setdefault(key_of(instance_name(cells[names]), settings), [value])

    def lookup(self, name: str, values: Mapping[str, Any]) -> float | None:
        key = key_of(name, [values[key] for key in self._params])
        if not (found := self._values.get(key) or self._by_short_name.get(key)):
            return None
        if len(set(found)) > 1:
            logging.getLogger("ilskit").warning(
                "note: the table has several best-known values for %s, and the last, %.12g, counts",
                *(printable(name), found[-1]),
            )
        return found[-1]


def _read_table(path: Path) -> tuple[list[str], Rows]:
    """The header is the first row that names the instances' column. A title may stand above it."""
    text = read_text(path)
    heading = next((x for x in text.split("\n") if _is_header(re.split(f"[{_DELIMITERS}]", x))), "")
    delimiter = max(_DELIMITERS, key=(heading or text.partition("\n")[0]).count)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows: Rows = {}
    try:
        for cells in reader:
            rows[reader.line_num] = [cell.strip() for cell in cells]
    except csv.Error as error:
        raise InputError(f"{path}:{reader.line_num}: {error}") from None
    top = next((line for line, cells in rows.items() if _is_header(cells)), min(rows, default=0))
    header = rows.get(top, [])
    return header, {
        line: cells + [""] * (len(header) - len(cells))
        for line, cells in rows.items()
        if line > top and cells != header
    }


def _is_header(cells: Sequence[str]) -> bool:
    return len(cells) > 1 and _INSTANCE in map(_plain, cells)


def _plain(name: str) -> str:
    """`Best known` and `best-known` are `best_known`."""
    return re.sub(r"[\W_]", "", name.casefold())


def _columns(header: Sequence[str], name: str) -> list[int]:
    """The last column with the very name, or else all that have it in another spelling."""
    exact = [at for at, cell in enumerate(header) if cell == name]
    return exact[-1:] or [at for at, cell in enumerate(header) if _plain(cell) == _plain(name)]


def _required(header: Sequence[str], name: str, path: Path) -> int:
    if not (found := _columns(header, name)):
        raise unknown(f"column of {path.name}", name, header)
    if len(found) > 1:
        rivals = " and ".join(repr(header[at]) for at in found)
        raise InputError(f"{path}: the columns {rivals} could both be {name!r}; rename one")
    return found[0]


def _parameter_columns(
    header: Sequence[str], rows: Rows, problem: type[Problem]
) -> Iterator[tuple[str, int]]:
    """One in another spelling must hold a value of the parameter, for `Comments` may be remarks."""

    def holds_a_value(key: str, at: int) -> bool:
        for cells in rows.values():
            with contextlib.suppress(InputError):
                if cells[at]:
                    _setting(problem, key, cells[at])
                    return True
        return False

    for key in problem.params:
        for at in _columns(header, key):
            if header[at] == key or (header[at] not in problem.params and holds_a_value(key, at)):
                yield key, at


def _setting(problem: type[Problem], key: str, cell: str) -> Any:
    has_comma = "," in cell and problem.params[key].kind is not str
    return convert(problem, key, _pointed(cell) if has_comma else cell)


def _pointed(number: str) -> str:
    """A number from a column in which commas occur, with a point for its decimal comma."""
    if _THOUSANDS.fullmatch(number):
        whole, fraction = re.sub("[,.]", "", number), number.replace(",", ".")
        raise InputError(f"{number!r} could be {whole} or {fraction}; use only decimal points")
    return number.replace(",", ".") if _DECIMAL_COMMA.fullmatch(number) else number
