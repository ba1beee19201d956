"""The least that is still to come from each arrival, by reverse Dijkstra."""

from math import inf
from typing import NamedTuple

import numpy as np

from ...model.arrays import Floats
from ..graph import Graph
from ..limits import Limits
from . import backend, kernel
from .kernel import Query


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
    return np.empty(3 * (len(graph.arrival_node) + queued) + 6)


def distances(graph: Graph, query: Query, weighing: Weighing, heap: Floats) -> Floats:
    """From each arrival to the destination."""
    least, leaving = np.full(len(graph.arrival_node), inf), np.full(len(graph.departure_node), inf)
    backend.run(kernel.distances, len(graph.link_id), graph, query, *weighing, least, leaving, heap)
    return least
