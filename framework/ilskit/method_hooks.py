"""The hooks that are methods: of a problem, a state, a strategy, a writer or an instance.

Such a method has the hook's name and is marked with `@ilskit.hookimpl`. It takes `self` and any of
the hook's further arguments, by name. It needs no registering, so it follows its class to
subclasses and to an experiment's workers. An attribute without the mark is never taken for one.

Calling a hook here calls the method of its first argument, or else runs the hook's own body.
"""

import inspect
from annotationlib import Format
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, Concatenate

from ilskit.errors import InvalidSolution, PluginError
from ilskit.hooks import PLUGIN_HOOKS, hookimpl
from ilskit.messages import nearest
lazy from ilskit.components import Action, Component
lazy from ilskit.problem import Problem, State
lazy from ilskit.result import Result

METHOD_HOOKS: dict[str, MethodHook[..., Any]] = {}


class MethodHook[**P, R]:
    def __init__(self, default: Callable[Concatenate[Any, P], R]) -> None:
        self.name, self.default = default.__name__, default
        self._arguments = inspect.getargs(default.__code__).args[1:]
        METHOD_HOOKS[self.name] = self

    def __call__(self, owner: Any, /, *args: P.args, **kwargs: P.kwargs) -> R:
        if (member := self._member(type(owner))) is None:
            return self.default(owner, *args, **kwargs)
        given = dict(zip(self._arguments, args, strict=False)) | kwargs
        method: Callable[..., R] = member.__get__(owner, type(owner))
        return method(**{name: given[name] for name in _wanted_by(member)})

    def is_implemented_by(self, owner: object) -> bool:
        return self._member(type(owner)) is not None

    def _member(self, cls: type) -> Any:
        if not hasattr(cls, self.name):  # The usual case, which should cost nothing.
            return None
        members = (vars(base)[self.name] for base in cls.__mro__ if self.name in vars(base))
        member = next(filter(_is_marked, members), None)
        if member and (strangers := [x for x in _wanted_by(member) if x not in self._arguments]):
            raise PluginError(
                f"{cls.__name__}.{self.name} takes {strangers[0]!r}, which is no argument of that "
                f"hook; it has {', '.join(self._arguments) or 'none'}"
            )
        return member


@MethodHook
def ilskit_alternatives(
    problem: Problem,
    instance: Any,
    first: Any,
    count: int,
    again: Callable[[Problem, float], Result | None],
    add: Callable[[Any], None],
) -> str:
    """Find `count` different solutions, given the `first`, which has had half of the budget.

    Pass each to `add`, the first too. `again(variant, share)` solves a changed copy of the problem
    with a share of the remaining budget, and returns None once that is used up. Return the reason
    to give if there are too few. Without this hook, the best local optima of one run are taken.
    """
    raise NotImplementedError


@MethodHook
def ilskit_result_notes(problem: Problem, instance: Any, result: Result) -> Iterable[str]:
    """Sentences about the result of `solve`, for its `notes`."""
    return ()


@MethodHook
def ilskit_breakdown(problem: Problem, instance: Any, solution: Any) -> list[dict[str, Any]]:
    """What the solution's score is made of, as rows with the keys `function`, `part`, `objective`
    and `violation`. It is called right after `evaluate`, which may have found it infeasible."""
    return []


@MethodHook
def ilskit_to_json(problem: Problem, solution: Any) -> Any:
    """The solution as JSON data, for `--json` and for an experiment's store."""
    return solution


@MethodHook
def ilskit_from_json(problem: Problem, instance: Any, data: Any) -> Any:
    """The inverse of `ilskit_to_json`. Raises InvalidSolution if the data is no solution."""
    return data


@MethodHook
def ilskit_blame(problem: Problem, flaw: InvalidSolution) -> PluginError | None:
    """The error to raise for an answer that fails the final check, if the cause is known."""
    return None


@MethodHook
def ilskit_share_news(state: State, job: int, jobs: int, best: Callable[[], Any]) -> None:
    """Exchange news with the other threads, through what `prepare` gave them all.

    This is thread number `job` of `jobs`, and `best()` is a snapshot of its best solution. The hook
    is called between iterations, and for one state at a time. It must leave the current solution
    as it is; the next move may act on the news.
    """


@MethodHook
def ilskit_state_notes(state: State) -> Iterable[str]:
    """Sentences about a search that has ended, for the result's `notes`."""
    return ()


@MethodHook
def ilskit_violation(state: State) -> float | None:
    """While nothing is feasible, the least violation so far. Another thread may be moving."""
    return None


@MethodHook
def ilskit_essence(state: State, snapshot: Any) -> Hashable:
    """A value that is equal for two snapshots if `solutions` should count them as one, as when
    they differ only by a symmetry. Without this hook, any difference counts."""
    raise NotImplementedError


@MethodHook
def ilskit_moves(state: State) -> Mapping[str, Callable[[int, float], int | None]]:
    """The moves that are no methods of the state, by name."""
    return {}


@MethodHook
def ilskit_idle_params(
    strategy: Component, problem: type[Problem], actions: Sequence[Action]
) -> Mapping[str, str]:
    """The strategy's parameters that can have no effect on such a run, each with the reason.

    Setting one of them gets a note, and `ilskit tune` leaves it out. There is no context yet.
    """
    return {}


@MethodHook
def ilskit_write_several(writer: object, instance: Any, solutions: Sequence[Any]) -> None:
    """On what `Problem.exporter` returns: write several solutions, best first, into the one file.
    Without this hook, only the best is written."""
    raise NotImplementedError


@MethodHook
def ilskit_content(instance: object, numbered: bool) -> Iterable[object]:
    """The values by which an experiment knows the instance again, in place of all its attributes.

    Unless `numbered`, leave out the order in which the elements happened to be read.
    """
    raise NotImplementedError


def check_arguments(owner: object) -> None:
    """Raise PluginError now, so that no search is wasted on a hook that cannot be called."""
    for hook in METHOD_HOOKS.values():
        hook.is_implemented_by(owner)


def idle_hooks(cls: type) -> Iterator[str]:
    """A note for each member that looks like one of these hooks and is never called."""
    for base in cls.__mro__:
        for name, member in vars(base).items():
            if name in METHOD_HOOKS and not _is_marked(member):
                fault = "is not called, since it is not marked with @ilskit.hookimpl"
            elif name not in METHOD_HOOKS and name not in PLUGIN_HOOKS and _is_marked(member):
                near = nearest(name, METHOD_HOOKS)
                fault = "is no hook of ilskit" + (f"; did you mean {near!r}?" if near else "")
            else:
                continue
            yield f"{base.__name__}.{name} {fault}"


def _is_marked(member: object) -> bool:
    """pluggy's mark may be on a static method or on the function inside it."""
    mark = f"{hookimpl.project_name}_impl"
    function = member.__func__ if isinstance(member, staticmethod | classmethod) else member
    return inspect.isfunction(function) and (hasattr(member, mark) or hasattr(function, mark))


@lru_cache(maxsize=256)
def _wanted_by(member: Any) -> list[str]:
    names = list(
        inspect.signature(
            getattr(member, "__func__", member), annotation_format=Format.FORWARDREF
        ).parameters
    )
    return names if isinstance(member, staticmethod) else names[1:]
