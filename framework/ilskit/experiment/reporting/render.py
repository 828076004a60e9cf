"""A report as plain text, Markdown or LaTeX. Every cell is text, whatever characters it holds."""

import re
import textwrap
import unicodedata
from collections.abc import Iterator, Sequence

from ilskit.experiment.reporting.parts import Document, Strong, Table
from ilskit.messages import printable

_TEXT_WIDTH, _CELL_WIDTH = 100, 70


def text(document: Document) -> str:
    parts = ["\n".join([printable(document.title), *map(_wrapped, document.notes)])]
    for table in document.tables:
        parts.append("\n".join([table.title, _wrapped(table.note), "", *_text_lines(table)]))
    return "\n\n".join(parts) + "\n"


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


def markdown(document: Document) -> str:
    parts = [f"# {_markdown(document.title)}", " ".join(map(_markdown, document.notes))]
    for table in document.tables:
        above = [label for label, span in table.groups for _ in range(span)] or [""] * len(
            table.header
        )
        header = [f"{a} {b}".strip() for a, b in zip(above, table.header, strict=True)]
        rule = ["---" if i < table.text_columns else "---:" for i in range(len(header))]
        lines = [f"| {' | '.join(map(_markdown, row))} |" for row in (header, rule, *table.rows)]
        parts += [f"## {table.title}", _markdown(table.note), "\n".join(lines)]
    return "\n\n".join(parts) + "\n"


_LATEX = {
    **{c: f"\\{c}" for c in "&%$#_{}"},
    **{c: f"{{{c}}}" for c in "[]*`'"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}
_PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\usepackage{booktabs,longtable}
\setlength{\parindent}{0pt}
\begin{document}"""
_LATEX_WIDTH = 90


def _latex_character(c: str) -> str:
    """pdfLaTeX stops at a character that it has no font for, so those appear as code points."""
    if c.isascii():
        return _LATEX.get(c, c)
    latin = ord(c) < 0x17F and c.isalpha() and c not in "ĦħĸĿŀŉŦŧ"
    return c if latin else f"{{[}}U+{ord(c):04X}{{]}}"


def _latex(cell: str) -> str:
    escaped = "".join(map(_latex_character, unicodedata.normalize("NFC", printable(cell))))
    escaped = re.sub(r"([-,])(?=\1)", r"\1{}", escaped)
    return rf"\textbf{{{escaped}}}" if isinstance(cell, Strong) else escaped


def _latex_row(cells: Sequence[str]) -> str:
    short = (c if len(c) <= _LATEX_WIDTH else f"{c[:_LATEX_WIDTH]}..." for c in cells)
    return " & ".join(map(_latex, short)) + r" \\"


def latex(document: Document) -> str:
    """A whole document. Each table can be copied out, and needs booktabs and longtable."""
    lines = [_PREAMBLE, rf"\section*{{{_latex(document.title)}}}", *map(_latex, document.notes)]
    for table in document.tables:
        columns = ("l" * table.text_columns).ljust(len(table.header), "r")
        lines += ["", rf"\subsection*{{{table.title}}}", _latex(table.note)]
        lines += [rf"{{\small\begin{{longtable}}{{{columns}}}", r"\toprule"]
        spans, rules, start = [], "", 1
        for label, span in table.groups:
            spans.append(rf"\multicolumn{{{span}}}{{c}}{{{_latex(label)}}}")
            rules += rf"\cmidrule(lr){{{start}-{start + span - 1}}}" if label else ""
            start += span
        if spans:
            lines += [" & ".join(spans) + r" \\", rules]
        lines += [_latex_row(table.header), r"\midrule\endhead", *map(_latex_row, table.rows)]
        lines += [r"\bottomrule", r"\end{longtable}}"]
    return "\n".join([*lines, r"\end{document}", ""])
