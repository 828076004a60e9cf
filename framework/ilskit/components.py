"""The five strategies that make up an algorithm. One object of each serves one run."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, Protocol

from ilskit.params import Configurable
lazy from ilskit.context import Context


class Outcome(Protocol):
    """What one iteration led to. The object is reused, so copy what you keep."""

    objective: float
    """Of the new local optimum."""
    peak: float
    """The better of that and every solution that the iteration's moves reported."""
    previous: float
    """Of the solution that was perturbed."""
    best: float
    """Of the run before this iteration."""
    iteration: int
    """Counted from 1."""
    moves: int
    """Made in this iteration."""
    action: int
    """An index into the perturbation's actions."""
    arm: int
    """The action's position in the pool."""
    arms: int
    """The size of the pool."""
    seen: bool
    """Whether the local optimum was visited recently."""
    accepted: bool
    """Whether the search went on from it. Set once the acceptance rule has answered."""
    cost: float
    """Seconds if a time limit is the only budget, and otherwise moves. Set with `accepted`."""
    headway: float
    """How much a model's annealing walk has done: about 1 on average. NaN for any other action."""


class Component(Configurable):
    context: Context

    def setup(self) -> None:
        """Called before the search, once the parameters and `self.context` are set."""


class Action(str):
    """The label of an action, with the move that it makes first and that move's level.

    `Action(label)` describes any label. A plain one has its first word as its move, and no level.
    """

    move: str
    level: tuple[int, float] | None
    """A count and a strength, as in `Move.levels`."""

    def __new__(
        cls, label: object, move: str | None = None, level: tuple[int, float] | None = None
    ) -> Action:
        if move is None and isinstance(label, Action):
            return label
        action = super().__new__(cls, label)
        action.move = action.partition(" ")[0] if move is None else move
        action.level = level
        return action


class Perturbation(Component, ABC):
    """Defines the actions, and applies one through `context.move` or `context.go_to`."""

    problem_moves: Sequence[str]
    """The moves that the problem offers. Set before any method is called."""

    def actions(self) -> Sequence[str]:
        """A label for each action; by default, there is one. Called before there is a context."""
        return [self.name]

    def moves(self) -> Sequence[str]:
        """The moves that the problem must offer. Called before there is a context."""
        return ()

    @abstractmethod
    def apply(self, action: int) -> None:
        """Perturb the current solution."""


class Selector(Component, ABC):
    """Chooses among the pool's arms, and learns from their rewards."""

    @abstractmethod
    def reset(self, arms: int) -> None:
        """Start afresh with this many arms. Called first, and whenever the pool changes."""

    @abstractmethod
    def select(self) -> int:
        """An arm, counted from 0."""

    def update(self, arm: int, reward: float) -> None:
        """Learn from the arm's reward."""


class Reward(Component, ABC):
    """Turns an outcome into a number."""

    cumulative: ClassVar[bool] = False
    """If true, a score already sums up the action's earlier iterations. The selector then gets the
    last score of a turn, and otherwise the mean."""

    @abstractmethod
    def score(self, outcome: Outcome) -> float:
        """Higher is better, whichever way the problem is optimised."""


class Pool(Component, ABC):
    """Decides which of the `context.actions` actions the selector sees."""

    one_arm_remedy: ClassVar[str] = "choose another pool, such as pool=all"
    """What to tell a user whose selector was offered one arm at a time."""

    @abstractmethod
    def active(self) -> Sequence[int]:
        """The action behind each arm."""

    def update(self, outcome: Outcome, reward: float) -> bool:
        """Learn from an iteration, and return whether `active` has changed."""
        return False


class Acceptance(Component, ABC):
    """Keeps the new local optimum, or goes back to the previous one."""

    always: ClassVar[bool] = False
    """If true, the engine never asks and never copies a solution."""

    @abstractmethod
    def accept(self, outcome: Outcome) -> bool:
        """Whether to go on from the new local optimum."""


SLOTS: dict[str, type[Component]] = {
    "perturbation": Perturbation,
    "selector": Selector,
    "reward": Reward,
    "pool": Pool,
    "acceptance": Acceptance,
}
