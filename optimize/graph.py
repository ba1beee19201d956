"""A network as flat arrays, prepared once and shared by all orders and levels.

Cargo is in an *arrival* (node, mode it came by). A *turn* takes it to a *departure* (node, mode it leaves by), and
one of that departure's links takes it to the next arrival. `x_start[i] : x_start[i + 1]` spans the items of `i`.

With a timetable this graph is the optimistic one, from which bounds are taken: nothing waits, a link is as good as the
best of its departures, and a turn that some trip runs through is free.
"""

from collections import defaultdict
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ..model.arrays import Floats, Ints, Mask, matches
from ..model.doors.frames import frame_of
from ..model.network import FREE_STAY, NOT_OFFERED, Network
from ..model.time.timetable import NO_TRIP

Columns = tuple[NDArray[Any], ...]

_MOST_CLOCK_CHANGE_H = 3


class Graph(NamedTuple):
    arrival_node: Ints
    arrival_mode: Ints
    departure_node: Ints
    departure_mode: Ints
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
        frame = frame_of(network)
        _prepared[network] = _prepare(network) if frame is network else _with_slots_filled(graph_of(frame), network)
    return _prepared[network]


def _with_slots_filled(graph: Graph, network: Network) -> Graph:
    slots = np.flatnonzero(graph.link_id >= network.own_links)
    terms, links = network.terms, graph.link_id[slots]
    cost, hours, kg = graph.link_cost.copy(), graph.link_hours.copy(), graph.link_kg.copy()
    cost[slots], hours[slots] = np.nan_to_num(terms.cost_per_teu[links]), terms.hours[links]
    kg[slots] = terms.expected_kg_per_teu[links]
    return graph._replace(link_cost=cost, link_hours=hours, link_kg=kg)


def places_of(network: Network, links: Ints) -> Ints:
    """Where these links of the network stand in its graph: the inverse of `Graph.link_id`."""
    link_id = graph_of(network).link_id
    place = np.empty(len(network.links), np.int32)
    place[link_id] = np.arange(len(link_id))
    return place.take(links)


def changes_of(network: Network) -> Ints:
    """Each turn's row in the network's transfers for cargo that does not stay aboard; NOT_OFFERED if there is none."""
    graph = graph_of(network)
    came = graph.turn_arrival
    return network.transfer_at(
        graph.arrival_node[came], graph.arrival_mode[came], graph.departure_mode[graph.turn_departure]
    )


def best_by_link(network: Network, by_terms: Floats, better: np.ufunc, without_rows: float) -> Floats:
    """Each link's own value or, where it has a timetable, the best of its rows'."""
    timetable, count = network.timetable, len(network.links)
    if timetable is None:
        return by_terms
    best = np.where(timetable.scheduled, without_rows, by_terms[:count])
    best[timetable.link] = by_terms[count:]
    better.at(best, timetable.link, by_terms[count:])
    return best


def least_hours(network: Network) -> Floats:
    """A row that gives its arrival by the clock may run shorter, by as much as two zones' clocks can change."""
    hours = network.terms.hours
    if network.timetable and network.zones:
        by_clock = np.append(np.zeros(len(network.links)), ~np.isnan(network.timetable.arrives_s))
        hours = np.maximum(hours - _MOST_CLOCK_CHANGE_H * by_clock, 0)
    return best_by_link(network, hours, np.minimum, 0.0)


def _run_through(network: Network, arrival: NDArray[np.int64], leaving_mode: NDArray[np.int64]) -> Mask:
    """For each turn, given by its node·modes + arriving mode: whether some trip arrives and leaves that way."""
    timetable, terms, modes = network.timetable, network.departure_terms, len(network.modes)
    if not timetable or not timetable.trips:
        return np.zeros(len(arrival), np.bool_)
    rows = set(zip(*(column.tolist() for column in (timetable.trip, terms.tail, terms.head, terms.mode)), strict=True))
    leaves_by = defaultdict(set)
    for trip, tail, _, mode in rows:
        leaves_by[trip, tail].add(mode)
    turns = [
        (head * modes + mode) * modes + onward
        for trip, _, head, mode in rows
        if trip != NO_TRIP
        for onward in leaves_by[trip, head]
    ]
    return np.isin(arrival * modes + leaving_mode, turns)


def _prepare(network: Network) -> Graph:
    links, modes, nodes = network.links, len(network.modes), len(network.nodes)
    link_id = np.flatnonzero(links.tail != links.head)
    link_id = link_id[np.lexsort((links.mode[link_id], links.tail[link_id]))]
    tail, head, mode = (column[link_id].astype(np.int64) for column in (links.tail, links.head, links.mode))
    departures, link_departure = np.unique(tail * modes + mode, return_inverse=True)
    arrivals, link_arrival = np.unique(head * modes + mode, return_inverse=True)
    departure_node, departure_mode = np.divmod(departures, modes)
    arrival_node, arrival_mode = np.divmod(arrivals, modes)
    turn_arrival, turn_departure = matches(arrival_node, departure_node)
    turn_transfer = network.transfer_at(
        arrival_node[turn_arrival], arrival_mode[turn_arrival], departure_mode[turn_departure]
    )
    turn_transfer[_run_through(network, arrivals[turn_arrival], departure_mode[turn_departure])] = FREE_STAY
    offered = turn_transfer != NOT_OFFERED
    turn_arrival, turn_departure, turn_transfer = turn_arrival[offered], turn_departure[offered], turn_transfer[offered]

    values = (
        best_by_link(network, np.nan_to_num(network.terms.cost_per_teu), np.minimum, 0.0),
        least_hours(network),
        best_by_link(network, network.terms.expected_kg_per_teu, np.minimum, 0.0),
    )
    return assembled(
        nodes,
        (arrival_node, arrival_mode),
        (departure_node, departure_mode),
        (link_id, link_departure, link_arrival, *(column[link_id] for column in values)),
        (turn_arrival, turn_departure, turn_transfer),
    )


def assembled(nodes: int, arrivals: Columns, departures: Columns, links: Columns, turns: Columns) -> Graph:
    """From the columns of each kind of item, in the order in which `Graph` has them."""
    *numbers, link_cost, link_hours, link_kg = links
    link_id, link_departure, link_arrival = (column.astype(np.int32) for column in numbers)
    arrival_node, arrival_mode = (column.astype(np.int32) for column in arrivals)
    departure_node, departure_mode = (column.astype(np.int32) for column in departures)
    turn_arrival, turn_departure, turn_transfer = (column.astype(np.int32) for column in turns)
    return Graph(
        arrival_node=arrival_node,
        arrival_mode=arrival_mode,
        departure_node=departure_node,
        departure_mode=departure_mode,
        node_departure_start=_starts(departure_node, nodes),
        departure_link_start=_starts(link_departure, len(departure_node)),
        link_id=link_id,
        link_departure=link_departure,
        link_arrival=link_arrival,
        link_cost=link_cost,
        link_hours=link_hours,
        link_kg=link_kg,
        arrival_turn_start=_starts(turn_arrival, len(arrival_node)),
        turn_arrival=turn_arrival,
        turn_departure=turn_departure,
        turn_transfer=turn_transfer,
        arrival_link_start=_starts(link_arrival, len(arrival_node)),
        arriving_link=np.argsort(link_arrival, kind="stable").astype(np.int32),
        departure_turn_start=_starts(turn_departure, len(departure_node)),
        departing_turn=np.argsort(turn_departure, kind="stable").astype(np.int32),
        most_links_per_node=int(np.bincount(departure_node[link_departure], minlength=1).max()),
    )


def _starts(owner: NDArray[np.integer], owners: int) -> Ints:
    return np.concatenate([[0], np.cumsum(np.bincount(owner, minlength=owners))]).astype(np.int32)
