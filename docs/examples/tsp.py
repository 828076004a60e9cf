"""The travelling salesman problem, for TSPLIB files with EUC_2D coordinates."""

import math
import re
from random import Random

import ilskit

Distances = list[list[int]]


class Tour(ilskit.State):
    def __init__(self, d: Distances, rng: Random) -> None:
        self.d, self.rng, self.n = d, rng, len(d)
        self.near = [sorted(range(self.n), key=row.__getitem__)[:10] for row in d]
        self.restore(self.snapshot_of(rng.sample(range(1, self.n + 1), self.n)))

    def reverse(self, i: int, j: int) -> None:
        """The one move, 2-opt: reverse the cities after position i up to position j."""
        i, j = sorted((i % self.n, j % self.n))
        a, b, c, e = (self.order[at % self.n] for at in (i, i + 1, j, j + 1))
        self.length += self.d[a][c] + self.d[b][e] - self.d[a][b] - self.d[c][e] if i < j else 0
        self.order[i + 1 : j + 1] = self.order[j:i:-1]
        for at in range(i + 1, j + 1):
            self.position[self.order[at]] = at
        self.dirty += (a, b, c, e)

    def descend(self) -> int:
        d, moves = self.d, 0
        while self.dirty:
            a = self.dirty.pop()
            for c, side in ((c, side) for c in self.near[a] if c != a for side in (1, -1)):
                i, j = self.position[a], self.position[c]
                b, e = self.order[(i + side) % self.n], self.order[(j + side) % self.n]
                if d[a][c] + d[b][e] < d[a][b] + d[c][e]:
                    self.reverse(i - (side < 0), j - (side < 0))
                    moves += 1
                    break
        return moves

    def random(self, count: int, strength: float) -> None:
        for _ in range(count):  # Three reversals exchange two stretches of the tour.
            i, j, k = sorted(self.rng.choices(range(self.n), k=3))
            for start, end in ((i, j), (j, k), (i, k)):
                self.reverse(start, end)

    def directed(self, count: int, strength: float) -> None:
        for a in self.rng.choices(range(self.n), k=count):  # Join a city to one nearby.
            self.reverse(self.position[a], self.position[self.rng.choice(self.near[a])])

    def objective(self) -> int:
        return self.length

    def fingerprint(self) -> int:
        return hash(tuple(self.order))

    def save(self) -> list[int]:
        return [city + 1 for city in self.order]  # TSPLIB counts from 1.

    def restore(self, snapshot: list[int]) -> None:
        self.order = [city - 1 for city in snapshot]
        self.dirty = list(self.order) if snapshot is self.new else []  # Where descend must look.
        self.position = {city: at for at, city in enumerate(self.order)}
        self.length: int = sum(self.d[self.order[at - 1]][self.order[at]] for at in range(self.n))

    def snapshot_of(self, solution: list[int]) -> list[int]:
        self.new = solution  # It comes from --initial or go_to, and may be no local optimum.
        return solution


class Tsp(ilskit.Problem):
    """The shortest round trip through all cities."""

    default_preset = "auto"

    def load(self, source: str) -> Distances:
        text = ilskit.files.read_text(source)
        size, number = (
            re.search(r"DIMENSION\s*:\s*(\d+)", text),
            r"[ \t]+(-?[\d.]+(?:[eE][-+]?\d+)?)",
        )
        cities = [(float(x), float(y)) for x, y in re.findall(rf"(?m)^\s*\d+{number * 2}", text)]
        if "EUC_2D" not in text or not size or not 0 < len(cities) == int(size[1]):
            raise ilskit.InputError(f"{source}: expected a whole TSPLIB file of type EUC_2D")
        return [[int(math.dist(p, q) + 0.5) for q in cities] for p in cities]

    def start(self, instance: Distances, context: ilskit.Context) -> Tour:
        return Tour(instance, context.rng)

    def evaluate(self, instance: Distances, solution: list[int]) -> int:
        if sorted(solution) != list(range(1, len(instance) + 1)):
            raise ilskit.InvalidSolution("a tour visits every city once")
        return sum(instance[solution[at - 1] - 1][city - 1] for at, city in enumerate(solution))


@ilskit.hookimpl
def ilskit_problems() -> list[type[ilskit.Problem]]:
    return [Tsp]
