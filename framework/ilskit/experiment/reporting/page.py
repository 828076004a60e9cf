"""A report as HTML: a page that needs no other file and runs no script, or a notebook's output."""

import base64

from ilskit.display.markup import NO_MATH, escaped
from ilskit.experiment.reporting import render
from ilskit.experiment.reporting.parts import Document, Image, Strong, Table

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
figure { display: inline-block; width: 24rem; max-width: 100%; margin: 1.5rem 1rem 0 0 }
figcaption { color: #555c64; font-size: .85rem }
img { width: 100% }
</style>"""
# The notebook's theme gives the fonts and the colours, and no rule reaches beyond the report.
_NOTEBOOK_STYLE = """<style>
div.ilskit-report div { overflow-x: auto }
div.ilskit-report table { margin-left: 0; table-layout: auto }
div.ilskit-report :is(th, td) { text-align: right; white-space: nowrap }
div.ilskit-report th[colspan] { text-align: center }
div.ilskit-report .text { text-align: left; white-space: normal }
div.ilskit-report figure { display: inline-block; width: 24rem; max-width: 100%; margin: .5rem }
div.ilskit-report img { width: 100% }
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


def _image(image: Image) -> str:
    source = f"data:image/svg+xml;base64,{base64.b64encode(image.svg).decode()}"
    caption = _text(image.caption)
    title = caption.partition(". ")[0].removesuffix(".")
    return f'<figure><img alt="{title}" src="{source}"><figcaption>{caption}</figcaption></figure>'


def _body(document: Document) -> str:
    blocks = [f"<h1>{_text(document.title)}</h1>", f"<p>{_text(' '.join(document.notes))}</p>"]
    for part in document.parts:
        blocks += [f"<h1>{_text(part.title)}</h1>"] if part.title else []
        blocks += (f"<p>{_text(note)}</p>" for note in part.notes)
        tables = list(map(_table, part.tables))
        first = tables[: part.leading]
        blocks += [*first, *map(_image, part.images), *tables[len(first) :]]
    return "\n".join(blocks)


def html(document: Document) -> str:
    title = f"<title>{_text(document.title)}</title>"
    return "\n".join([_HEAD, title, _body(document), "</html>\n"])


def in_notebook(document: Document) -> dict[str, str]:
    """The same content as a part of a notebook's page, and as text where HTML cannot be shown."""
    part = f'<div class="ilskit-report {NO_MATH}">{_NOTEBOOK_STYLE}{_body(document)}</div>'
    return {"text/html": part, "text/plain": render.text(document)}
