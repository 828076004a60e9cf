"""Excel workbooks, through openpyxl. Each sheet becomes a text, and is read like a saved one."""

from __future__ import annotations

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import openpyxl

from ilskit import InputError
from ilskit_plugins.graphs.edges import Edges
from ilskit_plugins.graphs.formats.archives import BYTES, damage_told
from ilskit_plugins.graphs.formats.source import Source
from ilskit_plugins.graphs.formats.tables import headings
from ilskit_plugins.graphs.options import Options

_OF_EDGES = re.compile(r"(?i)edge|link|\bties")
_MOST_ROWS = 2**20
"""Excel's own limit."""
_BLOAT = 16
"""A workbook's XML takes up to this many times its size in memory."""


def read(
    archive: zipfile.ZipFile,
    data: bytes,
    name: str,
    options: Options,
    as_text: Callable[[Source], Edges],
) -> Edges:
    _check_parts(archive, name)
    found: dict[str, Edges] = {}
    refusals: list[InputError] = []
    sheets = dict(_sheets(data, name))
    for title, text in sheets.items():
        where = f"{name}, sheet {title!r}"
        try:
            found[title] = as_text(Source(text, where, replace(options, delimiter="tab")))
        except InputError as refusal:
            if _OF_EDGES.search(title) or "over the limit" in str(refusal):
                raise
            refusals.append(refusal)
    if not found:
        raise refusals[0] if refusals else InputError(f"{name}: the workbook is empty")
    titles = [title for title in found if _OF_EDGES.search(title)] or list(found)
    if len(titles) > 1:
        raise InputError(
            f"{name}: the sheets {', '.join(titles[:8])} could each be the graph; save the one "
            "that you mean as a file of its own"
        )
    edges = found[titles[0]]
    doubts = [refusal for refusal in refusals if "table of vertices" not in str(refusal)]
    named = headings.named_ends(list(edges.columns.values())) or _OF_EDGES.search(titles[0])
    if doubts and edges.format == "edges" and not named:
        raise doubts[0]  # That sheet may be the graph as well as this one.
    edges.used_flags.discard("delimiter")
    edges.format = f"xlsx, {edges.format}"
    edges.notes[:0] = [f"read the sheet {titles[0]!r} of {len(sheets)}"] * (len(sheets) > 1)
    return edges


def _check_parts(archive: zipfile.ZipFile, name: str) -> None:
    parts = [part for part in archive.infolist() if part.filename.endswith((".xml", ".rels"))]
    size = sum(part.file_size for part in archive.infolist())
    BYTES.check(_BLOAT * size, f"{name}, which would take {_BLOAT} times its unpacked size")
    with damage_told(name):
        for part in parts:
            text = archive.read(part)
            if b"<!DOCTYPE" in text or b"\0" in text[:4]:
                raise InputError(f"{name}: XML entities are not allowed, nor parts in UTF-16")
            formulas = "worksheets/" in part.filename and b"</f>" in text
            if formulas and not re.search(rb"</f>\s*<v>[^<]", text):
                raise InputError(f"{name}: its formulas have no saved results; save it in Excel")


def _sheets(data: bytes, name: str) -> Iterator[tuple[str, bytes]]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions.
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            for sheet in book.worksheets:
                if sheet.sheet_state == "visible" and (text := _text(sheet, name)):
                    yield sheet.title, text
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part leads to.
        raise InputError(f"{name}: the workbook is damaged ({error!r})") from None


def _text(sheet: Any, name: str) -> bytes:
    """Tab-separated, without the empty columns on the left."""
    sheet.reset_dimensions()
    rows, cells = [], 0
    for count, row in enumerate(sheet.iter_rows(values_only=True), 1):
        cells += len(row)
        BYTES.check(_BLOAT * cells, f"{name}, which would take {_BLOAT} bytes a cell")
        if count > _MOST_ROWS:
            raise InputError(f"{name}: the workbook is damaged: it has too many rows")
        texts = [_cell(value) for value in row]
        while texts and not texts[-1]:
            texts.pop()
        BYTES.check(cells := cells + sum(map(len, texts)) // _BLOAT, name)
        rows.append(texts)
    filled = [row for row in rows if row]
    if not filled:
        return b""
    margin = min(next(at for at, text in enumerate(row) if text) for row in filled)
    width, out = max(map(len, filled)), io.StringIO()
    BYTES.check(_BLOAT * len(filled) * width, f"{name}, which would take {_BLOAT} bytes a cell")
    writer = csv.writer(out, delimiter="\t", lineterminator="\n")
    writer.writerows((row + [""] * (width - len(row)))[margin:] if row else [] for row in rows)
    return out.getvalue().encode()


def _cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    return " ".join(str(value).splitlines()).strip()
