"""What an operator should know of a route's timing: a missed connection, a later start, a detour to pass the time."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime, timedelta
from math import floor

import numpy as np

from ..model.comparing import below
from ..model.delays.outlook import forecast_for
from ..model.route import Leg, Route
from ..model.time.timing import Clock, meets_deadline
from .following import earliest_along

LONG_EARLY_H = 24
_MOST_STARTS = 200


@dataclass(frozen=True)
class Missed:
    """The route's tightest connection."""

    leg: Leg
    instead: Route | None
    """By the next departures; None if there are none."""


@dataclass(frozen=True)
class AtRisk:
    """The connection that does most to make a route late."""

    leg: Leg
    miss_chance: float


@dataclass(frozen=True)
class LaterStart:
    hours: float
    ready: datetime
    route: Route
    saving: float


def if_missed(route: Route, confidence: float) -> Missed | None:
    """None for a route with no departure to miss."""
    legs = [step for step in route.timeline if isinstance(step, Leg)]
    slacks = [(leg.slack_h, at) for at, leg in enumerate(legs) if leg.slack_h is not None]
    if not slacks:
        return None
    _, tightest = min(slacks)
    return Missed(legs[tightest], earliest_along(route, route.shipment, confidence, tightest))


def most_at_risk(route: Route) -> AtRisk | None:
    """None for a route with no connection that a delay could break."""
    if not route.shipment.network.has_delays:
        return None
    risk = forecast_for(route.shipment).riskiest(route.rides, route.every_transfer_row)
    return (
        AtRisk([step for step in route.timeline if isinstance(step, Leg)][risk.leg], risk.miss_chance) if risk else None
    )


def later_start(route: Route, confidence: float) -> LaterStart | None:
    """For a route that is over a day early: the later start on the same way that saves most and is not late."""
    if route.hours_early <= LONG_EARLY_H:
        return None
    shipment, order, starts = route.shipment, route.shipment.order, []
    for hours in _delays(route):
        ready = order.departure + timedelta(minutes=floor(60 * hours + 1e-6))
        later = shipment.ready_at(ready)
        moved = earliest_along(route, later, confidence) if ready > order.departure else None
        if not moved or not moved.usable_at(confidence):  # On another day, a link may have no rate or no room.
            continue
        if not moved.hours_late and meets_deadline(later, moved.hours) and not below(route.cost, moved.cost):
            delay = (ready - order.departure) / timedelta(hours=1)
            saving = max(0.0, route.cost - moved.cost)
            starts.append(LaterStart(delay, later.local_time(later.origin, 0), moved, saving))
    return min(
        starts, key=lambda start: (round(start.route.cost, 6), start.route.hours_early, start.hours), default=None
    )


def _delays(route: Route) -> list[float]:
    """On demand, the one that just reaches the window. Otherwise those that just make a departure of the first link
    that has a timetable."""
    order, timed = route.shipment.order, np.flatnonzero(route.rides != route.links)
    if not len(timed):
        return [min(route.hours_early, order.deadline_h - route.hours)]
    clock = Clock(route.shipment)
    closes = (clock.leaves_h() - clock.schedule.cutoff_h)[clock.schedule.link == route.links[timed[0]]]
    delays = np.unique(closes - route.boardings[timed[0]].ready_h)
    return list(delays[(delays > 0) & (delays <= order.window.opens_h + 168)][-_MOST_STARTS:].tolist())


def storage_dodgers(routes: Collection[Route]) -> frozenset[Route]:
    """Those that a shorter way would beat, were it not for that way's storage."""
    stored = [route for route in routes if route.storage_cost]
    if not stored:
        return frozenset()
    storage, rest, kg, reliability, km = np.array([_figures(route) for route in stored]).T

    def dodges(route: Route) -> bool:
        own_storage, own_rest, own_kg, own_reliability, own_km = _figures(route)
        beats = (storage > own_storage) & (rest <= own_rest) & (kg <= own_kg) & (reliability >= own_reliability)
        heads = route.shipment.network.links.head
        rivals = np.flatnonzero(beats & ~(km >= own_km)).tolist()
        # Where a distance is not known, the way with more legs is the longer.
        shorter = (stored[at] for at in rivals if km[at] < own_km or len(stored[at].links) < len(route.links))
        return any(not np.isin(heads[route.links], heads[rival.links]).all() for rival in shorter)

    return frozenset(filter(dodges, routes))


def _figures(route: Route) -> tuple[float, float, float, float, float]:
    rest, kg = round(route.cost - route.storage_cost, 6), round(route.emissions_kg, 6)
    return route.storage_cost, rest, kg, route.reliability, route.distance_km
