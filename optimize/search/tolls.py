"""What the timed kernel charges for each space, and which spaces it tracks."""

from typing import NamedTuple

from .backend import Array
from .bounds import HOURS_TO_GO, TO_GO, cost_bound
from .query import Query

NO_SPACE = -1


class Tolls(NamedTuple):
    """For orders that share capacity. With empty arrays, nothing is charged or tracked."""

    toll: Array
    """By space."""
    bit: Array
    """By space: its place in a label's bit set, or -1. Labels that use other tracked spaces are not compared."""
    words: int
    """The first so many words of a bit set are for spaces, and the rest for nodes."""
    in_cost: float
    """1 where tolls are minimised as part of the cost, 0 where they only count towards the ceiling."""
    per_kg: float
    to_go: Array
    """By arrival: the least cost with all tolls."""
    ceiling: float
    """Routes whose cost with all tolls lies above this are of no interest."""


def toll_at(tolls: Tolls, space: int) -> float:
    return float(tolls.toll[space]) if len(tolls.toll) and space != NO_SPACE else 0.0


def bit_at(tolls: Tolls, space: int) -> int:
    return int(tolls.bit[space]) if len(tolls.bit) and space != NO_SPACE else -1


def above_ceiling(
    query: Query, tolls: Tolls, to_go: Array, arrival: int, cost: float, kg: float, hours: float, paid: float
) -> bool:
    so_far = cost + (1 - tolls.in_cost) * paid + tolls.per_kg * kg
    late = query.penalty_rate * max(0.0, hours + to_go[TO_GO * arrival + HOURS_TO_GO] - query.closes_h)
    least = max(cost_bound(query, to_go, arrival, so_far, hours), so_far + tolls.to_go[arrival] + late)
    return bool(least > tolls.ceiling)
