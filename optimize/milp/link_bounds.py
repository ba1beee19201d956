"""Shortest-path bounds for the MILP: which links a solve can do without, and routes to start it from.

For any weight θ on emissions and any slope μ of a line under the window cost, a route's cost is at least
Σ(cost + θ·kg + μ·hours) − θ·kg − μ·(edge of the window). Shortest paths to and from a link bound that sum for every
route through the link. This uses SciPy's Dijkstra and nothing of the label search, so the engines stay independent.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from ...model.amounts import transfer_amounts
from ...model.arrays import Floats, Ints, Mask
from ...model.shipment import Shipment
from ..graph import graph_of, places_of
from ..limits import Limits

_SOURCE, _SINK, _FIRST_DEPARTURE = range(3)

_SAFETY = 1e-12
"""Bounds are lowered by this share of their terms, more than rounding can add, and less than tells two points apart."""


class Choices(NamedTuple):
    """Links and turns with what each comes to for the order; with a timetable, the least that it can."""

    links: Ints
    link_cost: Floats
    link_kg: Floats
    link_hours: Floats
    turns: Ints


class LinkBounds:
    """Bounds over some links and turns. Its vertices: a source, a sink, departures, links and arrivals."""

    def __init__(self, shipment: Shipment, choices: Choices, limits: Limits) -> None:
        graph, links, turns = graph_of(shipment.network), choices.links, choices.turns
        self._links, self._head, self._limits = links, shipment.network.links.head, limits
        places = places_of(shipment.network, links)
        self._first_link = _FIRST_DEPARTURE + len(graph.departure_node)
        first_arrival = self._first_link + len(links)
        self._vertices = first_arrival + len(graph.arrival_node)
        link_vertex = self._first_link + np.arange(len(links))
        starts = _FIRST_DEPARTURE + np.flatnonzero(graph.departure_node == shipment.origin)
        ends = first_arrival + np.flatnonzero(graph.arrival_node == shipment.destination)
        arcs = [
            (_FIRST_DEPARTURE + graph.link_departure[places], link_vertex),
            (first_arrival + graph.turn_arrival[turns], _FIRST_DEPARTURE + graph.turn_departure[turns]),
            (link_vertex, first_arrival + graph.link_arrival[places]),
            (np.full_like(starts, _SOURCE), starts),
            (ends, np.full_like(ends, _SINK)),
        ]
        self._tails, self._heads = (np.concatenate(side).astype(np.int32) for side in zip(*arcs, strict=True))
        transfers = transfer_amounts(shipment, graph.turn_transfer[turns])
        free = np.zeros(len(links) + len(starts) + len(ends))
        self._cost = np.concatenate([choices.link_cost, transfers.cost, free])
        self._kg = np.concatenate([choices.link_kg, transfers.expected_kg, free])
        self._hours = np.concatenate([choices.link_hours, transfers.hours, free])
        self.paths: list[Ints] = []
        """The shortest paths met on the way that are routes."""
        self._least_kg = self._through_each_link(self._kg)
        self._planes = [
            _Plane(theta, mu * edge_h, self._through_each_link(self._cost + theta * self._kg + mu * self._hours))
            for theta in self._emission_weights()
            for mu, edge_h in self._window_lines(shipment)
        ]

    def hours_around(self) -> tuple[Floats, Floats]:
        """The least time before each link, and after it."""
        from_source, _, to_sink = self._distances(self._hours)
        span = slice(self._first_link, self._first_link + len(self._links))
        return from_source[span] - self._hours[: len(self._links)], to_sink[span]

    def least_rates(self) -> Floats:
        """The least cost of a route through each link, its waiting and its window aside."""
        return self._planes[0].through * (1 - _SAFETY)

    def within(self, most_kg: float) -> Mask:
        """The links that some route of at most these emissions might use."""
        return np.asarray(np.isfinite(self._least_kg) & (self._least_kg * (1 - _SAFETY) <= most_kg))

    def least_objective(self, per_cost: float, per_kg: float, most_kg: float) -> Floats:
        """For each link, a lower bound on per_cost·cost + per_kg·kg of the routes through it within `most_kg`."""
        reachable = self.within(most_kg)
        least_kg = self._least_kg[reachable]
        bound = per_kg * least_kg * (1 - _SAFETY)
        for theta, offset, through in self._planes:
            slope = per_kg - per_cost * theta
            if slope >= 0 or most_kg < np.inf:
                terms = (
                    per_cost * through[reachable],
                    slope * (least_kg if slope >= 0 else most_kg),
                    -per_cost * offset,
                )
                bound = np.maximum(bound, sum(terms) - _SAFETY * sum(map(np.abs, terms)))
        bounds = np.full(len(self._links), np.inf)
        bounds[reachable] = bound
        return bounds

    def _emission_weights(self) -> list[float]:
        kg = self._kg.sum()
        return [0.0, *(self._cost.sum() / kg * np.array([0.03, 0.1, 0.3, 1, 3, 10]))] if kg else [0.0]

    def _window_lines(self, shipment: Shipment) -> list[tuple[float, float]]:
        """Slope and zero of lines that lie under the window cost and leave no arc negative."""
        teu, window = shipment.order.teu, shipment.order.window
        timed = self._hours > 0
        storage = (self._cost[timed] / self._hours[timed]).min(initial=teu * window.storage_per_teu_h)
        if shipment.network.timetable:  # Waiting for a departure may be free.
            storage = 0.0
        penalty = teu * window.penalty_per_teu_h
        lines = [(-storage, window.opens_h), (penalty / 3, window.closes_h), (penalty, window.closes_h)]
        return [(0.0, 0.0), *((slope, zero_h) for slope, zero_h in lines if slope)]

    def _distances(self, weights: Floats) -> tuple[Floats, Ints, Floats]:
        self._limits.check()
        shape = (self._vertices, self._vertices)
        arcs = csr_array((np.maximum(weights, 0), (self._tails, self._heads)), shape=shape)
        from_source, previous = dijkstra(arcs, indices=_SOURCE, return_predecessors=True)
        return from_source, previous, dijkstra(arcs.T, indices=_SINK)

    def _through_each_link(self, weights: Floats) -> Floats:
        from_source, previous, to_sink = self._distances(weights)
        vertex, path = previous[_SINK], []
        while vertex > _SOURCE:
            if 0 <= vertex - self._first_link < len(self._links):
                path.append(self._links[vertex - self._first_link])
            vertex = previous[vertex]
        if path and len(set(self._head[path].tolist())) == len(path):
            self.paths.append(np.array(path[::-1], np.int32))
        through: Floats = (from_source + to_sink)[self._first_link : self._first_link + len(self._links)]
        return through


class _Plane(NamedTuple):
    theta: float
    offset: float
    through: Floats
