"""The data of a courier's day, and how to read it from a workbook."""

from dataclasses import dataclass
from datetime import time

import numpy as np
import pandas as pd

import ilskit


@dataclass
class Stop:
    name: str
    place: int
    cold: bool
    opens: int  # All times are minutes since midnight.
    closes: int
    released: int  # No van sets off for it earlier.


@dataclass
class Day:
    stops: list[Stop]  # Order n is fetched at stop 2n, and delivered at stop 2n + 1.
    vans: list[str]
    fridge: list[bool]  # By van.
    driven: list[list[int]]  # By van: the stops that are settled.
    minutes: np.ndarray  # From each place to each other. Place 0 is the depot.
    points: np.ndarray


def minutes(clock: object) -> int:
    """A cell may hold a time, or text such as 9:30."""
    given = clock if isinstance(clock, time) else pd.Timestamp(str(clock))
    return 60 * given.hour + given.minute


def is_yes(cell: object) -> bool:
    if (word := str(cell).strip().lower()) not in ("yes", "no"):
        raise ilskit.InputError(f"expected yes or no, not {cell!r}")
    return word == "yes"


def table(path: str, sheet: str, columns: str) -> pd.DataFrame:
    """The rows below the one that names these columns."""
    cells = pd.read_excel(path, sheet, header=None).dropna(how="all")
    cells = cells.map(lambda cell: cell.strip() if isinstance(cell, str) else cell)
    for at, row in enumerate(cells.to_numpy()):
        if set(columns.split()) <= set(names := [str(cell).title() for cell in row]):
            rows = cells[at + 1 :].set_axis(names, axis=1)[columns.split()]
            if rows.isna().any(axis=None):
                raise ilskit.InputError(f"{path}: the sheet {sheet} has an empty cell")
            return rows
    raise ilskit.InputError(f"{path}: the sheet {sheet} needs the columns {columns}")


def read_day(path: str, now: str) -> Day:
    """With the orders that have been called in by now. Later ones get the higher numbers."""
    orders = table(path, "Orders", "Order From To Cold Ready Due Called")
    vans, places = table(path, "Vans", "Van Fridge"), table(path, "Places", "Place X Y")
    numbers = {name: number for number, name in enumerate(places.Place)}
    if unknown := {*orders.From, *orders.To} - numbers.keys():
        raise ilskit.InputError(f"{path}: the sheet Places lacks {unknown.pop()!r}")
    stops = [
        Stop(
            name=f"{order.Order} {word} {place}",
            place=numbers[place],
            cold=is_yes(order.Cold),
            opens=minutes(order.Ready),
            closes=minutes(order.Due),
            released=minutes(now),
        )
        for order in sorted(orders.itertuples(), key=lambda order: minutes(order.Called))
        if minutes(order.Called) <= minutes(now)
        for word, place in (("from", order.From), ("to", order.To))
    ]
    points = places[["X", "Y"]].to_numpy(float)
    driving = np.rint(2 * np.linalg.norm(points[:, None] - points, axis=2)).astype(int)
    fridge = list(map(is_yes, vans.Fridge))
    return Day(stops, list(vans.Van), fridge, [[] for _ in fridge], driving, points)
