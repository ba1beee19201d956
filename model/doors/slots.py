"""One order's doors on a network that is prepared once for all doors.

A *frame* is the network with a stand-in for the door at either end, and a shut *slot* for every link that a door could
have. An order fills the slots within its reach. Only figures change, so the frame's graph and schedules serve it.
"""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Ints, Rides
from ..network import Network, Terms
from ..order import Order
from .door import DIRECT, SHUT, Door
from .frames import frame_of, set_frame
from .joining import DoorLinks, having, joined, periods_with, without_doors
from .links import Ways, link_keys, terms_of

_FRAMES_KEPT = 16
_SHAPE = ("tail", "head", "mode", "service")
_STAND_IN = Door("", np.nan, np.nan, "UTC", "", "")
_FEW_LINKS, _FEW_SHARE = 500, 0.25
"""So many links to other orders' doors do not hold a search up."""


class _Frame(NamedTuple):
    network: Network
    keys: np.ndarray
    """Of the slots, which stand in this order."""


_frames: WeakKeyDictionary[Network, dict[tuple[bool, bool, int], _Frame]] = WeakKeyDictionary()


class Narrowed(NamedTuple):
    """A network without the doors of other orders."""

    network: Network
    whole: Network
    slots: Ints
    links: Ints
    """In the whole network, for each of the slots that are filled."""

    def in_whole(self, rides: Rides) -> Rides:
        day, terms = np.divmod(rides, len(self.network.terms))
        at_door = (terms >= self.network.own_links) & (terms < len(self.network.links))
        moved = np.where(terms < self.network.own_links, terms, terms + len(self.whole.terms) - len(self.network.terms))
        moved[at_door] = self.links[np.searchsorted(self.slots, terms[at_door])]
        return np.asarray(day * len(self.whole.terms) + moved)


def narrowed(network: Network, order: Order) -> Narrowed | None:
    """Of one day's network. None where a search had better take that as it is."""
    if network.door_links <= max(_FEW_LINKS, _FEW_SHARE * network.own_links) or frame_of(network) is not network:
        return None
    bare, first, terms = without_doors(network), network.own_links, network.terms
    if not order.doors:
        return Narrowed(bare, network, np.empty(0, np.int32), np.empty(0, np.int32))
    origin, destination = network.node_index[order.origin], network.node_index[order.destination]
    span = slice(first, len(network.links))
    links = first + np.flatnonzero((terms.tail[span] == origin) | (terms.head[span] == destination)).astype(np.int32)
    number = np.where(np.arange(len(network.nodes)) < len(bare.nodes), np.arange(len(network.nodes)), -1)
    number[[network.node_index[door.name] for door in order.doors]] = len(bare.nodes) + np.arange(len(order.doors))
    assert terms.door_use is not None
    tail, head, use = terms.tail[links], terms.head[links], terms.door_use[links]
    is_own = np.where(use == DIRECT, (tail == origin) & (head == destination), use != SHUT)
    links = links[is_own & (number[tail] >= 0) & (number[head] >= 0)]
    ends = {"tail": number[terms.tail[links]], "head": number[terms.head[links]]}
    small, slots = filled(bare, order, DoorLinks(terms.take(links).with_rows(np.ones(len(links), np.bool_), ends)))
    return Narrowed(small, network, np.sort(slots), links[np.argsort(slots)])


def filled(bare: Network, order: Order, links: DoorLinks) -> tuple[Network, Ints]:
    """Also gives the slot of each link."""
    frame, slot_keys = _frame_for(bare, order)
    keys = link_keys(links.terms.tail, links.terms.head, links.terms.mode, len(frame.nodes))
    slots = (len(bare.links) + np.searchsorted(slot_keys, keys)).astype(np.int32)

    def put(terms: Terms, own: Terms) -> Terms:
        return terms.with_rows(slots, {name: one for name, one in own.columns().items() if name not in _SHAPE})

    network = having(frame, order.doors, terms=put(frame.terms, links.terms), periods=periods_with(frame, links, put))
    day = order.departure.toordinal()
    set_frame(network.on_day(day), frame.on_day(day))
    return network, slots


def _frame_for(bare: Network, order: Order) -> _Frame:
    """A node that serves no doors has slots only in the frame for orders that go straight to or from it."""
    assert bare.door_rules
    names = {door.name for door in order.doors}
    other = next((bare.node_index[end] for end in (order.origin, order.destination) if end not in names), -1)
    key = order.origin in names, order.destination in names, -1 if other in bare.door_rules.terminals else other
    kept = _frames.setdefault(bare, {})
    if (frame := kept.get(key)) is None:
        if len(kept) >= _FRAMES_KEPT:
            kept.clear()
        frame = kept[key] = _framed(bare, *key)
    return frame


def _framed(bare: Network, at_origin: bool, at_destination: bool, other: int) -> _Frame:
    rules, doors = bare.door_rules, at_origin + at_destination
    assert rules
    first, nodes = len(bare.nodes), len(bare.nodes) + doors
    places = [*rules.terminals.tolist(), *([other] if other >= 0 else [])]
    pairs = [(first, place) for place in places] if at_origin else []
    pairs += [(place, nodes - 1) for place in places] if at_destination else []
    pairs += [(first, first + 1)] if doors == 2 else []
    tail, head = np.tile(np.array(pairs, np.int32).reshape(-1, 2).T, len(rules.mode))
    rule = np.repeat(np.arange(len(rules.mode), dtype=np.int32), len(pairs))
    keys, order = np.unique(link_keys(tail, head, rules.mode[rule], nodes), return_index=True)
    slots = Ways(tail[order], head[order], rule[order], np.zeros(len(keys)), np.full(len(keys), SHUT, np.int32))
    return _Frame(joined(bare, (_STAND_IN,) * doors, DoorLinks(terms_of(bare, slots))), keys)
