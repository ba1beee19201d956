"""The main job: fronts at all levels, a ranking of the routes that qualify, a short list and the carbon test."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from ..inputs.schema import CRITERIA, DEFAULT_CRITERIA
from ..inputs.study import Study
from ..mcdm.ranking import Method, Ranking, rank
from ..mcdm.table import DecisionTable
from ..mcdm.topsis import Normalisation
from ..model.errors import NoRouteError, StoppedError
from ..model.order import Order
from ..model.route import Route
from ..optimize.pareto import below, front_of, least_total, within_cap
from . import phrases
from .abatement import PriceStep, order_verdict, price_steps, step_at
from .decision import Decision, criteria_named, decide, spoken
from .fronts import Front, exact_steps
from .shortlist import Option, short_list
from .solving import Progress, Solving, engines_of, incomplete_note, require_routes, stop_reason

VALUE_OF: dict[str, Callable[[Route], float]] = {
    "cost": attrgetter("cost"),
    "emissions": attrgetter("emissions_kg"),
    "reliability": attrgetter("reliability"),
    "transit_time": attrgetter("hours"),
    "hours_late": attrgetter("hours_late"),
    "transfers": attrgetter("transfer_count"),
}

LOW_CHANCE = 0.8


@dataclass(frozen=True)
class Wishes:
    confidence: float
    price_per_tonne: float
    method: Method = "topsis"
    normalisation: Normalisation = "vector"
    options: int = 5
    budget: float | None = None
    cap_kg: float | None = None

    def within_limits(self, route: Route) -> bool:
        return (self.budget is None or not below(self.budget, route.cost)) and within_cap(route, self.cap_kg)


@dataclass(frozen=True)
class Plan:
    study: Study
    order: Order
    solving: Solving
    wishes: Wishes
    engine: str
    complete: bool
    steps: tuple[Front, ...]
    """The exact steps of the front over all confidence levels."""
    names: Mapping[Route, str]
    """Every route that is Pareto-optimal in cost, emissions and reliability, cheapest first: R1, R2, ..."""
    candidates: tuple[Route, ...]
    """The rows of the decision table."""
    decision: Decision
    options: tuple[Option, ...]
    front: tuple[Route, ...]
    """The candidates that no other beats on cost and emissions."""
    price_steps: tuple[PriceStep, ...]
    doubts: tuple[str, ...]
    """Reasons not to trust the ranking itself."""
    notes: tuple[str, ...]

    @property
    def currency(self) -> str:
        return self.study.settings.currency

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.doubts, *_risk(self.recommended))

    @property
    def recommended(self) -> Option:
        return self.options[0]

    @property
    def recommendation(self) -> str:
        route = self.recommended.route
        timing = f", arriving {phrases.punctuality(route)}" if self.order.has_window else ""
        lead = "Book" if self.complete else "The best found so far is"
        cost, kg = phrases.money(route.cost, self.currency), phrases.mass(route.emissions_kg)
        cost = cost if self.currency else f"a cost of {cost}"
        cost += " plus carbon charge" * bool(route.carbon_charge(self.wishes.price_per_tonne))
        return (
            f"{lead} route {self.recommended.name}: {phrases.itinerary(route)}, for {cost}, with {kg} of CO2{timing}."
        )

    @property
    def carbon_verdict(self) -> str:
        """The price acts on a shipper who takes the least total cost, which need not be the recommended route."""
        price, offer = self.wishes.price_per_tonne, self.recommended
        verdict = order_verdict(self.price_steps, price, self.currency, self.complete)
        taken = step_at(self.price_steps, price).route
        if not price or taken is offer.route:
            return verdict
        charge = phrases.money(offer.route.carbon_charge(price), self.currency)
        return (
            f"{verdict} That is for {self.names[taken]}, which has the least total cost; on {offer.name} the "
            f"charge is {charge}."
        )

    @property
    def by_topsis(self) -> Ranking:
        """The same table and weights under TOPSIS, whichever method was asked for."""
        ranking = self.decision.ranking
        return (
            ranking
            if ranking.method == "topsis"
            else rank(ranking.table, ranking.weights, "topsis", ranking.normalisation)
        )

    def least_total_of(self, step: Front) -> Route | None:
        """The article's sensitivity test: the route of least total cost at each confidence."""
        return least_total(step.routes, self.wishes.price_per_tonne)

    def front_at(self, confidence: float) -> tuple[Route, ...]:
        return front_of(filter(self.wishes.within_limits, _reliable(self.names, confidence)))


def make_plan(study: Study, order: Order, solving: Solving, wishes: Wishes, progress: Progress) -> Plan:
    solver = solving.solver(study.network, order)
    # The customer's own level goes first, so that a stop at a limit still leaves something to offer.
    progress("Solving", 0, 1)
    own = solver.front(wishes.confidence)
    require_routes(own, solver, wishes.confidence)
    steps = exact_steps(solver.front, progress)
    complete = all(step.found.complete for step in steps)
    routes = {route for step in steps for route in step.routes}
    if not complete:
        routes = _unbeaten([*sorted(routes, key=_by_figures), *own.routes])
        steps = tuple(step for step in steps if step.found.complete and routes.issuperset(step.routes))
    names = {route: f"R{number}" for number, route in enumerate(sorted(routes, key=_by_figures), 1)}

    reliable = _reliable(names, wishes.confidence)
    candidates = tuple(filter(wishes.within_limits, reliable))
    currency = study.settings.currency
    if not candidates:
        if not complete:
            raise StoppedError(f"{stop_reason(solver)} before a route within the limits was found; there may be one")
        raise _nothing_within_limits(reliable, wishes, currency)
    preferences = study.preferences(order.name)
    named = criteria_named(preferences, wishes.method).union(DEFAULT_CRITERIA)
    table = decision_table(candidates, names, [criterion for criterion in CRITERIA if criterion in named])
    decision = decide(table, preferences, wishes.method, wishes.normalisation)
    options = short_list([candidates[row] for row in decision.ranking.order], names, wishes.options, currency)

    notes = [*decision.notes]
    if excluded := len(reliable) - len(candidates):
        notes.append(f"{phrases.counted(excluded, 'route')} left out for exceeding {_limits(wishes, currency)}.")
    doubts = [*([] if complete else [incomplete_note(solver)]), *decision.warnings]
    weighed = zip(table.criteria, decision.ranking.weights, strict=True)
    if extra := [spoken(criterion) for criterion, weight in weighed if weight and criterion not in DEFAULT_CRITERIA]:
        notes.append(
            f"Candidates are chosen on cost, emissions and reliability alone; a route that is better only on "
            f"{' or '.join(extra)} is not among them."
        )
    front = front_of(candidates)
    return Plan(
        study=study,
        order=order,
        solving=solving,
        wishes=wishes,
        engine=engines_of(own, *(step.found for step in steps)),
        complete=complete,
        steps=steps,
        names=names,
        candidates=candidates,
        decision=decision,
        options=options,
        front=front,
        price_steps=price_steps(front),
        doubts=tuple(doubts),
        notes=tuple(notes),
    )


def decision_table(routes: Sequence[Route], names: Mapping[Route, str], criteria: Sequence[str]) -> DecisionTable:
    values = np.array([[VALUE_OF[criterion](route) for criterion in criteria] for route in routes], np.float64)
    maximize = tuple(criterion == "reliability" for criterion in criteria)
    return DecisionTable(tuple(names[route] for route in routes), tuple(criteria), values, maximize)


def _by_figures(route: Route) -> tuple[float, float, float]:
    return route.cost, route.emissions_kg, -route.reliability


def _reliable(routes: Iterable[Route], confidence: float) -> list[Route]:
    return [route for route in routes if route.usable_at(confidence)]


def _unbeaten(routes: Sequence[Route]) -> set[Route]:
    levels = {route.reliability for route in routes}
    return {route for level in levels for route in front_of(_reliable(routes, level))}


def _risk(option: Option) -> list[str]:
    route = option.route
    if route.chance >= LOW_CHANCE:
        return []
    return [
        f"Confirm space before booking. {option.name} has reliability {phrases.reliability(route.reliability)}, "
        f"but the chance that every capacity on it suffices is {phrases.percent(route.chance)}, "
        "if capacities are independent and triangular."
    ]


def _limits(wishes: Wishes, currency: str) -> str:
    budget = (
        [] if wishes.budget is None else [f"the budget of {phrases.with_currency(f'{wishes.budget:,.10g}', currency)}"]
    )
    return " or ".join(budget + ([] if wishes.cap_kg is None else [f"the emission cap of {wishes.cap_kg:,.10g} kg"]))


def _nothing_within_limits(routes: Sequence[Route], wishes: Wishes, currency: str) -> NoRouteError:
    budget, cap = wishes.budget, wishes.cap_kg

    def excess(route: Route) -> float:
        pairs = ((route.cost, budget), (route.emissions_kg, cap))
        return max((amount - limit) / max(limit, 1e-9) for amount, limit in pairs if limit is not None)

    nearest = min(routes, key=excess)
    too_dear = budget is not None and all(below(budget, route.cost) for route in routes)
    too_dirty = not any(within_cap(route, cap) for route in routes)
    if too_dear != too_dirty:
        wishes = Wishes(wishes.confidence, 0, budget=budget if too_dear else None, cap_kg=cap if too_dirty else None)
    return NoRouteError(
        f"every route at confidence {wishes.confidence:g} exceeds {_limits(wishes, currency)}. The nearest is "
        f"{phrases.itinerary(nearest)}, at {phrases.with_currency(f'{nearest.cost:,.2f}', currency)} "
        f"and {nearest.emissions_kg:,.2f} kg",
        {
            "cause": "limits" if too_dear == too_dirty else "budget" if too_dear else "emission_cap",
            "nearest_cost": nearest.cost,
            "nearest_emissions_kg": nearest.emissions_kg,
        },
    )
