"""`--solutions`: the best local optima of one run, or what a problem finds in further runs."""

from collections.abc import Callable
from dataclasses import replace

from ilskit.engine.clock import clock
from ilskit.errors import with_result
from ilskit.method_hooks import ilskit_alternatives
from ilskit.problem import Problem, sense_of
from ilskit.result import Progress, Result, Solution
from ilskit.solving.run import Run, checked


def solve_several(run: Run, count: int) -> Result:
    """Where there are further runs, the first has half of the budget and they share the rest."""
    if not ilskit_alternatives.is_implemented_by(run.problem):
        result = replace(run, keep=count).result()
        shortage = "the search met no more distinct local optima"
    else:
        series = _Series(run, 1 if count == 1 else 0.5)
        try:
            instance, first = run.loaded.instance, series.first.solution
            shortage = ilskit_alternatives(
                run.problem, instance, first, count, series.again, series.add
            )
        except KeyboardInterrupt:
            series.interrupted, shortage = True, "interrupted"
        except Exception as error:
            with_result(error, replace(series.result(count), stop_reason="error"))
            raise
        result = series.result(count)
        shortage = series.cut_short or shortage
    if len(result.solutions) < count:
        result.notes.append(f"only {len(result.solutions)} of {count} solutions: {shortage}")
    return result


class _Series:
    """A first run, and the further ones that `ilskit_alternatives` asks for."""

    def __init__(self, run: Run, share: float) -> None:
        self._run, self._started = run, clock()
        self.first = replace(run, stop=run.stop.scaled(share)).result()
        self._moves, self._iterations = self.first.moves, self.first.iterations
        self._runs = 1
        self._found: list[Solution] = []
        self._trace = list(self.first.trace)
        self.interrupted = self.first.stop_reason == "interrupted"
        self.cut_short = ""

    def _now(self) -> Progress:
        best = self._trace[-1].objective
        return Progress(best, clock() - self._started, self._iterations, self._moves)

    def again(self, variant: Problem, share: float) -> Result | None:
        """Solve a variant of the problem with a share of what is left of the budget, if any is."""
        stop = self._run.stop.after(clock() - self._started, self._moves, self._iterations)
        result = None
        if stop is not None and not self.interrupted:
            show: Callable[[Progress], object] = self._run.progress or (lambda now: None)
            run = Run(
                problem=variant,
                loaded=self._run.loaded,
                algorithm=self._run.algorithm,
                stop=stop.scaled(share),
                seed=self._run.seed + self._runs,
                jobs=self._run.jobs,
                progress=lambda _: show(self._now()),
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

    def result(self, count: int) -> Result:
        maximize = self._run.problem.maximize
        found = self._found or [Solution(self.first.objective, self.first.solution)]
        ranked = sorted(found, key=lambda one: one.objective, reverse=maximize)[:count]
        optimal = self.first.optimal or ranked[0].objective == self.first.bound
        reason = "optimal" if optimal else self.first.stop_reason
        return replace(
            self.first,
            objective=ranked[0].objective,
            solution=ranked[0].solution,
            solutions=ranked,
            optimal=optimal,
            stop_reason="interrupted" if self.interrupted else reason,
            seconds=clock() - self._started,
            seconds_to_best=self._trace[-1].seconds,
            trace=self._trace,
            iterations=self._iterations,
            moves=self._moves,
        )
