"""Each lot with the network to itself: its first choice, and the curve that `book` would draw."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import NamedTuple

from ...model.arrays import Floats, Rides
from ...model.network import Network
from ...model.pricing import price_routes
from ...model.route import Route
from ...optimize.limits import Limits, OutOfTimeError
from ...optimize.search.backend import expect_searches
from ...optimize.sharing.generation import LabelLimitError
from ...optimize.sharing.lots import Lot, merged
from ...optimize.solver import Solver
from ..abatement import price_steps
from ..book_totals import Booking, CurvePoint, abatement_curve
from ..causes import NoRoute
from ..no_route import explain_no_route
from ..parallel.workers import Spread, run_each
from ..solving import Progress, Solving


class Alone(NamedTuple):
    corners: list[Route]
    """Of its fronts in emitted and in charged kg."""
    cause: NoRoute | None


@dataclass(frozen=True)
class _FindCorners:
    network: Network
    lots: Sequence[Lot]
    solving: Solving
    confidence: float

    def __call__(self, number: int, seconds_left: float | None) -> tuple[list[Rides], NoRoute | None] | None:
        """None after a stop at a limit."""
        expect_searches(len(self.lots), len(self.network.terms))
        shipment = self.lots[number].shipment(self.network, self.solving.measure)
        limits = Limits.from_now(seconds_left, self.solving.label_limit)
        solver = Solver(shipment, "search", limits)
        answers = solver.corners(self.confidence), solver.by_charged_kg.corners(self.confidence)
        if not all(found.complete for found in answers):
            return None
        rides = {route.key: route.rides for found in answers for route in found.routes}
        return list(rides.values()), None if rides else explain_no_route(shipment, self.confidence, limits)


def plan_alone(
    network: Network,
    lots: Sequence[Lot],
    solving: Solving,
    confidence: float,
    spread: Spread,
    limits: Limits,
    progress: Progress,
    found: dict[int, Alone],
) -> None:
    """Fills `found`, which keeps what there is if this is cut short."""
    for number, answer in run_each(_FindCorners(network, lots, solving, confidence), range(len(lots)), spread, limits):
        if answer:
            rides, cause = answer
            found[number] = Alone(price_routes(lots[number].shipment(network, solving.measure), rides), cause)
        progress("Finding each order's first choice", len(found), len(lots))
    if len(found) < len(lots):
        raise OutOfTimeError if limits.expired else LabelLimitError


def curve_alone(
    network: Network, lots: Sequence[Lot], alone: Mapping[int, Alone], units: Floats
) -> tuple[CurvePoint, ...]:
    """For so many units of each lot, as if every kg paid one price."""
    bookings = []
    for number, lot in enumerate(lots):
        if count := round(units[number]):
            corners = alone[number].corners
            shipment = replace(corners[0].shipment, order=merged([(lot, count)]))
            steps = price_steps(price_routes(shipment, [route.rides for route in corners]), attrgetter("emissions_kg"))
            bookings.append(Booking(lot.order.name, shipment.order, "planned", steps=steps))
    return abatement_curve(bookings, network)
