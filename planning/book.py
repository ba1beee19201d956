"""The job `book`: every order of a study, each planned as if it were the only one."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..model.bill import Bill, bill_of, summed_bills
from ..model.errors import InputError
from ..model.network import Network
from ..model.order import Order
from ..model.pricing import price_routes
from ..model.route import Route
from ..model.shipment import Shipment
from ..model.study import Study
from ..optimize.limits import Limits
from ..optimize.search.backend import expect_searches
from .abatement import Target, price_steps, reach_target, step_at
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
from .causes import NoAnswerError, Stop, as_record, from_record, is_heuristic
from .parallel.journal import journal
from .parallel.workers import Spread, run_each
from .ranges.contenders import contenders_of, search_record
from .ranges.draws import Draws
from .ranges.summary import Ranges, ranges_of
from .solving import Progress, Solving, require_routes, stop_of

_RECORD_FORM = 3
"""Goes up when the journal's records change, so that an older journal is not resumed."""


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
    curve: tuple[CurvePoint, ...]
    overloads: tuple[Overload, ...]
    target: Target | None
    draws: Draws = field(compare=False, repr=False)
    briefs: Mapping[str, Brief] = field(default_factory=dict)
    unfinished_briefs: int = 0
    resumed_orders: int = 0
    """Those that an earlier run had finished."""

    @cached_property
    def customers(self) -> dict[str, Total]:
        return by_customer(self.bookings, self.price_per_tonne)

    @cached_property
    def bills(self) -> dict[str, Bill]:
        """By order."""
        return {one.name: bill_of(one.chosen.route, self.price_per_tonne) for one in self.bookings if one.chosen}

    @cached_property
    def bill(self) -> Bill:
        return summed_bills(self.bills.values())

    @cached_property
    def ranges(self) -> Ranges | None:
        orders = [booking.contenders for booking in self.bookings if booking.contenders]
        return ranges_of(orders, self.price_per_tonne, self.target.share if self.target else None, self.draws)

    @cached_property
    def modes(self) -> tuple[ModeTotal, ...]:
        return by_mode(self.bookings, self.study.network)

    @property
    def currency(self) -> str:
        return self.study.settings.currency

    @property
    def complete(self) -> bool:
        return not self.unfinished_briefs and all(booking.status != "incomplete" for booking in self.bookings)

    @property
    def finished(self) -> bool:
        """Another run would add nothing. A book by NSGA-II can be finished, though never complete."""
        return not self.unfinished_briefs and not any(booking.was_stopped for booking in self.bookings)

    @property
    def engine(self) -> str:
        used = {name for booking in self.bookings for name in booking.engine.split("+")}
        return "+".join(name for name in ("search", "milp", "nsga2") if name in used)

    @property
    def routes(self) -> list[Route]:
        return [booking.chosen.route for booking in self.bookings if booking.chosen]

    @property
    def left_out(self) -> tuple[Booking, ...]:
        return tuple(booking for booking in self.bookings if not booking.chosen)


@dataclass(frozen=True)
class FindCorners:
    """Gives plain data: links rather than routes, so that it travels light and is priced in one place."""

    network: Network
    solving: Solving
    confidence: float
    orders: int
    with_ranges: bool = True

    def __call__(self, order: Order, seconds_left: float | None) -> dict[str, Any]:
        if self.solving.engine in ("auto", "search"):
            expect_searches(self.orders, len(self.network.links))
        solver = replace(self.solving, time_limit_s=seconds_left).solver(self.network, order, self.confidence)
        found = solver.by_charged_kg.corners(self.confidence)
        record = {"engine": found.engine, "paths": [route.rides.tolist() for route in found.routes]}
        try:
            require_routes(found, solver, self.confidence)
        except NoAnswerError as error:
            return record | {"status": "no_route" if found.complete else "incomplete", "cause": as_record(error.cause)}
        if not found.complete:
            return record | {"status": "incomplete", "cause": as_record(stop_of(solver))}
        more = search_record(solver, self.confidence, found.routes) if self.with_ranges else None
        return record | {"status": "planned", "cause": None, "contenders": more}


def plan_book(
    study: Study,
    solving: Solving,
    confidence: float,
    price_per_tonne: float,
    target_share: float | None,
    spread: Spread,
    journal_path: Path | None,
    progress: Progress,
    with_ranges: bool = True,
) -> Book:
    limits, booked = Limits.from_now(solving.time_limit_s), {}

    def add(order: Order, record: dict[str, Any]) -> None:
        shipment = Shipment(study.network, order, solving.measure, confidence=confidence)
        booked[order.name] = booking_of(shipment, record, price_per_tonne)
        progress("Planning orders", len(booked), len(study.orders))

    key = run_key(study, solving, confidence) if journal_path else ""
    with journal(journal_path, key) as log:
        while log.records:
            name, record = log.records.popitem()
            if record["status"] != "incomplete" or is_heuristic(from_record(record["cause"])):
                add(study.orders[name], record)
        resumed = len(booked)
        waiting = log.untried_first(order for name, order in study.orders.items() if name not in booked)
        for order, record in run_each(
            FindCorners(study.network, solving, confidence, len(waiting), with_ranges), waiting, spread, limits
        ):
            log.add(order.name, record)
            add(order, record)

    return replace(book_of(study, solving, confidence, price_per_tonne, booked, target_share), resumed_orders=resumed)


def book_of(
    study: Study,
    solving: Solving,
    confidence: float,
    price_per_tonne: float,
    booked: Mapping[str, Booking],
    target_share: float | None = None,
    draws: Draws | None = None,
) -> Book:
    """A sound order that is not among the `booked` was stopped before its start."""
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
        curve=curve,
        overloads=overloads(bookings, study.network, confidence, solving.measure),
        target=None
        if target_share is None or not any(b.chosen for b in bookings)
        else reach_target(target_share, points),
        draws=draws or Draws.for_orders(len(bookings)),
    )


def run_key(study: Study, solving: Solving, *more: object) -> str:
    """Equal for two runs that would find the same routes."""
    inputs = (version("freightfront"), _RECORD_FORM, study.fingerprint, replace(solving, time_limit_s=None), more)
    return hashlib.sha256(ascii(inputs).encode()).hexdigest()


def booking_of(shipment: Shipment, record: dict[str, Any], price_per_tonne: float) -> Booking:
    order = shipment.order
    routes = price_routes(shipment, [np.array(path, np.int64) for path in record["paths"]])
    try:
        order.time_after(max((route.hours for route in routes), default=0))
    except InputError as error:
        return Booking(order.name, order, "faulty", faults=error.faults)
    booking = Booking(order.name, order, record["status"], from_record(record["cause"]), engine=record["engine"])
    if booking.was_stopped and routes:  # A provisional figure would make every total wrong.
        return replace(booking, cost_so_far=routes[0].cost)
    steps = price_steps(routes)
    if not steps:
        return booking
    contenders = contenders_of(shipment, routes, record.get("contenders"))
    return replace(booking, steps=steps, chosen=step_at(steps, price_per_tonne), contenders=contenders)


def _unplanned(study: Study, name: str) -> Booking:
    if name in study.faulty_orders:
        return Booking(name, None, "faulty", faults=study.faulty_orders[name])
    return Booking(name, study.orders[name], "incomplete", Stop(before="start"))
