"""A report as one HTML page that needs no other file and runs no script."""

from __future__ import annotations

import base64
from html import escape

from ilskit.experiment.reporting.data import Data
from ilskit.experiment.reporting.parts import Document, Strong, Table
from ilskit.messages import printable, require

_HEAD = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2024; background: #fff;
       max-width: 76rem; margin: 2rem auto; padding: 0 1rem }
h2 { margin: 2rem 0 .2rem; font-size: 1.2rem }
p { margin: .2rem 0 .6rem; color: #555c64; max-width: 56rem }
div { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .2rem .7rem; text-align: right; white-space: nowrap }
th { border-bottom: 1px solid #1c2024 }
th[colspan] { text-align: center; border-left: 8px solid #fff }
tbody tr:nth-child(even) { background: #f3f5f7 }
.text { text-align: left; white-space: normal }
img { width: 37rem; max-width: 100%; margin-top: 1.5rem }
</style>"""


def _text(cell: str) -> str:
    escaped = escape(printable(cell))
    return f"<b>{escaped}</b>" if isinstance(cell, Strong) else escaped


def _table(table: Table) -> str:
    def row(tag: str, cells: list[str]) -> str:
        opening = [f'<{tag} class="text">'] * table.text_columns + [f"<{tag}>"] * len(cells)
        return "<tr>" + "".join(
            f"{o}{_text(c)}</{tag}>" for o, c in zip(opening, cells, strict=False)
        )

    groups = "".join(f'<th colspan="{span}">{_text(label)}</th>' for label, span in table.groups)
    head = (f"<tr>{groups}" if groups else "") + row("th", list(table.header))
    body = "\n".join(row("td", list(cells)) for cells in table.rows)
    return (
        f"<h2>{table.title}</h2>\n<p>{_text(table.note)}</p>\n"
        f"<div><table><thead>{head}</thead><tbody>\n{body}</tbody></table></div>"
    )


def html(document: Document, data: Data) -> str:
    require("matplotlib", "matplotlib", "the HTML report")
    from ilskit.experiment.reporting.plots import plots

    title = _text(document.title)
    parts = [_HEAD, f"<title>{title}</title>", f"<h1>{title}</h1>"]
    parts.append(f"<p>{_text(' '.join(document.notes))}</p>")
    leading = 2 if data.notes else 1  # The summary, and the notes that qualify it.
    parts += map(_table, document.tables[:leading])
    for caption, svg in plots(data, document.comparisons):
        source = f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
        parts.append(f'<img alt="{_text(caption)}" src="{source}">')
    parts += map(_table, document.tables[leading:])
    return "\n".join([*parts, "</html>\n"])
