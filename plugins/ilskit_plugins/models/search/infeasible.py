"""What to say when nothing is feasible, and a hint that also helps when something is."""

import math
import time
from collections.abc import Iterator, Sequence

import numpy as np

import ilskit
from ilskit.messages import shown
from ilskit_plugins.models.evaluation.bound import Bound
from ilskit_plugins.models.evaluation.score import listed
from ilskit_plugins.models.shares import Shares
from ilskit_plugins.models.spaces import X

ROUNDING_HINT = (
    "; that may be rounding, so give the constraint a tolerance, as in max(abs(a - b) - 1e-9, 0)"
)
_TINY = 1e-9
_SAMPLES, _SECONDS_FOR_PAIRS, _SECONDS_FOR_MISFITS = 3, 0.1, 2


def rounding_hint(violation: float) -> str:
    return ROUNDING_HINT if 0 < violation < _TINY else ""


def no_solution(bound: Bound, nearest: X, outlook: str) -> ilskit.NoFeasibleSolution:
    """`outlook` says whether more search could help."""
    score = bound.score(nearest)
    if score.violation == 0 or math.isinf(score.violation):
        cause = "the objective or the violation was infinite for every x that was tried"
    else:
        cause = f"the least violation was {score.violation:.12g}"
    if culprits := score.culprits():
        cause += f", from {culprits}"
    clauses = ["no feasible solution was found", cause + rounding_hint(score.violation), outlook]
    if isinstance(bound.space, Shares):
        clauses += [hint] if (hint := hint_at_pairs(bound)) else _on_lists(bound, nearest)
    solution = bound.space.solution(nearest)
    error = ilskit.NoFeasibleSolution("; ".join(clauses), score.violation, solution)
    error.breakdown = list(score.rows())
    return error


def _fits(bound: Bound, items: Sequence[int], k: int) -> bool:
    array = np.array(items, np.int64)
    for term in reversed(bound.terms):
        value = term.function(array, (k,), bound.instance)[0]
        if value if term.function.is_violation else math.isinf(value):
            return False
    return True


def _on_lists(bound: Bound, nearest: X) -> Iterator[str]:
    space = bound.space
    assert isinstance(space, Shares)
    lists = [own.tolist() for own in space.lists(nearest)]
    bad = {k for k, own in enumerate(lists) if not _fits(bound, own, k)}
    doomed = [k for k in sorted(bad) if space.fixed[k] and not _fits(bound, space.fixed[k], k)]
    if doomed:
        yield f"the prefix alone is infeasible in {listed('list', doomed)}"
    troubled = {item for k in bad for item in lists[k]}
    deadline = time.perf_counter() + _SECONDS_FOR_MISFITS

    def is_misfit(unit: list[int]) -> bool:
        return not any(
            time.perf_counter() > deadline or _fits(bound, [*space.fixed[k], *unit], k)
            for k in space.hosts(unit[0])
        )

    units = list(space.units())
    # Where an item of a feasible list fits nowhere alone, it is company that items need.
    is_telling = not any(map(is_misfit, [x for x in units if x[0] not in troubled][:_SAMPLES]))
    misfits = [x for x in units if is_telling and x[0] in troubled and is_misfit(x)]
    if misfits:
        names = [unit[0] if len(unit) == 1 else shown(unit) for unit in misfits]
        yield f"{listed('item', names)} cannot be in any list, even alone"
    elif all(lists) and not doomed and any(_is_too_full(bound, lists[k], k) for k in bad):
        or_narrow = ", or too few allowed" if space.is_restricted else ""
        yield f"every list is in use, so there may be too few `lists`{or_narrow}"


def _is_too_full(bound: Bound, items: list[int], k: int) -> bool:
    """Whether it is feasible with its first items alone."""
    return any(_fits(bound, items[:length], k) for length in {1, 2, len(items) - 1} if length)


def hint_at_pairs(bound: Bound) -> str:
    """Advice, if some items are infeasible alone and feasible with just one other. Else nothing."""
    space = bound.space
    rule = next((term.function for term in bound.terms if term.function.is_violation), None)
    if not isinstance(space, Shares) or space.groups or rule is None or space.size < 2 * _SAMPLES:
        return ""

    def fits(k: int, *items: int) -> bool:
        return rule(np.array(items, np.int64), (k,), bound.instance)[0] == 0

    deadline = time.perf_counter() + _SECONDS_FOR_PAIRS
    for item in range(0, space.size, space.size // _SAMPLES):
        if fits(k := space.hosts(item)[0], item):
            continue
        others = (j for j in range(space.size) if j != item and time.perf_counter() < deadline)
        admitted = (j for j in others if k in space.hosts(j))
        found = [j for j in admitted if fits(k, item, j) or fits(k, j, item)]
        if len(found) == 1 and time.perf_counter() < deadline:
            first, second = sorted([item, *found])
            return (
                f"{rule.label} seems to hold items in pairs, such as {first} and {second}; the "
                "search does far better if a method marked @together returns them"
            )
    return ""
