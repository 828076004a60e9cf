"""What the couriers' office does with a plan: settle its past, and draw it."""

from couriers import served
from day import Day, minutes
from matplotlib.figure import Figure


def settle(later: Day, earlier: Day, plan: list[list[int]], now: str) -> None:
    """Fixes in the later day the stops for which the earlier plan's vans have set off."""
    for driven, route in zip(later.driven, plan, strict=True):
        clock = place = 0
        for item in route:
            stop = earlier.stops[item]
            sets_off = max(clock, stop.released, stop.opens - earlier.minutes[place, stop.place])
            if sets_off >= minutes(now):
                break
            driven.append(item)
            later.stops[item] = stop
            clock, place = served(clock, place, stop, earlier), stop.place


def draw(day: Day, plan: list[list[int]], path: str) -> None:
    """A map for each van in use. What is settled is drawn in grey."""
    used = [van for van, route in enumerate(plan) if route]
    figure = Figure(figsize=(3.6 * len(used), 3.2), layout="constrained")
    for axes, van in zip(figure.subplots(1, len(used), squeeze=False)[0], used, strict=True):
        way = day.points[[0, *(day.stops[item].place for item in plan[van]), 0]]
        for leg in range(len(way) - 1):
            colour = "silver" if leg < len(day.driven[van]) else "C0"
            axes.annotate("", way[leg + 1], way[leg], arrowprops={"arrowstyle": "->", "ec": colour})
        axes.plot(*day.points.T, "k.", *day.points[0], "ks")
        axes.set_title(day.vans[van], parse_math=False)
        axes.set(aspect="equal", xticks=[], yticks=[])
    figure.savefig(path)
