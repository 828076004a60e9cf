"""Actions that are written out in the config."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from typing import Any

from ilskit import Action, InputError, native, param
from ilskit_plugins._native import ffi, lib

MAX_COUNT = 1_000_000
"""Ctrl-C waits for the end of an iteration, so one must not be endless."""
_REPEAT = re.compile(r" *([1-9][0-9]?) *x +")
_STEP = re.compile(
    r"(?P<move>[^\W\d][\w/-]*)(?: +(?P<count>[0-9]{1,9})(?: +(?P<strength>[0-9]*\.?[0-9]+))?)?"
)


class Styles(native.Perturbation):
    """One action for each style: steps of the form MOVE [COUNT [STRENGTH]], joined by +. Count and
    strength are 1 if left out. 'N x' in front repeats the whole style."""

    name = "styles"
    styles: list[str] = param(["random 3"], "Such as '4 x restart + drop 500 0.5'")

    def actions(self) -> Sequence[str]:
        firsts = ((style, _parse(style)[0]) for style in self.styles)
        return [Action(style, move, (count, strength)) for style, (move, count, strength) in firsts]

    def moves(self) -> Sequence[str]:
        return [move for style in self.styles for move, _, _ in _parse(style)]

    def create(self) -> Any:
        styles = list(map(_parse, self.styles))
        index = self.context.move_names.index
        steps = [(index(move), *rest) for style in styles for move, *rest in style]
        starts = list(accumulate(map(len, styles), initial=0))
        self._arrays = ffi.new("style_step[]", steps), ffi.new("int32_t[]", starts)
        return lib.styles_new(self.context.pointer, *self._arrays)


@lru_cache(maxsize=1024)
def _parse(style: str) -> list[tuple[str, int, float]]:
    steps = []
    repeat = _REPEAT.match(style)
    for text in style[repeat.end() if repeat else 0 :].split("+"):
        step = _STEP.fullmatch(text.strip())
        if not step:
            raise InputError(f"in the style {style!r}, each step must be MOVE [COUNT [STRENGTH]]")
        count, strength = int(step["count"] or 1), float(step["strength"] or 1)
        if not 1 <= count <= MAX_COUNT or strength > 1:
            raise InputError(
                f"in the style {style!r}, counts must be 1 to {MAX_COUNT:,} and strengths 0 to 1"
            )
        steps.append((step["move"], count, strength))
    return steps * (int(repeat[1]) if repeat else 1)
