"""The job `carbon`: what each carbon price, and each kind of policy, does to one order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..model.comparing import below
from ..model.order import Order
from ..model.route import Route
from ..model.study import Study
from ..optimize.pareto import Found, least_total
from .abatement import PriceStep, Target, price_steps, reach_target, step_at
from .causes import Stop
from .fronts import Front, at_levels
from .mode_prices import charged_corners, with_twins
from .solving import Progress, Solving, require_routes, stop_of


@dataclass(frozen=True)
class CarbonQuestion:
    confidence: float
    price_per_tonne: float
    prices: tuple[float, ...] = ()
    target_share: float | None = None
    cap_kg: float | None = None
    allowance_kg: float | None = None


@dataclass(frozen=True)
class Policy:
    name: str
    limit_kg: float | None
    """The cap or allowance."""
    route: Route | None
    """None where no route keeps to a hard cap."""
    payment: float
    """Negative where unused allowance is sold."""


@dataclass(frozen=True)
class Carbon:
    study: Study
    order: Order
    solving: Solving
    question: CarbonQuestion
    found: Found
    steps: tuple[PriceStep, ...]
    target: Target | None
    policies: tuple[Policy, ...]
    levels: tuple[Front, ...]
    stop: Stop | None

    @property
    def complete(self) -> bool:
        return self.stop is None

    @property
    def unreachable(self) -> tuple[Route, ...]:
        """Pareto routes that no price selects."""
        selected = {step.route for step in self.steps}
        return tuple(route for route in self.found.routes if route not in selected)

    @property
    def routes_by_price(self) -> tuple[tuple[float, Route], ...]:
        return tuple((price, step_at(self.steps, price).route) for price in self.question.prices)


def analyse_carbon(
    study: Study, order: Order, solving: Solving, question: CarbonQuestion, progress: Progress
) -> Carbon:
    solver = solving.solver(study.network, order)
    progress("Solving", 0, 1)
    found = solver.front(question.confidence)
    require_routes(found, solver, question.confidence)
    by_mode = study.network.carbon_shares is not None
    priced = charged_corners(solver)(question.confidence) if by_mode else found
    found = replace(found, complete=found.complete and priced.complete)
    steps = price_steps(with_twins(priced.routes, found.routes) or found.routes)
    levels = at_levels(charged_corners(solver), study.settings.confidence_levels, progress)
    stop = None if found.complete and all(front.found.complete for front in levels) else stop_of(solver)

    cheapest_kg, greenest_kg = found.routes[0].emissions_kg, found.routes[-1].emissions_kg
    target, usual_kg = None, (cheapest_kg + greenest_kg) / 2
    if question.target_share is not None:
        curve = [(step.from_price_per_tonne, step.route.emissions_kg) for step in steps]
        target, usual_kg = reach_target(question.target_share, curve), (1 - question.target_share) * cheapest_kg
    limits = [kg for kg in (question.cap_kg, question.allowance_kg) if kg is not None] or [usual_kg]
    policies = compare_policies(found.routes, question.price_per_tonne, limits[0], limits[-1])
    if by_mode:  # An allowance is traded at one price for every tonne, so those two policies have no meaning here.
        taxed = step_at(steps, question.price_per_tonne).route
        policies = (policies[0], Policy("tax", None, taxed, taxed.carbon_charge(question.price_per_tonne)), policies[2])
    return Carbon(study, order, solving, question, found, steps, target, policies, levels, stop)


def compare_policies(front: Sequence[Route], price: float, cap_kg: float, allowance_kg: float) -> tuple[Policy, ...]:
    """Under each policy the payment never falls as emissions rise, so the best route is on the front."""

    def traded(route: Route) -> float:
        return price * (route.emissions_kg - allowance_kg) / 1000

    taxed = least_total(front, price) or front[0]
    least = min(route.cost + max(0.0, traded(route)) for route in front)
    offset = next(route for route in reversed(front) if not below(least, route.cost + max(0.0, traded(route))))
    return (
        Policy("none", None, front[0], 0.0),
        Policy("tax", None, taxed, taxed.carbon_charge(price)),
        Policy("cap", cap_kg, least_total(front, 0, cap_kg), 0.0),
        Policy("cap_and_trade", allowance_kg, taxed, traded(taxed)),
        Policy("offset", allowance_kg, offset, max(0.0, traded(offset))),
    )
