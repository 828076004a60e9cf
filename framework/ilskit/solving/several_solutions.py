"""`--solutions`: the best local optima of one run, and what further runs find."""

from copy import deepcopy
from dataclasses import replace
from typing import Any

from ilskit.engine.clock import clock
from ilskit.errors import NoFeasibleSolution, with_result
from ilskit.method_hooks import ilskit_alternatives, ilskit_breakdown
from ilskit.problem import Problem, sense_of
from ilskit.result import WATCHED, Progress, Result, Solution
from ilskit.solving.run import Run, checked
from ilskit.solving.shortlist import Shortlist

_VAIN_RUNS = 20
"""After so many further runs in a row that find nothing new, there seems to be no more."""


def solve_several(run: Run, count: int) -> Result:
    """Where the problem asks for further runs, the first has half of the budget."""
    has_hook = ilskit_alternatives.is_implemented_by(run.problem)
    if has_hook:
        series = _Series(run, 1 if count == 1 else 0.5)
    else:
        series = _Series(replace(run, keep=Shortlist(run.problem, count)), 1)
    try:
        if has_hook:
            instance, first = run.loaded.instance, series.first.solution
            shortage = ilskit_alternatives(
                run.problem, instance, first, count, series.again, series.add
            )
        else:
            shortage = series.fill_up(count)
    except KeyboardInterrupt:
        series.interrupted, shortage = True, "interrupted"
    except Exception as error:
        with_result(error, replace(series.result(count), stop_reason="error"))
        raise
    result = series.result(count)
    if len(result.solutions) < count:
        shortage = series.cut_short or shortage
        result.notes.append(f"only {len(result.solutions)} of {count} solutions: {shortage}")
    return result


class _Series:
    """A first run, and further ones."""

    def __init__(self, run: Run, share: float) -> None:
        self._run, self._started = run, clock()
        self.first = replace(run, stop=run.stop.scaled(share)).result()
        self._moves, self._iterations = self.first.moves, self.first.iterations
        self._runs = 1
        self._found = list(self.first.solutions)
        self._trace = list(self.first.trace)
        self.interrupted = self.first.stop_reason == "interrupted"
        self.cut_short = ""

    def _now(self) -> Progress:
        best = self._trace[-1].objective
        return Progress(best, clock() - self._started, self._iterations, self._moves)

    def _show(self, _: Progress) -> None:
        """The best of the series, and not that of a variant."""
        assert self._run.progress is not None
        with WATCHED.set((now := self._now(), lambda: deepcopy(self._ranked()[0].solution))):
            self._run.progress(now)

    def fill_up(self, count: int) -> str:
        """A run ends at the first solution that is optimal, so others need fresh starts."""
        vain = 0
        while (
            self.first.stop_reason == "optimal" and len(self._found) < count and vain < _VAIN_RUNS
        ):
            try:
                result = self.again(self._run.problem, 1)
            except NoFeasibleSolution:
                result, self.cut_short = None, "the budget ran out"
            if result is None:
                break
            vain = 0 if len(result.solutions) > len(self._found) else vain + 1
            self._found = result.solutions
        return "interrupted" if self.interrupted else "the search met no more distinct local optima"

    def again(self, variant: Problem, share: float) -> Result | None:
        """Solve a variant of the problem with a share of what is left of the budget, if any is."""
        stop = self._run.stop.after(clock() - self._started, self._moves, self._iterations)
        result = None
        if stop is not None and not self.interrupted:
            run = Run(
                problem=variant,
                loaded=self._run.loaded,
                algorithm=self._run.algorithm,
                stop=stop.scaled(share),
                seed=self._run.seed + self._runs,
                jobs=self._run.jobs,
                keep=self._run.keep,
                progress=self._run.progress and self._show,
            )
            try:
                result = run.result()
            except KeyboardInterrupt:
                self.interrupted = True
        if result is None:
            self.cut_short = "interrupted" if self.interrupted else "the budget ran out"
            return None
        self._runs += 1
        self._moves += result.moves
        self._iterations += result.iterations
        self.interrupted = result.stop_reason == "interrupted"
        return result

    def add(self, solution: object) -> None:
        problem = self._run.problem
        one = checked(problem, self._run.loaded.instance, solution, None)
        self._found.append(one)
        if sense_of(problem) * (one.objective - self._trace[-1].objective) > 0:
            self._trace.append(self._now()._replace(objective=one.objective))
            self._run.new_best(self._trace[-1])

    def _ranked(self) -> list[Solution]:
        found = self._found or [Solution(self.first.objective, self.first.solution)]
        return sorted(found, key=lambda one: one.objective, reverse=self._run.problem.maximize)

    def _breakdown(self, solution: object) -> list[dict[str, Any]]:
        if solution is self.first.solution or not self._run.explains:
            return self.first.breakdown
        return ilskit_breakdown(self._run.problem, self._run.loaded.instance, solution)

    def result(self, count: int) -> Result:
        ranked = self._ranked()[:count]
        optimal = self.first.optimal or ranked[0].objective == self.first.bound
        reason = "optimal" if optimal else self.first.stop_reason
        return replace(
            self.first,
            objective=ranked[0].objective,
            solution=ranked[0].solution,
            solutions=ranked,
            breakdown=self._breakdown(ranked[0].solution),
            optimal=optimal,
            stop_reason="interrupted" if self.interrupted else reason,
            seconds=clock() - self._started,
            seconds_to_best=self._trace[-1].seconds,
            trace=self._trace,
            iterations=self._iterations,
            moves=self._moves,
        )
