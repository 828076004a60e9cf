"""Models for the benchmarks, beside the manual's examples."""

from typing import Any, NamedTuple

import numpy as np
import vrplib
from scipy.sparse.csgraph import shortest_path

import ilskit
from ilskit_plugins.graphs import load_graph
from ilskit_plugins.models import Assignment, Binary, Lists


class Visits(NamedTuple):
    """Distances and times are in tenths. Place 0 is the depot, and item i is place i + 1."""

    distances: np.ndarray
    demands: np.ndarray
    windows: np.ndarray
    service: int
    capacity: int
    vans: int


class TimedRoutes(Lists):
    def load(self, source: str) -> Visits:
        data = vrplib.read_instance(source)
        return Visits(
            (10 * data["edge_weight"]).astype(np.int32),
            data["demand"],
            10 * data["time_window"],
            10 * data["service_time"],
            data["capacity"],
            data["vehicles"],
        )

    def size(self, visits: Visits) -> int:
        return len(visits.demands) - 1

    def lists(self, visits: Visits) -> int:
        return visits.vans

    @staticmethod
    def objective(route: np.ndarray, van: int, visits: Visits) -> float:
        length, place = 0, 0
        for item in route:
            length += visits.distances[place, item + 1]
            place = item + 1
        return float(length + visits.distances[place, 0]) / 10

    @staticmethod
    def violation(route: np.ndarray, van: int, visits: Visits) -> int:
        """The excess load, and the time by which the van would have to travel back."""
        load = late = now = place = 0
        for item in route:
            now = max(now + visits.distances[place, item + 1], visits.windows[item + 1, 0])
            place = item + 1
            late += max(now - visits.windows[place, 1], 0)
            now = min(now, visits.windows[place, 1]) + visits.service
            load += visits.demands[place]
        late += max(now + visits.distances[place, 0] - visits.windows[0, 1], 0)
        return late + 10 * max(load - visits.capacity, 0)


class Columns(NamedTuple):
    costs: np.ndarray
    starts: np.ndarray  # Row r is covered by columns[starts[r] : starts[r + 1]].
    columns: np.ndarray


class Cover(Binary):
    def load(self, source: str) -> Columns:
        numbers = map(int, ilskit.files.read_text(source).split())
        rows, size = next(numbers), next(numbers)
        costs = [next(numbers) for _ in range(size)]
        covers = [[next(numbers) - 1 for _ in range(next(numbers))] for _ in range(rows)]
        return Columns(np.array(costs), np.cumsum([0, *map(len, covers)]), np.concatenate(covers))

    def size(self, instance: Columns) -> int:
        return len(instance.costs)

    def objective_parts(self, instance: Columns) -> dict[Any, Any]:
        return {price: np.arange(len(instance.costs))[:, None]}

    def violation_parts(self, instance: Columns) -> dict[Any, Any]:
        return {uncovered: np.split(instance.columns, instance.starts[1:-1])}


def price(chosen: np.ndarray, column: int, instance: Columns) -> int:
    return int(chosen[0] * instance.costs[column])


def uncovered(chosen: np.ndarray, row: int, instance: Columns) -> bool:
    return bool(chosen.sum() == 0)


class WholeCover(Binary):
    """The set cover with no parts. The instance has the costs, and a table by column and row."""

    def load(self, source: str) -> Any:
        costs, starts, columns = Cover().load(source)
        covers = np.zeros((len(costs), len(starts) - 1), np.int8)
        covers[columns, np.repeat(np.arange(len(starts) - 1), np.diff(starts))] = 1
        return costs, covers

    def size(self, instance: Any) -> int:
        return len(instance[0])

    @staticmethod
    def objective(x: np.ndarray, instance: Any) -> Any:
        return x @ instance[0]

    @staticmethod
    def violation(x: np.ndarray, instance: Any) -> Any:
        covers = instance[1]
        covered = np.zeros(covers.shape[1], np.int8)
        for column in np.flatnonzero(x):
            covered |= covers[column]
        return len(covered) - covered.sum()

    @staticmethod
    def flip_delta(x: np.ndarray, column: int, instance: Any) -> Any:
        return (1 - 2 * x[column]) * instance[0][column]


class Medians(Binary):
    """The p-median problem. Each client has all the sites, from the nearest, and their lengths."""

    def load(self, source: str) -> Any:
        size, _, count, *edges = map(int, ilskit.files.read_text(source).split())
        lengths = np.zeros((size, size))
        for a, b, length in np.reshape(edges, (-1, 3)):
            lengths[a - 1, b - 1] = lengths[b - 1, a - 1] = length
        lengths = shortest_path(lengths).astype(np.int64)
        return np.argsort(lengths), np.sort(lengths), count

    def size(self, instance: Any) -> int:
        return len(instance[0])

    @staticmethod
    def objective(x: np.ndarray, instance: Any) -> int:
        sites, lengths, _ = instance
        total = 0
        for client in range(len(x)):
            rank = 0
            while rank < len(x) - 1 and not x[sites[client, rank]]:
                rank += 1
            total += lengths[client, rank]
        return total

    @staticmethod
    def violation(x: np.ndarray, instance: Any) -> Any:
        return abs(x.sum() - instance[2])


class EdgeColouring(Assignment):
    """Colours the vertices, with a part for each edge."""

    colours: int = ilskit.param(3, "How many may be used", min=1, search_only=True)

    def load(self, source: str) -> tuple[int, np.ndarray]:
        graph = load_graph(source)
        tails = np.repeat(np.arange(graph.n), np.diff(graph.offsets))
        return graph.n, np.column_stack([tails, graph.neighbours])[tails < graph.neighbours]

    def size(self, graph: tuple[int, np.ndarray]) -> int:
        return graph[0]

    def values(self, graph: tuple[int, np.ndarray]) -> int:
        return self.colours

    def violation_parts(self, graph: tuple[int, np.ndarray]) -> dict[Any, Any]:
        return {clash: graph[1]}


def clash(ends: np.ndarray, edge: int, graph: tuple[int, np.ndarray]) -> bool:
    return bool(ends[0] == ends[1])
