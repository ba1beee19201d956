"""The job `route`: the route of least total cost at a carbon price, within an optional cap."""

from dataclasses import dataclass

from ..inputs.study import Study
from ..model.errors import NoRouteError, StoppedError
from ..model.order import Order
from ..model.route import Route
from ..optimize.pareto import Found
from .solving import Progress, Solving, incomplete_note, require_routes, stop_reason


@dataclass(frozen=True)
class LeastCost:
    study: Study
    order: Order
    solving: Solving
    confidence: float
    price_per_tonne: float
    cap_kg: float | None
    found: Found
    warnings: tuple[str, ...]

    @property
    def route(self) -> Route:
        return self.found.routes[0]

    @property
    def complete(self) -> bool:
        return self.found.complete


def find_least_cost(
    study: Study,
    order: Order,
    solving: Solving,
    confidence: float,
    price_per_tonne: float,
    cap_kg: float | None,
    progress: Progress,
) -> LeastCost:
    solver = solving.solver(study.network, order)
    progress("Solving", 0, 1)
    found = solver.best(confidence, price_per_tonne, cap_kg)
    if not found.routes and cap_kg is not None:
        if not found.complete:
            raise StoppedError(f"{stop_reason(solver)} before a route within the cap was found; there may be one")
        uncapped = solver.corners(confidence)
        require_routes(uncapped, solver, confidence)
        greenest = uncapped.routes[-1]
        raise NoRouteError(
            f"no route keeps to the emission cap of {cap_kg:,.10g} kg at confidence {confidence:g}; "
            f"the greenest{'' if uncapped.complete else ' found'} emits {greenest.emissions_kg:,.10g} kg",
            {"cause": "emission_cap", "nearest_cost": greenest.cost, "nearest_emissions_kg": greenest.emissions_kg},
        )
    require_routes(found, solver, confidence)
    warnings = () if found.complete else (incomplete_note(solver),)
    return LeastCost(study, order, solving, confidence, price_per_tonne, cap_kg, found, warnings)
