from typing import NamedTuple

import numpy as np
import vrplib

from ilskit_plugins.models import Lists


class Customers(NamedTuple):
    distances: np.ndarray  # Place 0 is the depot, and item i is place i + 1.
    demands: np.ndarray
    capacity: int


class Routes(Lists):
    def load(self, source: str) -> Customers:
        data = vrplib.read_instance(source)
        distances = np.rint(data["edge_weight"]).astype(np.int32)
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
