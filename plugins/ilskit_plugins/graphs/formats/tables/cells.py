"""Splits the first lines of a table into cells, the way the C scanner splits all of them."""

from __future__ import annotations

import re
from functools import cache

from ilskit import InputError
from ilskit_plugins.graphs.formats.source import Source, is_count

BLANKS = " "
"""As a delimiter, this stands for any run of spaces and tabs."""
_WORDS = {"tab": "\t", "\\t": "\t", "space": BLANKS, "comma": ",", "semicolon": ";"}
_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?")
_MAX_TITLE = 20


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def is_comment(line: str, *, names: bool) -> bool:
    """With `names`, a mark that runs straight into a word starts a name and not a comment."""
    return bool(re.match(r"[ \t]*([#%])(\1|\s|$)" if names else r"[ \t]*[#%]", line))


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
    # The first lines may be a title and the last may be cut, so the ones between decide.
    lines = lines[min(len(lines) // 3, _MAX_TITLE) : -1 if len(lines) > 3 else None][:200]
    lines = [line for line in lines if not is_comment(line, names=False)] or lines
    pairs = [line.split()[:2] for line in lines]
    if all(len(pair) == 2 and all(map(is_count, pair)) for pair in pairs):
        return BLANKS
    shares = {d: sum(len(split(line, d)) > 1 for line in lines) / len(lines) for d in "\t;,|"}
    best = max(shares, key=lambda delimiter: shares[delimiter])
    others = [line for line in lines if len(split(line, best)) < 2]
    mixed = all(len(line.split()) > 1 for line in others) and (best == "\t" or shares[best] < 0.8)
    return BLANKS if not shares[best] or (others and mixed) else best
