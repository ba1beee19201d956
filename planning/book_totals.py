"""Sums over an order book. They follow the study's order of rows, so they do not depend on how the work ran."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import fsum
from typing import Literal

import numpy as np

from ..model.amounts import link_sums, transfer_sums
from ..model.arrays import Floats
from ..model.errors import Fault
from ..model.fuzzy import TOLERANCE, Measure
from ..model.money import rounded
from ..model.network import Network
from ..model.order import Order
from ..model.route import Route
from ..model.spaces import Room, Space, is_shared, spaces_of
from .abatement import PriceStep
from .causes import Cause, is_heuristic
from .ranges.contenders import Contenders

_SAME_PRICE = 1e-10
"""Orders that differ only in volume switch at one price, but for rounding."""


@dataclass(frozen=True)
class Booking:
    name: str
    order: Order | None
    status: Literal["planned", "no_route", "faulty", "incomplete"]
    cause: Cause | None = None
    faults: tuple[Fault, ...] = ()
    cost_so_far: float | None = None
    """Of the cheapest route found before a stop at a limit."""
    engine: str = ""
    steps: tuple[PriceStep, ...] = ()
    chosen: PriceStep | None = None
    """At the study's carbon price. An order without one is in no total."""
    contenders: Contenders | None = field(default=None, compare=False, repr=False)

    @property
    def was_stopped(self) -> bool:
        return self.status == "incomplete" and not is_heuristic(self.cause)


@dataclass(frozen=True)
class Total:
    """At the study's carbon price; changes are from no price."""

    orders: int
    switched: int
    teu: float
    cost: float
    emissions_kg: float
    charge: float
    saved_kg: float
    extra_cost: float
    freight_price: float
    margin_amount: float


@dataclass(frozen=True)
class ModeTotal:
    """Of the legs on one mode; with no mode, of all transfers, waiting and window charges."""

    mode: str | None
    teu_km: float
    teu_km_unpriced: float
    cost: float
    emissions_kg: float


@dataclass(frozen=True)
class CurvePoint:
    from_price_per_tonne: float
    cost: float
    emissions_kg: float
    teu_km: tuple[float, ...]
    """By the network's modes; NaN where a distance is not known."""
    switching: tuple[str, ...]
    """The orders that change route at this price."""
    charged_kg: float
    billed_cost: float
    """The sum of the orders' costs as they are shown."""

    @property
    def revenue(self) -> float:
        return self.from_price_per_tonne * self.charged_kg / 1000


@dataclass(frozen=True)
class Overload:
    space: Space
    booked_teu: float
    capacity_teu: float
    """At the book's confidence."""
    orders: tuple[str, ...]


def total_of(bookings: Iterable[Booking], price_per_tonne: float) -> Total:
    chosen = [booking.chosen for booking in bookings if booking.chosen]
    return Total(
        orders=len(chosen),
        switched=sum(step.from_price_per_tonne > 0 for step in chosen),
        teu=fsum(step.route.shipment.order.teu for step in chosen),
        cost=fsum(step.route.cost for step in chosen),
        emissions_kg=fsum(step.route.emissions_kg for step in chosen),
        charge=fsum(step.route.carbon_charge(price_per_tonne) for step in chosen),
        saved_kg=fsum(step.saved_kg for step in chosen),
        extra_cost=fsum(step.extra_cost for step in chosen),
        freight_price=fsum(step.route.freight_cost for step in chosen),
        margin_amount=fsum(step.route.margin_amount for step in chosen),
    )


def by_customer(bookings: Iterable[Booking], price_per_tonne: float) -> dict[str, Total]:
    """Those who pay most come first."""
    groups = defaultdict(list)
    for booking in bookings:
        if booking.order and booking.chosen:
            groups[booking.order.customer].append(booking)
    totals = {customer: total_of(group, price_per_tonne) for customer, group in groups.items()}
    return dict(sorted(totals.items(), key=lambda item: (-item[1].charge, -item[1].emissions_kg)))


def by_mode(bookings: Sequence[Booking], network: Network) -> tuple[ModeTotal, ...]:
    sums = np.zeros((4, len(network.modes)))
    other_cost, other_kg = 0.0, 0.0
    for booking in bookings:
        if booking.chosen:
            route = booking.chosen.route
            legs = link_sums(route.shipment, route.terms)
            sums += (
                teu_km_of(route),
                teu_km_of(booking.steps[0].route),
                _per_mode(route, legs.cost),
                _per_mode(route, legs.expected_kg),
            )
            other_cost += route.transfer_cost + route.waiting_cost + route.storage_cost + route.penalty_cost
            if route.shipment.order.booked:  # Its price stands, whatever the legs cost today.
                other_cost += route.travel_cost - float(legs.cost.sum())
            other_kg += float(transfer_sums(route.shipment, route.every_transfer_row).expected_kg.sum())
    modes = (ModeTotal(mode, *amounts) for mode, amounts in zip(network.modes, sums.T.tolist(), strict=True))
    return (*modes, ModeTotal(None, 0.0, 0.0, other_cost, other_kg))


def abatement_curve(bookings: Sequence[Booking], network: Network) -> tuple[CurvePoint, ...]:
    """A point at price 0 and at each price where some order switches."""
    state = np.zeros(4 + len(network.modes))
    switches = []
    for booking in bookings:
        figures = [
            np.array([one.cost, one.emissions_kg, one.charged_kg, rounded(one.cost, network.decimals), *teu_km_of(one)])
            for one in (step.route for step in booking.steps)
        ]
        state += figures[0] if figures else 0
        for step, (before, after) in zip(booking.steps[1:], pairwise(figures), strict=True):
            switches.append((step.from_price_per_tonne, booking.name, after - before))
    switches.sort(key=lambda switch: switch[0])

    def point(price: float, names: list[str]) -> CurvePoint:
        # A mode that all have left is at 0, not 1e-9.
        cost, kg, charged_kg, billed, *teu_km = np.where(state <= 1e-6, 0, state).tolist()
        return CurvePoint(price, cost, kg, tuple(teu_km), tuple(names), charged_kg, billed)

    curve, names = [point(0.0, [])], []
    for at, (price, name, change) in enumerate(switches, 1):
        state += change
        names.append(name)
        if at == len(switches) or switches[at][0] > price * (1 + _SAME_PRICE):
            curve.append(point(price, names))
            names = []
    return tuple(curve)


def overloads(
    bookings: Sequence[Booking], network: Network, confidence: float, measure: Measure
) -> tuple[Overload, ...]:
    """Where the orders, added up, need more than the capacity that each was planned against; the worst first."""
    users, room = defaultdict(list), Room(network, confidence, measure)
    for booking in bookings:
        for space in spaces_of(booking.chosen.route, room.volume) if booking.chosen else ():
            is_taken_off = booking.order and booking.order.booked and network.timetable
            if booking.chosen and is_shared(network, space) and not is_taken_off:
                users[space].append(booking.chosen.route.shipment)
    found = []
    for space, shipments in users.items():
        booked, teu = fsum(one.order.teu for one in shipments), min(room.of(space, one.network) for one in shipments)
        if booked > teu * (1 + 1e-6) + TOLERANCE:
            found.append(Overload(space, booked, teu, tuple(one.order.name for one in shipments)))
    return tuple(sorted(found, key=lambda overload: overload.capacity_teu - overload.booked_teu))


def _per_mode(route: Route, amounts: Floats) -> Floats:
    network = route.shipment.network
    return np.bincount(network.links.mode[route.links], amounts, len(network.modes)).astype(np.float64)


def teu_km_of(route: Route) -> Floats:
    """By the network's modes."""
    return _per_mode(route, route.shipment.order.teu * route.shipment.network.links.distance_km[route.links])
