"""Where the timed kernel keeps each space."""

from collections import defaultdict
from collections.abc import Sequence
from weakref import WeakKeyDictionary

import numpy as np

from ...model.arrays import Ints
from ...model.network import Network
from ...model.spaces import Room, Space, takers
from ...model.time.schedule import Schedule
from ..graph import graph_of, places_of
from ..search.questions import laid_out

_transfers: WeakKeyDictionary[Network, dict[tuple[int, int], list[int]]] = WeakKeyDictionary()


def places_of_spaces(network: Network, schedule: Schedule, spaces: Sequence[Space], room: Room) -> tuple[Ints, Ints]:
    """Pairs of a place in `spaces` and one among the kernel's. A departure outside the schedule has none."""
    rides, links = laid_out(network, schedule).rides, len(graph_of(network).link_id)
    if not spaces:
        return np.empty(0, np.int32), np.empty(0, np.int32)
    kinds = np.array([space.kind for space in spaces], object)
    numbers = np.array([space.number for space in spaces], np.int64)
    on_demand, leaving = np.flatnonzero(kinds == "link"), np.flatnonzero(kinds == "departure")
    in_schedule = schedule.places_of(numbers[leaving])
    leaving, in_schedule = leaving[in_schedule >= 0], in_schedule[in_schedule >= 0]
    is_alone = np.diff(schedule.vehicle[in_schedule]).ravel() <= 1
    which = [*on_demand.tolist(), *leaving[is_alone].tolist()]
    places = [
        *places_of(network, numbers[on_demand].astype(np.int32)).tolist(),
        *(links + in_schedule[is_alone]).tolist(),
    ]
    for at in (*leaving[~is_alone].tolist(), *np.flatnonzero(kinds == "stretch").tolist()):
        for place in takers(network, schedule, spaces[at], room.volume):
            which.append(at)
            places.append(links + place)
    for at in np.flatnonzero(kinds == "transfer").tolist():
        for turn in _transfer_places(network, schedule).get((spaces[at].number, spaces[at].node), ()):
            which.append(at)
            places.append(rides.first_turn + turn)
    return np.array(which, np.int32), np.array(places, np.int32)


def _transfer_places(network: Network, schedule: Schedule) -> dict[tuple[int, int], list[int]]:
    """By row and node, counted from the first turn."""
    if network not in _transfers:
        graph, rides = graph_of(network), laid_out(network, schedule).rides
        rows = np.concatenate([rides.turn_change, rides.loading, rides.unloading])
        nodes = np.concatenate([graph.arrival_node[graph.turn_arrival], graph.departure_node, graph.arrival_node])
        found = defaultdict(list)
        for place in np.flatnonzero(rows > 0).tolist():
            found[rows.item(place), nodes.item(place)].append(place)
        _transfers[network] = dict(found)
    return _transfers[network]
