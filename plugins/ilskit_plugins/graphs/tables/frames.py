"""Takes the rulers and boxes off a table that a database or a library has printed."""

import re
from itertools import compress, pairwise

from ilskit import InputError

RULED = b"# -"
"""The comment that stands where a ruler was."""
_BOX = "\u2500-\u257f"
"""The characters for drawing boxes."""
_RULER = re.compile(rf"(?m)^(?=.*(?:--|==|__|[{_BOX}]{{2}}))[-=_+|:,; \t{_BOX}]++$")
_BAR = re.compile("[│┃║┆┊]")
_SIDES = re.compile(r"(?m)^ *+(?:\d+\. )?\|(.*)\| *+$")  # Stata numbers the rows outside.
_DOTS = r"(?:\.\.\.?|…|·|⋮)"
_SHORTENED = re.compile(
    rf"(?m)^[ |│]*+{_DOTS}(?:[ \t|│┆]++{_DOTS})++[ |│]*+$|^only showing top \d+ rows"
    r"|^# .* more rows|^ \[ reached .* omitted \d+ rows"
)
_SAMPLE_LINES = 1000


def without_frame(text: bytes) -> bytes:
    """The table with bars or tabs between its cells. Each line keeps its number."""
    if dots := _SHORTENED.search(text[-(2**14) :].decode(errors="replace")):
        cause = f"this table was printed with rows left out, at {dots[0][:40]!r}"
        raise InputError(f"{cause}; save it as CSV")
    if re.match(rb" +\[,1\] ", text):  # So R prints a matrix that has no names.
        return re.sub(rb"\[(\d+),\]", rb"\1", re.sub(rb"\[,(\d+)\]", rb"V\1", text))
    top = text[: 2**16].decode(errors="replace").split("\n")[:30]
    with_line_above = pairwise(["", *top])
    above, ruler = next((pair for pair in with_line_above if _RULER.match(pair[1])), ("", ""))
    if not ruler:
        return text
    table = _RULER.sub(RULED.decode(), text.decode())
    table = _SIDES.sub(r"\1", _BAR.sub("|", table))
    gaps = [*re.finditer(r"(?<=\S) +(?=\S)", ruler)] or [*re.finditer(r"(?<=\S)  +(?=\S)", above)]
    aligned = gaps and not re.search(r"[|\t]", table[:4096])
    if aligned and (tabbed := _cut_in_gaps(table.split("\n"), gaps)):
        return tabbed
    return table.encode()


def _cut_in_gaps(lines: list[str], gaps: list[re.Match[str]]) -> bytes | None:
    """A name may have spaces, but in each gap of the heading is a place where all rows have one."""
    sample = [line for line in lines[:_SAMPLE_LINES] if line.strip()]

    def blanks_at(at: int) -> int:
        return sum(line[at : at + 1] == " " for line in sample)

    cuts = [max(reversed(range(*gap.span())), key=blanks_at) for gap in gaps]
    fits = [
        bool(line.strip()) and all(line[at : at + 1] in (" ", "") for at in cuts) for line in lines
    ]
    if 3 * sum(fits[:_SAMPLE_LINES]) < 2 * len(sample):
        return None
    spans = list(pairwise([0, *cuts, None]))
    for at in compress(range(len(lines)), fits):
        lines[at] = "\t".join(lines[at][start:end].strip() for start, end in spans)
    return "\n".join(lines).encode()
