"""A report as a document for pdfLaTeX. Every cell is text, whatever characters it holds."""

import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import batched
from pathlib import Path

from ilskit.errors import InputError
from ilskit.experiment.reporting.parts import Document, Image, Strong, Table
from ilskit.messages import printable

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho "
    "varsigma sigma tau upsilon varphi chi psi omega"
)
_ESCAPES = {
    **{c: f"\\{c}" for c in "&%$#_{}"},
    **{c: f"{{{c}}}" for c in "[]*`'"},
    **{chr(code): f"$\\{name}$" for code, name in enumerate(_GREEK.split(), 0x3B1)},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}
_PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage[a4paper,margin=15mm,includefoot]{geometry}
\usepackage{booktabs,graphicx}
\setlength{\parindent}{0pt}
\raggedright\raggedbottom"""
_SHRUNK_TO_FIT = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"
_UNSAFE_IN_A_PATH = re.compile(r'[%#\\{}"$^~\x00-\x1f\x7f\ud800-\udfff]|  ')
_MAX_CELL, _MAX_PROSE, _PROSE_LINE = 90, 400, 60
_LINES_PER_PAGE = 45


def _character(c: str) -> str:
    """pdfLaTeX stops at a character that it has no font for, so those appear as code points."""
    if c.isascii() or c in _ESCAPES:
        return _ESCAPES.get(c, c)
    latin = ord(c) < 0x17F and c.isalpha() and c not in "ĦħĸĿŀŉŦŧ"
    return c if latin else f"{{[}}U+{ord(c):04X}{{]}}"


def _text(cell: str, limit: int | None = None) -> str:
    short = cell if limit is None or len(cell) <= limit else f"{cell[:limit]}..."
    escaped = "".join(map(_character, unicodedata.normalize("NFC", printable(short))))
    escaped = re.sub(r"([-,])(?=\1)", r"\1{}", escaped)
    return rf"\textbf{{{escaped}}}" if isinstance(cell, Strong) else escaped


def figure_paths(link: Path, folder: Path) -> str:
    """pdfLaTeX looks from where it is started. So that may be the report's folder, from which
    `link` leads to the figures, or the current one."""
    if unsafe := _UNSAFE_IN_A_PATH.search(str(link)):
        raise InputError(f"LaTeX cannot read figures from {link}, whose name has {unsafe[0]!r}")
    paths = dict.fromkeys((str(link), os.path.relpath(folder)))
    listed = "".join(f"{{{path}/}}" for path in paths if not _UNSAFE_IN_A_PATH.search(path))
    return rf"\graphicspath{{{listed}}}"


def _tabular(table: Table, rows: Sequence[Sequence[str]]) -> Iterator[str]:
    def row(cells: Sequence[str]) -> str:
        return " & ".join(map(_text, cells, limits, strict=True)) + r" \\"

    columns = list(("l" * table.text_columns).ljust(len(table.header), "r"))
    limits = [_MAX_CELL] * len(columns)
    if (at := table.prose_column) is not None:
        columns[at], limits[at] = "p{11cm}", _MAX_PROSE
    yield from (_SHRUNK_TO_FIT, rf"\small\begin{{tabular}}{{{''.join(columns)}}}", r"\toprule")
    spans, rules, start = [], "", 1
    for label, span in table.groups:
        spans.append(rf"\multicolumn{{{span}}}{{c}}{{{_text(label, _MAX_CELL)}}}")
        rules += rf"\cmidrule(lr){{{start}-{start + span - 1}}}" if label else ""
        start += span
    if spans:
        yield from (" & ".join(spans) + r" \\", rules)
    yield from (row(table.header), r"\midrule", *map(row, rows))
    yield from (r"\bottomrule", r"\end{tabular}}\par\medskip")


def _table(table: Table) -> Iterator[str]:
    """A tabular, unlike a longtable, can go into a paper of two columns. So a long table is cut."""
    yield from ("", rf"\subsection*{{{_text(table.title)}}}")
    yield rf"{{\small\interlinepenalty=5000 {_text(table.note)}\par}}\nopagebreak\smallskip"
    at = table.prose_column
    longest = 0 if at is None else min(max(len(row[at]) for row in table.rows), _MAX_PROSE)
    size = _LINES_PER_PAGE // (1 + longest // _PROSE_LINE)
    for rows in batched(table.rows, size, strict=False):
        yield from _tabular(table, rows)


def _images(images: Sequence[Image]) -> Iterator[str]:
    if images:
        yield from ("", r"\subsection*{Plots}")
    for pair in batched(images, 2, strict=False):
        for image in pair:
            yield rf"\begin{{minipage}}[b]{{0.48\linewidth}}\includegraphics{{{image.name}.pdf}}"
            yield rf"\par\small\raggedright {_text(image.caption, _MAX_PROSE)}"
            yield r"\end{minipage}\hfill"
        yield r"\mbox{}\par\bigskip"


def latex(document: Document, paths: str = "") -> str:
    """A whole document. Each table can be copied out, and needs booktabs and graphicx."""
    lines = [_PREAMBLE, paths, r"\begin{document}", rf"\section*{{{_text(document.title)}}}"]
    lines += map(_text, document.notes)
    for at, part in enumerate(document.parts):
        lines += ["", r"\clearpage"] if at else [""]
        lines += [rf"\section*{{{_text(part.title)}}}"] if part.title else []
        lines += map(_text, part.notes)
        for table in part.tables:
            lines += _table(table)
        lines += _images(part.images)
    return "\n".join([*lines, r"\end{document}", ""])
