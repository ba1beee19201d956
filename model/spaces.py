"""What has a capacity, and which capacities orders share.

Departures that are one vehicle share its capacity, and so do all that pass over one stretch of a vessel's schedule.
Where they give different capacities, there is a space for each: it holds the cargo booked on that capacity or a lower.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from .arrays import Floats, Ints
from .fuzzy import Measure, expected, largest_volume
from .network import FREE_STAY, Network, Terms, Transfers
from .route import Route
from .time.calls import NO_NODE, Calls, Stretches
from .time.schedule import Schedule, times_of
from .time.timetable import on_clock_of

TIMED = ("departure", "stretch")
"""The kinds of space that leave at some time."""
Volume = Callable[[Floats], Floats]
"""The room that each of some capacities gives; see `Room.volume`."""


class Space(NamedTuple):
    kind: Literal["link", "departure", "stretch", "transfer"]
    number: int
    """The ride; for a stretch, its entry; for a transfer, its row."""
    node: int
    """Where it starts. A general transfer row has its capacity at each node separately."""


def spaces_of(route: Route, volume: Volume = expected) -> Iterator[Space]:
    network, tails = route.shipment.network, route.shipment.network.links.tail[route.links].tolist()
    schedule = route.shipment.schedule
    places = schedule.places_of(route.rides).tolist()
    for link, place, row, node in zip(route.links.tolist(), places, route.transfer_rows.tolist(), tails, strict=True):
        yield from spaces_at(network, schedule, place, volume) if place >= 0 else [Space("link", link, node)]
        if row != FREE_STAY:
            yield Space("transfer", row, node)
    if route.unloading_row != FREE_STAY:
        yield Space("transfer", route.unloading_row, route.shipment.destination)


def spaces_at(network: Network, schedule: Schedule, place: int, volume: Volume) -> list[Space]:
    """Those that a departure takes."""
    if network.calls_of(terms := schedule.terms.item(place)):
        calls, stretches = _vessels(network)
        return [
            Space("stretch", entry, calls.node.item(stretches.call[own]))
            for own in stretches.of_row(terms - len(network.links))
            for entry in _holding(
                own, stretches.alongside(own), volume(stretches.capacity_teu[stretches.alongside(own)])
            )
        ]
    node = network.terms.tail.item(terms)
    if len(schedule.leaving_with(place)) == 1:
        return [Space("departure", schedule.ride.item(place), node)]
    holding = _holding(place, *_vehicle(network, schedule, place, volume))
    return [Space("departure", schedule.ride.item(at), node) for at in holding]


def takers(network: Network, schedule: Schedule, space: Space, volume: Volume) -> list[int]:
    """The places of the departures that take a space: the reverse of `spaces_at`."""
    if space.kind == "departure":
        place = schedule.places_of(np.array([space.number])).item()
        return _held(place, *_vehicle(network, schedule, place, volume)).tolist() if place >= 0 else []
    assert network.timetable
    _, stretches = _vessels(network)
    entries = stretches.alongside(space.number)
    rows = stretches.row[_held(space.number, entries, volume(stretches.capacity_teu[entries]))]
    return [at for at in schedule.places_of(network.ride(rows, network.timetable.first_day[rows])).tolist() if at >= 0]


def _vessels(network: Network) -> tuple[Calls, Stretches]:
    assert network.timetable
    assert network.timetable.calls
    assert network.timetable.stretches
    return network.timetable.calls, network.timetable.stretches


def _vehicle(network: Network, schedule: Schedule, place: int, volume: Volume) -> tuple[Ints, Floats]:
    """Its departures, the first to arrive first, and their rooms."""
    places = sorted(schedule.leaving_with(place), key=lambda at: (schedule.hours[at], schedule.ride[at]))
    return np.array(places, np.int32), volume(network.terms.capacity_teu[schedule.terms[places]])


def _holding(own: int, sharers: Ints, room: Floats) -> list[int]:
    """The first sharer with each room from `own`'s upwards, which stands for that space."""
    rooms, firsts = np.unique(room, return_index=True)
    least = room[sharers == own].item()
    return list(sharers[firsts[(rooms == least) | ((rooms > least) & (rooms < np.inf))]].tolist())


def _held(standing_for: int, sharers: Ints, room: Floats) -> Ints:
    return np.asarray(sharers[room <= room[sharers == standing_for].item()])


def is_shared(network: Network, space: Space) -> bool:
    """With a timetable, orders share each departure and nothing else. Without one, the book is a single period."""
    return network.timetable is None or space.kind in TIMED


def terms_at(network: Network, space: Space) -> int:
    """A place in the network's terms: a link's, a departure's, or that of one departure over a stretch."""
    if space.kind == "stretch":
        return len(network.links) + _vessels(network)[1].row.item(space.number)
    return space.number % len(network.terms)


def capacity_of(network: Network, space: Space) -> Floats:
    """Shape (1, 3)."""
    if space.kind == "stretch":
        return _vessels(network)[1].capacity_teu[[space.number]]
    if space.kind == "transfer":
        return network.transfers.capacity_teu[[space.number]]
    return network.terms.capacity_teu[[terms_at(network, space)]]


def ends_of(network: Network, space: Space) -> tuple[str, str]:
    """The nodes between which it runs. A vessel may also call at ports that are no nodes."""
    if space.kind == "stretch":
        calls, stretches = _vessels(network)
        call = stretches.call.item(space.number)
        return calls.port[call], calls.port[call + 1]
    terms = terms_at(network, space)
    return network.nodes[network.terms.tail[terms]], network.nodes[network.terms.head[terms]]


def call_of(network: Network, stretch: Space) -> int:
    """The one at which it starts."""
    return int(_vessels(network)[1].call[stretch.number])


def vehicle_of(network: Network, space: Space) -> tuple[str, str]:
    """A departure's trip, or a stretch's vessel and its voyage there. Empty where there is none."""
    voyage = _vessels(network)[0].voyage[call_of(network, space)] if space.kind == "stretch" else ""
    return network.trip_of(terms_at(network, space)), voyage


def leaves_at(network: Network, space: Space) -> datetime:
    """When a departure or a stretch leaves, on the clock of that place."""
    terms, node = terms_at(network, space), space.node
    if space.kind == "stretch":
        calls, stretches = _vessels(network)
        call = stretches.call[space.number]
        leaves_s = float(np.fmax(calls.arrives_s[call], calls.departs_s[call]))
        node = network.terms.tail.item(terms) if node == NO_NODE else node
    else:
        row = np.array([terms - len(network.links)], np.int32)
        day = np.array([space.number // len(network.terms)], np.int32)
        leaves_s = times_of(network, row, day)[0].item()
    moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=leaves_s)
    return on_clock_of(moment, network.zones[node]) if network.zones else moment.replace(tzinfo=None)


def with_room_on(network: Network, spaces: Sequence[Space]) -> Network:
    """The network with no limit on these spaces, nor on those that have the same terms."""
    numbers = {kind: [one.number for one in spaces if one.kind == kind] for kind in ("stretch", "transfer")}
    rows = np.array([terms_at(network, one) for one in spaces if one.kind not in numbers], np.int32)

    def roomy(given: Transfers) -> Transfers:
        is_named = np.isin(np.arange(len(given)) + 1, numbers["transfer"])
        return replace(given, capacity_teu=np.where(is_named[:, None], np.inf, given.capacity_teu))

    def unlimited(terms: Terms) -> Terms:
        return terms.with_rows(rows[rows < len(terms)], {"capacity_teu": np.inf})

    if numbers["stretch"]:
        _, stretches = _vessels(network)
        is_named = np.isin(stretches.call, stretches.call[numbers["stretch"]])
        network = network.with_stretch_capacity(np.where(is_named[:, None], np.inf, stretches.capacity_teu))
    return network.with_steps(unlimited, roomy)


class Room:
    """The TEU that can be counted on at one confidence."""

    def __init__(self, network: Network, confidence: float, measure: Measure) -> None:
        self._network, self.volume = network, partial(largest_volume, confidence=confidence, measure=measure)
        self._known: dict[tuple[Network, Space], float] = {}

    def of(self, space: Space, network: Network | None = None) -> float:
        """`network` is that of an order's day."""
        if (key := (network or self._network, space)) not in self._known:
            self._known[key] = self.volume(capacity_of(*key)).item()
        return self._known[key]
