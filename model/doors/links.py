"""The links on demand that join an order's doors to the terminals, and to its other end."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..globe import great_circle_km
from ..network import Network, Terms
from ..order import Order
from ..rate_choice import unchanged_rates
from .door import DIRECT, ORDINARY, Door


class Ways(NamedTuple):
    """Links to and from doors, without their figures."""

    tail: Ints
    head: Ints
    rule: Ints
    """The place of its mode in the network's door rules."""
    straight_km: Floats
    use: Ints


def km_to_terminals(network: Network, door: Door) -> Floats:
    assert network.door_rules
    return great_circle_km(np.array([door.lat, door.lon]), network.lat_lon[network.door_rules.terminals])


def ways_of(network: Network, order: Order, number: Mapping[str, int]) -> Ways:
    """`number` gives each door its node."""
    rules, doors, parts = network.door_rules, {door.name: door for door in order.doors}, []
    assert rules
    names = order.origin, order.destination
    origin, destination = (number[name] if name in doors else network.node_index[name] for name in names)
    joined = np.zeros(len(rules.mode), np.bool_)
    for door in order.doors:
        km = km_to_terminals(network, door)
        rule, near = np.nonzero(km <= rules.door_km[:, None])
        here, there = np.full(len(near), number[door.name]), rules.terminals[near]
        ends = (here, there) if door.name == order.origin else (there, here)
        parts.append((*ends, rule, km[near], np.full(len(near), ORDINARY)))
        joined[rule[(there == origin) | (there == destination)]] = True
    places = (
        np.array([doors[name].lat, doors[name].lon]) if name in doors else network.lat_lon[network.node_index[name]]
        for name in names
    )
    apart = great_circle_km(*places)
    rule = np.flatnonzero((apart <= rules.direct_km) & ~joined)
    count = len(rule)
    parts.append(
        (np.full(count, origin), np.full(count, destination), rule, np.full(count, apart), np.full(count, DIRECT))
    )
    return Ways(*map(np.concatenate, zip(*parts, strict=True)))


def terms_of(network: Network, ways: Ways) -> Terms:
    """At the customer's rates, like the rest of the network."""
    rules, rule = network.door_rules, ways.rule
    assert rules
    km = ways.straight_km * rules.detour[rule]
    figures = {name: column[rule] for name, column in rules.figures.items()}
    if network.terms.charged_share is not None:
        figures.setdefault("charged_share", np.ones(len(km)))
    if (changes := network.terms.rate_changes) is not None:
        figures["rate_changes"] = unchanged_rates(changes, len(km))
    return Terms(
        tail=ways.tail.astype(np.int32),
        head=ways.head.astype(np.int32),
        mode=rules.mode[rule],
        service=np.zeros(len(km), np.int32),
        distance_km=km,
        cost_per_teu=(rules.base_cost[rule] + rules.cost_per_km[rule] * km) * (1 + network.margin),
        hours=km / rules.speed_kmh[rule],
        capacity_teu=np.full((len(km), 3), np.inf),
        is_estimated=np.ones(len(km), np.bool_),
        door_use=ways.use.astype(np.int8),
        **figures,
    )


def link_keys(tail: Ints, head: Ints, mode: Ints, nodes: int) -> np.ndarray:
    """One number for each link's ends and mode."""
    return np.asarray((mode.astype(np.int64) * nodes + tail) * nodes + head)
