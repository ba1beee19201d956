"""brief.html, for the customer. Only what is handed over here can reach the page: one order, and no tariffs."""

from typing import Any

from ..model.fuzzy import least_reliability
from ..model.route import Route
from ..planning import phrases
from ..planning.decision import spoken
from ..planning.plan import Plan, decision_table
from ..planning.shortlist import Option
from . import decision_tables, plan_tables
from .figures import maps
from .figures.catalogue import plan_figures
from .method import plan_notes, reliability_meaning
from .pages import render
from .palette import mode_colours
from .route_tables import CHANCE_ASSUMPTION, price_steps_table, stages_table
from .table import MOMENT, in_money
from .text import printable, shortened

_MOST_EXPLORED = 6000
"""Routes that the page's own ranking may hold, which keeps the file under 6 MB."""
_LONGEST_NAME = 60


def brief_page(plan: Plan, overrides: dict[str, str]) -> bytes:
    decision, options = plan.decision, plan_tables.options_table(plan)
    ranked = [plan.candidates[row] for row in decision.ranking.order]
    candidates = plan_tables.routes_table(plan, ranked[:10])
    on_map = maps.has_coordinates(plan)
    return render(
        "brief.html",
        plan.study.settings,
        overrides,
        title=plan_tables.journey(plan),
        facts=plan_tables.order_facts(plan),
        recommendation=plan.recommendation,
        reason=" ".join([decision.basis, *decision.notes]),
        warnings=plan.warnings,
        options=[_card(plan, option) for option in plan.options],
        map_shape=("wide" if maps.is_wide(plan) else "tall") if on_map else None,
        findings={
            "fronts": _trade_off(plan),
            "timeline": _timing(plan),
            "costs": _cost_parts(plan),
            "emissions": _emission_range(plan),
            "reliability": _price_of_reliability(plan),
            "carbon": plan.carbon_verdict,
            "firmness": " ".join(decision.firmness_sentences),
        },
        reliability_meaning=reliability_meaning(plan.solving.measure),
        chance_assumption=CHANCE_ASSUMPTION,
        candidate_count=len(ranked),
        tables={
            "candidates": candidates.only(
                "Rank", "Route", "Cost", "CO2 (", "Reliability", "Chance", "Transit", "Modes"
            ),
            "costs": options.only(
                "Route", "Travel", "Handling", "Storage", "Penalty", "Cost", "Carbon charge", "With charge"
            ),
            "risk": options.only("Route", "Reliability", "Chance", "Limited by"),
            "confidence": plan_tables.confidence_table(plan, merged=True).first(25),
            "carbon": price_steps_table(plan.price_steps, plan.currency, plan.names.__getitem__).first(25),
            "weights": decision_tables.weights_table(decision),
            "criteria": decision_tables.criteria_table(decision),
            "working": decision_tables.working_table(decision, "Route").first(10),
        },
        method=plan_notes(plan),
        figures=plan_figures(plan),
        explorer=_explorer(plan),
    )


def _card(plan: Plan, option: Option) -> dict[str, Any]:
    route, colours = option.route, mode_colours(plan.study.network.modes)
    charge = route.carbon_charge(plan.wishes.price_per_tonne)
    return {
        "name": option.name,
        "labels": option.labels,
        "sentence": option.sentence,
        "itinerary": phrases.itinerary(route),
        "modes": [(mode, colours[mode]) for mode in route.modes],
        "cost": phrases.money(route.cost, plan.currency),
        "charge": phrases.money(charge, plan.currency) if charge else None,
        "co2": phrases.mass(route.emissions_kg),
        "arrival": MOMENT.show(route.arrival),
        "punctuality": phrases.punctuality(route),
        "late": route.hours_late > 0,
        "reliability": phrases.reliability(route.reliability),
        "chance": phrases.percent(route.chance),
        "steps": stages_table(route).first(40),
    }


def _trade_off(plan: Plan) -> str:
    cheapest, greenest = plan.front[0], plan.front[-1]
    if cheapest is greenest:
        return (
            f"There is nothing to trade: at your confidence, {plan.names[cheapest]} is both the cheapest "
            "and the greenest."
        )
    extra, saved = greenest.cost - cheapest.cost, cheapest.emissions_kg - greenest.emissions_kg
    return (
        f"At your confidence, {len(plan.front):,} routes trade cost against CO2. Going from the cheapest to "
        "the greenest "
        f"costs {phrases.money(extra, plan.currency)} more and saves {phrases.mass(saved)} "
        f"({phrases.percent(saved / cheapest.emissions_kg)})."
    )


def _timing(plan: Plan) -> str:
    name, route = plan.recommended.name, plan.recommended.route
    timing = f", {phrases.punctuality(route)}" if plan.order.has_window else ""
    return (
        f"{name} takes {phrases.duration(route.hours)} and arrives on {plan_tables.long_moment(route.arrival)}{timing}."
    )


def _cost_parts(plan: Plan) -> str:
    name, route = plan.recommended.name, plan.recommended.route
    parts = {
        "travel": route.travel_cost,
        "handling": route.transfer_cost,
        "storage": route.storage_cost,
        "penalty": route.penalty_cost,
    }
    shares = [f"{phrases.percent(amount / route.cost)} {part}" for part, amount in parts.items() if amount]
    return (
        f"The cost of {name} is "
        f"{phrases.listed(shares) if len(shares) > 1 else 'all ' + max(parts, key=parts.__getitem__)}."
    )


def _emission_range(plan: Plan) -> str:
    name, route = plan.recommended.name, plan.recommended.route
    low, expected, high = map(phrases.mass, route.emissions_range_kg)
    work = plan.order.teu * route.distance_km
    intensity = f", or {route.emissions_kg / work:.3f} kg per TEU·km" if work else ""
    spread = f" The factors are uncertain: it could be anything from {low} to {high}." * (low != high)
    return f"{name} is expected to emit {expected}{intensity}.{spread}"


def _price_of_reliability(plan: Plan) -> str:
    price = plan.wishes.price_per_tonne
    steps = [step for step in plan.steps if step.confidence >= least_reliability(plan.wishes.confidence)]
    chosen = [route for step in steps if (route := plan.least_total_of(step))]
    if not plan.complete:
        return "The search was cut short, so only the levels below are known."
    loose, sure = chosen[0], chosen[-1]
    charged = ", carbon charge included" * bool(price)
    highest = phrases.reliability(sure.reliability)
    ceiling = " No route is more reliable than that." * (sure.reliability < 1)
    ceiling += " This section leaves your budget and cap aside." * (not all(map(plan.wishes.within_limits, plan.names)))
    if loose is sure:
        return (
            "More reliability costs nothing here: the least-cost route at your confidence already has "
            f"{highest}.{ceiling}"
        )
    premium = phrases.money(sure.total_cost(price) - loose.total_cost(price), plan.currency)
    return (
        f"Reliability {highest} costs {premium} more{charged}{',' * bool(price)} than {plan.names[loose]}, the "
        "least-cost route at your confidence, which has "
        f"{phrases.reliability(loose.reliability)}.{ceiling}"
    )


def _explorer(plan: Plan) -> dict[str, Any] | None:
    """What the page needs to rank again. With too many routes, the least reliable are left out."""
    routes: list[Route] = list(filter(plan.wishes.within_limits, plan.names))
    levels = sorted((route.reliability for route in routes), reverse=True)
    floor = levels[_MOST_EXPLORED] if len(levels) > _MOST_EXPLORED else 0.0
    routes = [route for route in routes if route.reliability > floor]
    if len(routes) < len(plan.candidates):
        return None
    ranking = plan.decision.ranking
    table = decision_table(routes, plan.names, ranking.table.criteria)
    ways: dict[tuple[str, ...], int] = {}
    way_of = [ways.setdefault(route.modes, len(ways)) for route in routes]
    return {
        "method": ranking.method,
        "normalisation": ranking.normalisation,
        "criteria": list(map(spoken, table.criteria)),
        "maximize": table.maximize,
        "weights": ranking.weights.tolist(),
        "confidence": plan.wishes.confidence,
        "lowest_confidence": min(int(floor * 100 + 1.000001) / 100, plan.wishes.confidence),
        "cost_header": in_money("Cost", plan.currency),
        "names": table.names,
        "values": table.values.tolist(),
        "ways": [printable(" › ".join(shortened(mode, _LONGEST_NAME) for mode in way)) for way in ways],
        "way_of": way_of,
    }
