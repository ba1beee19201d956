"""Bounds from a quick, inexact search, which spare the exact one most of its labels on a large timetabled network."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from ....model.route import Route
from ....model.shipment import Shipment
from ...graph import Graph
from ..backend import Array
from ..bounds import Weighing, distances, heap_for
from ..query import Query
from .connections import connections_of

BLOCK = 8
_SLOPES = 6
_ROOM = 1e-7
"""Notches are raised by this share, so that a route that ties with a known one is still found."""


class Known(NamedTuple):
    """Routes found beforehand. A better one lies at or below some *notch* of their staircase in cost and emissions.

    A *plane* weighs cost, kg and hours. Its least sum from a label bounds every completion, so a label that can reach
    no notch under all planes is of no use. With no planes, nothing is known.
    """

    planes: int
    per_kg: Array
    per_hour: Array
    """Past the window's end."""
    to_go: Array
    """`planes` per vertex: the arrivals, and then the ends of departures."""
    vertex: Array
    """By place in the schedule."""
    notch_kg: Array
    """Rising."""
    notch_cost: Array
    heights: Array
    """`planes` per notch: its cost and weighted kg."""
    block_heights: Array
    """The same, at most, in each BLOCK notches."""
    least: Array
    """Room for one label's sums."""


NOTHING_KNOWN = Known(0, *(np.empty(0) for _ in Known._fields[1:]))._replace(vertex=np.empty(0, np.int32))


def known_from(front: Sequence[Route], shipment: Shipment, graph: Graph, query: Query) -> Known:
    """`front` is cheapest first. The planes take their slopes from stretches of it."""
    if not front or not len(shipment.schedule):
        return NOTHING_KNOWN
    teu = shipment.order.teu
    cost, kg = np.array([(route.cost, route.emissions_kg) for route in reversed(front)]).T / teu
    marks = np.unique(np.searchsorted(kg, np.linspace(kg[0], kg[-1], _SLOPES + 1)).clip(max=len(kg) - 1))
    slopes = [0.0, *(-np.diff(cost[marks]) / np.diff(kg[marks])).tolist()]
    weights = [(slope, per_hour) for per_hour in sorted({query.penalty_rate, 0.0}, reverse=True) for slope in slopes]
    connections = connections_of(shipment.network, shipment.schedule)
    timed, heap = connections.for_order(graph, query), heap_for(connections.graph)
    heap = max(heap, heap_for(graph), key=len)
    to_go = np.column_stack(
        [
            distances(*timed, Weighing(1.0, per_hour, slope), heap)
            if per_hour
            else distances(graph, query, Weighing(1.0, kg=slope), heap)[connections.arrival]
            for slope, per_hour in weights
        ]
    )
    notch_kg, notch_cost = (
        (1 + _ROOM) * side + query.resolution for side in (np.append(kg, inf), np.append(inf, cost))
    )
    heights = np.column_stack([notch_cost + (slope * notch_kg if slope else 0) for slope, _ in weights])
    blocks = np.maximum.reduceat(heights, np.arange(0, len(heights), BLOCK))
    per_kg, per_hour = np.array(weights).T.copy()
    flat = (to_go.ravel(), connections.vertex, notch_kg, notch_cost, heights.ravel(), blocks.ravel())
    return Known(len(weights), per_kg, per_hour, *flat, np.empty(len(weights)))


def reaches(known: Known, heights: Array, at: int) -> bool:
    plane = 0
    while plane < known.planes and known.least[plane] <= heights[known.planes * at + plane]:
        plane += 1
    return plane == known.planes


def outclassed(
    known: Known, vertex: int, least_cost: float, least_kg: float, cost: float, kg: float, late_h: float
) -> bool:
    """Whether the routes that are known beat every completion of a label. `late_h` is negative while it is in time."""
    for plane in range(known.planes):
        so_far = cost + known.per_kg[plane] * kg + known.per_hour[plane] * late_h
        known.least[plane] = so_far + known.to_go[known.planes * vertex + plane]
    notch, high = 0, len(known.notch_kg)
    while notch < high:
        middle = (notch + high) >> 1
        notch, high = (middle + 1, high) if known.notch_kg[middle] < least_kg else (notch, middle)
    while notch < len(known.notch_kg) and known.notch_cost[notch] >= least_cost:
        if notch % BLOCK == 0 and not reaches(known, known.block_heights, notch // BLOCK):
            notch += BLOCK
        elif reaches(known, known.heights, notch):
            return False
        else:
            notch += 1
    return True
