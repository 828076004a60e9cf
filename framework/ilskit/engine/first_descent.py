"""Finds out whether a `descend` returns the objective where it should return its move count."""

from ilskit.context import Context
from ilskit.contracts import as_number, bad_count, method_name, move_count, objective_of

_TRIALS = 12


def first_descent(context: Context) -> None:
    """Descend and count the moves. A count that equals the objective is looked into."""
    state = context._state
    if (made := state.descend()) is None:
        return
    count = move_count(made, state, "descend")
    if count and count == as_number(state.objective()):  # It may still be infeasible.
        _investigate(context)
    context._moves[0] += count


def _investigate(context: Context) -> None:
    """A true count equals the objective by chance, and not at two different local optima."""
    state, c = context._state, context._c
    snapshot, moves, random_state = state.save(), c.moves, c.rng.state
    values = {objective_of(state)}
    suspect = state.descend() == objective_of(state)
    for trial in range(_TRIALS):
        if not suspect or not context.move_names or context.stopped():
            break
        context.move(context.move_names[trial % len(context.move_names)], 1 + trial)
        # The second descent starts at a local optimum, where a true count is small.
        suspect = all(state.descend() == objective_of(state) for _ in range(2))
        values.add(objective_of(state))
        if suspect and len(values) > 1:
            raise bad_count(state, "descend", "the objective")
    if suspect:
        context._notes.append(
            f"{method_name(state, 'descend')} seems to return the objective, and not the number "
            "of moves that it made"
        )
    state.restore(snapshot)
    c.moves, c.rng.state = moves, random_state
