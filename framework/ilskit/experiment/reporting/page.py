"""A report as HTML: a page that needs no other file and runs no script, or a notebook's output."""

import base64
from collections.abc import Sequence

from ilskit.display.markup import NO_MATH, escaped
from ilskit.experiment.reporting import render
from ilskit.experiment.reporting.data import Data
from ilskit.experiment.reporting.parts import Document, Strong, Table
from ilskit.messages import require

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
# The notebook's theme gives the fonts and the colours, and no rule reaches beyond the report.
_NOTEBOOK_STYLE = """<style>
div.ilskit-report div { overflow-x: auto }
div.ilskit-report table { margin-left: 0; table-layout: auto }
div.ilskit-report :is(th, td) { text-align: right; white-space: nowrap }
div.ilskit-report th[colspan] { text-align: center }
div.ilskit-report .text { text-align: left; white-space: normal }
div.ilskit-report img { display: inline; width: 37rem; max-width: 100%; margin: .5rem 0 }
</style>"""


def _text(cell: str) -> str:
    return f"<b>{escaped(cell)}</b>" if isinstance(cell, Strong) else escaped(cell)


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


def images(document: Document, data: Data) -> list[str]:
    require("matplotlib", "matplotlib", "the HTML report")
    from ilskit.experiment.reporting.plots import plots

    tags = []
    for caption, svg in plots(data, document.comparisons):
        source = f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
        tags.append(f'<img alt="{_text(caption)}" src="{source}">')
    return tags


def _body(document: Document, images: Sequence[str]) -> str:
    heading = [f"<h1>{_text(document.title)}</h1>", f"<p>{_text(' '.join(document.notes))}</p>"]
    tables = list(map(_table, document.tables))
    return "\n".join([*heading, *tables[: document.leading], *images, *tables[document.leading :]])


def html(document: Document, images: Sequence[str]) -> str:
    title = f"<title>{_text(document.title)}</title>"
    return "\n".join([_HEAD, title, _body(document, images), "</html>\n"])


def in_notebook(document: Document, images: Sequence[str] = ()) -> dict[str, str]:
    """The same content as a part of a notebook's page, and as text where HTML cannot be shown."""
    part = f'<div class="ilskit-report {NO_MATH}">{_NOTEBOOK_STYLE}{_body(document, images)}</div>'
    return {"text/html": part, "text/plain": render.text(document)}
