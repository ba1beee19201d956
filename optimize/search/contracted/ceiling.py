"""What the ways that are known leave to be found, and whether a label can still get there.

The range of emissions is cut into *slots*. A slot's *ceiling* is the least cost of a known way that emits less. A
*plane* weighs cost, hours and kg, and its pass bounds every completion of a label from below. A label that cannot come
under the ceiling of any open slot, by all planes at once, is of no use.
"""

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

import numpy as np

from ..backend import Array

SLOTS = 2048
"""The last has no upper end. One more behind them stands for none."""

PLANE = 4
AT, PER_HOUR, FIXED, PER_KG = range(PLANE)
"""Per plane: where its pass's bounds start, and its sum for a label besides the cost."""


class Ceiling(NamedTuple):
    cost: Array
    """By slot."""
    next_open: Array
    """By slot: the first from there on in which a new route can lie."""
    least_kg: float
    most_kg: float
    slots_per_kg: float
    cost_margin: float
    """By which ceilings are raised, so that a route that ties with a known one is still found."""
    kg_margin: float


def level_ceiling(least_kg: float, span_kg: float, most_kg: float, most_cost: float, *margins: float) -> Ceiling:
    cost = np.full(SLOTS + 1, most_cost)
    cost[SLOTS] = -inf
    return Ceiling(cost, np.arange(SLOTS + 1), least_kg, most_kg, SLOTS / span_kg, *margins)


def narrow(ceiling: Ceiling, known: Iterable[tuple[float, float]], gaps: Iterable[tuple[float, float]]) -> None:
    """To below these points of cost and kg, and within these ranges of kg. Not for use in a kernel."""
    least, first_open = np.full(SLOTS + 1, inf), np.full(SLOTS + 1, SLOTS)
    for cost, kg in known:
        slot = slot_of(ceiling, kg + ceiling.kg_margin) + 1
        least[slot] = min(least[slot], cost + ceiling.cost_margin)
    np.minimum(ceiling.cost, np.minimum.accumulate(least), out=ceiling.cost)
    for low, high in gaps:
        slots = slice(slot_of(ceiling, low - ceiling.kg_margin), slot_of(ceiling, high + ceiling.kg_margin) + 1)
        first_open[slots] = ceiling.next_open[slots]
    ceiling.next_open[:] = np.minimum.accumulate(first_open[::-1])[::-1]


def slot_of(ceiling: Ceiling, kg: float) -> int:
    return int(max(0.0, min((kg - ceiling.least_kg) * ceiling.slots_per_kg, SLOTS - 1.0)))


def lower(ceiling: Ceiling, cost: float, kg: float) -> None:
    """For a way that has become known."""
    slot, height = slot_of(ceiling, kg + ceiling.kg_margin) + 1, cost + ceiling.cost_margin
    while ceiling.cost[slot] > height:
        ceiling.cost[slot] = height
        slot += 1


def first_slot(ceiling: Ceiling, planes: Array, sums: Array, slot: int, least_cost: float, least_kg: float) -> int:
    """The first from `slot` on that a label may come under, or SLOTS. `sums` are its least by each plane.

    To cost no more than one slot's ceiling it must emit so much, which may put it in a later slot, with a lower one."""
    slot = max(slot, slot_of(ceiling, least_kg))
    while True:
        slot = ceiling.next_open[slot]
        height = ceiling.cost[slot]
        if least_cost > height:
            return SLOTS
        for plane in range(len(planes) // PLANE):
            least_kg = max(least_kg, (sums[plane] - height) / planes[PLANE * plane + PER_KG])
        if least_kg > ceiling.most_kg:
            return SLOTS
        if slot_of(ceiling, least_kg) <= slot:
            return int(slot)
        slot = slot_of(ceiling, least_kg)
