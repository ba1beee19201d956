"""Bounds for each ride of a timed model: its link's, raised by what its own rate and time are sure to add."""

import numpy as np

from ...model.arrays import Floats, Mask
from ...model.fuzzy import usable
from ...model.shipment import Shipment
from ...model.time.timing import ON_DEMAND
from ..graph import graph_of
from ..limits import Limits
from .link_bounds import Choices, LinkBounds
from .timed_formulation import RideTable

_MARGIN_H = 1e-6
"""More than the rule for time forgives along a route."""


class RideBounds:
    def __init__(self, shipment: Shipment, table: RideTable, confidence: float, limits: Limits) -> None:
        network, graph = shipment.network, graph_of(shipment.network)
        self._shipment, self._kept = shipment, usable(table.reliability, confidence)
        links, self._link = np.unique(network.links_of(table.rides[self._kept]), return_inverse=True)
        cost, kg, hours = (column[self._kept] for column in (table.cost, table.kg, table.hours + table.loading_h))
        least = np.full((3, len(links)), np.inf)
        for row, column in zip(least, (cost, kg, hours), strict=True):
            np.minimum.at(row, self._link, column)
        between = ~np.isin(graph.arrival_node[graph.turn_arrival], [shipment.origin, shipment.destination])
        turns = np.flatnonzero(between & usable(shipment.transfer_reliability(), confidence)[graph.turn_transfer])
        least_cost, least_kg, least_hours = least
        choices = Choices(links, least_cost, least_kg, least_hours, turns.astype(np.int32))
        self._by_link = LinkBounds(shipment, choices, limits)
        self._dearer = cost - least_cost[self._link]

        before, after = (side[self._link] for side in self._by_link.hours_around())
        leaves, on_demand = table.leaves_h[self._kept], table.place[self._kept] == ON_DEMAND
        arrives = np.where(on_demand, before + hours, leaves + table.hours[self._kept]) + after
        self._earliest = np.where(on_demand | (before <= leaves + _MARGIN_H), arrives - _MARGIN_H, np.inf)

    def least_objective(self, per_cost: float, per_kg: float, most_kg: float, most_hours: float) -> Floats:
        """For each ride, a lower bound on the objective of the routes on it that keep to the limits."""
        order, by_link = self._shipment.order, self._by_link
        bound = by_link.least_objective(per_cost, per_kg, most_kg)[self._link] + per_cost * self._dearer * (1 - 1e-12)
        alive: Mask = np.isfinite(bound + self._earliest) & (self._earliest <= min(most_hours, order.deadline_h))
        late = np.maximum(self._earliest[alive] - order.window.closes_h, 0)
        if_late = by_link.least_rates()[self._link[alive]] + order.teu * order.window.penalty_per_teu_h * late
        bounds = np.full(len(self._kept), np.inf)
        bounds[np.flatnonzero(self._kept)[alive]] = np.maximum(bound[alive], per_cost * if_late)
        return bounds
