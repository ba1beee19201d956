"""The MILP engine: the ε-constraint method, the weighted compromise and the single-objective model."""

from collections.abc import Callable
from functools import cached_property
from math import inf

from ...model.comparing import below, resolution, switch_price
from ...model.fuzzy import just_above
from ...model.route import Route
from ...model.shipment import Shipment
from ..limits import Limits, OutOfTimeError
from ..pareto import Found, beats_chord, corners_of, front_of, least_total
from .route_solver import Objective, Request, RouteSolver

COST, EMISSIONS = Objective(1.0, 0.0), Objective(0.0, 1.0)

Routes = tuple[Route, ...]


class MilpEngine:
    def __init__(self, shipment: Shipment, limits: Limits) -> None:
        self._shipment, self._limits = shipment, limits
        self._seen: dict[bytes, Route] = {}
        """Every route met so far: starts for later solves, and the answer if time runs out."""

    @cached_property
    def _solver(self) -> RouteSolver:
        """Built on first use, since the time can run out while it is built."""
        self._limits.check()
        return RouteSolver(self._shipment, self._limits, self._seen)

    def front(self, confidence: float) -> Found:
        return self._answer(confidence, lambda: self._epsilon_constraint(confidence), lambda front: front)

    def corners(self, confidence: float) -> Found:
        return self._answer(confidence, lambda: self._weighted_compromise(confidence), corners_of)

    def best(self, confidence: float, price_per_tonne: float, cap_kg: float | None) -> Found:
        most_kg = inf if cap_kg is None else _just_over(cap_kg)
        request = Request(Objective(1.0, price_per_tonne / 1000), confidence, most_kg)
        return self._answer(
            confidence,
            lambda: _listed(self._greenest_optimum(request)),
            lambda front: _listed(least_total(front, price_per_tonne, cap_kg)),
        )

    def _answer(self, confidence: float, solve: Callable[[], Routes], select: Callable[[Routes], Routes]) -> Found:
        """`select` picks the answer from a front: that of the routes solved for or, out of time, of all routes met."""
        try:
            return Found(tuple(map(self._most_reliable_twin, select(front_of(solve())))), True, "milp")
        except OutOfTimeError:
            met = (route for route in self._seen.values() if route.usable_at(confidence))
            return Found(select(front_of(met)), False, "milp")

    def _epsilon_constraint(self, confidence: float) -> Routes:
        """Least cost subject to emissions ≤ ε, with ε stepped just below each route found."""
        routes, epsilon = [], inf
        while route := self._solver.minimise(Request(COST, confidence, epsilon)):
            routes.append(route)
            epsilon = _just_under(route.emissions_kg)
        return tuple(routes)

    def _weighted_compromise(self, confidence: float) -> Routes:
        """Both lexicographic optima, then between each two neighbours the weight at which they tie.

        A new corner between them would win at that weight, so none is missed, as it can be on a grid of weights.
        """
        cheapest = self._greenest_optimum(Request(COST, confidence))
        cleanest = cheapest and self._solver.minimise(Request(EMISSIONS, confidence))
        if not cheapest or not cleanest or not below(cleanest.emissions_kg, cheapest.emissions_kg):
            return _listed(cheapest)
        greenest = self._solver.minimise(Request(COST, confidence, _just_over(cleanest.emissions_kg))) or cleanest
        routes, gaps = [cheapest, greenest], [(cheapest, greenest)]
        while gaps:
            cheaper, greener = gaps.pop()
            route = self._solver.minimise(Request(Objective(1.0, switch_price(cheaper, greener) / 1000), confidence))
            if route and beats_chord(route, cheaper, greener):
                routes.append(route)
                gaps += [
                    (left, right)
                    for left, right in ((cheaper, route), (route, greener))
                    if below(left.cost, right.cost) and below(right.emissions_kg, left.emissions_kg)
                ]
        return tuple(routes)

    def _greenest_optimum(self, request: Request) -> Route | None:
        best = self._solver.minimise(request)
        if best:
            request = request._replace(worst=_just_over(request.objective.of(best)))
            while greener := self._solver.minimise(request._replace(most_kg=_just_under(best.emissions_kg))):
                best = greener
        return best

    def _most_reliable_twin(self, route: Route) -> Route:
        most_kg, most_cost = _just_over(route.emissions_kg), _just_over(route.cost)
        while route.reliability < 1 and (
            twin := self._solver.minimise(Request(COST, just_above(route.reliability), most_kg, most_cost))
        ):
            route = twin
        return route


def _just_under(amount: float) -> float:
    return amount - resolution(amount)


def _just_over(amount: float) -> float:
    return amount + resolution(amount)


def _listed(route: Route | None) -> Routes:
    return (route,) if route else ()
