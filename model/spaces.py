"""What has a capacity, and which capacities orders share."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import Literal, NamedTuple

import numpy as np

from .fuzzy import Measure, largest_volume
from .network import FREE_STAY, Network
from .route import Route
from .time.schedule import times_of
from .time.timetable import on_clock_of


class Space(NamedTuple):
    kind: Literal["link", "departure", "transfer"]
    number: int
    """The ride; for a transfer, its row."""
    node: int
    """Where it starts. A general transfer row has its capacity at each node separately."""


def spaces_of(route: Route) -> Iterator[Space]:
    tails = route.shipment.network.links.tail[route.links].tolist()
    for ride, link, row, node in zip(
        route.rides.tolist(), route.links.tolist(), route.transfer_rows.tolist(), tails, strict=True
    ):
        yield Space("link" if ride == link else "departure", ride, node)
        if row != FREE_STAY:
            yield Space("transfer", row, node)
    if route.unloading_row != FREE_STAY:
        yield Space("transfer", route.unloading_row, route.shipment.destination)


def is_shared(network: Network, space: Space) -> bool:
    """With a timetable, orders share each departure and nothing else. Without one, the book is a single period."""
    return network.timetable is None or space.kind == "departure"


def terms_at(network: Network, space: Space) -> int:
    """A link's or a departure's place in the network's terms."""
    return space.number % len(network.terms)


def leaves_at(network: Network, space: Space) -> datetime:
    """When a departure leaves, on the clock of that place."""
    day, terms = divmod(space.number, len(network.terms))
    leaves_s, _, _ = times_of(network, np.array([terms - len(network.links)], np.int32), np.array([day], np.int32))
    moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=leaves_s.item())
    return on_clock_of(moment, network.zones[space.node]) if network.zones else moment.replace(tzinfo=None)


def with_room_on(network: Network, spaces: Sequence[Space]) -> Network:
    """The network with no limit on these spaces, nor on those that have the same terms."""
    rows = np.array([terms_at(network, space) for space in spaces if space.kind != "transfer"], np.int32)
    given, capacity = network.given_transfers, network.given_transfers.capacity_teu.copy()
    capacity[[space.number - 1 for space in spaces if space.kind == "transfer"]] = np.inf
    terms = network.terms.with_rows(rows, {"capacity_teu": np.inf})
    return replace(network, terms=terms, given_transfers=replace(given, capacity_teu=capacity))


class Room:
    """The TEU that can be counted on at one confidence."""

    def __init__(self, network: Network, confidence: float, measure: Measure) -> None:
        self.by_terms = largest_volume(network.terms.capacity_teu, confidence, measure)
        self.by_transfer = largest_volume(network.transfers.capacity_teu, confidence, measure)

    def of(self, space: Space) -> float:
        if space.kind == "transfer":
            return self.by_transfer.item(space.number)
        return self.by_terms.item(space.number % len(self.by_terms))
