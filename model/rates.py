"""What a link, departure or transfer charges for an order: per TEU or per box, per order, and at least.

`charges` has four columns, named below, with NaN where nothing is given.
"""

from collections.abc import Hashable
from dataclasses import replace
from functools import reduce
from typing import TypeVar

import numpy as np

from .arrays import Floats, Ints, Mask, rows_of
from .boxes import Kind
from .doors.door import SHUT
from .network import Network, Terms, Transfers
from .order import Order
from .rate_choice import is_accepted, plain_rate, rate_choice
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
    terms, transfers = raised(network.terms), raised(network.given_transfers)
    return replace(network, terms=terms, given_transfers=transfers, timetable=timetable, margin=margin)


def units_of(order: Order) -> list[tuple[Kind | None, str, float]]:
    """Each kind of box with its name and number; for an order in TEU alone, no kind and its TEU."""
    return [(one.box, one.kind, one.number) for one in order.boxes] or [(None, "", order.teu)]


def is_per_teu(network: Network, steps: Terms | Transfers, order: Order) -> bool:
    """Every step takes the order, at its `cost_per_teu` and nothing else."""
    if steps.charges is not None or isinstance(steps, Transfers):
        return steps.charges is None
    return network.rate_sheet is None and steps.accepts is None and all(one.box.is_ordinary for one in order.boxes)


def price_key(network: Network, order: Order) -> Hashable:
    """Equal for orders that pay the same on every step."""
    by_sheet = None if network.rate_sheet is None else rate_choice(network).key(order)
    return tuple((kind, number) for kind, _, number in units_of(order)), by_sheet


def base_rate(network: Network, steps: Terms | Transfers, order: Order, kind: Kind | None, chosen: Chosen) -> Floats:
    """For one box of the order's, or with no `kind` for one TEU. NaN where the step takes no such box."""
    if isinstance(steps, Transfers):
        return _handling_rate(steps, kind, chosen)
    if network.rate_sheet is None:
        return np.where(is_accepted(steps, kind, chosen), plain_rate(steps, kind, chosen), np.nan)
    choice = rate_choice(network)
    return choice.prices(order, kind).base[choice.slots(chosen)]


def rate_per_box(network: Network, steps: Terms | Transfers, order: Order, kind: Kind, chosen: Chosen) -> Floats:
    """With the surcharges that are not per order."""
    rate = base_rate(network, steps, order, kind, chosen)
    if network.rate_sheet is None or isinstance(steps, Transfers):
        return rate
    choice = rate_choice(network)
    return np.asarray(rate + choice.prices(order, kind).surcharges[choice.slots(chosen)])


def cost_of(network: Network, steps: Terms | Transfers, order: Order, chosen: Chosen = EVERY) -> Floats:
    """For the whole order; 0 where `takes` says no."""
    if is_per_teu(network, steps, order):
        return order.teu * rows_of(steps.cost_per_teu, chosen)
    cost, surcharges = _base_rates(network, steps, order, chosen), None
    if network.rate_sheet is not None and isinstance(steps, Terms):
        choice = rate_choice(network)
        slots = choice.slots(chosen)
        prices = [(choice.prices(order, kind), number) for kind, _, number in units_of(order)]
        cost = cost + reduce(np.maximum, (one.base_per_order[slots] for one, _ in prices))
        surcharges = sum(number * one.surcharges[slots] for one, number in prices)
        for highest in reduce(np.fmax, (one.per_order[:, slots] for one, _ in prices)):
            surcharges = surcharges + np.where(np.isnan(highest), 0, highest)
    if steps.charges is not None:
        per_order, minimum = np.nan_to_num(steps.charges[chosen, PER_ORDER:]).T
        cost = np.maximum(minimum, per_order + cost)
    return np.asarray(np.fmax(cost if surcharges is None else cost + surcharges, 0.0))


def takes(network: Network, steps: Terms | Transfers, order: Order, chosen: Chosen = EVERY) -> Mask | bool:
    """Whether it accepts and prices all of the order."""
    return is_per_teu(network, steps, order) or ~np.isnan(_base_rates(network, steps, order, chosen))


def _base_rates(network: Network, steps: Terms | Transfers, order: Order, chosen: Chosen) -> Floats:
    rates = (number * base_rate(network, steps, order, kind, chosen) for kind, _, number in units_of(order))
    return reduce(np.add, rates)


def _handling_rate(transfers: Transfers, kind: Kind | None, chosen: Chosen) -> Floats:
    """Any type of box pays its length's rate; 30 and 45 ft pay per TEU, or else 40 ft's in proportion."""
    by_teu = (kind.teu if kind else 1) * transfers.cost_per_teu[chosen]
    if kind is None or transfers.charges is None:
        return by_teu
    if kind.feet not in (20, 40):
        return np.where(np.isnan(by_teu), kind.teu / 2 * transfers.charges[chosen, PER_40], by_teu)
    own = transfers.charges[chosen, PER_20 if kind.feet == 20 else PER_40]
    return np.where(np.isnan(own), by_teu, own)


class BoxRatesOnly:
    """Finds a step that an order in TEU alone could use, were it not priced by the box."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._terms = np.flatnonzero(np.isnan(network.terms.cost_per_teu) & network.in_use)
        self._transfers = np.flatnonzero(np.isnan(network.transfers.cost_per_teu))
        self._found: dict[Hashable, tuple[int | None, int | None]] = {}

    @property
    def has_any(self) -> bool:
        return bool(len(self._terms) or len(self._transfers) or self._network.rate_sheet is not None)

    def on_the_way(self, order: Order) -> tuple[int | None, int | None]:
        """A place in the network's terms, or else a row of its transfers, or neither."""
        network = self._network
        if order.boxes or not self.has_any:
            return None, None
        ends = network.node_index[order.origin], network.node_index[order.destination]
        key = ends, network.rate_sheet and (order.customer, order.departure.date())
        if key not in self._found:
            if network.rate_sheet is not None:
                self._terms = np.flatnonzero(rate_choice(network).needs_boxes(order) & network.in_use)
            self._found[key] = self._search(*ends) if len(self._terms) or len(self._transfers) else (None, None)
        return self._found[key]

    def _search(self, origin: int, destination: int) -> tuple[int | None, int | None]:
        network, terms, nodes = self._network, self._network.terms, len(self._network.nodes)
        onward = (terms.head != origin) & (terms.tail != destination)
        if terms.door_use is not None:
            onward &= terms.door_use != SHUT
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
