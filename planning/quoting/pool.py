"""Every route of one order that is worth a name, from its fronts at all confidence levels."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ...model.comparing import same_arrival, same_point
from ...model.pricing import price_routes
from ...model.route import Route
from ...optimize import sweep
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
    engine: str
    stop: Stop | None
    charged: tuple[Route, ...] = ()
    """Those that a carbon price selects, where they may lie off the fronts."""
    on_time: Route | None = None
    """The cheapest route that is not late, where the others would have led to a late recommendation."""
    called: Mapping[Route, str] = field(default_factory=dict)
    """Routes that go by another name than their number."""

    @cached_property
    def names(self) -> Mapping[Route, str]:
        """Cheapest first: R1, R2, ..."""
        numbered = enumerate(sorted(self.routes, key=_by_figures), 1)
        return {route: self.called.get(route) or f"R{number}" for number, route in numbered}

    @cached_property
    def dodgers(self) -> frozenset[Route]:
        return storage_dodgers(self.names) - {self.on_time}

    def without_dodgers(self, routes: Sequence[Route]) -> Sequence[Route]:
        """All of them, if none would be left."""
        return [route for route in routes if route not in self.dodgers] or routes


def gather_routes(solver: Solver, confidence: float, progress: Progress) -> Pool:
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
        finished = [step for step in steps if step.found.complete or step.found.is_heuristic]
        steps = tuple(step for step in finished if routes.issuperset(step.routes))
    engine = engines_of(own, *(step.found for step in steps))
    return Pool(steps, tuple(sorted(routes, key=_by_figures)), engine, stop)


def with_routes_on_time(
    pool: Pool, solver: Solver, confidence: float, allowed: Callable[[Route], bool], every: bool
) -> Pool:
    """Adds the cheapest `allowed` route that arrives by the window's end or, with `every`, all that no other such
    route beats. After a stop at a limit, those that are known have to do."""
    answers = _on_time(solver, confidence, every) if not pool.stop or "nsga2" in pool.engine else []
    known = [route for route in usable_at(pool.routes, confidence) if not route.hours_late and allowed(route)]
    found = price_routes(solver.shipment, [route.rides for answer in answers for route in answer.routes])
    added: list[Route] = []
    for route in found:
        if not route.hours_late and allowed(route) and not any(_is_twin(route, one) for one in (*known, *added)):
            added.append(route)
    on_time = next(iter(front_of([*known, *added])), None)
    return replace(
        pool,
        routes=(*pool.routes, *(route for route in added if every or route is on_time)),
        on_time=on_time,
        stop=pool.stop or (None if all(answer.complete for answer in answers) else stop_of(solver)),
    )


def _on_time(solver: Solver, confidence: float, every: bool) -> list[Found]:
    shipment, order = solver.shipment, solver.shipment.order
    deadline = min(filter(None, (order.window_end, order.arrive_by)))
    punctual = solver.of(replace(shipment, order=replace(order, arrive_by=deadline)), every and solver.with_time)
    return [found for _, found in sweep.steps(punctual.front, confidence)] if every else [punctual.front(confidence)]


def _is_twin(route: Route, other: Route) -> bool:
    in_time = other.hours <= route.hours or same_arrival(route, other) or not route.shipment.is_timed
    return same_point(route, other) and other.reliability >= route.reliability and in_time


def usable_at(routes: Iterable[Route], confidence: float) -> list[Route]:
    return [route for route in routes if route.usable_at(confidence)]


def _by_figures(route: Route) -> tuple[float, float, float, float]:
    return route.cost, route.emissions_kg, -route.reliability, route.hours


def _unbeaten(routes: Sequence[Route], with_time: bool) -> set[Route]:
    unbeaten = front_with_time if with_time else front_of
    levels = {route.reliability for route in routes}
    return {route for level in levels for route in unbeaten(usable_at(routes, level))}
