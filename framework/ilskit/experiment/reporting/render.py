"""A report as plain text or Markdown. Every cell is text, whatever characters it holds."""

import os
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

from ilskit.experiment.reporting.parts import Document, Strong, Table
from ilskit.messages import printable

_TEXT_WIDTH, _CELL_WIDTH = 100, 70


def text(document: Document) -> str:
    blocks = [[printable(document.title), *map(_wrapped, document.notes)]]
    for part in document.parts:
        if title := printable(part.title):
            blocks.append([title, "=" * len(title)])
        blocks[-1] += map(_wrapped, part.notes)
        blocks += ([x.title, _wrapped(x.note), "", *_text_lines(x)] for x in part.tables)
    return "\n\n".join(map("\n".join, blocks)) + "\n"


def _wrapped(note: str, width: int = _TEXT_WIDTH) -> str:
    """Paths, and names such as epsilon-greedy, stay whole."""
    return textwrap.fill(printable(note), width, break_long_words=False, break_on_hyphens=False)


def _text_rows(table: Table) -> Iterator[list[str]]:
    """The header and the rows. Long sentences go on in further rows, which are otherwise empty."""
    for row in (table.header, *table.rows):
        cells = list(map(printable, row))
        if (at := table.prose_column) is None:
            yield cells
            continue
        for line in _wrapped(row[at], _CELL_WIDTH).split("\n"):
            yield [*cells[:at], line, *cells[at + 1 :]]
            cells = [""] * len(cells)


def _text_lines(table: Table) -> Iterator[str]:
    rows = list(_text_rows(table))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    headings, start = [], 0
    for label, span in table.groups:
        room = sum(widths[start : start + span]) + 2 * (span - 1)
        widths[start] += max(len(printable(label)) - room, 0)
        headings.append(printable(label).center(room))
        start += span
    if headings:
        yield "  ".join(headings).rstrip()
    for row in (rows[0], ["-" * width for width in widths], *rows[1:]):
        yield "  ".join(
            cell.ljust(width) if i < table.text_columns else cell.rjust(width)
            for i, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()


def _markdown(cell: str) -> str:
    escaped = re.sub(r"[\\`*_\[\]|#!{}]", r"\\\g<0>", printable(cell))
    escaped = re.sub(r"[&<>$~]", lambda match: f"&#{ord(match[0])};", escaped)
    return f"**{escaped}**" if isinstance(cell, Strong) else escaped


def _markdown_table(table: Table) -> str:
    above = [label for label, span in table.groups for _ in range(span)] or [""] * len(table.header)
    header = [f"{a} {b}".strip() for a, b in zip(above, table.header, strict=True)]
    rule = ["---" if i < table.text_columns else "---:" for i in range(len(header))]
    return "\n".join(f"| {' | '.join(map(_markdown, x))} |" for x in (header, rule, *table.rows))


def markdown(document: Document, figures: Path) -> str:
    blocks = [f"# {_markdown(document.title)}", " ".join(map(_markdown, document.notes))]
    for part in document.parts:
        level = "###" if part.title else "##"
        blocks += [part.title and f"## {_markdown(part.title)}", *map(_markdown, part.notes)]
        for table in part.tables:
            blocks += [f"{level} {table.title}", _markdown(table.note), _markdown_table(table)]
        for image in part.images:
            address = quote(os.fsencode(figures / f"{image.name}.svg"))
            blocks.append(f"![{image.name}]({address})\n\n{_markdown(image.caption)}")
    return "\n\n".join(filter(None, blocks)) + "\n"
