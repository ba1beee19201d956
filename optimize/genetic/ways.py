"""Chains of links that a shipment may use at one level, drawn at random: good ones, and detours from a given one."""

from collections.abc import Collection, Iterator
from random import Random

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from ...model.amounts import link_sums, transfer_sums
from ...model.arrays import Floats, Ints
from ...model.fuzzy import usable
from ...model.shipment import Shipment
from ..graph import graph_of

START = -1
"""In place of the link by which cargo came, at the origin."""

_TREES = 24
_EVEN_TREES = 9
"""The first trees have no noise: their weights go from all on cost to all on emissions, and the last is on time."""


class Ways:
    """Links are numbered as in the network. A *tree* gives, from anywhere, the shortest way to the destination under
    some weights on cost, emissions and hours.

    Its vertices are the graph's links, arrivals and departures, then the start and the end. So a way never needs a
    transfer that is not offered, unless a trip runs through there.
    """

    def __init__(self, shipment: Shipment, confidence: float, terms: Ints, random: Random) -> None:
        """`terms` are those on which cargo can travel at this level."""
        network, graph = shipment.network, graph_of(shipment.network)
        self._random, self._noise = random, np.random.default_rng(random.getrandbits(32))
        self.tail, self.head = network.links.tail.tolist(), network.links.head.tolist()
        self.destination, window = shipment.destination, shipment.order.window
        self._storage_per_h = shipment.order.teu * window.storage_per_teu_h

        self._links = arrivals = len(network.links)
        departures = arrivals + len(graph.arrival_node)
        self._start = departures + len(graph.departure_node)
        self._end = self._start + 1

        sums, by_link = link_sums(shipment, terms), np.full((len(network.links), 3), np.inf)
        figures = np.column_stack([sums.cost, sums.expected_kg, sums.hours])
        np.minimum.at(by_link, network.links_of(terms.astype(np.int64)), figures)
        link = graph.link_id
        kept = np.isfinite(by_link[link, 0]) & (network.links.head[link] != shipment.origin)
        kept &= network.links.tail[link] != shipment.destination
        link = link[kept]

        first = np.flatnonzero(graph.departure_node == shipment.origin)
        last = np.flatnonzero(graph.arrival_node == shipment.destination)
        loading = network.loading_at(graph.departure_node[first], graph.departure_mode[first])
        unloading = network.unloading_at(graph.arrival_node[last], graph.arrival_mode[last])
        handling = transfer_sums(shipment, np.concatenate([graph.turn_transfer, loading, unloading]))
        fits = usable(handling.reliability, confidence)
        before = np.concatenate([arrivals + graph.turn_arrival, np.full(len(first), self._start), arrivals + last])
        after = np.concatenate([departures + graph.turn_departure, departures + first, np.full(len(last), self._end)])

        source = np.concatenate([departures + graph.link_departure[kept], link, before[fits]]).astype(np.int32)
        target = np.concatenate([link, arrivals + graph.link_arrival[kept], after[fits]]).astype(np.int32)
        handled = np.column_stack([handling.cost, handling.expected_kg, handling.hours])[fits]
        amounts = np.concatenate([by_link[link], np.zeros((len(link), 3)), handled])
        edges, shape = np.arange(1, len(source) + 1), (self._end + 1,) * 2
        self._forward, self._backward = (
            csr_array((edges, ends), shape) for ends in ((source, target), (target, source))
        )
        self._amounts = amounts[self._backward.data - 1]
        usual = by_link[link].sum(axis=0) / max(len(link), 1)
        self._usual = np.where(usual > 0, usual, 1.0)
        self._trees: list[Ints] = []
        self._onward: dict[int, list[int]] = {}

    def first_ways(self, count: int) -> Iterator[list[int]]:
        """Each from a new tree. None at all if nothing leads to the destination."""
        for _ in range(count):
            self.grow_tree()
            if self._trees[-1][self._start] < 0:
                return
            yield list(self._along(self._trees[-1], START))

    def grow_tree(self) -> None:
        """Once there are enough, it takes the place of a noisy one."""
        graph = self._backward
        weighted = csr_array((self._weights(len(self._trees)), graph.indices, graph.indptr), graph.shape)
        if len(self._trees) >= _TREES:
            del self._trees[_EVEN_TREES]
        _, tree = dijkstra(weighted, indices=self._end, return_predecessors=True)
        self._trees.append(tree)

    def onward(self, came_by: int) -> list[int]:
        """The links that cargo can take next, and from which the destination can be reached."""
        if came_by not in self._onward:
            arrival = self._start if came_by == START else self._after(came_by)[0]
            links = (link for departure in self._after(arrival) for link in self._after(departure))
            self._onward[came_by] = [link for link in links if self._trees[0][link] >= 0]
        return self._onward[came_by]

    def wander(self, came_by: int, steps: int, passed: Collection[int], ahead: Collection[int]) -> list[int]:
        """Up to so many random links that avoid the nodes passed. It ends at a node ahead, or where it is stuck."""
        walk: list[int] = []
        seen: set[int] = set()
        for _ in range(steps):
            free = [link for link in self.onward(came_by) if (to := self.head[link]) not in passed and to not in seen]
            if not free:
                break
            came_by = self._random.choice(free)
            walk.append(came_by)
            seen.add(self.head[came_by])
            if self.head[came_by] in ahead:
                break
        return walk

    def home(self, came_by: int, ahead: Collection[int]) -> list[int]:
        """Along any tree, as far as a node ahead or the destination."""
        walk = []
        for link in self._along(self._random.choice(self._trees), came_by):
            walk.append(link)
            if self.head[link] in ahead:
                break
        return walk

    def _after(self, vertex: int) -> list[int]:
        graph = self._forward
        return list(graph.indices[graph.indptr[vertex] : graph.indptr[vertex + 1]].tolist())

    def _along(self, tree: Ints, came_by: int) -> Iterator[int]:
        vertex = self._start if came_by == START else came_by
        while (vertex := tree.item(vertex)) >= 0:
            if vertex < self._links:
                yield vertex

    def _weights(self, tree: int) -> Floats:
        random, (cost, kg, hours) = self._random, self._amounts.T
        if tree < _EVEN_TREES - 1:
            on_kg, on_hours, spread = tree / (_EVEN_TREES - 2), 0.0, 0.0
        elif tree < _EVEN_TREES:
            on_kg, on_hours, spread = 0.5, 1e3, 0.0
        else:
            on_kg, on_hours, spread = random.random(), random.choice([0, random.expovariate(1)]), random.random() ** 2
            if random.random() < 0.5:  # An hour on the way is an hour less in storage.
                cost = np.maximum(cost - random.random() * self._storage_per_h * hours, 0)
        usual_cost, usual_kg, usual_hours = self._usual
        weights = (1 - on_kg + 1e-6) * cost / usual_cost + (on_kg + 1e-6) * kg / usual_kg
        weights += on_hours * hours / usual_hours + 1e-12
        return np.asarray(weights * self._noise.lognormal(0, spread, len(weights)) if spread else weights)
