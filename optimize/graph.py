"""A network as flat arrays, prepared once and shared by all orders and levels.

Cargo is in an *arrival* (node, mode it came by). A *turn* takes it to a *departure* (node, mode it leaves by), and
one of that departure's links takes it to the next arrival. `x_start[i] : x_start[i + 1]` spans the items of `i`.
"""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ..model.arrays import Floats, Ints
from ..model.network import NOT_OFFERED, Network


class Graph(NamedTuple):
    arrival_node: Ints
    departure_node: Ints
    node_departure_start: Ints

    # Links, sorted by departure.
    departure_link_start: Ints
    link_id: Ints
    link_departure: Ints
    link_arrival: Ints
    link_cost: Floats
    link_hours: Floats
    link_kg: Floats

    # Turns, sorted by arrival.
    arrival_turn_start: Ints
    turn_arrival: Ints
    turn_departure: Ints
    turn_transfer: Ints

    # The same links and turns by where they end, for walking backwards.
    arrival_link_start: Ints
    arriving_link: Ints
    departure_turn_start: Ints
    departing_turn: Ints

    most_links_per_node: int


_prepared: WeakKeyDictionary[Network, Graph] = WeakKeyDictionary()


def graph_of(network: Network) -> Graph:
    if network not in _prepared:
        _prepared[network] = _prepare(network)
    return _prepared[network]


def places_of(network: Network, links: Ints) -> Ints:
    """Where these links of the network stand in its graph: the inverse of `Graph.link_id`."""
    link_id = graph_of(network).link_id
    place = np.empty(len(network.links), np.int32)
    place[link_id] = np.arange(len(link_id))
    return place.take(links)


def _prepare(network: Network) -> Graph:
    links, modes, nodes = network.links, len(network.modes), len(network.nodes)
    link_id = np.flatnonzero(links.tail != links.head)
    link_id = link_id[np.lexsort((links.mode[link_id], links.tail[link_id]))]
    tail, head, mode = (column[link_id].astype(np.int64) for column in (links.tail, links.head, links.mode))
    departures, link_departure = np.unique(tail * modes + mode, return_inverse=True)
    arrivals, link_arrival = np.unique(head * modes + mode, return_inverse=True)
    departure_node, departure_mode = np.divmod(departures, modes)
    arrival_node, arrival_mode = np.divmod(arrivals, modes)
    node_departure_start = _starts(departure_node, nodes)

    choices = np.diff(node_departure_start)[arrival_node]
    turn_arrival = np.repeat(np.arange(len(arrivals)), choices)
    nth = np.arange(len(turn_arrival)) - np.repeat(np.cumsum(choices) - choices, choices)
    turn_departure = node_departure_start[arrival_node[turn_arrival]] + nth
    turn_transfer = network.transfer_at(
        arrival_node[turn_arrival], arrival_mode[turn_arrival], departure_mode[turn_departure]
    )
    offered = turn_transfer != NOT_OFFERED
    turn_arrival, turn_departure, turn_transfer = turn_arrival[offered], turn_departure[offered], turn_transfer[offered]

    return Graph(
        arrival_node=arrival_node.astype(np.int32),
        departure_node=departure_node.astype(np.int32),
        node_departure_start=node_departure_start,
        departure_link_start=_starts(link_departure, len(departures)),
        link_id=link_id.astype(np.int32),
        link_departure=link_departure.astype(np.int32),
        link_arrival=link_arrival.astype(np.int32),
        link_cost=links.cost_per_teu[link_id],
        link_hours=links.hours[link_id],
        link_kg=links.expected_kg_per_teu[link_id],
        arrival_turn_start=_starts(turn_arrival, len(arrivals)),
        turn_arrival=turn_arrival.astype(np.int32),
        turn_departure=turn_departure.astype(np.int32),
        turn_transfer=turn_transfer.astype(np.int32),
        arrival_link_start=_starts(link_arrival, len(arrivals)),
        arriving_link=np.argsort(link_arrival, kind="stable").astype(np.int32),
        departure_turn_start=_starts(turn_departure, len(departures)),
        departing_turn=np.argsort(turn_departure, kind="stable").astype(np.int32),
        most_links_per_node=int(np.bincount(tail, minlength=1).max()),
    )


def _starts(owner: NDArray[np.integer], owners: int) -> Ints:
    return np.concatenate([[0], np.cumsum(np.bincount(owner, minlength=owners))]).astype(np.int32)
