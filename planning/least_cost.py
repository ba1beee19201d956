"""The job `route`: the route of least total cost at a carbon price, within an optional cap."""

from dataclasses import dataclass, replace
from functools import cached_property

from ..model.doors.reaching import direct_route
from ..model.order import Order
from ..model.route import Route
from ..model.study import Study
from ..optimize.pareto import Found
from .advice import AtRisk, LaterStart, Missed, if_missed, later_start, most_at_risk
from .causes import NoAnswerError, OverCap, Stop
from .quoting.punctual import Safer, next_safer
from .solving import Progress, Solving, require_routes, stop_of


@dataclass(frozen=True)
class LeastCost:
    study: Study
    order: Order
    solving: Solving
    confidence: float
    price_per_tonne: float
    cap_kg: float | None
    found: Found
    stop: Stop | None

    @property
    def route(self) -> Route:
        return self.found.routes[0]

    @property
    def complete(self) -> bool:
        return self.found.complete

    @cached_property
    def direct(self) -> Route | None:
        return direct_route(self.route.shipment)

    @cached_property
    def if_missed(self) -> Missed | None:
        return if_missed(self.route, self.confidence)

    @cached_property
    def at_risk(self) -> AtRisk | None:
        return most_at_risk(self.route)

    @cached_property
    def safer(self) -> Safer | None:
        return next_safer(self.route, self.solving.limits())

    @cached_property
    def later_start(self) -> LaterStart | None:
        return later_start(self.route, self.confidence)


def find_least_cost(
    study: Study,
    order: Order,
    solving: Solving,
    confidence: float,
    price_per_tonne: float,
    cap_kg: float | None,
    progress: Progress,
) -> LeastCost:
    solver = solving.solver(study.network, order, confidence)
    progress("Solving", 0, 1)
    found = solver.best(confidence, price_per_tonne, cap_kg)
    if not found.routes and cap_kg is not None:
        if not found.complete:
            raise NoAnswerError(replace(stop_of(solver), before="route_within_cap"))
        uncapped = solver.corners(confidence)
        require_routes(uncapped, solver, confidence)
        raise NoAnswerError(OverCap(cap_kg, confidence, uncapped.routes[-1], uncapped.complete))
    require_routes(found, solver, confidence)
    stop = None if found.complete else stop_of(solver)
    return LeastCost(study, order, solving, confidence, price_per_tonne, cap_kg, found, stop)
