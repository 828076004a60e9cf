"""How much an iteration's cost matters."""

import ilskit

_DAMPED = 0.1


def cost_power(context: ilskit.Context) -> float:
    """Costs are raised to this power. Where only iterations are counted, moves are nearly free."""
    return _DAMPED if context.budget == "iterations" else 1
