"""What `compare` finds."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from math import fsum
from typing import Literal, NamedTuple

import numpy as np

from ...model.comparing import below
from ...model.order import Order
from ...model.route import Route
from ...model.scenarios.scenario import BASE
from ...model.study import Study
from ...optimize.pareto import Found
from ..allocation.result import Allocation, Placement
from ..book import Book
from ..book_totals import Booking, teu_km_of
from ..ranges.summary import Ranges, Span
from ..solving import Solving

Parts = tuple[Route, ...]
"""How one order travels: on one route, unless it is split."""


class Figures(NamedTuple):
    """Of the cargo that is carried."""

    teu: float
    cost: float
    emissions_kg: float
    carbon_charge: float
    late_orders: int
    late_teu: float
    hours_late: float
    """Summed over the orders, each by its latest part."""
    teu_km: tuple[float, ...]
    """By the network's modes; NaN where a distance is not known."""

    @property
    def total_cost(self) -> float:
        return self.cost + self.carbon_charge

    @property
    def modal_split(self) -> tuple[float, ...]:
        """NaN for all modes, if the work of one is not known."""
        whole = sum(self.teu_km)
        return tuple(work / whole if whole else 0.0 for work in self.teu_km)


@dataclass(frozen=True)
class Outcome:
    """The orders under the base, or under one scenario."""

    book: Book
    """Each order with the network to itself. It gives the abatement curve even where capacity is shared."""
    allocation: Allocation | None = None
    front: Found | None = None
    """Where one order is compared."""

    @property
    def study(self) -> Study:
        return self.book.study

    @property
    def ranges(self) -> Ranges | None:
        """Orders that share capacity are not allocated anew for each draw."""
        return None if self.allocation else self.book.ranges

    @property
    def name(self) -> str:
        return self.study.applied.scenario.name if self.study.applied else BASE

    @property
    def complete(self) -> bool:
        return all(part.complete for part in (self.book, self.allocation, self.front) if part)

    @cached_property
    def carried(self) -> dict[str, Parts]:
        """By order; also those that go only in part."""
        if self.allocation:
            return {one.name: one.parts for one in self.allocation.placements if one.parts}
        return {one.name: (one.chosen.route,) for one in self.book.bookings if one.chosen}

    @cached_property
    def unserved(self) -> dict[str, float]:
        """TEU by order. One that is faulty, or that a limit kept from being planned, is not known to be unserved."""
        if self.allocation:
            placements = self.allocation.placements
            return {
                one.name: one.unserved_teu for one in placements if one.unserved_teu and one.why_left != "not_searched"
            }
        return {one.name: one.order.teu for one in self.book.bookings if one.order and one.status == "no_route"}

    @cached_property
    def bookings(self) -> dict[str, Booking]:
        return {one.name: one for one in self.book.bookings}

    @cached_property
    def placements(self) -> dict[str, Placement]:
        return {one.name: one for one in (self.allocation.placements if self.allocation else ())}

    @property
    def unserved_teu(self) -> float:
        return fsum(self.unserved.values())

    @property
    def unserved_cost(self) -> float:
        return self.allocation.unserved_cost if self.allocation else 0.0

    def carries(self, order: str) -> bool:
        """All of it."""
        return order in self.carried and order not in self.unserved

    @cached_property
    def total(self) -> Figures:
        return self.figures(self.carried)

    def figures(self, orders: Iterable[str]) -> Figures:
        names = list(orders)
        routes = [route for name in names for route in self.carried[name]]
        late = [max(route.hours_late for route in self.carried[name]) for name in names]
        work = sum((self._teu_km[name] for name in names), np.zeros(len(self.study.network.modes)))
        return Figures(
            teu=fsum(route.shipment.order.teu for route in routes),
            cost=fsum(route.cost for route in routes),
            emissions_kg=fsum(route.emissions_kg for route in routes),
            carbon_charge=fsum(route.carbon_charge(self.book.price_per_tonne) for route in routes),
            late_orders=sum(hours > 0 for hours in late),
            late_teu=fsum(route.shipment.order.teu for route in routes if route.hours_late),
            hours_late=fsum(late),
            teu_km=tuple(work.tolist()),
        )

    @cached_property
    def _teu_km(self) -> dict[str, np.ndarray]:
        return {name: np.add.reduce(list(map(teu_km_of, parts))) for name, parts in self.carried.items()}


class Shift(NamedTuple):
    """A change from the base, by its causes. Those of money add up to `total_cost`, those of CO2 to `emissions_kg`."""

    rerouting: float = 0.0
    """Of other routes and other running times, at the base's rates."""
    rate_changes: float = 0.0
    """On the routes that are taken in the scenario."""
    carbon_charge: float = 0.0
    volume: float = 0.0
    """The base's routes at the base's rates with the new volumes, less the base's bill."""
    rerouting_kg: float = 0.0
    factors_kg: float = 0.0
    volume_kg: float = 0.0

    @property
    def total_cost(self) -> float:
        return self.rerouting + self.rate_changes + self.carbon_charge + self.volume

    @property
    def emissions_kg(self) -> float:
        return self.rerouting_kg + self.factors_kg + self.volume_kg

    @property
    def avoided_kg(self) -> float:
        """Less cargo is not counted as CO2 avoided."""
        return -self.rerouting_kg - self.factors_kg

    def per_tonne(self, amount: float) -> float | None:
        """None where nothing is avoided."""
        return 1000 * amount / self.avoided_kg if below(0, self.avoided_kg) else None


def summed(shifts: Iterable[Shift]) -> Shift:
    return Shift(*map(fsum, zip(*shifts, strict=True)))


class OrderShift(NamedTuple):
    order: Order
    before: Parts
    after: Parts
    shift: Shift
    switch: Literal["way", "departure"] | None
    """It takes other links, or the same links at other times."""


class CustomerShift(NamedTuple):
    customer: str
    orders: int
    switched: int
    shift: Shift


class Flow(NamedTuple):
    """TEU on one mode between two nodes, in both directions together."""

    first: int
    second: int
    mode: int
    before: float
    after: float

    @property
    def change(self) -> float:
        return self.after - self.before


@dataclass(frozen=True)
class Difference:
    """One scenario against the base, on the orders that both carry whole."""

    outcome: Outcome
    before: Figures
    after: Figures
    orders: tuple[OrderShift, ...]
    apart: tuple[str, ...]
    """The other orders, of which one of the two carries something."""
    shift: Shift
    customers: tuple[CustomerShift, ...]
    """From who pays most to who gains most."""
    flows: tuple[Flow, ...]
    """Those that change, the largest change first."""
    change_kg: Span | None = None
    """Over the draws of the CO2 factors, each of which holds for the base and the scenario alike."""

    @property
    def switches(self) -> list[OrderShift]:
        return [one for one in self.orders if one.switch]


@dataclass(frozen=True)
class Hypervolumes:
    """The area of cost and CO2 that each front beats, up to one point that is worse than all of them."""

    reference: tuple[float, float]
    box: float
    """The area from the least cost and the least CO2 of any front up to the reference."""
    areas: Mapping[str, float]


@dataclass(frozen=True)
class Comparison:
    study: Study
    solving: Solving
    confidence: float
    base: Outcome
    differences: tuple[Difference, ...]
    order: Order | None = None
    """Where one order is compared."""
    hypervolumes: Hypervolumes | None = None
    resumed_orders: int = 0

    @property
    def outcomes(self) -> list[Outcome]:
        return [self.base, *(difference.outcome for difference in self.differences)]

    @property
    def currency(self) -> str:
        return self.study.settings.currency

    @property
    def complete(self) -> bool:
        return all(outcome.complete for outcome in self.outcomes)

    @property
    def routes(self) -> list[Route]:
        return [route for outcome in self.outcomes for parts in outcome.carried.values() for route in parts]
