"""The same way on other departures: after a missed connection, or for cargo that is ready later."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..model.arrays import Ints, Mask
from ..model.fuzzy import usable
from ..model.network import NOT_OFFERED
from ..model.pricing import price_routes
from ..model.route import Route
from ..model.shipment import Shipment
from ..model.time.timing import ON_DEMAND, Clock

_MOST_ABOARD = 8
"""Besides the earliest, so many arrivals on trips are followed further."""


class _Arrived(NamedTuple):
    hours: float
    rides: tuple[int, ...]
    place: int


def earliest_along(route: Route, shipment: Shipment, confidence: float, missed: int | None = None) -> Route | None:
    """The route's stops and modes for this shipment, by the first departures with room, of whichever service.

    With `missed`, the legs before that one stay as they are, and its departure has gone. No deadline applies.
    """
    shipment = replace(shipment, order=replace(shipment.order, arrive_by=None))
    network, clock = shipment.network, Clock(shipment)
    links, schedule, handling = network.terms, clock.schedule, shipment.transfer_hours()
    fits = usable(shipment.link_reliability(), confidence)
    handles = usable(shipment.transfer_reliability(), confidence)
    tail, mode = links.tail[route.links], links.mode[route.links]
    loading = network.loading_at(tail[:1], mode[:1])
    rows = np.append(loading, network.transfer_at(tail[1:], mode[:-1], mode[1:])).tolist()
    arrived = [_Arrived(0.0, (), ON_DEMAND)]
    for at, (link, ride, row) in enumerate(zip(route.links.tolist(), route.rides.tolist(), rows, strict=True)):
        if ride == link or at < (missed or 0):
            places: Sequence[int] = clock.places_of(route.rides[at : at + 1]).tolist()
        else:
            gone_h = route.boardings[at].departs_h if at == missed else -np.inf
            open_to_it = fits[schedule.terms] & clock.within_horizon() & (clock.leaves_h() > gone_h)
            places = np.flatnonzero(_parallel(shipment, link, schedule.link) & open_to_it).tolist()
        onward = []
        for place in places:
            for before in arrived:
                aboard = clock.stays_aboard(before.place, place)
                can_change = row != NOT_OFFERED and handles[row]
                ready_h = before.hours + (0 if aboard else handling[row])
                if (aboard or can_change) and (boarding := clock.board(ready_h, place, links.hours[link], aboard)):
                    taken = ride if place == ON_DEMAND else schedule.ride.item(place)
                    onward.append(_Arrived(boarding.arrives_h, (*before.rides, taken), place))
                    break
        arrived = sorted(onward)[: 1 + _MOST_ABOARD if len(schedule.by_trip) else 1]
    return price_routes(shipment, [np.array(arrived[0].rides)])[0] if arrived else None


def _parallel(shipment: Shipment, link: int, others: Ints) -> Mask:
    links = shipment.network.links
    tail, head, mode = (column[others] == column[link] for column in (links.tail, links.head, links.mode))
    return np.asarray(tail & head & mode)
