"""The job `book`: every order of a study, each planned as if it were the only one."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..inputs.study import Study
from ..model.errors import InputError, NoRouteError, StoppedError, fault_lines
from ..model.network import Network
from ..model.order import Order
from ..model.pricing import price_routes
from ..model.shipment import Shipment
from ..optimize.backend import expect_searches
from ..optimize.limits import Limits
from ..optimize.pareto import below
from . import phrases
from .abatement import Target, price_steps, reach_target, step_at, verdict
from .book_totals import (
    Booking,
    CurvePoint,
    ModeTotal,
    Overload,
    Total,
    abatement_curve,
    by_customer,
    by_mode,
    overloads,
    total_of,
)
from .journal import journal
from .plan import LOW_CHANCE
from .solving import Progress, Solving, require_routes, stop_reason
from .workers import Spread, run_each

INDEPENDENCE = "Each order is planned as if it had the network to itself."


class Brief(NamedTuple):
    file: str
    """From the output folder."""
    cost: float
    """Of the route that it recommends, which need not be the book's."""


@dataclass(frozen=True)
class Book:
    study: Study
    solving: Solving
    confidence: float
    price_per_tonne: float
    bookings: tuple[Booking, ...]
    """One per order of the study, planned or not."""
    total: Total
    customers: dict[str, Total]
    modes: tuple[ModeTotal, ...]
    curve: tuple[CurvePoint, ...]
    overloads: tuple[Overload, ...]
    target: Target | None
    briefs: Mapping[str, Brief] = field(default_factory=dict)
    unfinished_briefs: int = 0

    @property
    def currency(self) -> str:
        return self.study.settings.currency

    @property
    def complete(self) -> bool:
        return not self.unfinished_briefs and all(booking.status != "incomplete" for booking in self.bookings)

    @property
    def engine(self) -> str:
        return "+".join(sorted({booking.engine for booking in self.bookings if booking.engine}, reverse=True))

    @property
    def left_out(self) -> tuple[Booking, ...]:
        return tuple(booking for booking in self.bookings if not booking.chosen)

    @property
    def verdict(self) -> str:
        total = self.total
        if not total.orders:
            return "No order could be planned."
        first_cut = self.curve[1].from_price_per_tonne if len(self.curve) > 1 else None
        start_kg = self.curve[0].emissions_kg
        return verdict(
            self.price_per_tonne, total.charge, total.saved_kg, start_kg, total.extra_cost, first_cut, self.currency
        )

    @property
    def omissions(self) -> tuple[str, ...]:
        stopped = [booking.name for booking in self.bookings if booking.status == "incomplete"]
        unfinished = [f"{phrases.counted(len(stopped), 'order')} ({_some(stopped)})"] if stopped else []
        unfinished += [phrases.counted(self.unfinished_briefs, "brief")] * bool(self.unfinished_briefs)
        warnings = [
            f"INCOMPLETE: a limit stopped the work on {what}. Run it again to go on, with a higher limit if need be."
            for what in unfinished
        ]
        if left_out := len(self.left_out):
            warnings.append(f"Left out of every total: {left_out:,} of {phrases.counted(len(self.bookings), 'order')}.")
        return tuple(warnings)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        routes = {booking.name: booking.chosen.route for booking in self.bookings if booking.chosen}
        warnings = list(self.omissions)
        if other := [
            name
            for name, brief in self.briefs.items()
            if below(routes[name].cost, brief.cost) or below(brief.cost, routes[name].cost)
        ]:
            warnings.append(
                "The totals are for each order's route of least cost plus charge. A brief recommends by the customer's "
                f"weights, and quotes another route for {phrases.counted(len(other), 'order')} ({_some(other)})."
            )
        late = [name for name, route in routes.items() if route.hours_late]
        risky = [name for name, route in routes.items() if route.chance < LOW_CHANCE]
        troubles = (
            ("Late", late),
            (f"Under {LOW_CHANCE:.0%} chance of space, if capacities are independent and triangular", risky),
        )
        if said := [
            f"{what}: {phrases.counted(len(names), 'order')} ({_some(names)})." for what, names in troubles if names
        ]:
            warnings.append(" ".join(said))
        if self.overloads:
            places = "links or transfers" if len(self.overloads) > 1 else "link or transfer"
            warnings.append(f"{INDEPENDENCE} Added up, they exceed the capacity of {len(self.overloads):,} {places}.")
        return tuple(warnings)


def _some(names: Sequence[str]) -> str:
    return ", ".join(name[:40] for name in names[:5]) + ", ..." * (len(names) > 5)


@dataclass(frozen=True)
class _FindCorners:
    """Gives plain data: links rather than routes, so that it travels light and is priced in one place."""

    network: Network
    solving: Solving
    confidence: float
    orders: int

    def __call__(self, order: Order, seconds_left: float | None) -> dict[str, Any]:
        if self.solving.engine != "milp":
            expect_searches(self.orders, len(self.network.links))
        solver = replace(self.solving, time_limit_s=seconds_left).solver(self.network, order)
        found = solver.corners(self.confidence)
        record = {"engine": found.engine, "paths": [route.links.tolist() for route in found.routes]}
        try:
            require_routes(found, solver, self.confidence)
        except (NoRouteError, StoppedError) as error:
            return record | {"status": "no_route" if found.complete else "incomplete", "reason": str(error)}
        if not found.complete:
            return record | {"status": "incomplete", "reason": stop_reason(solver)}
        return record | {"status": "planned", "reason": ""}


def plan_book(
    study: Study,
    solving: Solving,
    confidence: float,
    price_per_tonne: float,
    target_share: float | None,
    spread: Spread,
    journal_path: Path | None,
    progress: Progress,
) -> Book:
    limits, booked = Limits.from_now(solving.time_limit_s), {}

    def add(order: Order, record: dict[str, Any]) -> None:
        booked[order.name] = _booking(Shipment(study.network, order, solving.measure), record, price_per_tonne)
        progress("Planning orders", len(booked), len(study.orders))

    key = run_key(study, solving, confidence) if journal_path else ""
    with journal(journal_path, key) as log:
        while log.records:
            name, record = log.records.popitem()
            if record["status"] != "incomplete":
                add(study.orders[name], record)
        waiting = log.untried_first(order for name, order in study.orders.items() if name not in booked)
        for order, record in run_each(
            _FindCorners(study.network, solving, confidence, len(waiting)), waiting, spread, limits
        ):
            log.add(order.name, record)
            add(order, record)

    bookings = tuple(booked.get(name) or _unplanned(study, name) for name in study.order_names)
    curve = abatement_curve(bookings, study.network)
    points = [(point.from_price_per_tonne, point.emissions_kg) for point in curve]
    return Book(
        study=study,
        solving=solving,
        confidence=confidence,
        price_per_tonne=price_per_tonne,
        bookings=bookings,
        total=total_of(bookings, price_per_tonne),
        customers=by_customer(bookings, price_per_tonne),
        modes=by_mode(bookings, study.network),
        curve=curve,
        overloads=overloads(bookings, study.network, confidence, solving.measure),
        target=None
        if target_share is None or not any(b.chosen for b in bookings)
        else reach_target(target_share, points),
    )


def run_key(study: Study, solving: Solving, *more: object) -> str:
    """Equal for two runs that would find the same routes."""
    inputs = (version("freightfront"), study.fingerprint, replace(solving, time_limit_s=None), more)
    return hashlib.sha256(ascii(inputs).encode()).hexdigest()


def _booking(shipment: Shipment, record: dict[str, Any], price_per_tonne: float) -> Booking:
    order = shipment.order
    routes = price_routes(shipment, [np.array(path, np.int32) for path in record["paths"]])
    try:
        order.time_after(max((route.hours for route in routes), default=0))
    except InputError as error:
        return Booking(order.name, order, "faulty", str(error))
    if record["status"] == "incomplete" and routes:  # A provisional figure would make every total wrong.
        found = f"the cheapest route found so far costs {phrases.money(routes[0].cost, '')}"
        return Booking(order.name, order, "incomplete", f"{record['reason']}; {found}", record["engine"])
    steps = price_steps(routes)
    chosen = step_at(steps, price_per_tonne) if steps else None
    return Booking(order.name, order, record["status"], record["reason"], record["engine"], steps, chosen)


def _unplanned(study: Study, name: str) -> Booking:
    if name in study.faulty_orders:
        return Booking(name, None, "faulty", "; ".join(fault_lines(study.faulty_orders[name])))
    return Booking(name, study.orders[name], "incomplete", "the time limit was reached before this order was planned")
