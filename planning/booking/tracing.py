"""Follows a kept way through today's network: where it stops working, and how far the cargo has come."""

from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from math import ceil
from typing import Literal, NamedTuple

import numpy as np

from ...model.fuzzy import confidence_that_fits, usable
from ...model.network import FREE_STAY, NOT_OFFERED, Terms, Transfers
from ...model.sales.departures import LONGEST_REACH_DAYS, Departures, on_todays_clocks
from ...model.sales.records import KeptLeg, KeptOffer, Way
from ...model.shipment import Shipment
from ...model.time.schedule import SLACK_H
from ...model.time.timetable import instant_s
from ...model.time.timing import ON_DEMAND, Boarding, Clock

Cause = Literal["gone", "cancelled", "omitted", "missed", "transfer", "room", "late"]


class Break(NamedTuple):
    cause: Cause
    leg: int
    ready: datetime | None = None
    """For a departure that is missed, when the cargo is there; for cargo that is late, when it arrives."""
    closes: datetime | None = None
    room_teu: float = 0.0


class Taken(NamedTuple):
    """A leg on today's times."""

    ride: int | None
    """None for one that has left, and is no longer in the network."""
    place: int | None
    """Among the `Departures`; None for a leg on demand too."""
    closes: datetime
    """From then on, the cargo is bound to it."""
    departs: datetime
    arrives: datetime
    stays_aboard: bool = False


@dataclass
class Trace:
    taken: list[Taken] = field(default_factory=list)
    """The legs before the break."""
    broken: Break | None = None
    hand_in: datetime | None = None
    arrival: datetime | None = None
    """None if the cargo does not get there."""
    is_astray: bool = False
    """It is aboard a vessel, and where it will come off is not known."""

    def bound_by(self, now: datetime, moment: Literal["closes", "departs"]) -> int:
        """How many legs have closed, or left. Cargo stays on a vehicle for as far as it was booked on it."""
        now_s, count = instant_s(now), 0
        for one in self.taken:
            has_left = one.place is not None and instant_s(one.departs) <= now_s
            has_passed = instant_s(getattr(one, moment)) < now_s or has_left
            if not (has_passed or (count and one.stays_aboard)):
                break
            count += 1
        return count


def trace(departures: Departures, offer: KeptOffer, way: Way, now: datetime | None = None) -> Trace:
    """Room on departures is left aside, since that depends on the other bookings. With no `now`, nothing has left."""
    return _Tracer(departures, offer, way, now).run()


class _Tracer:
    def __init__(self, departures: Departures, offer: KeptOffer, way: Way, now: datetime | None) -> None:
        self._departures, self._offer, self._way, self._now = departures, offer, way, now
        self._trace, self._order = Trace(), on_todays_clocks(departures.network, offer.order)
        self._at = self._order.departure
        self._came_by: int | None = None
        self._came_on: int | None = None
        self._start(self._at)

    def run(self) -> Trace:
        found, legs = self._trace, self._way.legs
        for at, leg in enumerate(legs):
            if leg.not_before:
                self._at = max(self._at, leg.not_before, key=instant_s)
                self._start(leg.not_before)
            if isinstance(taken := self._take(at, leg), Break):
                found.broken = taken
                return found
            found.taken.append(taken)
            self._at = taken.arrives
        found.arrival, deadline = self._at, self._order.arrive_by
        if self._came_by is not None:
            node = np.array([self._network.node_index.get(legs[-1].end, 0)], np.int32)
            row = self._network.unloading_at(node, np.array([self._came_by], np.int32)).item()
            found.arrival += timedelta(seconds=round(3600 * self._handling_h.item(row)))
            if not self._holds(self._network.transfers, row) and not self._is_past(self._at):
                found.broken = Break("transfer", len(legs))
        if deadline and instant_s(found.arrival) > instant_s(deadline) + 1:
            found.broken = Break("late", len(legs), found.arrival)
        return found

    def _start(self, ready: datetime) -> None:
        """The day from which a way was planned is the one that counts for all that is on demand."""
        network = self._departures.network
        weeks = ceil((instant_s(self._way.arrival) - instant_s(ready)) / 86_400 / 7 + LONGEST_REACH_DAYS / 7)
        horizon_h = max(network.timetable.horizon_h if network.timetable else 0.0, 168.0 * weeks)
        order, offer = replace(self._order, departure=ready), self._offer
        self._shipment = Shipment(network, order, offer.measure, horizon_h, confidence=offer.confidence)
        self._network, self._clock = self._shipment.network, Clock(self._shipment)
        self._handling_h = self._shipment.transfer_hours()

    def _take(self, at: int, leg: KeptLeg) -> Taken | Break:
        departures, network = self._departures, self._network
        place = departures.place_of(leg.hold) if leg.hold else None
        if place is None and departures.omits(leg, leg.start, leg.departs):
            return Break("omitted", at)
        if place is None and departures.omits(leg, leg.end, leg.arrives):
            self._trace.is_astray = self._is_past(leg.departs)
            return Break("omitted", at)
        if place is not None and departures.is_cancelled(place):
            return Break("cancelled", at)
        if (ride := self._on_demand(leg) if place is None else departures.schedule.ride.item(place)) is None:
            if not self._is_past(leg.departs):
                return Break("gone", at)
            # Timetables are typed over, and feeds drop what has left. Only a cancellation says that it did not go.
            self._came_by, self._came_on = network.modes.index(leg.mode) if leg.mode in network.modes else None, None
            return Taken(None, None, leg.closes or leg.departs, leg.departs, leg.arrives, leg.stays_aboard)
        link = ride if place is None else departures.schedule.link.item(place)
        came_on = self._came_on
        aboard = came_on is not None and place is not None and departures.schedule.stays_aboard(came_on, place)
        row = FREE_STAY if aboard else self._transfer(link)
        if not self._is_past(leg.departs):
            if row == NOT_OFFERED or not self._holds(network.transfers, row):
                return Break("transfer", at)
            if place is None and not self._holds(network.terms, link):
                return Break("room", at)
        ready_h = (instant_s(self._at) - self._shipment.start_s) / 3600 + self._handling_h.item(max(row, FREE_STAY))
        own = ON_DEMAND if place is None else self._clock.schedule.places_of(np.array([ride])).item()
        is_listed = place is None or own >= 0
        boarding = self._clock.board(ready_h, own, network.terms.hours.item(link), aboard) if is_listed else None
        if boarding is None:
            assert place is not None
            closes = departures.leaves(place, leg.departs) - timedelta(hours=departures.schedule.cutoff_h.item(place))
            return Break("missed", at, self._shipment.local_time(network.links.tail.item(link), ready_h), closes)
        self._came_by, self._came_on = network.links.mode.item(link), place
        return self._taken(at, ride, place, link, boarding)

    def _taken(self, at: int, ride: int, place: int | None, link: int, boarding: Boarding) -> Taken:
        time_at, links = self._shipment.local_time, self._network.links
        start, end = links.tail.item(link), links.head.item(link)
        if not at:
            self._trace.hand_in = time_at(start, (boarding.slack_h or 0.0) + SLACK_H)
        departs = time_at(start, boarding.departs_h)
        closes = departs if boarding.closes_h is None else time_at(start, boarding.closes_h)
        return Taken(ride, place, closes, departs, time_at(end, boarding.arrives_h), boarding.aboard)

    def _on_demand(self, leg: KeptLeg) -> int | None:
        """Of several links with its names, the one whose running time is nearest."""
        timetable, hours = self._network.timetable, (instant_s(leg.arrives) - instant_s(leg.departs)) / 3600
        links = [link for link in self._departures.links_of(leg) if not (timetable and timetable.scheduled[link])]
        return min(links, key=lambda link: abs(self._network.terms.hours[link] - hours), default=None)

    def _transfer(self, link: int) -> int:
        links, network = self._network.links, self._network
        node, mode = links.tail[[link]], links.mode[[link]]
        if self._came_by is None:
            return int(network.loading_at(node, mode).item())
        return int(network.transfer_at(node, np.array([self._came_by], np.int32), mode).item())

    def _holds(self, steps: Terms | Transfers, at: int) -> bool:
        """By capacity alone: a rate that has run out breaks no booking."""
        capacity, teu = steps.capacity_teu[[at]], self._order.teu
        fits = capacity.item(0) >= teu
        return fits or bool(usable(confidence_that_fits(capacity, teu, self._offer.measure), self._offer.confidence)[0])

    def _is_past(self, moment: datetime) -> bool:
        return self._now is not None and instant_s(moment) < instant_s(self._now)
