"""A graph for bounds that knows how long cargo must wait between two departures.

It adds a vertex for each departure to the optimistic graph. Cargo that comes by a link on demand is still taken to be
just in time. Once the weeks repeat, one of them stands for all, so the size does not grow with the horizon.
"""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ....model.arrays import Floats, Ints, matches
from ....model.network import FREE_STAY, Network
from ....model.time.schedule import WEEK_S, Schedule
from ....model.time.timetable import NO_TRIP
from ...graph import Columns, Graph, assembled, graph_of, places_of
from ..query import Query


class Connections(NamedTuple):
    graph: Graph
    """Its `link_id` are places in the optimistic graph, and each turn has a transfer row of its own. It can
    be walked backwards only."""
    transfer: Ints
    """By turn: the network's row."""
    least_hours: Floats
    """By turn, whatever the order."""
    cutoff_h: Floats
    """By turn: what comes on top of the order's handling."""
    arrival: Ints
    """By vertex: the optimistic graph's."""
    vertex: Ints
    """By place in the schedule."""

    def for_order(self, optimistic: Graph, query: Query) -> tuple[Graph, Query]:
        link = self.graph.link_id
        graph = self.graph._replace(
            link_cost=optimistic.link_cost[link],
            link_hours=optimistic.link_hours[link],
            link_kg=optimistic.link_kg[link],
        )
        query = query.on_transfers(self.transfer)
        hours = np.maximum(query.transfer_hours + self.cutoff_h, self.least_hours)
        return graph, query._replace(link_reliability=query.link_reliability[link], transfer_hours=hours)


_built: WeakKeyDictionary[Schedule, Connections] = WeakKeyDictionary()


def connections_of(network: Network, schedule: Schedule) -> Connections:
    if schedule not in _built:
        _built[schedule] = _build(network, schedule)
    return _built[schedule]


def _build(network: Network, schedule: Schedule) -> Connections:
    assert network.timetable
    graph, series = (
        graph_of(network),
        np.repeat(np.arange(len(schedule.series_start) - 1), np.diff(schedule.series_start)),
    )
    times = series + 1j * schedule.leaves_s  # Complex numbers sort by their real part first.
    weeks = np.maximum((schedule.leaves_s - schedule.steady_from_s) // WEEK_S, 0)
    runs = network.links.tail[schedule.link] != network.links.head[schedule.link]
    kept = np.flatnonzero((weeks == 0) & runs)
    stands_for = np.searchsorted(kept, np.searchsorted(times, times - 1j * WEEK_S * weeks)).clip(max=len(kept) - 1)

    ride_link = places_of(network, schedule.link[kept])
    on_demand = np.flatnonzero(~network.timetable.scheduled[graph.link_id])
    arrivals, departures = len(graph.arrival_node), len(graph.departure_node)
    arrival = np.concatenate([np.arange(arrivals), graph.link_arrival[ride_link]])
    departure = np.concatenate([np.arange(departures), graph.link_departure[ride_link]])

    def cutoff_h(turn: NDArray[np.integer], place: NDArray[np.integer]) -> Floats:
        may_stay = (graph.turn_transfer[turn] == FREE_STAY) & (schedule.trip[place] != NO_TRIP)
        return np.where(may_stay, 0.0, schedule.cutoff_h[place])

    # From any vertex to the links on demand.
    vertex, turn = matches(arrival, graph.turn_arrival)
    parts: list[Columns] = [(vertex, graph.turn_departure[turn], turn, np.zeros(len(turn)), np.zeros(len(turn)))]
    # From an arrival on demand to any departure.
    any_turn, onto = matches(graph.turn_departure, departure[departures:])
    parts.append(
        (graph.turn_arrival[any_turn], departures + onto, any_turn, np.zeros(len(onto)), cutoff_h(any_turn, kept[onto]))
    )
    # From the end of a departure to the first of each series that it can reach.
    _, first = np.unique(series[kept], return_index=True)
    vertex, turn = vertex[vertex >= arrivals], turn[vertex >= arrivals]
    pair, next_series = matches(graph.turn_departure[turn], departure[departures + first])
    vertex, turn, came, like = vertex[pair], turn[pair], kept[vertex[pair] - arrivals], kept[first[next_series]]
    ends_s, closing_h = schedule.leaves_s[came] + 3600 * schedule.hours[came], cutoff_h(turn, like)
    ready_s = ends_s + 3600 * (network.transfers.fixed_hours[graph.turn_transfer[turn]] + closing_h) - 1
    place = np.searchsorted(times, series[like] + 1j * ready_s).clip(max=len(times) - 1)
    waits = (schedule.leaves_s[place] - ends_s) / 3600
    caught = (series[place] == series[like]) & (schedule.leaves_s[place] >= ready_s)
    parts.append(tuple(column[caught] for column in (vertex, departures + stands_for[place], turn, waits, closing_h)))

    source, target, turn, least, cutoff = (np.concatenate(column) for column in zip(*parts, strict=True))
    link, own = np.concatenate([on_demand, ride_link]), np.arange(len(kept))
    link_departure = np.concatenate([graph.link_departure[on_demand], departures + own])
    link_arrival = np.concatenate([graph.link_arrival[on_demand], arrivals + own])
    expanded = assembled(
        len(network.nodes),
        (graph.arrival_node[arrival], graph.arrival_mode[arrival]),
        (graph.departure_node[departure], graph.departure_mode[departure]),
        (link, link_departure, link_arrival, *np.zeros((3, len(link)))),
        (source, target, np.arange(len(source))),
    )
    return Connections(
        expanded, graph.turn_transfer[turn], least, cutoff, arrival, (arrivals + stands_for).astype(np.int32)
    )
