"""Bounds from a quick, inexact search, which spare the exact one most of its labels on a large timetabled network."""

from collections.abc import Sequence
from math import inf

import numpy as np

from ...model.route import Route
from ...model.shipment import Shipment
from ..graph import Graph
from .bounds import Weighing, distances, heap_for
from .connections import connections_of
from .kernel import Query
from .timed_kernel import BLOCK, Known

_NOTHING = np.empty(0)
NOTHING_KNOWN = Known(0, _NOTHING, _NOTHING, np.empty(0, np.int32), _NOTHING, _NOTHING, _NOTHING, _NOTHING, _NOTHING)

_SLOPES = 6
_ROOM = 1e-7
"""Notches are raised by this share, so that a route that ties with a known one is still found."""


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
    flat = (np.ravel(weights), to_go.ravel(), connections.vertex, notch_kg, notch_cost, heights.ravel(), blocks.ravel())
    return Known(len(weights), *flat, np.empty(len(weights)))
