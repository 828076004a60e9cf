"""The families whose solutions share items out among lists."""

from typing import NamedTuple

import numpy as np

from ilskit_plugins.models import Lists, together

from .reading import euclidean, numbers, sections

VAN_COST = 10000.0


class Requests(NamedTuple):
    """Place 0 is the depot, and item i is place i + 1."""

    distances: np.ndarray
    loads: np.ndarray
    windows: np.ndarray
    service: np.ndarray
    delivery: np.ndarray  # Where a pickup is delivered, and 0 for the other places.
    capacity: int
    vans: int


class Pickups(Lists):
    """Each delivery follows its pickup on one route, within time windows and a capacity.

    A van costs 10,000, so fewer vans always win. Distances are not rounded. The format is that of
    H. Li and A. Lim, as SINTEF publishes it.
    """

    def load(self, source: str) -> Requests:
        values = numbers(source, float)
        rows = values[3:].reshape(-1, 9)
        return Requests(
            distances=euclidean(rows[:, 1:3]),
            loads=rows[:, 3].astype(int),
            windows=rows[:, 4:6].copy(),
            service=rows[:, 6].copy(),
            delivery=rows[:, 8].astype(int),
            capacity=int(values[1]),
            vans=int(values[0]),
        )

    def size(self, requests: Requests) -> int:
        return len(requests.loads) - 1

    def lists(self, requests: Requests) -> int:
        return requests.vans

    @together
    def orders(self, requests: Requests) -> list[tuple[int, int]]:
        return [(pickup - 1, to - 1) for pickup, to in enumerate(requests.delivery) if to]

    @staticmethod
    def objective(route: np.ndarray, van: int, requests: Requests) -> float:
        at, total = 0, 0.0
        for item in route:
            total += requests.distances[at, item + 1]
            at = item + 1
        total += requests.distances[at, 0]
        return float(total + VAN_COST * (len(route) > 0))

    @staticmethod
    def violation(route: np.ndarray, van: int, requests: Requests) -> float:
        """Lateness and excess load."""
        at, load, now, bad = 0, 0, 0.0, 0.0
        for item in route:
            place = item + 1
            now = max(now + requests.distances[at, place], requests.windows[place, 0])
            bad += max(now - requests.windows[place, 1], 0)
            now = min(now, requests.windows[place, 1]) + requests.service[place]
            at = place
            load += requests.loads[place]
            bad += max(load - requests.capacity, 0)
        bad += max(now + requests.distances[at, 0] - requests.windows[0, 1], 0)
        return bad


class Agency(NamedTuple):
    costs: np.ndarray  # By agent and job, as are the weights.
    weights: np.ndarray
    capacities: np.ndarray


class Agents(Lists):
    """Each job goes to one agent, at that agent's cost and weight, within its capacity.

    This is generalised assignment, in the format of Chu and Beasley.
    """

    ordered = False

    def load(self, source: str) -> Agency:
        agents, jobs, *rest = numbers(source)
        costs, weights, capacities = np.split(np.array(rest), [agents * jobs, 2 * agents * jobs])
        return Agency(costs.reshape(agents, jobs), weights.reshape(agents, jobs), capacities)

    def size(self, agency: Agency) -> int:
        return int(agency.costs.shape[1])

    def lists(self, agency: Agency) -> int:
        return len(agency.costs)

    @staticmethod
    def objective(jobs: np.ndarray, agent: int, agency: Agency) -> int:
        total = 0
        for job in jobs:
            total += agency.costs[agent, job]
        return total

    @staticmethod
    def violation(jobs: np.ndarray, agent: int, agency: Agency) -> int:
        total = 0
        for job in jobs:
            total += agency.weights[agent, job]
        excess: int = max(total - agency.capacities[agent], 0)
        return excess


class Packing(NamedTuple):
    weights: np.ndarray
    capacity: int


class Bins(Lists):
    """Packs the items in the fewest bins of one capacity.

    The format is that of BPPLIB (Delorme, Iori and Martello).
    """

    ordered = False

    def load(self, source: str) -> Packing:
        values = numbers(source)
        return Packing(values[2:], int(values[1]))

    def size(self, packing: Packing) -> int:
        return len(packing.weights)

    def lists(self, packing: Packing) -> int:
        return int(1.25 * packing.weights.sum() / packing.capacity) + 2

    @staticmethod
    def objective(items: np.ndarray, number: int, packing: Packing) -> int:
        return int(len(items) > 0)

    @staticmethod
    def violation(items: np.ndarray, number: int, packing: Packing) -> int:
        total = 0
        for item in items:
            total += packing.weights[item]
        return max(total - packing.capacity, 0)


class Network(NamedTuple):
    """The depots are the places below `first`, and item i is place i + first."""

    distances: np.ndarray
    demands: np.ndarray
    backhauls: np.ndarray
    prizes: np.ndarray
    depots: np.ndarray  # By van, as are the capacities, fixed costs and rates.
    first: int
    capacities: np.ndarray
    fixed_costs: np.ndarray
    rates: np.ndarray  # The cost of a unit of distance.
    service: np.ndarray
    longest: float  # How long a route may take.
    windows: np.ndarray  # Empty if there are none.
    has_prizes: int
    has_backhauls: int


class Fleet(Lists):
    """Vans that differ in depot, capacity and costs, with time windows, backhauls or prizes.

    Backhauls come after a route's deliveries, of which it needs at least one. With prizes, one more
    list holds the customers that are left out, and each costs its prize. The format is VRPLIB, as
    in PyVRP's collection of instances, and distances are rounded as for each set's records.
    """

    def load(self, source: str) -> Network:
        data = sections(source)

        def column(key: str, default: float | str, size: int) -> np.ndarray:
            return np.array(data[key][:, 0]) if key in data else np.full(size, float(default))

        distances = euclidean(data["NODE_COORDS"])
        if data["TYPE"] == "MDVRPTW":
            distances = distances.round(3)
        elif data["TYPE"] in ("CVRP", "VRPB"):
            distances = distances.round()
        elif data["TYPE"] != "HFVRP":
            distances = np.floor(10 * distances) / 10
        places = int(data["DIMENSION"])
        demands = data["DEMANDS"][:, 0]
        vans = int(data.get("VEHICLES") or 1.2 * demands.sum() / float(data["CAPACITY"]) + 3)
        depots = column("VEHICLES_DEPOTS", 1, vans).astype(int) - 1
        first = int(depots.max() + 1)
        service = column("SERVICE_TIMES", data.get("SERVICE_TIME", 0), places)
        service[:first] = 0
        return Network(
            distances=distances,
            demands=demands.copy(),
            backhauls=column("BACKHAULS", 0, places),
            prizes=column("PRIZES", 0, places),
            depots=depots,
            first=first,
            capacities=column("CAPACITYS", data.get("CAPACITY", 0), vans),
            fixed_costs=column("VEHICLES_FIXED_COSTS", 0, vans) / 100,
            rates=column("VEHICLES_UNIT_DISTANCE_COSTS", 100, vans) / 100,
            service=service,
            longest=float(data.get("VEHICLES_MAX_DURATION", 1e9)),
            windows=data.get("TIME_WINDOWS", np.zeros((0, 2))).copy(),
            has_prizes=int("PRIZES" in data),
            has_backhauls=int("BACKHAULS" in data),
        )

    def size(self, network: Network) -> int:
        return len(network.distances) - network.first

    def lists(self, network: Network) -> int:
        return len(network.depots) + network.has_prizes

    @staticmethod
    def objective(route: np.ndarray, van: int, network: Network) -> float:
        total = 0.0
        if van == len(network.depots):
            for item in route:
                total += network.prizes[item + network.first]
            return total
        at = network.depots[van]
        for item in route:
            total += network.distances[at, item + network.first]
            at = item + network.first
        total += network.distances[at, network.depots[van]]
        cost: float = total * network.rates[van] + network.fixed_costs[van] * (len(route) > 0)
        return cost

    @staticmethod
    def violation(route: np.ndarray, van: int, network: Network) -> float:
        """Misplaced backhauls, lateness, excess duration, and excess load out and back."""
        if van == len(network.depots) or not len(route):
            return 0.0
        out = back = bad = 0.0
        for item in route:
            out += network.demands[item + network.first]
        if network.has_backhauls:
            for item in route:
                bad += back > 0 and network.demands[item + network.first] > 0
                back += network.backhauls[item + network.first]
            bad = (bad + (out == 0)) * network.capacities[van] / 10
        if len(network.windows):
            at = network.depots[van]
            now = network.windows[at, 0]
            waited, slack, late = 0.0, 1e9, 0.0
            for i in range(len(route) + 1):
                place = route[i] + network.first if i < len(route) else network.depots[van]
                now += network.distances[at, place]
                wait = max(network.windows[place, 0] - now, 0)
                waited += wait
                now += wait
                late += max(now - network.windows[place, 1], 0)
                now = min(now, network.windows[place, 1])
                slack = min(slack, waited + network.windows[place, 1] - now)
                now += network.service[place]
                at = place
            duration = now - network.windows[at, 0] - min(waited, slack)
            bad += max(late + max(duration - network.longest, 0) - 1e-6, 0)
        bad += max(out - network.capacities[van], 0)
        bad += max(back - network.capacities[van], 0)
        return bad


class Tour(Lists):
    """The shortest round trip from city 0, as one list. Item i is city i + 1.

    The format is that of TSPLIB (G. Reinelt), with points in the plane or a full matrix.
    """

    def load(self, source: str) -> np.ndarray:
        data = sections(source)
        if "EDGE_WEIGHTS" in data:
            distances = data["EDGE_WEIGHTS"].reshape(int(data["DIMENSION"]), -1)
        else:
            distances = euclidean(data["NODE_COORDS"]) + 0.5
        whole: np.ndarray = distances.astype(np.int32)
        return whole

    def size(self, distances: np.ndarray) -> int:
        return len(distances) - 1

    def lists(self, distances: np.ndarray) -> int:
        return 1

    @staticmethod
    def objective(route: np.ndarray, number: int, distances: np.ndarray) -> int:
        at = total = 0
        for item in route:
            total += distances[at, item + 1]
            at = item + 1
        return total + (distances[at, 0] if at else 0)
