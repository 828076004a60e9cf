"""The Python half of the plugin: loading, decoding and checking."""

from array import array

import ilskit
from ilskit_labs._labs import lib


class Sequence(ilskit.native.State):
    def solution(self, snapshot: bytes) -> list[int]:
        return array("b", snapshot).tolist()


class Labs(ilskit.Problem):
    """The sequence of -1 and 1 with the least autocorrelation. The instance is its length."""

    moves = ("directed", "random")
    default_preset = "auto"

    def load(self, source: object) -> int:
        if not str(source).isdecimal() or not 2 <= int(str(source)) <= 1000:
            raise ilskit.InputError(f"the length must be from 2 to 1000, not {source!r}")
        return int(str(source))

    def start(self, instance: int, context: ilskit.Context) -> Sequence:
        return Sequence(lib.labs_new(context.pointer, instance), context, Labs.moves)

    def evaluate(self, instance: int, solution: list[int]) -> int:
        if len(solution) != instance or not set(solution) <= {-1, 1}:
            raise ilskit.InvalidSolution(f"expected {instance} values of -1 or 1")
        shifts = (zip(solution, solution[lag:], strict=False) for lag in range(1, instance))
        return sum(sum(a * b for a, b in pairs) ** 2 for pairs in shifts)


@ilskit.hookimpl
def ilskit_problems() -> list[type[ilskit.Problem]]:
    return [Labs]
