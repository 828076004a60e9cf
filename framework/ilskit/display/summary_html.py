"""The summary of a result in a notebook. It names no colour, and so suits any theme."""

from dataclasses import replace

from ilskit.display import breakdown, summary
from ilskit.display.markup import NO_MATH, escaped
lazy from ilskit.result import Result

_MOST_SOLUTIONS, _MOST_ITEMS, _MOST_CHARACTERS = 5, 50, 600
_LEFT = 'style="text-align: left; vertical-align: top"'
_PROSE = 'style="text-align: left; white-space: pre-wrap; overflow-wrap: anywhere"'


def html(result: Result) -> str:
    shown = replace(result, solutions=result.solutions[:_MOST_SOLUTIONS])
    rows = [(key, _cut_short(value)) for key, value in summary.rows(shown, _MOST_ITEMS) if value]
    if more := len(result.solutions) - len(shown.solutions):
        rows.insert(1 + _MOST_SOLUTIONS, ("", f"and {more:,} more in .solutions"))
    rows[1:1] = [("made of", _cut_short(text)) for _, text in breakdown.lines(result.breakdown)]
    rows += [("note", note) for note in summary.notes(result)]
    body = "".join(
        f"<tr><th {_LEFT}>{_heading(key)}</th><td {_PROSE}>{_lines(value)}</td></tr>"
        for key, value in rows
    )
    facts = f'<table style="margin-left: 0; table-layout: auto">{body}</table>'
    return f'<div class="{NO_MATH}">{facts}{_actions(result) if result.actions else ""}</div>'


def _actions(result: Result) -> str:
    (header, *rows), more = summary.action_table(result)
    head = _action_row("th", ["action", *header[1:]])
    body = "".join(_action_row("td", row) for row in rows)
    if more:
        body += f'<tr><td colspan="{len(header)}" {_LEFT}>and {more:,} more in .actions</td></tr>'
    return f'<table style="margin-left: 0"><thead>{head}</thead><tbody>{body}</tbody></table>'


def _action_row(tag: str, cells: list[str]) -> str:
    label, *figures = (escaped(_cut_short(cell)) for cell in cells)
    aligned_right = "".join(f'<{tag} style="text-align: right">{x}</{tag}>' for x in figures)
    return f"<tr><{tag} {_LEFT}>{label}</{tag}>{aligned_right}</tr>"


def _heading(key: str) -> str:
    return key.replace(" ", "&nbsp;")


def _lines(text: object) -> str:
    """A solution of the user's own class may print as several lines."""
    return "\n".join(map(escaped, str(text).split("\n")))


def _cut_short(text: str) -> str:
    """The end stays, since it may say how many items there are."""
    if len(text) <= _MOST_CHARACTERS:
        return text
    return f"{text[: _MOST_CHARACTERS - 40]} … {text[-37:]}"
