"""Exact answers where modes pay different carbon prices, and the best route may lie off the front of cost and CO2.

Each question goes to a stand-in network from `model.carbon_shares`, and its routes are priced on the real one. With
one price for all, it goes to the solver as it is.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

from ..model.comparing import below, same_point
from ..model.errors import InputError
from ..model.network import Network
from ..model.pricing import price_routes
from ..model.route import Route
from ..model.scenarios.carbon_shares import as_solved, by_charged_kg
from ..optimize import sweep
from ..optimize.pareto import Found
from ..optimize.solver import Solver
from .abatement import price_steps
from .fronts import Front
from .quoting.pool import Pool
from .solving import stop_of


def charged_corners(solver: Solver) -> sweep.Solve:
    """The routes that are best at some price, as all prices move in proportion."""
    return _asked_on(by_charged_kg(solver.shipment.network), solver, Solver.corners)


def least_with_charge(solver: Solver, price_per_tonne: float, cap_kg: float | None) -> sweep.Solve:
    network, price = as_solved(solver.shipment.network, price_per_tonne)
    return _asked_on(network, solver, lambda asked, confidence: asked.best(confidence, price, cap_kg))


def _asked_on(network: Network, solver: Solver, question: Callable[[Solver, float], Found]) -> sweep.Solve:
    shipment = solver.shipment
    if network is shipment.network:
        return lambda confidence: question(solver, confidence)
    stand_in = solver.of(replace(shipment, network=network))

    def solve(confidence: float) -> Found:
        found = question(stand_in, confidence)
        return replace(found, routes=tuple(price_routes(shipment, [route.rides for route in found.routes])))

    return solve


def with_twins(routes: Iterable[Route], known: Iterable[Route]) -> list[Route]:
    """The routes, each replaced by a known or an earlier one that is as good in every way."""
    seen, found = dict.fromkeys(known), []
    for route in routes:
        twins = (other for other in seen if same_point(route, other) and other.reliability >= route.reliability)
        as_cheap = (twin for twin in twins if not below(route.charged_kg, twin.charged_kg))
        found.append(route if route in seen else next(as_cheap, route))
        seen[found[-1]] = None
    return found


def with_charged_routes(
    pool: Pool,
    solver: Solver,
    confidence: float,
    price_per_tonne: float,
    cap_kg: float | None,
    allowed: Callable[[Route], bool],
) -> Pool:
    """Adds the route of least total cost at each confidence, and those that other prices select at the customer's."""
    levels = list(sweep.steps(least_with_charge(solver, price_per_tonne, None)))
    front = _asked_on(by_charged_kg(solver.shipment.network), solver, Solver.front)(confidence)
    answers = [front, *(found for _, found in levels)]
    if cap_kg is not None:
        answers.append(least_with_charge(solver, price_per_tonne, cap_kg)(confidence))
        if not all(map(allowed, answers[-1].routes)) and any(map(allowed, pool.names)):
            raise InputError(
                "with a carbon price per mode, the route of least cost plus charge cannot be found exactly where both "
                "a budget and an emission cap rule routes out; give one of the two"
            )
    selected = [step.route for step in price_steps(list(filter(allowed, front.routes)))]
    added = with_twins([*selected, *(route for found in answers[1:] for route in found.routes)], pool.names)
    routes = sorted(
        dict.fromkeys([*pool.names, *added]), key=lambda one: (one.cost, one.emissions_kg, -one.reliability, one.hours)
    )
    return replace(
        pool,
        steps=tuple(part for step in pool.steps for part in _split(step, [upper for upper, _ in levels])),
        names={route: f"R{number}" for number, route in enumerate(routes, 1)},
        stop=pool.stop or (None if all(found.complete for found in answers) else stop_of(solver)),
    )


def _split(step: Front, levels: Iterable[float]) -> list[Front]:
    """The route of least total cost may change at a confidence where the front does not."""
    start = step.confidence_from or 0.0
    ends = [*(level for level in levels if start < level < step.confidence), step.confidence]
    return [Front(upper, lower, step.found) for lower, upper in zip([start, *ends], ends, strict=False)]
