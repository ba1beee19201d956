"""brief.html, for the customer. Only what is handed over here can reach the page: one order, and no tariffs."""

from typing import Any

from ...model.route import Route
from ...planning.plan import Plan, decision_table
from ...planning.shortlist import Option
from ..figures import maps
from ..figures.catalogue import plan_figures
from ..palette import mode_colours
from ..tables import decision_tables, plan_tables
from ..tables.route_tables import CHANCE_ASSUMPTION, cost_parts, price_steps_table
from ..tables.stages import stages_of
from ..tables.step_tables import emissions_table, times_table
from ..tables.table import MOMENT, in_money
from ..text import printable, shortened
from ..wording import cause_words, decision_words, phrases, plan_findings, plan_words, time_words
from ..wording.assumptions import assumptions
from ..wording.method import plan_notes, reliability_meaning
from ..wording.phrases import spoken
from .rendering import render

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
        recommendation=plan_words.recommendation(plan),
        reason=" ".join([decision_words.basis(decision), *decision_words.notes(decision)]),
        warnings=plan_words.warnings(plan),
        grave=cause_words.incomplete(plan.pool.stop),
        assumption=assumptions(plan.study, plan.candidates),
        advice=plan_words.advice(plan),
        options=[_card(plan, option) for option in plan.options],
        map_shape=("wide" if maps.is_wide(plan) else "tall") if on_map else None,
        findings={
            "fronts": plan_findings.trade_off(plan),
            "timeline": plan_findings.timing(plan),
            "costs": plan_findings.cost_parts(plan),
            "emissions": plan_findings.emission_range(plan),
            "reliability": plan_findings.price_of_reliability(plan),
            "carbon": plan_words.carbon_verdict(plan),
            "firmness": " ".join(decision_words.firmness_sentences(decision)),
        },
        reliability_meaning=reliability_meaning(plan.solving.measure),
        chance_assumption=CHANCE_ASSUMPTION,
        candidate_count=len(ranked),
        tables={
            "candidates": candidates.only(
                "Rank",
                "Route",
                "Cost",
                "CO2 (",
                "Reliability",
                "Chance",
                "Transit",
                "Modes",
                *["Standing"] * any(map(plan.pool.dodgers.__contains__, ranked[:10])),
            ),
            "costs": options.only("Route", *cost_parts(plan.study.network), "Cost", "Carbon charge", "With charge"),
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
        "sentence": plan_words.option_sentence(plan, option),
        "itinerary": phrases.itinerary(route),
        "modes": [(mode, colours[mode]) for mode in route.modes],
        "cost": phrases.money(route.cost, plan.currency),
        "per_box": phrases.per_box(route, route.cost, plan.currency) if plan.order.boxes else None,
        "charge": phrases.money(charge, plan.currency) if charge else None,
        "co2": phrases.mass(route.emissions_kg),
        "arrival": MOMENT.show(route.arrival),
        "punctuality": phrases.punctuality(route),
        "late": route.hours_late > 0,
        "reliability": phrases.reliability(route.reliability),
        "chance": phrases.percent(route.chance),
        "times": times_table(route).first(60),
        "steps": emissions_table(route).first(40),
        "hand_in": _hand_in(route),
    }


def _hand_in(route: Route) -> str | None:
    """The closing time of the first departure."""
    return next((MOMENT.show(stage.closes) for stage in stages_of(route) if stage.closes), None)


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
    ways: dict[tuple[tuple[str, ...], bool], int] = {}
    way_of = [ways.setdefault((route.modes, route in plan.pool.dodgers), len(ways)) for route in routes]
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
        "ways": [
            printable(" › ".join(shortened(mode, _LONGEST_NAME) for mode in way)) + f" ({time_words.DODGER})" * dodges
            for way, dodges in ways
        ],
        "way_of": way_of,
    }
