"""The rule for time: when cargo is ready, which departure it may take, and what its waiting costs."""

from typing import NamedTuple

from ..arrays import Floats, Ints, Mask, Rides
from ..shipment import Shipment
from .schedule import SLACK_H

ON_DEMAND = -1


class InfeasibleError(ValueError):
    """The rides are no route for this shipment: they miss a departure or the deadline, or need a transfer that is not
    offered."""


class Boarding(NamedTuple):
    """How cargo gets on one ride, in hours after the order's departure."""

    ready_h: float
    """It has arrived, and its transfer is done."""
    departs_h: float
    arrives_h: float
    closes_h: float | None = None
    """None for a link on demand, and for cargo that stays aboard."""
    waiting_cost: float = 0.0
    aboard: bool = False

    @property
    def slack_h(self) -> float | None:
        """How long before closing the cargo is ready; None where there is no closing to meet."""
        return None if self.closes_h is None else max(0.0, self.closes_h - self.ready_h)


class Clock:
    """One shipment's view of the timetable. A *place* is a departure's index in the schedule, or ON_DEMAND."""

    def __init__(self, shipment: Shipment) -> None:
        self._shipment, self.schedule = shipment, shipment.schedule
        self._start_s, self._horizon_h = shipment.start_s, shipment.horizon_h

    def places_of(self, rides: Rides) -> Ints:
        network = self._shipment.network
        places, timetable = self.schedule.places_of(rides), network.timetable
        if timetable and ((places == ON_DEMAND) & timetable.scheduled[network.links_of(rides)]).any():
            raise InfeasibleError("a link with a timetable does not leave then")
        return places

    def leaves_h(self) -> Floats:
        """Of every departure in the schedule."""
        return (self.schedule.leaves_s - self._start_s) / 3600

    def within_horizon(self) -> Mask:
        leaves = self.leaves_h()
        return (leaves >= 0) & (leaves <= self._horizon_h + SLACK_H)

    def stays_aboard(self, came_on: int, leaves_on: int) -> bool:
        return ON_DEMAND not in (came_on, leaves_on) and self.schedule.stays_aboard(came_on, leaves_on)

    def board(self, ready_h: float, place: int, hours: float, aboard: bool) -> Boarding | None:
        """None if the cargo cannot take this departure. `hours` is the running time of a link on demand."""
        if place == ON_DEMAND:
            return Boarding(ready_h, ready_h, ready_h + hours)
        schedule, network = self.schedule, self._shipment.network
        departs = (schedule.leaves_s.item(place) - self._start_s) / 3600
        arrives, closes = departs + schedule.hours.item(place), departs - schedule.cutoff_h.item(place)
        if departs > self._horizon_h + SLACK_H or (not aboard and ready_h > closes + SLACK_H):
            return None
        if aboard:
            return Boarding(ready_h, departs, arrives, aboard=True)
        assert network.timetable
        node = network.links.tail.item(schedule.link.item(place))
        charged_h = max(0.0, departs - ready_h - network.timetable.free_hours.item(node))
        rate = self._shipment.order.teu * network.timetable.waiting_cost_per_teu_h.item(node)
        return Boarding(ready_h, departs, arrives, closes, rate * charged_h)

    def follow(
        self, places: list[int], aboard: list[bool], transfer_hours: list[float], link_hours: list[float]
    ) -> tuple[Boarding, ...]:
        """The boardings of one route, each after its transfer."""
        boardings, now = [], 0.0
        for place, stays, before, hours in zip(places, aboard, transfer_hours, link_hours, strict=True):
            boarding = self.board(now + before, place, hours, stays)
            if boarding is None:
                raise InfeasibleError("a route misses a departure")
            boardings.append(boarding)
            now = boarding.arrives_h
        return tuple(boardings)


def meets_deadline(shipment: Shipment, hours: float) -> bool:
    return hours <= shipment.order.deadline_h + SLACK_H
