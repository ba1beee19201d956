"""Every route of one order that is worth a name, from its fronts at all confidence levels."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ..model.route import Route
from ..optimize.pareto import front_of
from ..optimize.solver import Solver
from .causes import Stop
from .fronts import Front, exact_steps
from .solving import Progress, engines_of, require_routes, stop_of


@dataclass(frozen=True)
class Pool:
    steps: tuple[Front, ...]
    """The exact steps of the front over all confidence levels."""
    names: Mapping[Route, str]
    """Every route that is Pareto-optimal in cost, emissions and reliability, cheapest first: R1, R2, ..."""
    engine: str
    stop: Stop | None


def gather_routes(solver: Solver, confidence: float, progress: Progress) -> Pool:
    # The customer's own level goes first, so that a stop at a limit still leaves something to offer.
    progress("Solving", 0, 1)
    own = solver.front(confidence)
    require_routes(own, solver, confidence)
    steps = exact_steps(solver.front, progress)
    stop = None if all(step.found.complete for step in steps) else stop_of(solver)
    routes = {route for step in steps for route in step.routes}
    if stop:
        routes = _unbeaten([*sorted(routes, key=_by_figures), *own.routes])
        steps = tuple(step for step in steps if step.found.complete and routes.issuperset(step.routes))
    names = {route: f"R{number}" for number, route in enumerate(sorted(routes, key=_by_figures), 1)}
    return Pool(steps, names, engines_of(own, *(step.found for step in steps)), stop)


def usable_at(routes: Iterable[Route], confidence: float) -> list[Route]:
    return [route for route in routes if route.usable_at(confidence)]


def _by_figures(route: Route) -> tuple[float, float, float]:
    return route.cost, route.emissions_kg, -route.reliability


def _unbeaten(routes: Sequence[Route]) -> set[Route]:
    levels = {route.reliability for route in routes}
    return {route for level in levels for route in front_of(usable_at(routes, level))}
