"""Tables and facts of one order's plan."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ...model.bill import bill_of
from ...model.route import Route
from ...planning.fronts import Front
from ...planning.quoting.plan import Plan
from ..kit.cards import cargo_facts
from ..kit.language.speaking import marked, say
from ..kit.tables.delay_tables import delay_columns
from ..kit.tables.kinds import FINE_LEVEL, SCORE, SHARE, TEXT, WHOLE, Kind, money_in
from ..kit.tables.route_tables import box_columns, figures_of_routes, hand_in_columns, limit_of, margin_columns
from ..kit.tables.table import Table, in_money, money_field, table_of, tabulate
from ..kit.wording import phrases
from ..kit.wording.door_words import saved_against
from ..kit.wording.option_words import sentence
from ..kit.wording.time_words import DODGER
from . import words

_ROLES = {
    "recommended": marked("recommended"),
    "cheapest": marked("least cost"),
    "cheapest on time": marked("least cost on time"),
    "greenest": marked("greenest"),
    "most reliable": marked("most reliable"),
    "best value": marked("best value"),
    "fastest": marked("fastest"),
    "alternative": marked("alternative"),
}


def order_facts(plan: Plan) -> list[tuple[str, str]]:
    order = plan.order
    wanted = ("Reliability wanted", f"{plan.wishes.confidence:g} or more")
    customer = [("Customer", order.customer)] if order.customer else []
    return [("Order", order.name), *customer, *cargo_facts(plan), wanted]


def options_table(plan: Plan) -> Table:
    options = {option.route: option for option in plan.options}
    return tabulate(
        options,
        ("Route", TEXT, lambda route: options[route].name),
        ("Role", TEXT, lambda route: ", ".join(words.roles(plan, options[route]))),
        *figures_of_routes(plan.currency, plan.wishes.price_per_tonne),
        *delay_columns(plan.study.network),
        *box_columns([plan.order], plan.currency),
        *margin_columns(plan.study.network, plan.currency),
        *_savings(plan),
        *hand_in_columns([plan.order]),
        ("Limited by", TEXT, limit_of),
        ("Why", TEXT, lambda route: words.option_sentence(plan, options[route])),
    ).without_empty("Distance is")


def short_list_table(plan: Plan, *columns: str) -> Table:
    """For the customer, to whom cheap means little to pay. The operator's roles and reasons go by the cost."""
    table, options = options_table(plan).only("Route", *columns), plan.options
    rows = (
        (name, phrases.joined(say(_ROLES[role]) for role in one.labels), *figures, sentence(plan, one, options))
        for (name, *figures), one in zip(table.rows, options, strict=True)
    )
    return table_of(rows, ("Route", TEXT), ("Role", TEXT), *table.columns[1:], ("Why", TEXT))


def _savings(plan: Plan) -> list[tuple[str, Kind, Callable[[Route], float]]]:
    if (direct := plan.direct) is None:
        return []
    return [
        money_field(
            "Saved against direct", plan.currency, lambda one: saved_against(one, direct, plan.wishes.price_per_tonne)
        ),
        ("Saved against direct (kg CO2)", WHOLE, lambda one: direct.emissions_kg - one.emissions_kg),
    ]


def routes_table(plan: Plan, routes: Iterable[Route]) -> Table:
    ranking, rows = plan.decision.ranking, {route: row for row, route in enumerate(plan.candidates)}
    supported, on_front = {step.route for step in plan.price_steps}, set(plan.front)

    on_steps = {*plan.pool.charged, *(route for step in plan.steps for route in step.routes)}

    def standing(route: Route) -> str:
        if route is plan.pool.on_time:
            return say("cheapest on time")
        if route in plan.pool.dodgers:
            return say(DODGER)
        if route in rows:
            other = (
                say("on time")
                if plan.pool.on_time and route not in on_steps
                else say("more often on time")
                if route not in on_steps and "on_time" in ranking.table.criteria
                else say("faster or more reliable")
                if plan.solving.with_time
                else say("more reliable")
            )
            return say("supported") if route in supported else say("unsupported") if route in on_front else other
        return "over a limit" if route.usable_at(plan.wishes.confidence) else "below the confidence"

    return tabulate(
        routes,
        ("Route", TEXT, lambda route: plan.names[route]),
        ("Rank", WHOLE, lambda route: ranking.ranks[rows[route]] if route in rows else None),
        ("Score", SCORE, lambda route: float(ranking.scores[rows[route]]) if route in rows else None),
        ("Standing", TEXT, standing),
        *figures_of_routes(plan.currency, plan.wishes.price_per_tonne),
        *delay_columns(plan.study.network),
        *margin_columns(plan.study.network, plan.currency),
    ).without_empty("Distance is")


def points_table(plan: Plan, routes: Iterable[Route]) -> Table:
    """Only what a chart needs, since there may be thousands."""
    rows = ((plan.names[route], route.cost, route.emissions_kg) for route in routes)
    return table_of(
        rows, ("Route", TEXT), (in_money("Cost", plan.currency), money_in(plan.currency)), ("CO2 (kg)", WHOLE)
    )


class _Band(NamedTuple):
    above: float
    front: Front
    route: Route | None


def confidence_table(plan: Plan, merged: bool) -> Table:
    """The route of least total cost at each confidence. If `merged`, steps that keep the route make one row."""
    rows: list[_Band] = []
    for step in plan.steps:
        route = plan.least_total_of(step)
        above = rows.pop().above if merged and rows and rows[-1].route is route else step.confidence_from or 0.0
        rows.append(_Band(above, step, route))
    price, currency = plan.wishes.price_per_tonne, plan.currency
    least = min((route.total_cost(price) for _, _, route in rows if route), default=0)
    return tabulate(
        rows,
        ("Confidence above", FINE_LEVEL, lambda row: row.above),
        ("Up to", FINE_LEVEL, lambda row: row.front.confidence),
        ("Route", TEXT, lambda row: plan.names[row.route] if row.route else say("no route")),
        money_field("Cost with charge", currency, lambda row: row.route and bill_of(row.route, price).with_charge),
        ("Premium", SHARE, lambda row: row.route.total_cost(price) / least - 1 if row.route and least else None),
        ("CO2 (kg)", WHOLE, lambda row: row.route and row.route.emissions_kg),
        *([] if merged else [("Routes on the front", WHOLE, lambda row: len(row.front.routes))]),
    )
