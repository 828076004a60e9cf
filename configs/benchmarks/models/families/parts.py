"""The families whose objectives and violations are sums of parts."""

import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ilskit_plugins.models import Assignment, Binary

from .reading import numbers


class Term(NamedTuple):
    """Slot s is room s % len(seats) in period s // len(seats) of the week."""

    course: np.ndarray  # By lecture.
    least_days: np.ndarray  # By course, as are the students and the teacher.
    students: np.ndarray
    seats: np.ndarray  # By room.
    away: np.ndarray  # By course and period.
    member: np.ndarray  # By curriculum and course.
    teacher: np.ndarray
    periods: int  # In a day.


class Timetable(Assignment):
    """A period and room for each lecture. The rules are the parts, which follow this class.

    The problem and format are those of ITC-2007's track 3 (Di Gaspero, McCollum and Schaerf). The
    model was not checked against the competition's validator.
    """

    def load(self, source: str) -> Term:
        text = Path(source).read_text()
        head = dict(re.findall(r"^(\w+): (\d+)\s*$", text, re.M))
        tables = re.split(r"^[A-Z_]+:\s*$|^END\.", text, flags=re.M)[1:5]
        courses, rooms, curricula, barred = (
            [line.split() for line in table.strip().splitlines()] for table in tables
        )
        index = {row[0]: course for course, row in enumerate(courses)}
        periods = int(head["Periods_per_day"])
        off = np.zeros((len(courses), int(head["Days"]) * periods), int)
        for name, day, period in barred:
            off[index[name], int(day) * periods + int(period)] = 1
        member = np.zeros((len(curricula), len(courses)), bool)
        for curriculum, row in enumerate(curricula):
            member[curriculum, [index[name] for name in row[2:]]] = True
        lectures, least_days, students = np.array([row[2:] for row in courses], int).T.copy()
        return Term(
            course=np.repeat(np.arange(len(courses)), lectures),
            least_days=least_days,
            students=students,
            seats=np.array([int(row[1]) for row in rooms]),
            away=off,
            member=member,
            teacher=np.unique([row[1] for row in courses], return_inverse=True)[1],
            periods=periods,
        )

    def size(self, term: Term) -> int:
        return len(term.course)

    def values(self, term: Term) -> int:
        return int(term.away.shape[1]) * len(term.seats)

    def objective_parts(self, term: Term) -> dict[Any, Any]:
        return {
            seats: np.arange(len(term.course))[:, None],
            spread: [np.flatnonzero(term.course == course) for course in range(len(term.students))],
            isolated: [np.flatnonzero(member[term.course]) for member in term.member],
        }

    def violation_parts(self, term: Term) -> dict[Any, Any]:
        taught = [term.teacher == teacher for teacher in range(term.teacher.max() + 1)]
        return {
            away: np.arange(len(term.course))[:, None],
            clashes: [np.flatnonzero(member[term.course]) for member in [*term.member, *taught]],
            shared_rooms: [np.arange(len(term.course))],
        }


def seats(slot: np.ndarray, lecture: int, term: Term) -> int:
    """A point for each student without a seat."""
    short: int = term.students[term.course[lecture]] - term.seats[slot[0] % len(term.seats)]
    return max(short, 0)


def spread(slots: np.ndarray, course: int, term: Term) -> int:
    """Five points for each day too few, and one for each room after the first."""
    days = rooms = 0
    for slot in slots:
        days |= 1 << (slot // len(term.seats) // term.periods)
        rooms |= 1 << (slot % len(term.seats))
    short: int = max(term.least_days[course] - bits(days), 0)
    return 5 * short + bits(rooms) - 1


def isolated(slots: np.ndarray, curriculum: int, term: Term) -> int:
    """Two points for each lecture with no other of its curriculum next to it on that day."""
    busy = count = 0
    for slot in slots:
        busy |= 1 << (slot // len(term.seats))
    for slot in slots:
        period = slot // len(term.seats)
        count += not (
            (period % term.periods > 0 and (busy >> (period - 1)) & 1)
            or (period % term.periods < term.periods - 1 and (busy >> (period + 1)) & 1)
        )
    return 2 * count


def away(slot: np.ndarray, lecture: int, term: Term) -> int:
    """A course may not be taught in a period that is barred to it."""
    return int(term.away[term.course[lecture], slot[0] // len(term.seats)])


def clashes(slots: np.ndarray, group: int, term: Term) -> int:
    """A curriculum or a teacher has one lecture at a time."""
    busy = 0
    for slot in slots:
        busy |= 1 << (slot // len(term.seats))
    return len(slots) - bits(busy)


def shared_rooms(slots: np.ndarray, part: int, term: Term) -> int:
    """A room holds one lecture at a time."""
    taken: Any = np.zeros(term.away.shape[1] * len(term.seats), np.uint8)
    count = 0
    for slot in slots:
        count += taken[slot]
        taken[slot] = 1
    return count


def bits(mask: int) -> int:
    count = 0
    while mask:
        mask &= mask - 1
        count += 1
    return count


class Columns(NamedTuple):
    costs: np.ndarray
    ends: np.ndarray  # Where each row's stretch of `columns` ends.
    columns: np.ndarray


class Cover(Binary):
    """The cheapest columns that cover every row, in the format of OR-Library (J. E. Beasley)."""

    def load(self, source: str) -> Columns:
        values = iter(numbers(source).tolist())
        rows, size = next(values), next(values)
        costs = [next(values) for _ in range(size)]
        covers = [[next(values) - 1 for _ in range(next(values))] for _ in range(rows)]
        ends = np.cumsum([len(cover) for cover in covers])
        return Columns(np.array(costs), ends, np.concatenate(covers))

    def size(self, instance: Columns) -> int:
        return len(instance.costs)

    def objective_parts(self, instance: Columns) -> dict[Any, Any]:
        return {price: np.arange(len(instance.costs))[:, None]}

    def violation_parts(self, instance: Columns) -> dict[Any, Any]:
        return {uncovered: np.split(instance.columns, instance.ends[:-1])}


def price(chosen: np.ndarray, column: int, instance: Columns) -> int:
    return int(chosen[0] * instance.costs[column])


def uncovered(chosen: np.ndarray, row: int, instance: Columns) -> bool:
    return bool(chosen.sum() == 0)
