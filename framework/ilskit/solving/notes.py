"""Looks on while a run lasts, for what its user should know and would not see."""

import logging
import pickle
import sys
from collections.abc import Iterable, Iterator, Sequence

from ilskit.engine.search import Search
from ilskit.loading.algorithm import Algorithm, idle_params
from ilskit.method_hooks import ilskit_state_notes
from ilskit.params import changes
from ilskit.precedence import is_ours
from ilskit.problem import EXACT, State
from ilskit.solving.misspellings import misspellings
from ilskit.solving.selector_notes import on_choice

_PATIENCE = 3.0
"""Seconds without a solution after which the user is told."""
_BEYOND_EXACT = (
    "the objective is beyond 2^53, where the search rounds whole numbers and cannot tell close "
    "ones apart; subtract any constant from it, use smaller weights and penalties, and see that "
    "nothing overflows"
)
_GLOBAL_GENERATORS = {"random": "getstate", "numpy.random": "get_state"}


class NoteTaker:
    def __init__(self, searches: Sequence[Search], algorithm: Algorithm) -> None:
        self._searches, self._algorithm = searches, algorithm
        self._components = [searches[0].problem, *searches[0].strategies]
        self._told: set[str] = set()
        self._generators: dict[str, bytes] = {}
        self._all_ours = all(is_ours(type(one).__module__) for one in self._components)
        self._note_generators()

    def look(self, best: float | None, seconds: float) -> None:
        """Between slices. It warns of what should not wait for the end of the budget."""
        self._note_generators()
        if best is None and seconds > _PATIENCE:
            self._tell("still looking for a first feasible solution")
        if best is not None and abs(best) > EXACT:
            self._tell(_BEYOND_EXACT)

    def on_components(self, *, is_solved: bool) -> list[str]:
        """Without a solution, a state has its say in the error."""
        notes = [note for one in self._components for note in misspellings(one)]
        for search in self._searches:
            if (state := getattr(search, "state", None)) is not None:
                notes += misspellings(state, State)
                notes += ilskit_state_notes(state) if is_solved else ()
            notes += search.context._notes
        return list(dict.fromkeys(notes))

    def final(self, best: float) -> list[str]:
        """The result's `notes`."""
        notes = self.on_components(is_solved=True)
        if all(map(_is_cut_short, self._searches)):
            notes.append("the budget ran out before the first iteration; give the search more")
        if abs(best) > EXACT:
            self._tell(_BEYOND_EXACT)
            notes.append(_BEYOND_EXACT)
        notes += [*self._on_idle_params(), *self._on_global_draws()]
        notes += on_choice(self._searches, self._algorithm)
        return list(dict.fromkeys(notes))

    def _tell(self, sentence: str) -> None:
        if sentence not in self._told:
            self._told.add(sentence)
            logging.getLogger("ilskit").warning(sentence)

    def _note_generators(self) -> None:
        """Again and again, since NumPy imports its own only when it is first used."""
        for name in _GLOBAL_GENERATORS:
            if not self._all_ours and name not in self._generators and (state := _state_of(name)):
                self._generators[name] = state

    def _on_idle_params(self) -> Iterator[str]:
        search = self._searches[0]
        for slot, strategy in search.strategies._asdict().items():
            if changed := changes(*self._algorithm.choices[slot]):
                idle = idle_params(strategy, type(search.problem), search.labels)
                yield from (f"{slot}.{x} has no effect: {idle[x]}" for x in changed if x in idle)

    def _on_global_draws(self) -> Iterator[str]:
        for name, before in self._generators.items():
            if _state_of(name) != before:
                yield (
                    f"something drew from the global generator of {name} during the run, so the "
                    "seed may not repeat it; draw from the rng that your function is given, or "
                    "from context.rng"
                )


def untold(notes: Iterable[str]) -> list[str]:
    """Those that were not printed during the run."""
    return [note for note in notes if note != _BEYOND_EXACT]


def _is_cut_short(search: Search) -> bool:
    """A budget of 0 moves is meant to allow no search."""
    run = search.run
    return (
        search.stop_reason in ("time", "moves")
        and not run.iterations
        and run.context.move_limit > 0
    )


def _state_of(module: str) -> bytes | None:
    get = getattr(sys.modules.get(module), _GLOBAL_GENERATORS[module], None)
    return pickle.dumps(get()) if get else None
