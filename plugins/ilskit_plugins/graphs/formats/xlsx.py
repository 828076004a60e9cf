"""Excel workbooks, through openpyxl. Each sheet becomes a text, and is read like a saved one."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import openpyxl

from ilskit import InputError
from ilskit.files import MAX_BYTES
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats.archives import damage_told
from ilskit_plugins.graphs.options import Doubt, Options
from ilskit_plugins.graphs.tables import headings
from ilskit_plugins.graphs.tables.doubts import VERTEX_TABLE
from ilskit_plugins.graphs.tables.source import Source

_OF_EDGES = re.compile(r"(?i)edge|link|\bties")
_MERGED = re.compile(rb'mergeCell ref="(\w+:\w+)"')
_FORMULA = re.compile(
    rb'<c(?=[^>]* r="(?P<cell>\w+)")(?P<attributes>[^>]*)>\s*<f\b[^>]*(?:/>|>[^<]*</f>)\s*'
    rb"(?:<v>(?P<result>[^<]*))?"
)
_UNCOMPUTED = "0.7310585786300049"
"""Stands for a result that was never computed. It matters only if it ends up in the graph."""
_MOST_ROWS = 2**20
"""Excel's own limit."""
_BLOAT = 16
"""A workbook's XML takes up to this many times its size in memory."""


def read(
    sheets: dict[str, bytes], name: str, as_text: Callable[[Source], Edges], options: Options
) -> Edges:
    found = {}
    refusals: list[InputError] = []
    tabbed = replace(options, delimiter="tab")
    for title in list(filter(_OF_EDGES.search, sheets)) or sheets:
        try:
            found[title] = as_text(Source(sheets[title], f"{name}, sheet {title!r}", tabbed))
        except InputError as refusal:
            if "over the limit" in str(refusal):
                raise
            uncomputed = _UNCOMPUTED.encode() in sheets[title]
            refusals.append(_never_computed(title) if uncomputed else refusal)
    refusals += [edges.doubts[0] for edges in found.values() if edges.doubts]
    refusals.sort(key=lambda refusal: VERTEX_TABLE in str(refusal))
    titles = [title for title, edges in found.items() if not edges.doubts]
    if not titles:
        titles = [title for title in found if refusals[0] in found[title].doubts]
    if not titles:
        raise refusals[0] if refusals else InputError("the workbook is empty")
    if len(titles) > 1:
        cause = f"the sheets {', '.join(titles[:8])} could each be the graph"
        raise Doubt(cause, way_out="save the one that you mean as a file of its own")
    edges = found[titles[0]]
    if _rests_on_formulas(edges, sheets[titles[0]]):
        raise _never_computed(titles[0])
    named = headings.named_ends(list(edges.columns.values())) or _OF_EDGES.search(titles[0])
    rival = refusals and VERTEX_TABLE not in str(refusals[0]) and not edges.doubts
    if rival and edges.format == "edges" and not named:
        raise refusals[0]  # That sheet may be the graph as well as this one.
    edges.used_flags.discard("delimiter")
    edges.format = f"xlsx, {edges.format}"
    if len(sheets) > 1:
        edges.notes.insert(0, f"read the sheet {titles[0]!r} of {len(sheets)}")
    return edges


def _rests_on_formulas(edges: Edges, text: bytes) -> bool:
    """Whether a result that was never computed is in the graph, or may have put it in doubt."""
    if _UNCOMPUTED.encode() not in text:
        return False
    weighs = edges.weights is not None and float(_UNCOMPUTED) in edges.weights
    return bool(weighs or edges.doubts or _UNCOMPUTED in edges.names)


def _never_computed(title: str) -> InputError:
    return InputError(
        f"the formulas of the sheet {title!r} were never computed, and have no saved results; open "
        "the workbook in Excel and save it, or replace them by their values"
    )


def sheets_of(archive: zipfile.ZipFile, data: bytes, name: str) -> dict[str, bytes]:
    """The text of each visible sheet, by its title. openpyxl gets only parts that are checked."""
    parts = [part for part in archive.infolist() if part.filename.endswith((".xml", ".rels"))]
    size = sum(part.file_size for part in archive.infolist())
    MAX_BYTES.check(_BLOAT * size, f"{name}, which would take {_BLOAT} times its unpacked size")
    with damage_told():
        for part in parts:
            text = archive.read(part)
            if b"<!DOCTYPE" in text or b"\0" in text[:4]:
                raise InputError("XML entities are not allowed, nor parts in UTF-16")
    try:
        with warnings.catch_warnings(action="ignore"):  # About styles and extensions.
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            visible = (sheet for sheet in book.worksheets if sheet.sheet_state == "visible")
            texts = {sheet.title: _text(archive, sheet, name) for sheet in visible}
            return {title: text for title, text in texts.items() if text}
    except InputError, MemoryError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part leads to.
        raise InputError(f"the workbook is damaged ({error!r})") from None


def _text(archive: zipfile.ZipFile, sheet: Any, name: str) -> bytes:
    """The sheet's rows with tabs between their cells, without the empty columns on the left."""
    sheet.reset_dimensions()
    xml = archive.read(sheet._worksheet_path)
    uncomputed = _uncomputed(xml, archive)
    by_cells = f"{name}, which would take {_BLOAT} bytes a cell"
    rows = []
    cells = 0
    for count, row in enumerate(sheet.iter_rows(values_only=True), 1):
        cells += len(row)
        MAX_BYTES.check(_BLOAT * cells, by_cells)
        if count > _MOST_ROWS:
            raise InputError("the workbook is damaged: it has too many rows")
        texts = [_cell(value) for value in row]
        for column in uncomputed.get(count, ()):
            texts[column - 1] = _UNCOMPUTED
        while texts and not texts[-1]:
            texts.pop()
        cells += sum(map(len, texts)) // _BLOAT  # A long text counts as several cells.
        MAX_BYTES.check(cells, name)
        rows.append(texts)
    # openpyxl tells of merged cells only if it may keep an object for every cell.
    for reference in _MERGED.findall(xml):
        column, top, _, bottom = openpyxl.utils.range_boundaries(reference.decode())
        below = rows[top:bottom]
        cells += column * len(below)
        MAX_BYTES.check(_BLOAT * cells, name)
        if below and rows[top - 1][column - 1 :]:
            for row in below:
                row += [""] * (column - len(row))
                row[column - 1] = rows[top - 1][column - 1]
    filled = [row for row in rows if any(row)]
    if not filled:
        return b""
    margin = min(next(at for at, text in enumerate(row) if text) for row in filled)
    width = max(map(len, filled))
    MAX_BYTES.check(_BLOAT * len(filled) * width, by_cells)
    out = io.StringIO()
    writer = csv.writer(out, delimiter="\t", lineterminator="\n")
    writer.writerows((row + [""] * (width - len(row)))[margin:] if row else [] for row in rows)
    return out.getvalue().encode()


def _uncomputed(xml: bytes, archive: zipfile.ZipFile) -> dict[int, list[int]]:
    """By row, the columns of such formulas. A program that writes formulas but cannot compute them
    leaves out their results, or saves 0 for all. Excel itself leaves a chain of calculations."""
    formulas = list(_FORMULA.finditer(xml))
    are_zero = all(formula["result"] in (None, b"", b"0", b"0.0") for formula in formulas)
    none_computed = are_zero and "xl/calcChain.xml" not in archive.namelist()
    columns: dict[int, list[int]] = {}
    for formula in formulas:
        has_result = formula["result"] or b't="str"' in formula["attributes"]
        if none_computed or not has_result:
            row, column = openpyxl.utils.coordinate_to_tuple(formula["cell"].decode())
            columns.setdefault(row, []).append(column)
    return columns


def _cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    return " ".join(str(value).splitlines()).strip()
