"""The job `statement`: the CO2 of one customer's shipments that arrive in some days."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property
from math import fsum, isnan
from typing import NamedTuple

import numpy as np

from ..model.errors import Fault, InputError
from ..model.footprint import Element, Footprint, footprint_of
from ..model.network import FREE_STAY, Network
from ..model.order import Order
from ..model.sales.records import Sale
from ..model.study import Study
from .book import Book

HANDLING = ""
"""Stands where a mode's name would."""
_MOST_FAULTS = 20


class Carried(NamedTuple):
    name: str
    """The booking's reference, or the order's name."""
    order: Order
    arrival: datetime
    footprint: Footprint


class Step(NamedTuple):
    """A leg or a transfer of one shipment, once all its figures are known."""

    shipment: Carried
    number: int
    element: Element
    km: float
    in_use_kg: float

    @property
    def tonne_km(self) -> float:
        return self.shipment.footprint.mass_t * self.km


class Sums(NamedTuple):
    emissions_kg: float
    in_use_kg: float
    tonne_km: float

    @classmethod
    def of(cls, steps: Sequence[Step]) -> "Sums":
        return cls(
            fsum(step.element.emissions_kg for step in steps),
            fsum(step.in_use_kg for step in steps),
            fsum(step.tonne_km for step in steps),
        )

    @property
    def fuel_supply_kg(self) -> float:
        return max(self.emissions_kg - self.in_use_kg, 0.0)

    @property
    def grams_per_tonne_km(self) -> float | None:
        return 1000 * self.emissions_kg / self.tonne_km if self.tonne_km else None


class Asked(NamedTuple):
    customer: str
    first_day: date
    last_day: date
    language: str | None = None
    """Of the page. None for the study's."""

    def covers(self, arrival: datetime) -> bool:
        return self.first_day <= arrival.date() <= self.last_day


@dataclass(frozen=True)
class Statement:
    study: Study
    asked: Asked
    is_planned: bool
    shipments: dict[str, tuple[Step, ...]]
    """By name, in the order of their arrival."""
    left_out: tuple[str, ...] = ()
    """The customer's orders that have no route, and so may be missing."""
    complete: bool = True
    has_later_shares: bool = False
    """Some booking was made before the study had its shares of fuel supply, and takes them from there."""
    broken: tuple[str, ...] = ()
    """The bookings that count here on a way that no longer works. Only the operator is told."""

    @cached_property
    def steps(self) -> list[Step]:
        return [step for steps in self.shipments.values() for step in steps]

    @cached_property
    def total(self) -> Sums:
        return Sums.of(self.steps)

    @cached_property
    def by_mode(self) -> dict[str, Sums]:
        """The one that emits most first, and HANDLING last."""
        groups = defaultdict(list)
        for step in self.steps:
            groups[step.element.mode if step.element.kind == "leg" else HANDLING].append(step)
        sums = {mode: Sums.of(steps) for mode, steps in groups.items()}
        return dict(sorted(sums.items(), key=lambda pair: (pair[0] == HANDLING, -pair[1].emissions_kg)))


def planned_statement(book: Book, asked: Asked) -> Statement:
    """The book holds this customer's orders only."""
    tonnes = book.study.settings.tonnes_per_teu
    carried = (
        Carried(route.shipment.order.name, route.shipment.order, route.arrival, footprint_of(route, tonnes))
        for route in book.routes
        if asked.covers(route.arrival)
    )
    left_out = tuple(booking.name for booking in book.left_out)
    return Statement(book.study, asked, True, _in_steps(carried), left_out, book.complete)


def booked_statement(study: Study, sales: Sequence[Sale], asked: Asked) -> Statement:
    """The sales are this customer's, and arrive in those days. Each keeps the figures that it was booked with."""
    kept = [Carried(sale.offer.reference, sale.offer.order, sale.way.arrival, sale.way.footprint) for sale in sales]
    filled = [one._replace(footprint=_with_shares(one.footprint, study.network)) for one in kept]
    return Statement(study, asked, False, _in_steps(filled), has_later_shares=filled != kept)


def _in_steps(shipments: Iterable[Carried]) -> dict[str, tuple[Step, ...]]:
    found, faults = {}, dict[Fault, None]()
    for one in sorted(shipments, key=lambda one: one.arrival.replace(tzinfo=None)):
        elements = one.footprint.elements
        faults |= dict.fromkeys(fault for element in elements for fault in _lacks(element))
        found[one.name] = tuple(
            Step(one, number, element, element.distance_km or 0.0, element.in_use_kg or 0.0)
            for number, element in enumerate(elements, 1)
        )
    if faults:
        raise InputError(list(faults)[:_MOST_FAULTS])
    return found


def _lacks(element: Element) -> Iterable[Fault]:
    if element.kind == "leg":
        step, table = f"the link from {element.start!r} to {element.end!r} by {element.mode!r}", "links"
    else:
        step, table = f"the transfer from {element.mode!r} to {element.next_mode!r} at {element.start!r}", "transfers"
    if element.in_use_kg is None:
        where = "for the link or its mode" if element.kind == "leg" else "for the transfer"
        advice = f"Give it as `fuel_supply` {where}, such as 19% for diesel or 100% for electric power"
        yield Fault(f"{step} has no share of fuel supply, which a statement needs. {advice}", table)
    if element.distance_km is None:
        yield Fault(f"{step} has no distance, which a statement needs for its tonne-km. Give `distance_km`", table)


def _with_shares(footprint: Footprint, network: Network) -> Footprint:
    """Or a booking that was made without them could never be stated."""

    def filled(element: Element) -> Element:
        if element.in_use_kg is not None or isnan(share := _share_today(element, network)):
            return element
        return replace(element, in_use_kg=element.emissions_kg * (1 - share))

    return replace(footprint, elements=tuple(map(filled, footprint.elements)))


def _share_today(element: Element, network: Network) -> float:
    """Of fuel supply. NaN where the study has none."""
    modes, terms, doors = network.transfer_modes, network.terms, network.door_rules
    if element.mode not in modes or element.next_mode not in ("", *modes):
        return np.nan
    mode = modes.index(element.mode)
    start, end = (
        network.node_labels.index(place) if place in network.node_labels else len(network.nodes)
        for place in (element.start, element.end)
    )
    if element.kind == "transfer":
        row = network.transfer_at(*np.array([[start], [mode], [modes.index(element.next_mode)]], np.int32)).item()
        shares = network.transfers.fuel_supply
        return np.nan if shares is None or row <= FREE_STAY else float(shares[row])
    alike = np.flatnonzero((terms.tail == start) & (terms.head == end) & (terms.mode == mode)).tolist()
    same = [at for at in alike if network.services[terms.service.item(at)] == element.service] or alike
    if same and terms.fuel_supply is not None:
        return float(terms.fuel_supply[same[0]])
    if doors and "fuel_supply" in doors.figures and mode in doors.mode:
        return float(doors.figures["fuel_supply"][doors.mode == mode][0])
    return np.nan
