"""A breakdown in a few lines: each function's total, and the parts that add the most to it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

_MOST_PARTS = 8


def lines(rows: Sequence[Mapping[str, Any]]) -> Iterator[tuple[str, str]]:
    """Each is violation or objective, and a text such as `300 from cover (Mo: 200, Fr: 100)`."""
    for side in ("violation", "objective"):
        by_function: dict[str, list[Mapping[str, Any]]] = {}
        for row in rows:
            if row[side]:
                by_function.setdefault(row["function"], []).append(row)
        for function, own in by_function.items():
            total = f"{sum(row[side] for row in own):.12g}"
            total += "" if function == side else f" from {function}"
            yield side, total + _parts([row for row in own if row["part"] is not None], side)


def _parts(rows: list[Mapping[str, Any]], side: str) -> str:
    rows.sort(key=lambda row: -abs(row[side]))
    named = [f"{row['part']}: {row[side]:.12g}" for row in rows[:_MOST_PARTS]]
    if len(rows) > _MOST_PARTS:
        named.append(f"and {len(rows) - _MOST_PARTS:,} more")
    return f" ({', '.join(named)})" if named else ""
