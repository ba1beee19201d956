"""The links that an order may not take whatever their room: those that it avoids, and those of other orders' doors."""

import numpy as np

from .arrays import Ints, Mask
from .doors.door import DIRECT, SHUT
from .network import Network, Terms
from .order import Order


def barred(network: Network, order: Order, terms: Terms, chosen: Ints | slice) -> Mask | None:
    """None where nothing can be."""
    avoid = order.avoid
    if not (order.doors or any(avoid)):
        return None
    tail, head = terms.tail[chosen], terms.head[chosen]
    found = np.zeros(len(tail), np.bool_)
    if order.doors and terms.door_use is not None:
        use = terms.door_use[chosen]
        origin, destination = network.node_index[order.origin], network.node_index[order.destination]
        found |= use == SHUT
        direct = np.flatnonzero(use == DIRECT)
        leaves, arrives = tail[direct] == origin, head[direct] == destination
        at_own_door = (leaves & (tail[direct] >= network.own_nodes)) | (arrives & (head[direct] >= network.own_nodes))
        found[direct] = at_own_door & ~(leaves & arrives)
    for node in avoid.nodes:
        found |= (tail == network.node_index[node]) | (head == network.node_index[node])
    for mode in avoid.modes:
        found |= terms.mode[chosen] == network.modes.index(mode)
    for service in avoid.services:
        found |= terms.service[chosen] == network.services.index(service)
    return found
