"""The label-search engine. It finds whole fronts, and reads every other answer off them."""

from dataclasses import replace

from ...model.comparing import ABSOLUTE_RESOLUTION
from ...model.fuzzy import least_reliability
from ...model.pricing import price_routes
from ...model.shipment import Shipment
from ..graph import Graph, graph_of
from ..limits import Limits
from ..pareto import Found, corners_of, front_of, least_total
from .kernel import Query
from .labels import search_paths


class SearchEngine:
    def __init__(self, shipment: Shipment, limits: Limits) -> None:
        self._shipment, self._limits = shipment, limits
        self._graph = graph_of(shipment.network)
        self._query = query_for(shipment, self._graph)

    def front(self, confidence: float) -> Found:
        query = self._query._replace(least_reliability=least_reliability(confidence))
        paths = search_paths(self._graph, query, self._limits)
        return Found(front_of(price_routes(self._shipment, paths.links)), paths.complete, "search")

    def corners(self, confidence: float) -> Found:
        found = self.front(confidence)
        return replace(found, routes=corners_of(found.routes))

    def best(self, confidence: float, price_per_tonne: float, cap_kg: float | None) -> Found:
        found = self.front(confidence)
        route = least_total(found.routes, price_per_tonne, cap_kg)
        return replace(found, routes=(route,) if route else ())


def query_for(shipment: Shipment, graph: Graph) -> Query:
    """The shipment as the kernel takes it, at the lowest confidence. Every scalar has one type, for Numba's sake."""
    transfers, teu, window = shipment.network.transfers, shipment.order.teu, shipment.order.window
    transfer_hours = transfers.hours(teu)
    safe_rate = window.storage_per_teu_h
    for cost, hours in ((graph.link_cost, graph.link_hours), (transfers.cost_per_teu, transfer_hours)):
        if safe_rate:
            cheaper = cost < safe_rate * hours
            safe_rate = (cost[cheaper] / hours[cheaper]).min(initial=safe_rate)
    return Query(
        origin=shipment.origin,
        destination=shipment.destination,
        least_reliability=least_reliability(0),
        link_reliability=shipment.link_reliability().take(graph.link_id),
        transfer_reliability=shipment.transfer_reliability(),
        transfer_cost=transfers.cost_per_teu,
        transfer_hours=transfer_hours,
        transfer_kg=transfers.expected_kg_per_teu,
        opens_h=float(window.opens_h if window.storage_per_teu_h else 0),
        closes_h=float(window.closes_h if window.penalty_per_teu_h else 0),
        storage_rate=float(window.storage_per_teu_h),
        penalty_rate=float(window.penalty_per_teu_h),
        safe_storage_rate=float(safe_rate),
        resolution=2 * ABSOLUTE_RESOLUTION / teu,
    )
