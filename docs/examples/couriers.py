from typing import NamedTuple

import numpy as np

from ilskit_plugins.models import Lists, together


class Day(NamedTuple):
    """Parcel p goes from item 2p to item 2p + 1. The last place is the depot."""

    places: np.ndarray
    minutes: np.ndarray  # From each place to each other.
    due: np.ndarray  # By item.


class Couriers(Lists):
    def load(self, source: str) -> Day:
        rows = np.loadtxt(source, delimiter=",", skiprows=1, ndmin=2)
        places = np.vstack([rows[:, :4].reshape(-1, 2), [0, 0]])
        minutes = np.linalg.norm(places[:, None] - places, axis=2).round().astype(int)
        return Day(places, minutes, rows[:, 4].repeat(2))

    def size(self, day: Day) -> int:
        return len(day.due)

    def lists(self, day: Day) -> int:
        return 8

    @together
    def parcels(self, day: Day) -> list[tuple[int, int]]:
        return [(pickup, pickup + 1) for pickup in range(0, len(day.due), 2)]

    @staticmethod
    def objective(route: np.ndarray, van: int, day: Day) -> int:
        """The minutes on the road, and 1,000 more if the van is used at all."""
        total, place = 0, -1
        for item in route:
            total += day.minutes[place, item]
            place = item
        return int(total + day.minutes[place, -1] + 1000 * (len(route) > 0))

    @staticmethod
    def violation(route: np.ndarray, van: int, day: Day) -> float:
        """The minutes by which the stops are late."""
        now, late, place = 0, 0.0, -1
        for item in route:
            now += day.minutes[place, item]
            late += max(now - day.due[item], 0)
            place = item
        return late
