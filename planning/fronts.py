"""The job `front`: Pareto sets across confidence levels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal

from ..model.order import Order
from ..model.route import Route
from ..model.study import Study
from ..optimize import sweep
from ..optimize.pareto import Found, corners_of, front_of
from ..optimize.solver import Solver
from .advice import storage_dodgers
from .causes import NoRoute, Stop
from .solving import Progress, Solving, by_room, stop_of, why_no_route

ParetoMethod = Literal["epsilon", "weighted"]


@dataclass(frozen=True)
class Front:
    confidence: float
    confidence_from: float | None
    """For an exact step: the front holds above this level, up to and including `confidence`."""
    found: Found

    @property
    def routes(self) -> tuple[Route, ...]:
        return self.found.routes

    @cached_property
    def trade_off(self) -> tuple[Route, ...]:
        """The front in cost and emissions alone, which is all of it unless time is an objective."""
        return front_of(self.routes)

    @cached_property
    def dodgers(self) -> frozenset[Route]:
        return storage_dodgers(self.routes)

    @cached_property
    def lambda_ranges(self) -> dict[Route, tuple[float, float]]:
        """For each supported route, the weights λ on cost for which it is the weighted compromise."""
        corners = corners_of(self.trade_off)
        if not corners:
            return {}
        cost_span, kg_span = corners[-1].cost - corners[0].cost, corners[0].emissions_kg - corners[-1].emissions_kg
        ties = [1.0]
        for cheaper, greener in pairwise(corners):
            dearer = (greener.cost - cheaper.cost) / cost_span
            saved = (cheaper.emissions_kg - greener.emissions_kg) / kg_span
            ties.append(saved / (dearer + saved))
        return {route: (low, high) for route, (high, low) in zip(corners, pairwise([*ties, 0.0]), strict=True)}

    def compromise(self, weight_on_cost: float) -> Route | None:
        """Of two that tie, the cheaper."""
        return next((route for route, (low, _) in self.lambda_ranges.items() if low <= weight_on_cost), None)


@dataclass(frozen=True)
class Fronts:
    study: Study
    order: Order
    solving: Solving
    method: ParetoMethod
    weight_on_cost: float | None
    fronts: tuple[Front, ...]
    no_route: NoRoute | None
    """Why the lowest level without a route has none."""
    stop: Stop | None

    @property
    def complete(self) -> bool:
        return all(front.found.complete for front in self.fronts)

    @property
    def routes(self) -> list[Route]:
        return [route for front in self.fronts for route in self.shown(front)]

    def shown(self, front: Front) -> tuple[Route, ...]:
        if self.weight_on_cost is None:
            return front.routes
        route = front.compromise(self.weight_on_cost)
        return (route,) if route else ()


def find_fronts(
    study: Study,
    order: Order,
    solving: Solving,
    levels: Sequence[float] | None,
    method: ParetoMethod,
    weight_on_cost: float | None,
    progress: Progress,
) -> Fronts:
    """With no `levels`, the exact steps over all of (0, 1]."""
    solver = solving.solver(study.network, order, 0.0)
    solve = by_room(solver, Solver.front if method == "epsilon" else Solver.corners)
    with solver.working_ahead(levels):
        fronts = _joined(exact_steps(solve, progress)) if levels is None else at_levels(solve, levels, progress)
    stop = None if all(front.found.complete for front in fronts) else (stop_of(solver))
    return Fronts(study, order, solving, method, weight_on_cost, fronts, _no_route(fronts, solver), stop)


def at_levels(solve: sweep.Solve, levels: Sequence[float], progress: Progress) -> tuple[Front, ...]:
    fronts: list[Front] = []
    progress("Solving", 0, len(levels))
    for level, found in sweep.at_levels(solve, levels):
        fronts.append(Front(level, None, found))
        progress("Solving", len(fronts), len(levels))
    return tuple(fronts)


def exact_steps(solve: sweep.Solve, progress: Progress) -> tuple[Front, ...]:
    fronts: list[Front] = []
    progress("Solving", 0, 1)
    for upper, found in sweep.steps(solve):
        fronts.append(Front(upper, fronts[-1].confidence if fronts else 0.0, found))
        progress("Solving", upper, 1)
    return tuple(fronts)


def _joined(steps: Sequence[Front]) -> tuple[Front, ...]:
    """The room to fall back on may change at a level where no route or chance does."""

    def figures(step: Front) -> list[object]:
        return [step.found.complete, *((route.key, route.on_time_chance, route.outlook) for route in step.routes)]

    joined = list(steps[:1])
    for step in steps[1:]:
        if joined[-1].found.same_room_to == joined[-1].confidence and figures(step) == figures(joined[-1]):
            step = replace(step, confidence_from=joined.pop().confidence_from)
        joined.append(step)
    return tuple(joined)


def _no_route(fronts: Sequence[Front], solver: Solver) -> NoRoute | None:
    empty = next((front for front in fronts if front.found.complete and not front.routes), None)
    if empty is None:
        return None
    return why_no_route(solver, 1e-9 if empty.confidence_from == 0 else empty.confidence)
