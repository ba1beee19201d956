"""How far capacity lets an order through: the highest confidence, and the largest volume, that has a route."""

import numpy as np

from ...model.arrays import Floats
from ...model.fuzzy import largest_volume
from ...model.shipment import Shipment
from ..graph import graph_of
from ..limits import Limits
from .engine import query_for
from .labels import search_paths


def highest_confidence(shipment: Shipment, limits: Limits) -> float | None:
    return _widest(shipment, shipment.link_reliability(), shipment.transfer_reliability(), limits)


def largest_order(shipment: Shipment, confidence: float, limits: Limits) -> float | None:
    network = shipment.network
    links, transfers = (
        largest_volume(steps.capacity_teu, confidence, shipment.measure) for steps in (network.links, network.transfers)
    )
    return _widest(shipment, links, transfers, limits)


def is_connected(shipment: Shipment, limits: Limits) -> bool | None:
    """Whether there would be a route if no capacity were limited or closed."""
    network = shipment.network
    width = _widest(shipment, np.ones(len(network.links)), np.ones(len(network.transfers)), limits)
    return None if width is None else width > 0


def _widest(shipment: Shipment, link_width: Floats, transfer_width: Floats, limits: Limits) -> float | None:
    """The greatest width that all steps of some route have: 0 if there is no route, None if a limit came first."""
    graph = graph_of(shipment.network)
    # With no costs the front is one point, so each search ends at its first route.
    graph = graph._replace(link_cost=np.zeros_like(graph.link_cost))
    query = query_for(shipment, graph)._replace(
        transfer_cost=np.zeros_like(transfer_width), storage_rate=0.0, penalty_rate=0.0, safe_storage_rate=0.0
    )
    widths = np.unique(np.concatenate([[0], link_width, transfer_width]))
    passes, fails = 0, len(widths)
    while fails - passes > 1:
        middle = (passes + fails) // 2
        wide_enough = query._replace(
            link_reliability=(link_width[graph.link_id] >= widths[middle]).astype(np.float64),
            transfer_reliability=(transfer_width >= widths[middle]).astype(np.float64),
        )
        paths = search_paths(graph, wide_enough, limits)
        if paths.links:
            passes = middle
        elif paths.complete:
            fails = middle
        else:
            return None
    return float(widths[passes])
