"""The job `carbon`: what each carbon price, and each kind of policy, does to one order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..model.comparing import below, with_twins
from ..model.order import Order
from ..model.route import Route
from ..model.study import Study
from ..optimize.pareto import Found, least_total
from .abatement import PriceStep, Target, price_steps, reach_target, step_at
from .causes import Stop
from .fronts import Front, at_levels
from .ranges.contenders import contenders_of, search_record
from .ranges.summary import Ranges, ranges_of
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
    ranges: Ranges | None = None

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
    solver = solving.solver(study.network, order, question.confidence)
    progress("Solving", 0, 1)
    found = solver.front(question.confidence)
    require_routes(found, solver, question.confidence)
    charged = solver.by_charged_kg.front(question.confidence)
    found = replace(found, complete=found.complete and charged.complete)
    priced = with_twins(charged.routes, found.routes) or found.routes
    steps = price_steps(priced)
    levels = at_levels(solver.by_charged_kg.corners, study.settings.confidence_levels, progress)
    stop = None if found.complete and all(front.found.complete for front in levels) else stop_of(solver)

    share, curve = question.target_share, [(step.from_price_per_tonne, step.route.emissions_kg) for step in steps]
    target = None if share is None else reach_target(share, curve)
    limits = [kg for kg in (question.cap_kg, question.allowance_kg) if kg is not None] or [
        _usual_limit([route.emissions_kg for route in found.routes], share),
        _usual_limit([route.charged_kg for route in priced], share),
    ]
    policies = compare_policies(found.routes, priced, question.price_per_tonne, limits[0], limits[-1])
    ranges = None
    if found.complete:
        record = search_record(solver, question.confidence, priced)
        routes = contenders_of(solver.shipment, priced, record)
        ranges = ranges_of([routes], question.price_per_tonne, share)
    return Carbon(study, order, solving, question, found, steps, target, policies, levels, stop, ranges)


def _usual_limit(front_kg: Sequence[float], target_share: float | None) -> float:
    return (front_kg[0] + front_kg[-1]) / 2 if target_share is None else (1 - target_share) * front_kg[0]


def compare_policies(
    front: Sequence[Route], priced: Sequence[Route], price: float, cap_kg: float, allowance_kg: float
) -> tuple[Policy, ...]:
    """A cap is on the kg emitted, and an allowance is for the kg charged. No payment falls as those rise, so the best
    route is on `priced`, their front."""

    def traded(route: Route) -> float:
        return price * (route.charged_kg - allowance_kg) / 1000

    taxed = least_total(priced, price) or front[0]
    least = min(route.cost + max(0.0, traded(route)) for route in priced)
    offset = next(route for route in reversed(priced) if not below(least, route.cost + max(0.0, traded(route))))
    return (
        Policy("none", None, front[0], 0.0),
        Policy("tax", None, taxed, taxed.carbon_charge(price)),
        Policy("cap", cap_kg, least_total(front, 0, cap_kg), 0.0),
        Policy("cap_and_trade", allowance_kg, taxed, traded(taxed)),
        Policy("offset", allowance_kg, offset, max(0.0, traded(offset))),
    )
