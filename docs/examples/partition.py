"""Number partitioning: split numbers into two groups whose sums are as close as possible.

ilskit solve partition docs/examples/numbers.txt --plugin docs/examples/partition.py --time 1
"""

from random import Random

import ilskit


class Split(ilskit.State):
    def __init__(self, numbers: list[int], rng: Random) -> None:
        self.numbers, self.rng = numbers, rng
        self.restore([rng.choice((-1, 1)) for _ in numbers])

    def after_flip(self, i: int) -> int:
        return abs(self.difference - 2 * self.signs[i] * self.numbers[i])

    def flip(self, i: int) -> None:
        self.difference -= 2 * self.signs[i] * self.numbers[i]
        self.signs[i] *= -1

    def descend(self) -> int:
        moves = 0
        while True:
            i = min(range(len(self.numbers)), key=self.after_flip)
            if self.after_flip(i) >= self.objective():
                return moves
            self.flip(i)
            moves += 1

    def directed(self, count: int, strength: float) -> None:
        for _ in range(count):
            self.flip(min(self.rng.choices(range(len(self.numbers)), k=4), key=self.after_flip))

    def random(self, count: int, strength: float) -> None:
        for _ in range(count):
            self.flip(self.rng.randrange(len(self.numbers)))

    def objective(self) -> int:
        return abs(self.difference)

    def fingerprint(self) -> int:
        return hash(tuple(sign > 0 for sign in self.signs))

    def save(self) -> list[int]:
        return list(self.signs)

    def restore(self, snapshot: list[int]) -> None:
        self.signs = list(snapshot)
        self.difference = sum(s * x for s, x in zip(self.signs, self.numbers, strict=True))


class Partition(ilskit.Problem):
    """Two groups of numbers with sums as close as possible."""

    def load(self, source: str) -> list[int]:
        words = ilskit.files.read_text(source).split()
        if not words or not all(word.isdecimal() for word in words):
            raise ilskit.InputError(f"{source}: expected whole numbers")
        return [int(word) for word in words]

    def start(self, instance: list[int], context: ilskit.Context) -> Split:
        context.bound = sum(instance) % 2
        return Split(instance, context.rng)

    def evaluate(self, instance: list[int], solution: list[int]) -> int:
        if len(solution) != len(instance) or not set(solution) <= {-1, 1}:
            raise ilskit.InvalidSolution("each number needs a side, -1 or 1")
        return abs(sum(side * x for side, x in zip(solution, instance, strict=True)))


@ilskit.hookimpl
def ilskit_problems() -> list[type[ilskit.Problem]]:
    return [Partition]
