"""Why an order has no route, and what would give it one."""

from dataclasses import replace
from math import ceil
from typing import Any, Literal

import numpy as np

from ..model.arrays import Ints
from ..model.boxes import KINDS
from ..model.doors.reaching import far_off
from ..model.network import Network
from ..model.order import Avoid
from ..model.reach import Reach
from ..model.route import Leg, Route
from ..model.shipment import Shipment
from ..model.time.schedule import times_of
from ..model.time.timetable import day_of
from ..optimize.graph import least_hours
from ..optimize.limits import Limits, OutOfTimeError
from ..optimize.search.widest import earliest_route, highest_confidence, largest_order
from .causes import (
    Avoided,
    BeyondHorizon,
    Cancelled,
    NoCapacity,
    NoDeparture,
    NoRoute,
    NotConnected,
    OutOfReach,
    TooLate,
    Unexplained,
)
from .no_rate import explain_no_rate

_DAYS_BEYOND = 120
"""How far past the timetable's last change a route is looked for."""
_MOST_DAYS = 4000


def explain_no_route(shipment: Shipment, confidence: float, limits: Limits) -> NoRoute:
    try:
        return _cause(shipment, confidence, limits)
    except OutOfTimeError:
        return Unexplained(shipment.order.origin, shipment.order.destination, confidence)


def _cause(shipment: Shipment, confidence: float, limits: Limits) -> NoRoute:
    """Lifts the deadline, the horizon, the capacities, the rates and the timetable in turn, until there is a
    route."""
    order, ends = shipment.order, (shipment.order.origin, shipment.order.destination)
    if stranded := _out_of_reach(shipment):
        return stranded
    unhurried = replace(shipment, order=replace(order, arrive_by=None))
    endless = replace(unhurried, own_horizon_h=_long_horizon_h(shipment))
    if order.arrive_by and (route := earliest_route(unhurried, confidence, limits)):
        return TooLate(*ends, confidence, order.arrive_by.isoformat(), route.arrival.isoformat())
    if shipment.network.timetable and (route := earliest_route(endless, confidence, limits)):
        is_timed = route.rides != route.links
        last_h = max(one.departs_h for one, timed in zip(route.boardings, is_timed, strict=True) if timed)
        return BeyondHorizon(*ends, confidence, shipment.horizon_h / 24, ceil(last_h / 24), route.arrival.isoformat())
    for relaxed in (shipment, endless)[: 1 + shipment.is_timed]:
        if earliest_route(relaxed, None, limits):
            highest, volume = highest_confidence(relaxed, limits), largest_order(relaxed, confidence, limits)
            return NoCapacity(*ends, order.teu, confidence, highest, volume)
    if cancelled := _cancelled(endless, limits):
        return cancelled
    if any(order.avoid) and (route := earliest_route(_avoiding_nothing(endless), None, limits)):
        return Avoided(*ends, _avoided_on(route, order.avoid))
    is_plain = shipment.is_per_teu(shipment.network.terms) and shipment.is_per_teu(shipment.network.transfers)
    if not is_plain and (
        way := earliest_route(replace(endless, network=_at_no_charge(shipment.network)), None, limits)
    ):
        return explain_no_rate(endless, way, limits)
    if shipment.network.timetable:
        route = earliest_route(replace(unhurried, network=_on_demand(_at_no_charge(shipment.network))), None, limits)
        if gone := route and _no_departure(endless, route, limits):
            return gone
    if any(order.avoid):  # There would be none without that either.
        return _cause(_avoiding_nothing(shipment), confidence, limits)
    return NotConnected(*ends, _gap(shipment))


def _cancelled(shipment: Shipment, limits: Limits) -> Cancelled | None:
    network, timetable = shipment.network, shipment.network.timetable
    if timetable is None or timetable.cancelled is None:
        return None
    running = replace(shipment, network=replace(network, timetable=replace(timetable, cancelled=None)))
    if not (route := earliest_route(running, None, limits)):
        return None
    leg, order = int(network.is_cancelled[route.terms].argmax()), shipment.order
    link = route.links.item(leg)
    departs = shipment.local_time(network.links.tail.item(link), route.boardings[leg].departs_h)
    return Cancelled(order.origin, order.destination, network.link_name(link), departs.isoformat())


def _avoiding_nothing(shipment: Shipment) -> Shipment:
    return replace(shipment, order=replace(shipment.order, avoid=Avoid()))


def _avoided_on(route: Route, avoid: Avoid) -> list[str]:
    legs = [step for step in route.timeline if isinstance(step, Leg)]
    return [
        *(node for node in avoid.nodes if any(node in (leg.from_node, leg.to_node) for leg in legs)),
        *(mode for mode in avoid.modes if any(leg.mode == mode for leg in legs)),
        *(service for service in avoid.services if any(leg.service == service for leg in legs)),
    ]


def _out_of_reach(shipment: Shipment) -> OutOfReach | None:
    tail, head = _open_links(_avoiding_nothing(shipment))
    for door in shipment.order.doors:
        is_joined = shipment.origin in tail if door.name == shipment.order.origin else shipment.destination in head
        if not is_joined and (far := far_off(shipment.network, door)):
            return OutOfReach(door.name, *far)
    return None


def _open_links(shipment: Shipment) -> tuple[Ints, Ints]:
    """The tails and heads of those that are not barred to the order, nor lead to or from another's door."""
    network, links = shipment.network, shipment.network.links
    barred = shipment.barred(network.terms, slice(len(links)))
    kept = (links.tail < network.own_nodes) | (links.tail == shipment.origin)
    kept &= (links.head < network.own_nodes) | (links.head == shipment.destination)
    kept = kept if barred is None else kept & ~barred
    return links.tail[kept], links.head[kept]


def _long_horizon_h(shipment: Shipment) -> float | None:
    timetable = shipment.network.timetable
    if timetable is None:
        return None
    days = int(timetable.first_day.max(initial=0)) - day_of(shipment.start_s)
    return shipment.horizon_h + 24 * (min(max(days, 0), _MOST_DAYS) + _DAYS_BEYOND)


def _at_no_charge(network: Network) -> Network:
    def free(steps: Any) -> Any:
        return replace(steps, cost_per_teu=np.zeros(len(steps)), charges=None)

    terms = replace(free(network.terms), accepts=np.full(len(network.terms), 2.0 ** len(KINDS) - 1))
    return replace(network, terms=terms, given_transfers=free(network.given_transfers), rate_sheet=None)


def _on_demand(network: Network) -> Network:
    """For its running times alone."""
    count = len(network.links)
    terms = replace(network.terms.take(slice(count)), hours=least_hours(network), emission_kg_per_teu=None)
    return replace(network, terms=replace(terms, emission_kg_per_teu_km=np.zeros((count, 3))), timetable=None)


def _no_departure(shipment: Shipment, way: Route, limits: Limits) -> NoDeparture | None:
    """The first link of a route that ignores the timetable, on which no way at all catches a departure."""
    network, timetable = _at_no_charge(shipment.network), shipment.network.timetable
    assert timetable
    links, order = network.links, shipment.order
    for link in way.links[timetable.scheduled[way.links]].tolist():
        tail, head = links.tail.item(link), links.head.item(link)
        so_far = replace(shipment, network=network, order=replace(order, destination=network.nodes[head]))
        if earliest_route(so_far, None, limits, link):
            continue
        waiting = replace(so_far, network=_waiting_for_cargo(network, link))
        if not (route := earliest_route(waiting, None, limits, link)):
            return None
        closing_h = _last_closing_h(shipment, link)
        return NoDeparture(
            order.origin,
            order.destination,
            network.link_name(link),
            shipment.local_time(tail, route.boardings[-1].ready_h).isoformat(),
            None if closing_h is None else shipment.local_time(tail, closing_h).isoformat(),
        )
    return None


def _waiting_for_cargo(network: Network, link: int) -> Network:
    """This link leaves on demand too."""
    assert network.timetable
    scheduled = network.timetable.scheduled & (np.arange(len(network.links)) != link)
    terms = network.terms.with_rows(np.array([link], np.int32), {"hours": 0.0, "emission_kg_per_teu_km": 0.0})
    return replace(network, terms=terms, timetable=replace(network.timetable, scheduled=scheduled))


def _last_closing_h(shipment: Shipment, link: int) -> float | None:
    timetable = shipment.network.timetable
    assert timetable
    rows = np.repeat(
        np.flatnonzero((timetable.link == link) & ~shipment.network.is_cancelled[len(shipment.network.links) :]), 7
    ).astype(np.int32)
    last_day = np.minimum(timetable.last_day[rows], day_of(shipment.start_s + 3600 * shipment.horizon_h))
    days = (last_day - np.arange(len(rows)) % 7).astype(np.int32)
    runs = (timetable.weekdays[rows] >> (days - 1) % 7 & 1 > 0) & (days >= timetable.first_day[rows])
    leaves_s, cutoff_h, _ = times_of(shipment.network, rows[runs], days[runs])
    return float(((leaves_s - shipment.start_s) / 3600 - cutoff_h).max()) if runs.any() else None


def _gap(shipment: Shipment) -> Literal["transfer", "one_way", "links"]:
    (tail, head), nodes = _open_links(shipment), len(shipment.network.nodes)
    if Reach(nodes, tail, head).of(shipment.origin)[shipment.destination]:
        return "transfer"
    if Reach.either_way(nodes, tail, head).of(shipment.origin)[shipment.destination]:
        return "one_way"
    return "links"
