"""Splits the first lines of a table into cells, the way the C scanner splits all of them."""

from __future__ import annotations

import re
from functools import cache

from ilskit import InputError
from ilskit_plugins.graphs.formats.source import Source, is_count

BLANKS = " "
"""As a delimiter, this stands for any run of spaces and tabs."""
_WORDS = {"tab": "\t", "\\t": "\t", "space": BLANKS, "comma": ",", "semicolon": ";"}
_NUMBER = re.compile(r"[-+]?([0-9]++[.,]?[0-9]*+|[.,][0-9]+)([eE][-+]?[0-9]+)?")
_QUOTED = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*+"(?![^\s,;|])')
_MARK, _MARK_APART = re.compile(r"[ \t]*[#%]"), re.compile(r"[ \t]*([#%])(\1|\s|$)")
MAX_TITLE = 20


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def is_comment(line: str, *, names: bool) -> bool:
    """With `names`, a mark that runs straight into a word starts a name and not a comment."""
    return bool((_MARK_APART if names else _MARK).match(line))


@cache
def _cell(delimiter: str) -> re.Pattern[str]:
    if delimiter == BLANKS:
        return re.compile(r'"((?:[^"]|"")*+)"|([^ \t]+)')
    mark = re.escape(delimiter)
    return re.compile(rf'{mark} *+(?:"((?:[^"]|"")*+)" *|([^{mark}]*))')


def split(line: str, delimiter: str) -> list[str]:
    if '"' not in line and delimiter != BLANKS:
        return [cell.strip(" \t\xa0") for cell in line.split(delimiter)]
    found = _cell(delimiter).findall(line if delimiter == BLANKS else delimiter + line)
    return [quoted.replace('""', '"') or plain.strip(" \t\xa0") for quoted, plain in found]


def delimiter_of(source: Source) -> str:
    """The first of tab, semicolon, comma and bar that splits the rows; otherwise blanks."""
    if (given := source.options.delimiter) != "auto":
        delimiter = _WORDS.get(given, given)
        if len(delimiter.encode()) != 1 or delimiter in '"\n\r\0':
            raise InputError(
                f"the delimiter must be one ASCII character, tab or space, not {given!r}"
            )
        return delimiter
    if hint := re.match(rb'"?sep=([,;|\t])', source.text):
        return hint[1].decode()
    lines = [line[:10_000] for _, line in source.sample if not is_comment(line, names=True)]
    every = lines[:200]
    # The first lines may be a title and the last may be cut, so the ones between decide.
    lines = lines[min(len(lines) // 3, MAX_TITLE) : -1 if len(lines) > 3 else None][:200]
    lines = [line for line in lines if not is_comment(line, names=False)] or lines
    if not lines or all(_starts_with_two_counts(line) for line in lines):
        return "\t" if lines and _needs_tabs(source, lines) else BLANKS
    bare = [_QUOTED.sub("x", line) for line in lines]
    if all(line.count(";") == 1 and line.endswith(";") and " " in line for line in bare):
        bare = [line[:-1] for line in bare]  # It ends the rows, and separates nothing.
    shares = {d: sum(d in line for line in bare) / len(lines) for d in "\t;,|"}
    best = max(shares, key=lambda delimiter: shares[delimiter])
    others = [line for line in bare if best not in line]
    mixed = all(len(line.split()) > 1 for line in others) and (best == "\t" or shares[best] < 0.8)
    if not shares[best] or (others and mixed):
        return BLANKS
    rivals = [d for d in (*shares, BLANKS) if d != best and _splits_evenly(lines, d)]
    if best == "\t" or not rivals:
        return best
    # A name that is in every row may hold a mark, but the header shows which one separates.
    if not _splits_evenly(every, best) and (
        even := [d for d in rivals if _splits_evenly(every, d)]
    ):
        return even[0]
    if _recurrences(lines, best):
        return best
    better = max(rivals, key=lambda delimiter: _recurrences(lines, delimiter))
    decimal = best == "," and all(re.fullmatch(r"[^,]+ [^,]+ -?\d+,\d+\s*", line) for line in bare)
    return better if _recurrences(lines, better) or (decimal and better == BLANKS) else best


def _starts_with_two_counts(line: str) -> bool:
    words = line.split(maxsplit=2)[:2]
    return len(words) == 2 and all(map(is_count, words))


def _needs_tabs(source: Source, lines: list[str]) -> bool:
    """Whether tabs alone must separate, since a cell is empty or has a space in it."""
    if len(tabs := {line.count("\t") for line in lines}) > 1 or min(tabs) < 2:
        return False
    rows = [line for _, line in source.sample if line.count("\t") in tabs]
    even = all(all(map(is_count, split(line, "\t")[:2])) for line in lines)
    return even and any(len(row.lstrip("#% ").split()) != min(tabs) + 1 for row in rows)


def _splits_evenly(lines: list[str], delimiter: str) -> bool:
    widths = {len(split(line, delimiter)) for line in lines}
    return len(widths) == 1 and min(widths) > 1


def _recurrences(lines: list[str], delimiter: str) -> int:
    """How many names stand in the first column and in the second or, as words, in a later one."""
    rows = [split(line, delimiter) for line in lines]
    later = {cell for row in rows for cell in row[1:2]}
    later |= {cell for row in rows for cell in row[2:] if not is_number(cell)}
    return len({row[0] for row in rows if row} & later)
