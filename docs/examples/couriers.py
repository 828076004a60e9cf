import numpy as np
from day import Day, Stop

from ilskit_plugins.models import Lists, allowed, prefix, together


class Couriers(Lists):
    def size(self, day: Day) -> int:
        return len(day.stops)

    def lists(self, day: Day) -> int:
        return len(day.vans)

    @together
    def orders(self, day: Day) -> list[tuple[int, int]]:
        return [(fetch, fetch + 1) for fetch in range(0, len(day.stops), 2)]

    @allowed
    def fridges(self, day: Day) -> list[list[bool]]:
        return [[fridge or not stop.cold for fridge in day.fridge] for stop in day.stops]

    @prefix
    def driven(self, day: Day) -> list[list[int]]:
        return day.driven

    @staticmethod
    def objective(route: np.ndarray, van: int, day: Day) -> int:
        """The minutes on the road, and 100 more if the van is used at all."""
        total, place = 100 * (len(route) > 0), 0
        for item in route:
            total += day.minutes[place, day.stops[item].place]
            place = day.stops[item].place
        return int(total + day.minutes[place, 0])

    @staticmethod
    def violation(route: np.ndarray, van: int, day: Day) -> int:
        """The minutes by which the stops are late."""
        clock = late = place = 0
        for item in route:
            stop = day.stops[item]
            clock, place = served(clock, place, stop, day), stop.place
            late += max(clock - stop.closes, 0)
        return late


def served(clock: int, place: int, stop: Stop, day: Day) -> int:
    """When a van that is free at this time and place is done with the stop."""
    arrival = max(clock, stop.released) + day.minutes[place, stop.place]
    return int(max(arrival, stop.opens) + 5)
