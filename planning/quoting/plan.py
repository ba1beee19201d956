"""The main job: fronts at all levels, a ranking of the routes that qualify, a short list and the carbon test."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter

import numpy as np

from ...mcdm.ranking import Method, Ranking, rank
from ...mcdm.table import DecisionTable
from ...mcdm.topsis import Normalisation
from ...model.comparing import below
from ...model.doors.reaching import direct_route
from ...model.errors import InputError
from ...model.money import rounded
from ...model.order import Order
from ...model.route import Route
from ...model.study import CRITERIA, DEFAULT_CRITERIA, Preferences, Study
from ...optimize.pareto import front_of, least_total, within_cap
from ..abatement import PriceStep, price_steps
from ..advice import AtRisk, LaterStart, Missed, if_missed, later_start, most_at_risk
from ..causes import Cause, NoAnswerError, OverLimits, Stop
from ..decision import Decision, criteria_named, decide
from ..fronts import Front
from ..solving import Progress, Solving
from .charged import with_charged_routes
from .pool import Pool, gather_routes, usable_at, with_routes_on_time
from .punctual import Safer, next_safer, with_punctual_routes
from .shortlist import Option, short_list

VALUE_OF: dict[str, Callable[[Route], float]] = {
    "cost": attrgetter("cost"),
    "emissions": attrgetter("emissions_kg"),
    "reliability": attrgetter("reliability"),
    "transit_time": attrgetter("hours"),
    "hours_late": attrgetter("hours_late"),
    "transfers": attrgetter("transfer_count"),
    "on_time": attrgetter("on_time_chance"),
}
TIME_CRITERIA = frozenset(["transit_time", "hours_late"])
"""Naming one of these makes time an objective."""
_NO_DELAYS = "weights: on_time cannot be weighed, since the study gives no delays; fill in on_time and delay_h"
_CANNOT_WEIGH = "weights: on_time cannot be weighed for an order with no deadline; give it a window_end or an arrive_by"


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
        return self.affords(route) and within_cap(route, self.cap_kg)

    def affords(self, route: Route) -> bool:
        """A budget of the cost as it is shown will do."""
        shown = rounded(route.cost, route.shipment.network.decimals)
        return self.budget is None or not below(self.budget, min(route.cost, shown))


@dataclass(frozen=True)
class Plan:
    study: Study
    order: Order
    solving: Solving
    wishes: Wishes
    pool: Pool
    candidates: tuple[Route, ...]
    """The rows of the decision table."""
    decision: Decision
    options: tuple[Option, ...]
    set_aside: tuple[Option, ...] = ()
    """Options of the short list that the operator does not offer."""

    @property
    def complete(self) -> bool:
        return self.pool.stop is None

    @property
    def shown(self) -> dict[str, Route]:
        return {option.name: option.route for option in self.options}

    @property
    def steps(self) -> tuple[Front, ...]:
        return self.pool.steps

    @property
    def names(self) -> Mapping[Route, str]:
        return self.pool.names

    @cached_property
    def front(self) -> tuple[Route, ...]:
        """The candidates that no other beats on cost and emissions."""
        return front_of(self.candidates)

    @cached_property
    def offerable(self) -> tuple[Route, ...]:
        """The same among those that may stand on the short list."""
        return front_of(self.pool.without_dodgers(self.candidates))

    @property
    def least_with_charge(self) -> Route | None:
        """The route of least total cost among those that may stand on the short list."""
        return least_total(self.pool.without_dodgers(self.candidates), self.wishes.price_per_tonne)

    @cached_property
    def price_steps(self) -> tuple[PriceStep, ...]:
        return price_steps(self.candidates)

    @cached_property
    def if_missed(self) -> Missed | None:
        return if_missed(self.recommended.route, self.wishes.confidence)

    @cached_property
    def later_start(self) -> LaterStart | None:
        return later_start(self.recommended.route, self.wishes.confidence)

    @cached_property
    def at_risk(self) -> AtRisk | None:
        return most_at_risk(self.recommended.route)

    @cached_property
    def safer(self) -> Safer | None:
        """Than the recommended route. None where that has no chance to improve on."""
        return next_safer(self.recommended.route, self.solving.limits())

    @cached_property
    def direct(self) -> Route | None:
        """The yardstick for an order with a door."""
        return direct_route(self.candidates[0].shipment)

    @property
    def over_limits(self) -> int:
        """How many reliable routes the budget and the cap left out."""
        return len(usable_at(self.names, self.wishes.confidence)) - len(self.candidates)

    @property
    def currency(self) -> str:
        return self.study.settings.currency

    @property
    def recommended(self) -> Option:
        return self.options[0]

    @property
    def is_overruled(self) -> bool:
        """The operator does not offer the route that the ranking recommends."""
        return any("recommended" in option.labels for option in self.set_aside)

    @property
    def by_topsis(self) -> Ranking:
        """The same table and weights under TOPSIS, whichever method was asked for."""
        ranking = self.decision.ranking
        if ranking.method == "topsis":
            return ranking
        return rank(ranking.table, ranking.weights, "topsis", ranking.normalisation)

    def least_total_of(self, step: Front) -> Route | None:
        """The article's sensitivity test: the route of least total cost at each confidence."""
        routes = [*usable_at(self.pool.charged, step.confidence), *step.trade_off]
        return least_total(routes, self.wishes.price_per_tonne)

    def front_at(self, confidence: float) -> tuple[Route, ...]:
        return front_of(filter(self.wishes.within_limits, usable_at(self.names, confidence)))


def make_plan(study: Study, order: Order, solving: Solving, wishes: Wishes, progress: Progress) -> Plan:
    preferences = study.preferences(order.name)
    criteria = _criteria(preferences, wishes.method)
    if "on_time" in criteria and not (study.network.has_delays and order.due):
        raise InputError(_CANNOT_WEIGH if study.network.has_delays else _NO_DELAYS)
    solving = replace(solving, with_time=solving.with_time or not TIME_CRITERIA.isdisjoint(criteria))
    solver = solving.solver(study.network, order, wishes.confidence)
    confidence, allowed = wishes.confidence, wishes.within_limits
    pool = gather_routes(solver, confidence, progress)
    pool = with_charged_routes(pool, solver, confidence, wishes.price_per_tonne, wishes.cap_kg, allowed)

    if "on_time" in criteria:
        pool = with_punctual_routes(pool, solver, confidence)

    def ranked(pool: Pool) -> Plan:
        reliable = usable_at(pool.names, confidence)
        if not (candidates := tuple(filter(allowed, reliable))):
            raise NoAnswerError(_nothing_within_limits(reliable, wishes, pool.stop))
        table = decision_table(candidates, pool.names, criteria)
        decision = decide(table, preferences, wishes.method, wishes.normalisation)
        best_first = [candidates[row] for row in decision.ranking.order]
        options = short_list(best_first, pool, wishes.options, solving.with_time, order.is_late_for_free)
        return Plan(study, order, solving, wishes, pool, candidates, decision, options)

    if not (plan := ranked(pool)).recommended.route.hours_late:
        return plan
    return ranked(with_routes_on_time(pool, solver, confidence, allowed, every=order.is_late_for_free))


def decision_table(routes: Sequence[Route], names: Mapping[Route, str], criteria: Sequence[str]) -> DecisionTable:
    values = np.array([[VALUE_OF[criterion](route) for criterion in criteria] for route in routes], np.float64)
    maximize = tuple(criterion in ("reliability", "on_time") for criterion in criteria)
    return DecisionTable(tuple(names[route] for route in routes), tuple(criteria), values, maximize)


def _criteria(preferences: Preferences, method: Method) -> list[str]:
    named = criteria_named(preferences, method).union(DEFAULT_CRITERIA)
    return [criterion for criterion in CRITERIA if criterion in named]


def _nothing_within_limits(routes: Sequence[Route], wishes: Wishes, stop: Stop | None) -> Cause:
    if stop:
        return replace(stop, before="route_within_limits")
    budget, cap = wishes.budget, wishes.cap_kg

    def excess(route: Route) -> float:
        pairs = ((route.cost, budget), (route.emissions_kg, cap))
        return max((amount - limit) / max(limit, 1e-9) for amount, limit in pairs if limit is not None)

    nearest = min(routes, key=excess)
    too_dear = not any(map(wishes.affords, routes))
    too_dirty = not any(within_cap(route, cap) for route in routes)
    if too_dear != too_dirty:
        budget, cap = budget if too_dear else None, cap if too_dirty else None
    return OverLimits(budget, cap, wishes.confidence, nearest)
