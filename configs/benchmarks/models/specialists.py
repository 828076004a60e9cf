"""PyVRP and CP-SAT on the benchmarks' files. Each gives its solution as our model has it."""

from itertools import product
from typing import Any

import numpy as np
import pyvrp
from ortools.sat.python import cp_model
from pyvrp.stop import MaxRuntime


def with_pyvrp(model: Any, path: str, instance: Any, seed: int, seconds: float) -> Any:
    data = pyvrp.read(path, round_func="dimacs" if hasattr(instance, "windows") else "round")
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best
    routes = [[stop.idx for stop in route if stop.is_client()] for route in best.routes()]
    return routes + [[]] * (model.lists(instance) - len(routes)) if best.is_feasible() else None


def with_cp_sat(model: Any, path: str, ward: Any, seed: int, seconds: float) -> Any:
    """The runs are forbidden by clauses, as in the shift scheduling example of OR-Tools. It has one
    worker, and building the model is free."""
    sat, (nurses, days, shifts) = cp_model.CpModel(), ward.wish.shape
    works = np.array([sat.new_bool_var("") for _ in range(ward.wish.size)]).reshape(ward.wish.shape)
    costs = list((works * ward.wish.astype(object))[ward.wish > 0])
    for day, shift in product(range(days), range(1, shifts)):
        short, spare = sat.new_int_var(0, nurses, ""), sat.new_int_var(0, nurses, "")
        sat.add(sum(works[:, day, shift]) + short - spare == int(ward.need[day, shift]))
        costs.append(100 * short + spare)
    for nurse in range(nurses):
        _add_rules(sat, works[nurse], ward, nurse)
    sat.minimize(sum(costs))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers, solver.parameters.random_seed = 1, seed
    if solver.solve(sat) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    return np.vectorize(solver.value)(works).argmax(axis=2).ravel().tolist()


def _add_rules(sat: Any, works: Any, ward: Any, nurse: int) -> None:
    (days, shifts), rests = works.shape, list(works[:, 0])
    for day in range(days):
        sat.add_exactly_one(works[day].tolist())
        if ward.off[nurse, day]:
            sat.add(rests[day] == 1)
        for shift in range(shifts) if day else ():
            sat.add_at_most_one([works[day - 1, shift], *works[day, ward.banned[shift] > 0]])
    for shift in range(1, shifts):
        sat.add(sum(works[:, shift]) <= int(ward.most[nurse, shift]))
    minutes = (works * ward.minutes.astype(object)).sum()
    sat.add_linear_constraint(
        minutes, int(ward.least_minutes[nurse]), int(ward.most_minutes[nurse])
    )
    weekends = []
    for saturday in range(5, days - 1, 7):
        weekends.append(sat.new_bool_var(""))
        sat.add_bool_and(rests[saturday : saturday + 2]).only_enforce_if(~weekends[-1])
    sat.add(sum(weekends) <= int(ward.most_weekends[nurse]))
    for start in range(days - ward.longest_run[nurse]):
        sat.add_bool_or(rests[start : start + ward.longest_run[nurse] + 1])
    for inside, shortest in (
        (rests, ward.shortest_rest[nurse]),
        ([~rest for rest in rests], ward.shortest_run[nurse]),
    ):
        for length in range(1, shortest):
            for start in range(1, days - length):
                run = [~one for one in inside[start : start + length]]
                sat.add_bool_or([inside[start - 1], *run, inside[start + length]])
