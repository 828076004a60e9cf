"""Tells the user when the selector had nothing to choose from, and what to do about it."""

from collections.abc import Iterator, Sequence

from ilskit.components import Perturbation
from ilskit.contracts import method_name
from ilskit.engine.search import Search
from ilskit.loading.algorithm import Algorithm, resolve_preset
from ilskit.precedence import OURS

ONE_ACTION = "the selector never had a choice, because there is only one action"
SELDOM = 0.1
"""A selector with a choice in less than this share of the iterations has had little effect."""


def on_choice(searches: Sequence[Search], algorithm: Algorithm) -> Iterator[str]:
    """The sentences hold no figures, so that a report can count the runs that share one."""
    iterations = sum(search.run.iterations for search in searches)
    choices = sum(search.run.choices for search in searches)
    pool = searches[0].strategies.pool
    if not iterations and searches[0].stop_reason == "time" and searches[0].backend == "python":
        yield (
            "the time ran out before the first iteration, so the selector never had a choice; if "
            "the problem compiles code on first use, do that in its method before_clock(instance)"
        )
    elif not iterations:
        # Small instances are often solved at once, which matters only to one who chose a selector.
        if "selector" in algorithm.overridden:
            yield (
                "the selector never had a choice, because the run ended before its first "
                "iteration; try a harder instance or a larger budget"
            )
    elif len(searches[0].labels) == 1:
        yield f"{ONE_ACTION}; {_way_to_more_actions(searches[0])}"
    elif choices < SELDOM * iterations:
        yield (
            f"the selector {'seldom' if choices else 'never'} had a choice, because the pool "
            f"{pool.name!r} offered one action at a time; {pool.one_arm_remedy}"
        )


def _way_to_more_actions(search: Search) -> str:
    perturbation = search.strategies.perturbation
    if type(perturbation).actions is Perturbation.actions:
        return f"to have several, define {method_name(perturbation, 'actions')}"
    auto = resolve_preset(f"{OURS}auto")
    levels = auto.create("perturbation", search.problem.moves)
    if len(levels.actions()) < 2:
        return "give the problem more operators or moves, or give its one a strength or more levels"
    if isinstance(perturbation, type(levels)):
        return "name more of the problem's moves in perturbation.use"
    return "the preset 'auto' makes several from the problem's moves"
