"""simanneal, pymoo and jMetalPy on an example model, each set up as its manual does for such a
problem. They share ilskit's compiled objective, and are credited with the best feasible solution
that they evaluate in time."""

import contextlib
import logging
import math
import random
import time
from typing import Any

import numpy as np
from cases import Case, compiled
from jmetal.algorithm.singleobjective import GeneticAlgorithm
from jmetal.core import problem as jmetal_problems
from jmetal.core import solution as jmetal_solutions
from jmetal.operator import crossover, mutation, selection
from jmetal.util.termination_criterion import StoppingByEvaluations
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.crossover.pntx import TwoPointCrossover
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.mutation.pm import PM
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.operators.sampling import rnd
from pymoo.optimize import minimize
from simanneal import Annealer

# mypy: disable-error-code="misc"

PENALTY = 2
"""For each unit of a knapsack's excess weight. A profit is at most about twice a mean weight."""
POPULATION = 100


class Late(Exception):
    pass


class Judge:
    """Evaluates for a peer, as a cost to minimise, and ends its run."""

    def __init__(self, case: Case) -> None:
        self.kind, problem = case.kind, case.model(**case.params)
        self.instance = problem.load(case.path)
        if case.kind == "flowshop":
            self.instance = np.ascontiguousarray(self.instance)
        self.size, self.values = problem.size(self.instance), case.params.get("colours", 2)
        self.sign = -1 if problem.maximize else 1
        self._objective = compiled(case.model.objective)
        self._violation = case.model.violation and compiled(case.model.violation)
        self.start(math.inf)
        self(np.zeros(self.size))

    def start(self, seconds: float) -> None:
        self.best, self._deadline = math.inf, time.perf_counter() + seconds

    def __call__(self, solution: Any) -> tuple[float, float]:
        if time.perf_counter() > self._deadline:
            raise Late
        x = np.asarray(solution, np.int64)
        cost = self.sign * self._objective(x, self.instance)
        violation = self._violation(x, self.instance) if self._violation else 0
        if not violation and cost < self.best:
            self.best = cost
        return cost, violation

    def penalised(self, solution: Any) -> float:
        cost, violation = self(solution)
        return cost + PENALTY * violation


def with_simanneal(judge: Judge, seed: int, seconds: float) -> None:
    """It finds its schedule with `auto`, for which it is not charged."""
    n = judge.size

    class Walk(Annealer):
        copy_strategy, updates = "method", 0

        def move(self) -> None:
            x, i, j = self.state, random.randrange(n), random.randrange(n)
            if judge.kind == "flowshop":
                job = x[i]
                x[min(i, j) + (j < i) : max(i, j) + (j < i)] = x[
                    min(i, j) + (i < j) : max(i, j) + (i < j)
                ]
                x[j] = job
            elif judge.kind == "knapsack" and x[i] != x[j]:
                x[i], x[j] = x[j], x[i]
            else:
                x[i] = (x[i] + random.randrange(1, judge.values)) % judge.values

        def energy(self) -> float:
            return judge.penalised(self.state)

        def update(self, *_: object) -> None:
            pass

    random.seed(seed)
    first = np.arange(n) if judge.kind == "flowshop" else np.zeros(n, np.int64)
    trial = Walk(first)
    judge.start(math.inf)
    schedule = trial.auto(minutes=seconds / 60)
    walk = Walk(first)
    walk.set_schedule(schedule)
    judge.start(seconds)
    walk.anneal()


def with_pymoo(judge: Judge, seed: int, seconds: float) -> None:
    class Whole(Problem):
        def _evaluate(self, rows: Any, out: dict[str, Any], *_: object, **__: object) -> None:
            out["F"], violations = np.array([judge(row) for row in rows], float).T
            if self.n_ieq_constr:
                out["G"] = violations

    rounded = {"prob": 1.0, "eta": 3.0, "vtype": float, "repair": RoundingRepair()}
    sampling, crossing, mutating = {
        "flowshop": (rnd.PermutationRandomSampling(), OrderCrossover(), InversionMutation()),
        "knapsack": (rnd.BinaryRandomSampling(), TwoPointCrossover(), BitflipMutation()),
        "colouring": (rnd.IntegerRandomSampling(), SBX(**rounded), PM(**rounded)),
    }[judge.kind]
    highest = judge.size - 1 if judge.kind == "flowshop" else judge.values - 1
    problem = Whole(judge.size, n_ieq_constr=int(judge.kind == "knapsack"), xl=0, xu=highest)
    algorithm = GA(POPULATION, sampling=sampling, crossover=crossing, mutation=mutating)
    judge.start(seconds)
    minimize(problem, algorithm, ("n_gen", 10**9), seed=seed)


def with_jmetalpy(judge: Judge, seed: int, seconds: float) -> None:
    n, rng = judge.size, np.random.default_rng(seed)

    class Whole(jmetal_problems.Problem):
        def number_of_variables(self) -> int:
            return int(n)

        def number_of_objectives(self) -> int:
            return 1

        def number_of_constraints(self) -> int:
            return 0

        def name(self) -> str:
            return judge.kind

        def create_solution(self, *_: object, **__: object) -> Any:
            if judge.kind == "flowshop":
                solution = jmetal_solutions.PermutationSolution(n, 1)
                solution.variables = rng.permutation(n).tolist()
                return solution
            if judge.kind == "knapsack":
                solution = jmetal_solutions.BinarySolution(n, 1)
            else:
                solution = jmetal_solutions.IntegerSolution([0] * n, [judge.values - 1] * n, 1)
            solution.variables = rng.integers(judge.values, size=n).tolist()
            return solution

        def evaluate(self, solution: Any) -> Any:
            solution.objectives[0] = judge.penalised(solution.variables)
            return solution

    crossing, mutating = {
        "flowshop": (crossover.PMXCrossover(0.8), mutation.PermutationSwapMutation(0.5)),
        "knapsack": (crossover.SPXCrossover(0.8), mutation.BitFlipMutation(1 / n)),
        "colouring": (
            crossover.IntegerSBXCrossover(0.8),
            mutation.IntegerPolynomialMutation(1 / n, 1),
        ),
    }[judge.kind]
    logging.getLogger("jmetal").setLevel(logging.ERROR)
    random.seed(seed)
    algorithm = GeneticAlgorithm(
        Whole(),
        population_size=POPULATION,
        offspring_population_size=POPULATION,
        mutation=mutating,
        crossover=crossing,
        selection=selection.BinaryTournamentSelection(),
        termination_criterion=StoppingByEvaluations(10**12),
    )
    judge.start(seconds)
    algorithm.run()


def best_costs(case: Case, seed: int, seconds: float) -> dict[str, float]:
    judge, costs = Judge(case), {}
    for peer in (with_simanneal, with_pymoo, with_jmetalpy):
        with contextlib.suppress(Late):
            peer(judge, seed, seconds)
        costs[peer.__name__.removeprefix("with_")] = judge.best
    return costs
