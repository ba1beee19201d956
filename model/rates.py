"""What a link, departure or transfer charges for an order: per TEU or per box, per order, and at least.

`charges` has four columns, named below, with NaN where nothing is given.
"""

from dataclasses import replace
from typing import TypeVar

import numpy as np

from .arrays import Floats, Ints, Mask
from .network import Network, Terms, Transfers
from .order import Order
from .reach import Reach

PER_20, PER_40, PER_ORDER, MINIMUM = range(4)

Chosen = Ints | slice
EVERY = slice(None)
Steps = TypeVar("Steps", Terms, Transfers)


def with_margin(network: Network, margin: float) -> Network:
    """The network at the customer's rates. All are raised alike, so every freight price is raised by just as much."""
    if not margin:
        return network

    def raised(steps: Steps) -> Steps:
        charges = None if steps.charges is None else steps.charges * (1 + margin)
        return replace(steps, cost_per_teu=steps.cost_per_teu * (1 + margin), charges=charges)

    timetable = network.timetable
    if timetable is not None:
        timetable = replace(timetable, waiting_cost_per_teu_h=timetable.waiting_cost_per_teu_h * (1 + margin))
    return replace(
        network,
        terms=raised(network.terms),
        given_transfers=raised(network.given_transfers),
        timetable=timetable,
        margin=margin,
    )


def rate_per_box(steps: Terms | Transfers, feet: int, chosen: Chosen = EVERY) -> Floats:
    """A missing one is the rate per TEU, once or twice. NaN where the step takes no such box."""
    by_teu = feet // 20 * steps.cost_per_teu[chosen]
    if steps.charges is None:
        return by_teu
    own = steps.charges[chosen, PER_20 if feet == 20 else PER_40]
    return np.where(np.isnan(own), by_teu, own)


def cost_of(steps: Terms | Transfers, order: Order, chosen: Chosen = EVERY) -> Floats:
    """For the whole order; 0 where `takes` says no."""
    if steps.charges is None:
        return order.teu * steps.cost_per_teu[chosen]
    per_order, minimum = np.nan_to_num(steps.charges[chosen, PER_ORDER:]).T
    return np.asarray(np.nan_to_num(np.maximum(minimum, per_order + _rates(steps, order, chosen))))


def takes(steps: Terms | Transfers, order: Order, chosen: Chosen = EVERY) -> Mask | bool:
    """Whether it has a rate for all of the order."""
    return steps.charges is None or ~np.isnan(_rates(steps, order, chosen))


def _rates(steps: Terms | Transfers, order: Order, chosen: Chosen) -> Floats:
    if not order.boxes:
        return order.teu * steps.cost_per_teu[chosen]
    sizes = (feet for feet in (20, 40) if order.boxes_of(feet))
    return np.asarray(sum(order.boxes_of(feet) * rate_per_box(steps, feet, chosen) for feet in sizes))


class BoxRatesOnly:
    """Finds a step that an order in TEU alone could use, were it not priced by the box."""

    def __init__(self, network: Network) -> None:
        self._network, terms = network, network.terms
        self._terms = np.flatnonzero(np.isnan(terms.cost_per_teu) & network.in_use)
        self._transfers = np.flatnonzero(np.isnan(network.transfers.cost_per_teu))
        self._found: dict[tuple[int, int], tuple[int | None, int | None]] = {}

    def on_the_way(self, order: Order) -> tuple[int | None, int | None]:
        """A place in the network's terms, or else a row of its transfers, or neither."""
        if order.boxes or not (len(self._terms) or len(self._transfers)):
            return None, None
        ends = self._network.node_index[order.origin], self._network.node_index[order.destination]
        if ends not in self._found:
            self._found[ends] = self._search(*ends)
        return self._found[ends]

    def _search(self, origin: int, destination: int) -> tuple[int | None, int | None]:
        network, terms, nodes = self._network, self._network.terms, len(self._network.nodes)
        onward = (terms.head != origin) & (terms.tail != destination)
        tail, head = terms.tail[onward], terms.head[onward]
        onward &= Reach(nodes, tail, head).of(origin)[terms.tail] & Reach(nodes, head, tail).of(destination)[terms.head]
        if onward[self._terms].any():
            return int(self._terms[onward[self._terms].argmax()]), None
        tail, head, mode = terms.tail[onward], terms.head[onward], terms.mode[onward]
        rows = [network.loading_at(tail, mode)[tail == origin], network.unloading_at(head, mode)[head == destination]]
        for came in np.unique(mode) if len(self._transfers) else ():
            leaving = np.isin(tail, head[mode == came])
            rows.append(network.transfer_at(tail[leaving], np.full_like(tail[leaving], came), mode[leaving]))
        met = np.intersect1d(np.concatenate(rows), self._transfers)
        return None, int(met[0]) if len(met) else None
