"""How a door lies to the terminals, and the way that passes them all by."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..network import Network
from ..pricing import price_routes
from ..route import Route
from ..shipment import PLAIN, Shipment
from .door import SHUT, Door
from .links import km_to_terminals

_MOST_NAMED = 3


class FarOff(NamedTuple):
    """A door with no terminal in reach."""

    reach_km: float
    nearest: list[tuple[str, float]]
    """Terminals by their labels, with the great circle to each."""


def far_off(network: Network, door: Door) -> FarOff | None:
    """None where some terminal is in reach."""
    rules, km = network.door_rules, km_to_terminals(network, door)
    assert rules
    if (km <= rules.door_km[:, None]).any():
        return None
    nearest = [(network.node_labels[rules.terminals[at]], km.item(at)) for at in np.argsort(km)[:_MOST_NAMED].tolist()]
    return FarOff(float(np.nan_to_num(rules.door_km).max()), nearest)


def direct_route(shipment: Shipment) -> Route | None:
    """The cheapest single leg between a door and the order's other end by a mode with `direct_km`. It is a yardstick,
    so it need not meet the order's deadline."""
    network, order, terms = shipment.network, shipment.order, shipment.network.terms
    if not (order.doors and network.door_rules and terms.door_use is not None):
        return None
    span, rules = slice(network.own_links, len(network.links)), network.door_rules
    between = (terms.tail[span] == shipment.origin) & (terms.head[span] == shipment.destination)
    links = network.own_links + np.flatnonzero(between & (terms.door_use[span] != SHUT)).astype(np.int32)
    by_mode = np.isin(terms.mode[links], rules.mode[~np.isnan(rules.direct_km)])
    links = links[by_mode & (shipment.reliability_of(terms, links) > 0)]
    unhurried = replace(shipment, order=replace(order, arrive_by=None), aim=PLAIN)
    routes = [route for route in price_routes(unhurried, list(links[:, None])) if route.reliability > 0]
    return min(routes, key=lambda route: route.freight_cost, default=None)
