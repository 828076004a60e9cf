"""Actions that are found from the moves that the problem offers."""

from collections.abc import Iterator, Sequence
from typing import Any

from ilskit import Action, Move, native, param
from ilskit_plugins._native import ffi, lib

DEFAULT_LEVELS = ((1, 0.1), (2, 0.2), (4, 0.4), (8, 0.6), (20, 0.8), (60, 1), (250, 1), (1000, 1))


class Levels(native.Perturbation):
    """One action for each of the problem's moves at each of its levels. Unless the move has levels
    of its own, they rise from one move at strength 0.1 to a thousand at strength 1."""

    name = "levels"
    use: list[str] = param(["*"], "The moves to use; * stands for all")

    def moves(self) -> Sequence[str]:
        named = [move for move in self.use if move != "*"]
        offered = [move for move in self.problem_moves if "*" in self.use and _levels(move)]
        return list(dict.fromkeys([*offered, *named]))

    def actions(self) -> Sequence[str]:
        return [
            Action(label, self.problem_moves[at], level) for label, at, level in self._actions()
        ]

    def create(self) -> Any:
        steps = [(at, *level) for _, at, level in self._actions()]
        self._arrays = (
            ffi.new("style_step[]", steps),
            ffi.new("int32_t[]", [*range(len(steps) + 1)]),
        )
        return lib.styles_new(self.context.pointer, *self._arrays)

    def _actions(self) -> Iterator[tuple[str, int, tuple[int, float]]]:
        """Labels such as 'swap', 'swap x4' and 'ruin at 0.2', with the move's index and level."""
        for name in self.moves():
            index = list(self.problem_moves).index(name)
            levels = _levels(self.problem_moves[index]) or DEFAULT_LEVELS
            strength_varies = len({strength for _, strength in levels}) > 1
            for count, strength in levels:
                label = f"{name} x{count}" if count > 1 else str(name)
                if strength_varies:
                    label += f" at {strength:g}"
                yield label, index, (count, strength)


def _levels(move: str) -> Sequence[tuple[int, float]]:
    return move.levels if isinstance(move, Move) else DEFAULT_LEVELS
