import re
from typing import NamedTuple

import numpy as np
from vrplib.parse import parse_vrplib

import ilskit
from ilskit_plugins.models import Lists


class Customers(NamedTuple):
    distances: np.ndarray  # Place 0 is the depot, and item i is place i + 1.
    demands: np.ndarray
    capacity: int


class Routes(Lists):
    def load(self, source: str) -> Customers:
        data = parse_vrplib(text := ilskit.files.read_text(source))
        known = r"name|comment|type|dimension|capacity|demand|depot|(node_coord|edge_weight).*"
        if others := [key.upper() for key in data if not re.fullmatch(known, key)]:
            raise ilskit.InputError(f"this model has no rule for {', '.join(others)}")
        if data.get("type", "CVRP") not in ("CVRP", "ACVRP") or list(data.get("depot", [0])) != [0]:
            raise ilskit.InputError("this model needs a CVRP whose only depot is the first node")
        exact, n = data["edge_weight"], data["dimension"]
        if exact.shape != (n, n) or np.shape(data.get("demand")) != (n,):
            raise ilskit.InputError(f"each of the {n} nodes needs its distances and one demand")
        for rows in re.findall(r"(?:COORD|DEMAND)_SECTION.*((?:\n\s*\d.*)+)", text):
            if set(np.diff([int(node) for node in re.findall(r"\n\s*(\d+)", rows)])) - {1}:
                raise ilskit.InputError("each section must list the nodes in their order")
        np.fill_diagonal(exact, 0)  # An unused van costs nothing.
        distances = np.rint(exact).astype(np.int32)
        slack = 0.05 if data["edge_weight_type"] == "EUC_2D" else 0  # That type asks for rounding.
        if np.abs(distances - exact).sum() > slack * exact.sum():
            raise ilskit.InputError("the distances must fit whole numbers, so use another unit")
        return Customers(distances, data["demand"][1:], data["capacity"])

    def size(self, customers: Customers) -> int:
        return len(customers.demands)

    def lists(self, customers: Customers) -> int:
        return int(1.2 * customers.demands.sum() / customers.capacity) + 2  # A few spare vans.

    @staticmethod
    def objective(route: np.ndarray, van: int, customers: Customers) -> int:
        length, place = 0, 0
        for item in route:
            length += customers.distances[place, item + 1]
            place = item + 1
        return int(length + customers.distances[place, 0])

    @staticmethod
    def violation(route: np.ndarray, van: int, customers: Customers) -> int:
        load = 0
        for item in route:
            load += customers.demands[item]
        return max(load - customers.capacity, 0)
