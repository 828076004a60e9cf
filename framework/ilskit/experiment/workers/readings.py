"""How an instance is read today, and whether solutions stored earlier fit that."""

import contextlib
import copy
import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ilskit.errors import NoFeasibleSolution
from ilskit.experiment.fingerprints.values import InstanceFingerprint
from ilskit.experiment.task import Case
from ilskit.experiment.workers.execute import create_problem, instance_of
from ilskit.loading.algorithm import resolve
from ilskit.method_hooks import ilskit_from_json
from ilskit.problem import Problem, plain, same_objective, sense_of, solution_text, verify
from ilskit.solving.request import solve_loaded
from ilskit.solving.run import Loaded, Run

UNTOLD = ""
"""The reading of an instance that has no fingerprint."""


class Claim(NamedTuple):
    """What a stored run says of its instance."""

    version: str
    solution: str
    objective: float
    bound: float | None


def read(case: Case) -> str:
    """Load the instance, and return a digest of what that gave."""
    source = instance_of(case)
    if case.source.fingerprint:
        # `load` may leave marks on the user's object, and so change its fingerprint.
        with contextlib.suppress(Exception):
            source = copy.deepcopy(source)
    instance = create_problem(case).load(source)
    if instance is source and case.source.fingerprint:
        return UNTOLD
    try:
        return InstanceFingerprint(instance, case.source.location).digest
    except Exception:
        return UNTOLD


def refute(cases: Sequence[tuple[Case, Sequence[Claim]]]) -> dict[str, str] | None:
    """For cases that share an instance: the releases that must have read another, each with the
    evidence. None if a stored solution cannot be read back."""
    first, _ = cases[0]
    loaded = Loaded(create_problem(first), instance_of(first))
    refuted: dict[str, str] = {}
    for case, claims in cases:
        problem = create_problem(case)
        faults = _faults(problem, loaded.instance, claims)
        if faults and not _survives_storing(problem, loaded, case):
            return None
        refuted = {**faults, **refuted}
    return refuted


def _faults(problem: Problem, instance: Any, claims: Sequence[Claim]) -> Mapping[str, str]:
    faults: dict[str, str] = {}
    for claim in claims:
        if claim.version not in faults and (fault := _fault(problem, instance, claim)):
            faults[claim.version] = f"a solution fails the check: {fault}"
    # A solution of a part of a graph may be valid in the whole, but a bound is not.
    sense = sense_of(problem)
    valid = (claim.objective for claim in claims if claim.version not in faults)
    if (best := max(valid, key=lambda objective: sense * objective, default=None)) is not None:
        for version, _, _, bound in claims:
            if bound is not None and sense * (best - bound) > 0 and not same_objective(best, bound):
                faults.setdefault(version, f"the bound {bound} is beaten by a solution of {best}")
    return faults


def _fault(problem: Problem, instance: Any, claim: Claim) -> str | None:
    try:
        solution = ilskit_from_json(problem, instance, json.loads(claim.solution))
        objective = verify(problem, instance, solution, None)
    except Exception as error:
        return str(error) or type(error).__name__
    if same_objective(float(objective), float(claim.objective)):
        return None
    return f"its objective is {objective}, not {plain(claim.objective)}"


def _survives_storing(problem: Problem, loaded: Loaded, case: Case) -> bool:
    """Whether the first solution that is found now passes the same check. JSON has no tuples, for
    one. If the case's budget finds none, the nearest miss must come back as it was."""

    def stop_at_once(now: object) -> None:
        raise StopIteration

    algorithm = resolve(None, type(problem))
    run = Run(problem=problem, loaded=loaded, algorithm=algorithm, stop=case.stop, seed=0)
    try:
        result = solve_loaded(replace(run, progress=stop_at_once))
    except NoFeasibleSolution as miss:
        data = json.loads(solution_text(problem, miss.solution))
        restored = ilskit_from_json(problem, loaded.instance, data)
        return bool(data) and repr(restored) == repr(miss.solution)
    claim = Claim("", solution_text(problem, result.solution), result.objective, None)
    return _fault(problem, loaded.instance, claim) is None
