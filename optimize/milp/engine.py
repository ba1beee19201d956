"""The MILP engine: the ε-constraint method, the weighted compromise and the single-objective model."""

from collections.abc import Callable
from functools import cached_property
from math import inf

from ...model.comparing import below, resolution, switch_price
from ...model.fuzzy import just_above
from ...model.route import Route
from ...model.shipment import Shipment
from ..limits import Limits, OutOfTimeError
from ..pareto import Found, beats_chord, corners_of, front_of, front_with_time, least_total
from .route_solver import Objective, Request, RouteSolver

COST, EMISSIONS = Objective(1.0, 0.0), Objective(0.0, 1.0)

Routes = tuple[Route, ...]


class MilpEngine:
    def __init__(self, shipment: Shipment, limits: Limits, with_time: bool = False) -> None:
        self._shipment, self._limits, self._with_time = shipment, limits, with_time
        self._unbeaten = front_with_time if with_time else front_of
        self._seen: dict[bytes, Route] = {}
        """Every route met so far: starts for later solves, and the answer if time runs out."""

    @cached_property
    def _solver(self) -> RouteSolver:
        """Built on first use, since the time can run out while it is built."""
        self._limits.check()
        return RouteSolver(self._shipment, self._limits, self._seen, self._with_time or self._shipment.is_timed)

    def front(self, confidence: float) -> Found:
        method = self._epsilon_constraint_with_time if self._with_time else self._epsilon_constraint
        return self._answer(confidence, lambda: method(confidence), lambda front: front)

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
            return Found(tuple(map(self._preferred_twin, select(self._unbeaten(solve())))), True, "milp")
        except OutOfTimeError:
            met = (route for route in self._seen.values() if route.usable_at(confidence))
            return Found(select(self._unbeaten(met)), False, "milp")

    def _epsilon_constraint(self, confidence: float) -> Routes:
        """Least cost subject to emissions ≤ ε, with ε stepped just below each route found."""
        routes, epsilon = [], inf
        while route := self._solver.minimise(Request(COST, confidence, epsilon)):
            routes.append(route)
            epsilon = _just_under(route.emissions_kg)
        return tuple(routes)

    def _epsilon_constraint_with_time(self, confidence: float) -> Routes:
        """The front in cost and emissions under a limit on the hours, which is stepped just below its slowest route.

        A route that still keeps to the limit is still the cheapest wherever it was, so few solves are repeated.
        """
        solved: list[tuple[float, Route | None]] = []
        most_hours = inf
        while True:
            routes, epsilon = [], inf
            while True:
                request = Request(COST, confidence, epsilon, most_hours=most_hours)
                standing = [one for most_kg, one in solved if most_kg >= epsilon and (not one or request.admits(one))]
                route = standing[0] if standing else self._solver.minimise(request)
                if not standing:
                    solved.append((epsilon, route))
                if not route:
                    break
                routes.append(route)
                epsilon = _just_under(route.emissions_kg)
            if not routes:
                return tuple(route for _, route in solved if route)
            most_hours = _just_under(max(route.hours for route in routes))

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

    def _preferred_twin(self, route: Route) -> Route:
        """Of the routes with this one's point, the most reliable and, where time counts, then the earliest."""
        most_hours = _just_over(route.hours) if self._with_time else inf
        same = Request(COST, 0.0, _just_over(route.emissions_kg), _just_over(route.cost), most_hours)
        while route.reliability < 1 and (
            twin := self._solver.minimise(same._replace(confidence=just_above(route.reliability)))
        ):
            route = twin
        while (
            self._shipment.is_timed
            and not self._with_time
            and (
                twin := self._solver.minimise(
                    same._replace(confidence=route.reliability, most_hours=_just_under(route.hours))
                )
            )
        ):
            route = twin
        return route


def _just_under(amount: float) -> float:
    return amount - resolution(amount)


def _just_over(amount: float) -> float:
    return amount + resolution(amount)


def _listed(route: Route | None) -> Routes:
    return (route,) if route else ()
