"""The one function that prices routes. Every figure that leaves the product comes from here."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from math import fsum
from typing import cast

import numpy as np

from .amounts import link_sums, transfer_sums
from .arrays import Ints, Rides
from .network import FREE_STAY, NOT_OFFERED, Network
from .route import Route
from .shipment import Shipment
from .time.timing import Boarding, Clock, InfeasibleError, meets_deadline


def price_routes(shipment: Shipment, paths: Sequence[Rides | Ints], revisits_ruled_out: bool = False) -> list[Route]:
    """Prices chains of rides. A chain that is not a route for this shipment raises ValueError. `revisits_ruled_out` is
    for a caller that has itself gone through each chain's nodes, which is the dearest check."""
    if not paths:
        return []
    network, teu, window = shipment.network, shipment.order.teu, shipment.order.window
    edges = np.fromiter(accumulate(map(len, paths), initial=0), np.int32, len(paths) + 1)
    starts, ends, rides = edges[:-1], edges[1:], np.concatenate(paths, dtype=np.int64)
    # NumPy widens 32-bit indices anew at each use.
    wide = cast(Ints, rides)
    terms, chain = (network.terms_of(rides), network.links_of(rides)) if network.timetable else (wide, wide)
    tail = network.links.tail.take(chain)
    _require_joined(shipment, chain, tail, starts, ends)
    if not revisits_ruled_out:
        _require_no_revisit(shipment, tail, starts, ends)
    clock = Clock(shipment) if shipment.is_timed else None
    places = clock.places_of(rides).tolist() if clock else []
    aboard = [False, *(clock.stays_aboard(*pair) for pair in pairwise(places))] if clock else []
    for start in starts.tolist() if clock else ():
        aboard[start] = False
    rows, last_rows = _transfer_rows(shipment, chain, tail, starts, ends, aboard)

    legs, transfers = link_sums(shipment, terms), transfer_sums(shipment, cast(Ints, rows.astype(np.int64)))
    handling = np.add.reduceat(transfers.cost, starts)
    kg = np.add.reduceat(legs.expected_kg + transfers.expected_kg, starts)
    reliability = np.minimum.reduceat(np.minimum(legs.reliability, transfers.reliability), starts)
    hours = np.add.reduceat(legs.hours + transfers.hours, starts)
    boardings: list[tuple[Boarding, ...]] = [()] * len(paths)
    if clock:
        unloading = transfer_sums(shipment, last_rows)
        handling, kg = handling + unloading.cost, kg + unloading.expected_kg
        reliability = np.minimum(reliability, unloading.reliability)
        before, along = transfers.hours.tolist(), legs.hours.tolist()
        spans = map(slice, starts.tolist(), ends.tolist())
        boardings = [clock.follow(places[span], aboard[span], before[span], along[span]) for span in spans]
        hours = unloading.hours + [boarded[-1].arrives_h for boarded in boardings]
        if not meets_deadline(shipment, hours.max()):
            raise InfeasibleError("a route arrives after the order's deadline")

    columns = (starts, ends, last_rows, np.add.reduceat(legs.cost, starts), handling, hours, kg, reliability)
    routes = []
    for boarded, start, end, last_row, travel, handled, took, emitted, level in zip(
        boardings, *(column.tolist() for column in columns), strict=True
    ):
        early, late = window.hours_early(took), window.hours_late(took)
        storage, penalty = teu * window.storage_per_teu_h * early, teu * window.penalty_per_teu_h * late
        waiting = fsum(boarding.waiting_cost for boarding in boarded) if boarded else 0.0
        if booked := shipment.order.booked:
            travel, level = booked.freight_price - handled - waiting, booked.reliability
        routes.append(
            Route(
                shipment=shipment,
                rides=rides[start:end],
                transfer_rows=rows[start:end],
                unloading_row=last_row,
                timed_boardings=boarded,
                cost=travel + handled + waiting + storage + penalty,
                emissions_kg=emitted,
                reliability=level,
                hours=took,
                travel_cost=travel,
                transfer_cost=handled,
                waiting_cost=waiting,
                storage_cost=storage,
                penalty_cost=penalty,
                hours_early=early,
                hours_late=late,
            )
        )
    return routes


def priced_on(network: Network, route: Route) -> Route:
    """The same rides on a network that differs in its rates or factors."""
    return price_routes(replace(route.shipment, network=network), [route.rides])[0]


def _before(column: Ints) -> Ints:
    return np.concatenate([column[-1:], column[:-1]])


def _require_joined(shipment: Shipment, chain: Ints, tail: Ints, starts: Ints, ends: Ints) -> None:
    """`chain` holds the links of routes laid end to end, and `tail` the nodes that they leave."""
    head = shipment.network.links.head.take(chain)
    arrived_at = _before(head)
    arrived_at[starts] = shipment.origin
    if (arrived_at != tail).any() or (head[ends - 1] != shipment.destination).any():
        raise ValueError("the links do not lead from origin to destination")


def _require_no_revisit(shipment: Shipment, tail: Ints, starts: Ints, ends: Ints) -> None:
    nodes = len(shipment.network.nodes)
    narrowest = np.dtype(np.int32 if len(starts) * nodes < 2**31 else np.int64)  # It sorts twice as fast.
    visits = np.repeat(np.arange(0, len(starts) * nodes, nodes, dtype=narrowest), ends - starts) + tail
    visits.sort()
    if (visits[1:] == visits[:-1]).any() or (tail == shipment.destination).any():
        raise ValueError("a route visits a node twice")


def _transfer_rows(
    shipment: Shipment, chain: Ints, tail: Ints, starts: Ints, ends: Ints, aboard: list[bool]
) -> tuple[Ints, Ints]:
    """The transfer before each link, and the one after each route's last."""
    network = shipment.network
    mode = network.links.mode.take(chain)
    rows = network.transfer_at(tail, _before(mode), mode)
    rows[starts], last_rows = FREE_STAY, np.full(len(starts), FREE_STAY, np.int32)
    if network.has_end_handling:
        rows[starts] = network.loading_at(tail[starts], mode[starts])
        last_rows = network.unloading_at(network.links.head[chain[ends - 1]], mode[ends - 1])
    if any(aboard):
        rows[aboard] = FREE_STAY
    if (rows == NOT_OFFERED).any():
        raise InfeasibleError("a route needs a transfer that is not offered")
    return rows, last_rows
