"""Why an order has no route, and what would give it one."""

from typing import Literal

from ..model.reach import Reach
from ..model.shipment import Shipment
from ..optimize.limits import Limits
from ..optimize.search.widest import highest_confidence, is_connected, largest_order
from .causes import NoCapacity, NoRoute, NotConnected, Unexplained


def explain_no_route(shipment: Shipment, confidence: float, limits: Limits) -> NoRoute:
    order = shipment.order
    if is_connected(shipment, limits) is False:
        return NotConnected(order.origin, order.destination, _gap(shipment))
    highest, volume = highest_confidence(shipment, limits), largest_order(shipment, confidence, limits)
    if highest is None or volume is None:
        return Unexplained(order.origin, order.destination, confidence)
    return NoCapacity(order.origin, order.destination, order.teu, confidence, highest, volume)


def _gap(shipment: Shipment) -> Literal["transfer", "one_way", "links"]:
    links, nodes = shipment.network.links, len(shipment.network.nodes)
    if Reach(nodes, links.tail, links.head).of(shipment.origin)[shipment.destination]:
        return "transfer"
    if Reach.either_way(nodes, links.tail, links.head).of(shipment.origin)[shipment.destination]:
        return "one_way"
    return "links"
