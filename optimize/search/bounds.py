"""The least that is still to come from each arrival, by reverse Dijkstra."""

from math import inf
from typing import Any, NamedTuple

import numpy as np

from ...model.arrays import Floats
from ..graph import Graph
from ..limits import Limits
from . import backend
from .backend import Array
from .heap import HEAP_WIDTH, ITEM, KEY, drop_top, push
from .query import Query

TO_GO = 5
KG_TO_GO, COST_TO_GO, HOURS_TO_GO, IF_LATE, IF_EARLY = range(TO_GO)
"""Per arrival. The last two are the least of cost + penalty_rate·hours, and of cost − safe_storage_rate·hours."""


class Weighing(NamedTuple):
    cost: float = 0.0
    hours: float = 0.0
    kg: float = 0.0


def to_go_table(*, kg: Floats, cost: Floats, hours: Floats, if_late: Floats, if_early: Floats) -> Floats:
    return np.column_stack([kg, cost, hours, if_late, if_early])


def least_to_go(graph: Graph, query: Query, limits: Limits, with_hours: bool) -> Floats | None:
    """None if time runs out first."""
    weighings = {
        "kg": Weighing(kg=1.0),
        "cost": Weighing(cost=1.0),
        "hours": Weighing(hours=float(with_hours)),
        "if_late": Weighing(cost=1.0, hours=query.penalty_rate),
        "if_early": Weighing(cost=1.0, hours=-query.safe_storage_rate),
    }
    least, heap = {Weighing(): np.zeros(len(graph.arrival_node))}, heap_for(graph)
    for weighing in weighings.values():
        if limits.expired:
            return None
        if weighing not in least:
            least[weighing] = distances(graph, query, weighing, heap)
    return to_go_table(**{name: least[weighing] for name, weighing in weighings.items()})


def heap_for(graph: Graph) -> Floats:
    """A departure improves at most once per link, and then each of its turns may queue an arrival."""
    queued = int(np.diff(graph.departure_link_start) @ np.diff(graph.departure_turn_start).astype(np.int64))
    return np.empty(HEAP_WIDTH * (len(graph.arrival_node) + queued + 2))


def distances(graph: Graph, query: Query, weighing: Weighing, heap: Floats) -> Floats:
    """From each arrival to the destination."""
    least, leaving = np.full(len(graph.arrival_node), inf), np.full(len(graph.departure_node), inf)
    backend.run(_dijkstra, len(graph.link_id), graph, query, *weighing, least, leaving, heap)
    return least


def _dijkstra(
    graph: Any, query: Query, per_cost: float, per_hour: float, per_kg: float, least: Array, leaving: Array, heap: Array
) -> None:
    """Fills `least` (per arrival) and `leaving` (per departure), which start out infinite."""
    size = 0
    for arrival in range(len(least)):
        if graph.arrival_node[arrival] == query.destination:
            least[arrival] = 0.0
            push(heap, size, 0.0, 0.0, float(arrival))
            size += 1
    while size > 0:
        distance, arrival = heap[KEY], int(heap[ITEM])
        size -= 1
        drop_top(heap, size)
        if distance > least[arrival]:
            continue
        for at in range(graph.arrival_link_start[arrival], graph.arrival_link_start[arrival + 1]):
            link = graph.arriving_link[at]
            departure = graph.link_departure[link]
            if leaving[departure] <= distance or query.link_reliability[link] < query.least_reliability:
                continue
            weight = per_cost * graph.link_cost[link] + per_hour * graph.link_hours[link] + per_kg * graph.link_kg[link]
            onward = distance + max(weight, 0.0)
            if onward >= leaving[departure]:
                continue
            leaving[departure] = onward
            if graph.departure_node[departure] == query.origin:
                continue
            for place in range(graph.departure_turn_start[departure], graph.departure_turn_start[departure + 1]):
                turn = graph.departing_turn[place]
                row, before = graph.turn_transfer[turn], graph.turn_arrival[turn]
                weight = per_cost * query.transfer_cost[row] + per_hour * query.transfer_hours[row]
                total = onward + max(weight + per_kg * query.transfer_kg[row], 0.0)
                if total < least[before] and query.transfer_reliability[row] >= query.least_reliability:
                    least[before] = total
                    push(heap, size, total, 0.0, float(before))
                    size += 1


def cost_bound(query: Query, to_go: Array, arrival: int, cost: float, hours: float) -> float:
    """No completion of a label costs less than this."""
    at, penalty_rate, closes_h = TO_GO * arrival, query.penalty_rate, query.closes_h
    surely_late: float = to_go[at + COST_TO_GO] + penalty_rate * max(0.0, hours + to_go[at + HOURS_TO_GO] - closes_h)
    if_late: float = to_go[at + IF_LATE] + penalty_rate * (hours - closes_h)
    if_early: float = to_go[at + IF_EARLY] + query.safe_storage_rate * (query.opens_h - hours)
    return cost + max(surely_late, if_late, if_early)
