"""The contracted network with one order's figures, per TEU."""

from typing import NamedTuple

import numpy as np

from ....model.arrays import Ints, Mask
from ....model.shipment import PLAIN, Shipment
from ...graph import graph_of
from .. import backend
from ..backend import Array
from .chains import MINOR, ByEdge, Prepared, spans


class Edges(NamedTuple):
    """By one of their ends."""

    start: Array
    other_end: Array
    cost: Array
    kg: Array
    hours: Array
    """All zero where time does not count."""
    reliability: Array
    is_open: Array
    """By vertex. A minor edge is used if both its ends are."""


class Ways:
    """All that can lead one shipment from its origin to its destination."""

    def __init__(self, shipment: Shipment, ready: Prepared, time_counts: bool) -> None:
        network, chains, order = shipment.network, ready.chains, shipment.order
        self.shipment, self.chains, self.links = shipment, chains, len(network.links)
        self.vertices, self.origin = len(chains.is_major), int(chains.start_vertex[shipment.origin])
        arrivals = np.searchsorted(graph_of(network).arrival_node, np.array([0, 1], np.int32) + shipment.destination)
        self.goals = range(*arrivals.tolist())
        terms, transfers, cost, kg = network.terms, network.transfers, ready.cost, ready.kg
        has_charges = not (shipment.is_per_teu(terms) and shipment.is_per_teu(transfers))
        if has_charges or order.doors or shipment.aim != PLAIN:
            cost = chains.summed(shipment.cost_per_teu(terms), shipment.cost_per_teu(transfers))
        if order.doors or shipment.aim.charged_kg:
            kg = chains.summed(shipment.kg_per_teu(terms), shipment.kg_per_teu(transfers))
        doubtful = self._doubtful(ready, has_charges)
        reliability, is_open = self._reliability(doubtful, ready), self._opened()
        hours = self._hours(ready) if time_counts else ready.zeros
        self.doubts = reliability.out[doubtful]
        """Of the edges that may not hold the order."""
        out, into = chains.out, chains.into
        self.out = Edges(out.start, out.other_end, cost.out, kg.out, hours.out, reliability.out, is_open)
        self.into = Edges(into.start, into.other_end, cost.into, kg.into, hours.into, reliability.into, is_open)

    def _hours(self, ready: Prepared) -> ByEdge:
        shipment, fixed, per_teu = self.shipment, ready.fixed_hours, ready.hours_per_teu
        if shipment.order.doors:
            return self.chains.summed(shipment.network.terms.hours, shipment.transfer_hours())
        teu = shipment.handled_teu or shipment.order.teu
        return ByEdge(teu * per_teu.out + fixed.out, teu * per_teu.into + fixed.into) if per_teu else fixed

    def _doubtful(self, ready: Prepared, has_charges: bool) -> Ints:
        """The edges that may not hold the order, or not take it."""
        chains, teu = self.chains, self.shipment.order.teu
        if has_charges:
            return np.arange(len(chains.least_room), dtype=np.int32)
        barred = self.shipment.barred(self.shipment.network.terms)
        if barred is None and teu <= ready.sure_teu:
            return np.empty(0, np.int32)
        may_fail = chains.least_room < teu
        if barred is not None:
            may_fail |= np.logical_or.reduceat(barred.take(chains.step_link), chains.step_start[:-1])
        return np.flatnonzero(may_fail).astype(np.int32)

    def _reliability(self, doubtful: Ints, ready: Prepared) -> ByEdge:
        if not len(doubtful):
            return ready.ones
        shipment, chains = self.shipment, self.chains
        if len(doubtful) == len(chains.least_room):
            return chains.reduced(np.minimum, shipment.link_reliability(), shipment.transfer_reliability())
        steps, firsts = spans(chains.step_start, doubtful)
        links = shipment.reliability_of(shipment.network.terms, chains.step_link[steps])
        least = np.minimum.reduceat(np.minimum(links, shipment.transfer_reliability()[chains.step_row[steps]]), firsts)
        out, into = np.ones(len(chains.least_room)), np.ones(len(chains.least_room))
        out[doubtful] = into[ready.place_into[doubtful]] = least
        return ByEdge(out, into)

    def _opened(self) -> Mask:
        chains, vertices = self.chains, self.vertices
        stack, (ahead, behind) = np.empty(vertices + 1, np.int32), np.zeros((2, vertices), np.bool_)
        for marks, side, ends in ((ahead, chains.out, [self.origin]), (behind, chains.into, self.goals)):
            for vertex in ends:
                backend.run(open_around, self.links, side.start, side.other_end, chains.is_major, vertex, marks, stack)
        return np.asarray(ahead | behind)


def open_around(start: Array, other_end: Array, is_major: Array, vertex: int, is_open: Array, stack: Array) -> None:
    """Opens the chain or dead end in which a vertex lies, as far as these edges lead, and its major neighbours."""
    is_open[vertex], stack[0] = True, vertex
    size = 0 if is_major[vertex] else 1
    while size:
        size -= 1
        at = MINOR * len(is_open) + stack[size]
        for edge in range(start[at], start[at + 1]):
            onward = other_end[edge]
            if not is_open[onward]:
                is_open[onward], stack[size] = True, onward
                size += not is_major[onward]
