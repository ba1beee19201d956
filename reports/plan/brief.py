"""brief.html, for the customer. Only what is handed over here can reach the page: one order, and no tariffs."""

from typing import Any

from ...model.bill import bill_of
from ...model.comparing import below
from ...model.route import Route
from ...planning.quoting.letters import lettered
from ...planning.quoting.offer import offered
from ...planning.quoting.plan import Plan, decision_table
from ...planning.quoting.shortlist import Option
from ..kit.cards import cards, cargo_facts, journey
from ..kit.language.speaking import number, percentage, say, speaking
from ..kit.page import render
from ..kit.palette import mode_colours
from ..kit.tables import decision_tables
from ..kit.tables.delay_tables import delay_parts
from ..kit.tables.kinds import MOMENT, SHARE, TEXT, Kind
from ..kit.tables.route_tables import cost_parts, price_steps_table
from ..kit.tables.stages import stages_of
from ..kit.tables.step_tables import emissions_table, times_table
from ..kit.tables.table import Table, in_money, money_field, tabulate
from ..kit.text import printable, shortened
from ..kit.wording import decision_words, delay_words, option_words, phrases, time_words
from ..kit.wording.assumptions import assumptions
from ..kit.wording.method import CHANCE_MEANING, reliability_meaning
from ..kit.wording.mode_words import mode_name
from ..kit.wording.phrases import spoken
from ..kit.wording.space_words import space
from ..kit.wording.via_words import vias
from . import brief_words, findings, punctuality, tables, words
from .charts import option_maps, plan_figures
from .method import customer_notes

_MOST_EXPLORED = 6000
"""Routes that the page's own ranking may hold, which keeps the file under 6 MB."""
_LONGEST_NAME = 60
_MOST_FURTHER, _MOST_LEGS, _LONGEST_LEG = 4, 8, 130
"""These keep what is not folded to four printed pages."""
_CUSTOMERS_WORDS = {"Chance": "Chance of space", "Storage": "Your storage", "Penalty": "Your penalty"}
_LETTERED = {"Route": "Option"}


def brief_page(plan: Plan, overrides: dict[str, str], language: str, reference: str = "") -> bytes:
    """`reference` is that of the offer that it goes with, if any."""
    with speaking(language):
        return _page(lettered(plan), overrides, reference)


def _page(plan: Plan, overrides: dict[str, str], reference: str) -> bytes:
    decision, first = plan.decision, offered(plan)
    options = tables.options_table(plan).renamed(_CUSTOMERS_WORDS | _LETTERED)
    ranked = [plan.candidates[row] for row in decision.ranking.order]
    standing = ["Standing"] if any(map(plan.pool.dodgers.__contains__, ranked[:10])) else []
    with_own = ["Cost"] if any(route.storage_cost or route.penalty_cost for route in ranked[:10]) else []
    compared = ["Cost"] if words.beside_the_price(plan) else []
    sections, maps = _sections(plan), option_maps(plan)
    provisional = [] if plan.complete else [say(option_words.PROVISIONAL)]
    via = vias(list(plan.shown.values()))
    named = ((say("Reference"), reference), (say("Order"), plan.order.name), (say("Customer"), plan.order.customer))
    facts = [(label, value) for label, value in named if value]
    return render(
        "brief.html",
        plan.study.settings,
        overrides,
        title=journey(plan),
        facts=[*facts, *cargo_facts(plan)],
        running_title=" ".join(facts[0]),
        recommendation=brief_words.recommendation(plan, via[0]),
        reason=brief_words.reason(plan),
        beside_the_price=words.beside_the_price(plan),
        warnings=[*provisional, *words.customer_warnings(plan)],
        grave=provisional,
        assumption=assumptions(plan.study, plan.candidates, plan.shown),
        not_offered=words.not_offered(plan),
        advice=words.advice(plan),
        options=[card | {"more": _more(plan, one.route)} for card, one in zip(cards(plan, first), first, strict=True)],
        small_print=option_words.small_print(plan, first),
        routes=[_details(plan, option) | {"via": text} for option, text in zip(plan.options, via, strict=True)],
        maps=maps,
        sections=sections,
        findings={
            "fronts": findings.trade_off(plan),
            "timeline": findings.timing(plan),
            "on_time": punctuality.finding(plan),
            "costs": findings.cost_parts(plan),
            "emissions": findings.emission_range(plan),
            "reliability": findings.price_of_reliability(plan),
            "carbon": words.carbon_verdict(plan),
            "firmness": " ".join([decision_words.basis(decision), *decision_words.firmness_sentences(decision)]),
        },
        reliability_meaning=reliability_meaning(plan.solving.measure),
        chance_assumption=say(CHANCE_MEANING),
        space_terms=list(brief_words.space_terms(plan).items()),
        candidate_count=len(ranked),
        tables={
            "further": _further(plan, via),
            "short_list": tables.short_list_table(plan, "Total to pay", *compared, "CO2 (", "Arrival").renamed(
                _LETTERED
            ),
            "candidates": tables.routes_table(plan, ranked[:10])
            .only(
                "Rank",
                "Route",
                "Total to pay",
                *with_own,
                "CO2 (",
                "Reliability",
                "Chance",
                "Transit (d",
                "Modes",
                *standing,
            )
            .renamed(_CUSTOMERS_WORDS),
            "costs": options.only("Option", *_cost_columns(plan)),
            "on_time": options.only("Option", "Freight price", "Arrival", *delay_parts(plan.study.network)),
            "risk": options.only("Option", "Reliability", "Chance", "Limited by"),
            "confidence": tables.confidence_table(plan, merged=True).first(25),
            "carbon": price_steps_table(plan.price_steps, plan.currency, plan.names.__getitem__).first(25),
            "weights": decision_tables.weights_table(decision),
            "criteria": decision_tables.criteria_table(decision),
            "working": decision_tables.working_table(decision, "Route").first(10),
        },
        method=list(customer_notes(plan).items()),
        figures={name: figure for name, figure in plan_figures(plan).items() if sections.get(name, True)},
        explorer=None if plan.is_overruled else _explorer(plan),
    )


def _sections(plan: Plan) -> dict[str, bool]:
    """Whether each that can be left out has anything to say.

    Those that weigh all routes make the case for the ranking's own choice, so they go if that is not offered."""
    routes, weighs_all = [option.route for option in plan.options], not plan.is_overruled
    has_choice, has_risk = weighs_all and len(plan.candidates) > 1, any(route.chance < 1 for route in routes)
    charged = bool(plan.wishes.price_per_tonne)
    return {
        "fronts": has_choice,
        "firmness": has_choice,
        "costs": charged or any(below(route.travel_cost, route.cost) for route in routes),
        "reliability": weighs_all and (len(plan.steps) > 1 or has_risk),
        "risk": has_risk,
        "carbon": weighs_all and len(plan.price_steps) > 1,
    }


def _cost_columns(plan: Plan) -> list[str]:
    """The parts of the freight price and their sum; then what comes beside it."""
    *freight, storage, penalty = cost_parts(plan.study.network)
    own = [_CUSTOMERS_WORDS[storage], _CUSTOMERS_WORDS[penalty], "Cost"] if words.beside_the_price(plan) else []
    charged = ["Carbon charge", "Total to pay"] if plan.wishes.price_per_tonne else []
    return [*freight, "Freight price", *charged, *own]


def _more(plan: Plan, route: Route) -> list[tuple[str, str]]:
    own = {say("Your storage"): bill_of(route).storage, say("Your penalty"): bill_of(route).penalty}
    amounts = [(label, phrases.money(amount, plan.currency)) for label, amount in own.items() if amount]
    return amounts if space(route) else [(say("Chance of space"), phrases.percent(route.chance)), *amounts]


def _further(plan: Plan, via: list[str]) -> Table:
    """The options that have no card."""
    rest, currency = plan.options[len(offered(plan)) :], plan.currency
    ways = dict(zip(plan.options, via, strict=True))
    return tabulate(
        rest,
        ("Option", TEXT, lambda option: option.name),
        ("Way", TEXT, ways.__getitem__),
        money_field("Total to pay", currency, lambda one: option_words.to_pay(plan, one.route)),
        ("CO2", Kind(phrases.mass, ""), lambda option: option.route.emissions_kg),
        ("Chance of space", SHARE, lambda option: option.route.chance),
        ("Arrival", TEXT, lambda option: _arrival(option.route)),
    ).first(_MOST_FURTHER)


def _arrival(route: Route) -> str:
    return phrases.joined([phrases.moment(route.arrival), phrases.punctuality(route) if route.hours_late else ""])


def _legs(route: Route) -> Table:
    """Without the handling and the waiting between them."""
    legs = [stage for stage in stages_of(route) if stage.mode]
    if len(legs) > _MOST_LEGS:
        legs = [stage for stage in stages_of(route, merged=True) if stage.mode]
    table = tabulate(
        legs,
        ("Step", TEXT, lambda leg: shortened(phrases.capitalised(leg.name), _LONGEST_LEG)),
        ("Closes", MOMENT, lambda leg: leg.closes),
        ("Departs", MOMENT, lambda leg: leg.starts),
        ("Arrives", MOMENT, lambda leg: leg.ends),
    )
    return table.without_empty("Closes").first(_MOST_LEGS)


def _details(plan: Plan, option: Option) -> dict[str, Any]:
    route, colours = option.route, mode_colours(plan.study.network.modes)
    return {
        "name": option.name,
        "itinerary": phrases.itinerary(route),
        "modes": [(mode_name(mode), colours[mode]) for mode in dict.fromkeys(route.modes)],
        "legs": _legs(route),
        "times": times_table(route).first(60),
        "steps": emissions_table(route).first(40),
    }


def _remark(plan: Plan, route: Route) -> str:
    remark = say(time_words.DODGER) if route in plan.pool.dodgers else say("late") if route.hours_late else ""
    return remark and f" ({remark})"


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
    ways: dict[tuple[tuple[str, ...], str], int] = {}
    way_of = [ways.setdefault((route.modes, _remark(plan, route)), len(ways)) for route in routes]
    return {
        "words": {
            "marks": {mark: number(mark) for mark in ".,"},
            "share": percentage("{number}%"),
            "no_weight": say("Give at least one criterion some weight."),
            "no_route": say("No route is that reliable."),
            "first": say("With these priorities, {route} comes first of {routes}."),
        },
        "method": ranking.method,
        "normalisation": ranking.normalisation,
        "criteria": list(map(spoken, table.criteria)),
        "reliability_at": table.criteria.index("reliability"),
        "maximize": table.maximize,
        "weights": ranking.weights.tolist(),
        "confidence": plan.wishes.confidence,
        "lowest_confidence": min(int(floor * 100 + 1.000001) / 100, plan.wishes.confidence),
        "cost_header": in_money("Cost", plan.currency),
        "costs": [phrases.money_number(route.cost, plan.currency) for route in routes],
        "names": table.names,
        "values": table.values.tolist(),
        "ways": [
            printable(" › ".join(shortened(mode_name(mode), _LONGEST_NAME) for mode in way)) + remark
            for way, remark in ways
        ],
        "way_of": way_of,
        "on_time": [delay_words.chance(one.on_time_chance or 0.0) for one in routes]
        if "on_time" in table.criteria
        else None,
    }
