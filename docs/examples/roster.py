import json
from typing import Any, NamedTuple

import numpy as np

import ilskit
from ilskit_plugins.models import Assignment


class Ward(NamedTuple):
    """Shift 0 is a day off, and day 0 is a Monday."""

    wish: np.ndarray  # What it costs, by nurse, day and shift.
    need: np.ndarray  # By day and shift.
    off: np.ndarray  # By nurse and day: 1 where the day must be off.
    banned: np.ndarray  # By shift and the next day's shift.
    minutes: np.ndarray  # By shift.
    most: np.ndarray  # By nurse and shift.
    # The rest are by nurse.
    least_minutes: np.ndarray
    most_minutes: np.ndarray
    most_weekends: np.ndarray
    longest_run: np.ndarray
    shortest_run: np.ndarray
    shortest_rest: np.ndarray


class Roster(Assignment):
    """A shift for each nurse on each day."""

    def load(self, source: str) -> Ward:
        data = json.loads(ilskit.files.read_text(source))
        return Ward(*(np.array(data[field]) for field in Ward._fields))

    def size(self, ward: Ward) -> int:
        return ward.off.size

    def values(self, ward: Ward) -> np.ndarray:
        return np.where(ward.off.ravel(), 1, len(ward.minutes))

    def objective_parts(self, ward: Ward) -> dict[Any, np.ndarray]:
        cells = np.arange(ward.off.size).reshape(ward.off.shape)
        return {wishes: cells, cover: cells.T}

    def violation_parts(self, ward: Ward) -> dict[Any, np.ndarray]:
        cells = np.arange(ward.off.size).reshape(ward.off.shape)
        return {workload: cells, pattern: cells}


def wishes(shifts: np.ndarray, nurse: int, ward: Ward) -> int:
    cost = 0
    for day, shift in enumerate(shifts):
        cost += ward.wish[nurse, day, shift]
    return cost


def cover(shifts: np.ndarray, day: int, ward: Ward) -> int:
    cost = 0
    for shift in range(1, len(ward.minutes)):
        spare = count(shifts, shift) - ward.need[day, shift]
        cost += max(spare, -100 * spare)
    return cost


def workload(shifts: np.ndarray, nurse: int, ward: Ward) -> float:
    minutes = excess = weekends = 0
    for shift in range(1, len(ward.minutes)):
        worked = count(shifts, shift)
        minutes += worked * ward.minutes[shift]
        excess += max(worked - ward.most[nurse, shift], 0)
    for saturday in range(5, len(shifts) - 1, 7):
        weekends += shifts[saturday] + shifts[saturday + 1] > 0
    minutes_off = max(ward.least_minutes[nurse] - minutes, minutes - ward.most_minutes[nurse], 0)
    return float(excess + max(weekends - ward.most_weekends[nurse], 0) + minutes_off / 480)


def pattern(shifts: np.ndarray, nurse: int, ward: Ward) -> int:
    faults = start = 0
    for day in range(1, len(shifts) + 1):
        working, last = shifts[day - 1] > 0, day == len(shifts)
        if not last:
            faults += ward.banned[shifts[day - 1], shifts[day]]
        if last or (shifts[day] > 0) != working:  # A run of work or of rest ends here.
            shortest = ward.shortest_run[nurse] if working else ward.shortest_rest[nurse]
            faults += working * max(day - start - ward.longest_run[nurse], 0)
            faults += (start > 0 and not last) * max(shortest - (day - start), 0)
            start = day
    return faults


def count(shifts: np.ndarray, wanted: int) -> int:
    found = 0
    for shift in shifts:
        found += shift == wanted
    return found
