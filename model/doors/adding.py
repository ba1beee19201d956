"""Gives a network the doors of some orders. It must be the study's own: a scenario comes after this."""

from collections.abc import Hashable, Iterable
from weakref import WeakKeyDictionary

import numpy as np

from ..errors import InputError
from ..network import Network
from ..order import Order
from ..scenarios.changing import changed_in_turn
from ..scenarios.scenario import ChangeError
from .door import Door, DoorRules
from .joining import DoorLinks, having, joined, without_doors
from .links import Ways, link_keys, terms_of, ways_of
from .slots import filled


def with_doors(network: Network, orders: Iterable[Order]) -> Network:
    """The network with all that these orders' doors need; the same one if it has that already."""
    if not (orders := [order for order in orders if order.doors]):
        return network
    rules, doors = _rules_of(network, orders[0]), {door.name: door for door in network.doors}
    doors |= {door.name: door for order in orders for door in order.doors if door.name not in doors}
    number = {name: network.own_nodes + at for at, name in enumerate(doors)}
    ways = Ways._make(map(np.concatenate, zip(*(ways_of(network, order, number) for order in orders), strict=True)))
    nodes, known = network.own_nodes + len(doors), network.terms.take(slice(network.own_links, len(network.links)))
    keys, first = np.unique(link_keys(ways.tail, ways.head, rules.mode[ways.rule], nodes), return_index=True)
    new = np.sort(first[~np.isin(keys, link_keys(known.tail, known.head, known.mode, nodes))])
    if not len(new) and len(doors) == len(network.doors):
        return network
    every = tuple(doors.values())
    return joined(network, every, _links(network, every, Ways._make(column[new] for column in ways)))


_latest: WeakKeyDictionary[Network, tuple[Hashable, Network]] = WeakKeyDictionary()
"""An order is checked and then planned, and both need its rates worked out."""


def with_doors_of(network: Network, order: Order) -> Network:
    """The network with this order's doors and no others. Nothing needs to be prepared again for it."""
    _rules_of(network, order)
    bare = without_doors(network)
    key = order.origin, order.destination, order.doors, order.departure.toordinal()
    if (latest := _latest.get(bare)) is None or latest[0] != key:
        number = {door.name: len(bare.nodes) + at for at, door in enumerate(order.doors)}
        latest = _latest[bare] = key, filled(bare, order, _links(bare, order.doors, ways_of(bare, order, number)))[0]
    return latest[1]


def _rules_of(network: Network, order: Order) -> DoorRules:
    """An order that was kept may meet a study that has changed."""
    if network.door_rules is None:
        raise InputError(f"order {order.name!r} has the door {order.doors[0].name!r}, but no mode has `door_km`")
    return network.door_rules


def _links(network: Network, doors: tuple[Door, ...], ways: Ways) -> DoorLinks:
    """The study's changes are applied to them as they were to the other links."""
    terms = terms_of(network, ways)
    if (sheet := network.rate_sheet) and sheet.doors:  # The tariff never stands in for a lane that has its own rates.
        sheet = sheet.among_doors(network.own_nodes, [door.name for door in doors])
        on_sheet = sheet.names_lanes(terms.tail, terms.head, terms.mode, terms.service)
        terms = terms.with_rows(on_sheet, {"cost_per_teu": np.nan})
    changes = [one for one in network.changes if one.subject != "handling_cost" and not one.is_for_departures]
    if not changes:
        return DoorLinks(terms)
    alone = having(network, doors, terms=terms, timetable=None, periods=(), door_links=len(terms))
    try:
        alone = changed_in_turn(alone, changes)
    except ChangeError as error:
        raise InputError(
            f"changes: on a link to {doors[-1].name!r}, a change of {changes[error.place].subject} {error}"
        ) from None
    return DoorLinks(alone.terms, alone.periods)
