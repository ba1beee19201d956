"""Which bookings still work, and whether there is room for one more."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from ...model.doors.adding import with_doors
from ...model.network import Network
from ...model.order import Order
from ...model.sales.departures import LONGEST_REACH_DAYS, Departures, Loads
from ...model.sales.records import Hold, KeptOffer, Sale, Way
from .tracing import Break, Trace, trace

Present = Callable[[Order], datetime]
"""The present, on a clock that can be set against this order's times."""

LOOK_BACK = timedelta(LONGEST_REACH_DAYS + 5)
"""A departure that was to arrive longer ago than this cannot still be under way."""
STILL_WATCHED = timedelta(14)
"""Past a booking's arrival. After that, no change of the timetable breaks it."""


@dataclass(frozen=True)
class Standing:
    sale: Sale
    trace: Trace
    broken: Break | None
    settled: int
    """So many legs have left or closed, and stay whatever happens."""
    now: datetime

    @property
    def kept_holds(self) -> list[Hold]:
        """What it goes on holding if it is planned anew."""
        return holds_of(self.sale.way, self.settled if self.broken else None)


def holds_of(way: Way, legs: int | None = None) -> list[Hold]:
    return [leg.hold for leg in way.legs[:legs] if leg.hold]


def with_doors_for(network: Network, orders: Iterable[Order]) -> Network:
    """A kept order may meet a study that no longer reaches its door. Its leg there is then gone."""

    def has_ends(order: Order) -> bool:
        doors = {door.name for door in order.doors}
        return all(end in doors or end in network.node_index for end in (order.origin, order.destination))

    return with_doors(network, filter(has_ends, orders)) if network.door_rules else network


def departures_for(network: Network, sales: Iterable[Sale], held: Iterable[Hold] = ()) -> Departures:
    moments = [moment for sale in sales for moment in (sale.offer.order.departure, sale.way.arrival)]
    return Departures(network, [*moments, *(hold.departs for hold in held)])


def standings(departures: Departures, sales: Sequence[Sale], present: Present) -> list[Standing]:
    """The sales come in their turn, so the latest give way. What has left takes its room first."""
    loads, traced = Loads(departures), []
    for sale in sales:
        now = present(sale.offer.order)
        found = trace(departures, sale.offer, sale.way, now)
        traced.append((sale, found, now, left := found.bound_by(now, "departs")))
        for one in found.taken[:left]:
            loads.add(one.place, sale.offer.order.teu)
    result = []
    for sale, found, now, left in traced:
        broken = lack_of_room(loads, sale.offer, [one.place for one in found.taken], left) or found.broken
        settled = min(found.bound_by(now, "closes"), broken.leg if broken else len(found.taken))
        for one in found.taken[left : settled if broken else None]:
            loads.add(one.place, sale.offer.order.teu)
        result.append(Standing(sale, found, broken, settled, now))
    return result


def broken_among(network: Network, sales: Sequence[Sale], present: Present) -> list[str]:
    """Their references. `sales` are all that are still watched, since they take room from each other."""
    if not sales:
        return []
    departures = departures_for(with_doors_for(network, (sale.offer.order for sale in sales)), sales)
    return [one.sale.offer.reference for one in standings(departures, sales, present) if one.broken]


def lack_of_room(loads: Loads, offer: KeptOffer, places: Sequence[int | None], first: int = 0) -> Break | None:
    """On the legs from `first` on, at the offer's confidence."""
    for at, place in enumerate(places[first:], first):
        if place is not None and not loads.fits(place, offer.order.teu, offer.confidence, offer.measure):
            return Break("room", at, room_teu=loads.room(place, offer.confidence, offer.measure))
    return None


def admission(network: Network, offer: KeptOffer, way: Way, held: Mapping[Hold, float]) -> Trace:
    """How the way would go if it were booked on top of what is held."""
    departures = Departures(network, [offer.order.departure, way.arrival, *(hold.departs for hold in held)])
    found = trace(departures, offer, way)
    found.broken = found.broken or lack_of_room(Loads(departures, held), offer, [one.place for one in found.taken])
    return found
