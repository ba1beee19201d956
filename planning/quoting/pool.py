"""Every route of one order that is worth a name, from its fronts at all confidence levels."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ...model.pricing import price_routes
from ...model.route import Route
from ...optimize.pareto import Found, front_of, front_with_time
from ...optimize.solver import Solver
from ..advice import storage_dodgers
from ..causes import Stop
from ..fronts import Front, exact_steps
from ..solving import Progress, engines_of, require_routes, stop_of


@dataclass(frozen=True)
class Pool:
    steps: tuple[Front, ...]
    """The exact steps of the front over all confidence levels."""
    routes: tuple[Route, ...]
    """Every route that is Pareto-optimal in cost, emissions and reliability, and in time where that is an objective;
    and those below."""
    on_time: Route | None
    """The cheapest route that is not late, where all the other candidates are."""
    engine: str
    stop: Stop | None
    charged: tuple[Route, ...] = ()
    """Those that a carbon price selects, where they may lie off the fronts."""

    @cached_property
    def names(self) -> Mapping[Route, str]:
        """Cheapest first: R1, R2, ..."""
        return {route: f"R{number}" for number, route in enumerate(sorted(self.routes, key=_by_figures), 1)}

    @cached_property
    def dodgers(self) -> frozenset[Route]:
        return storage_dodgers(self.names) - {self.on_time}

    def without_dodgers(self, routes: Sequence[Route]) -> Sequence[Route]:
        """All of them, if none would be left."""
        return [route for route in routes if route not in self.dodgers] or routes


def gather_routes(solver: Solver, confidence: float, allowed: Callable[[Route], bool], progress: Progress) -> Pool:
    """`allowed` tells the routes within the customer's limits."""
    # The customer's own level goes first, so that a stop at a limit still leaves something to offer.
    progress("Solving", 0, 1)
    own = solver.front(confidence)
    require_routes(own, solver, confidence)
    with solver.working_ahead(None):
        steps = exact_steps(solver.front, progress)
    stop = None if all(step.found.complete for step in steps) else stop_of(solver)
    routes = {route for step in steps for route in step.routes}
    if stop:
        routes = _unbeaten([*sorted(routes, key=_by_figures), *own.routes], solver.with_time)
        steps = tuple(
            step
            for step in steps
            if (step.found.complete or step.found.is_heuristic) and routes.issuperset(step.routes)
        )
    candidates, on_time = list(filter(allowed, usable_at(routes, confidence))), None
    if candidates and all(route.hours_late for route in candidates) and (not stop or own.is_heuristic):
        punctual = _on_time(solver, confidence)
        on_time, stop = next(filter(allowed, punctual.routes), None), stop if punctual.complete else stop_of(solver)
        routes |= {on_time} if on_time else set()
    return Pool(
        steps, tuple(sorted(routes, key=_by_figures)), on_time, engines_of(own, *(step.found for step in steps)), stop
    )


def _on_time(solver: Solver, confidence: float) -> Found:
    """The front among the routes that arrive by the window's end."""
    shipment, order = solver.shipment, solver.shipment.order
    deadline = min(filter(None, (order.window_end, order.arrive_by)))
    found = solver.of(replace(shipment, order=replace(order, arrive_by=deadline))).front(confidence)
    routes = price_routes(shipment, [route.rides for route in found.routes])
    return replace(found, routes=tuple(route for route in routes if not route.hours_late))


def usable_at(routes: Iterable[Route], confidence: float) -> list[Route]:
    return [route for route in routes if route.usable_at(confidence)]


def _by_figures(route: Route) -> tuple[float, float, float, float]:
    return route.cost, route.emissions_kg, -route.reliability, route.hours


def _unbeaten(routes: Sequence[Route], with_time: bool) -> set[Route]:
    unbeaten = front_with_time if with_time else front_of
    levels = {route.reliability for route in routes}
    return {route for level in levels for route in unbeaten(usable_at(routes, level))}
