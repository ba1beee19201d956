"""What `route` answers."""

from dataclasses import replace

from ...model.bill import bill_of
from ...model.route import Route
from ...planning.least_cost import LeastCost
from ..kit.documents.delays import risk_document
from ..kit.documents.parts import (
    Document,
    advice_document,
    direct_document,
    general_price,
    head_document,
    order_document,
    route_document,
    saving_document,
)
from ..kit.prices import exchange_sentences, price_parts
from ..kit.tables import route_tables, step_tables
from ..kit.tables.table import Table, tabulate
from ..kit.terminal import Blocks, Gist, opening
from ..kit.wording import cause_words, delay_words, phrases, time_words
from ..kit.wording.assumptions import assumptions
from ..kit.wording.door_words import against_direct
from ..kit.wording.phrases import order_heading
from ..kit.wording.scenario_words import carbon_price
from ..kit.wording.study_words import loading_warnings, price_warnings


def least_cost_blocks(result: LeastCost) -> Blocks:
    route, price, currency = result.route, result.price_per_tonne, result.study.settings.currency
    figures = tabulate([route], *route_tables.figures_of_routes(currency, price))
    low, _, high = map(phrases.mass, route.emissions_range_kg)
    limit = f", limited by {route_tables.limit_of(route)}" if route.reliability < 1 else ""
    per_box = f"The freight price is {phrases.per_box(route, route.freight_cost, currency)}."
    return [
        order_heading(
            result.order,
            f"at confidence {result.confidence:g} and {carbon_price(result.study, price)} ({result.found.engine})",
        ),
        f"{'Least total cost' if result.complete else 'Best found so far'}: "
        f"{phrases.money(bill_of(route, price).with_charge, currency)}, "
        f"by {phrases.itinerary(route)}.",
        *price_warnings(result.study, [route]),
        *assumptions(result.study, [route]),
        *([per_box] if result.order.boxes else []),
        _priced_steps(route, currency),
        figures.only(*route_tables.cost_parts(result.study.network), "Cost", "Carbon charge", "Total cost"),
        *_surcharges(route, currency),
        f"Arrives {phrases.long_moment(route.arrival)} ({phrases.punctuality(route)}).",
        *delay_words.admitted(result.solving.least_on_time),
        *filter(None, [delay_words.outlook(route)]),
        *delay_words.at_risk(route, result.at_risk),
        *delay_words.next_safer(route, result.safer, currency),
        *time_words.advice(route, result.if_missed, result.later_start, currency),
        f"CO2 {phrases.mass(route.emissions_kg)} (from {low} to {high}).",
        *filter(None, [against_direct(route, result.direct, price, currency)]),
        f"Reliability {phrases.reliability(route.reliability)}{limit}; chance {phrases.percent(route.chance)}.",
        route_tables.CHANCE_ASSUMPTION,
        *delay_words.method_notes(result.study).values(),
    ]


def least_cost_gist(result: LeastCost) -> Gist:
    route, currency = result.route, result.study.settings.currency
    outcome = (
        f"It arrives {phrases.long_moment(route.arrival)} ({phrases.punctuality(route)}), with "
        f"{phrases.mass(route.emissions_kg)} of CO2 and a {phrases.percent(route.chance)} chance of space."
    )
    answer = [*opening(least_cost_blocks(result)), outcome, *filter(None, [delay_words.outlook(route)])]
    steps = _priced_steps(route, currency).only("From", "To", "Mode", "Starts")
    legs = replace(steps, rows=[row for row, end in zip(steps.rows, steps.values("To"), strict=True) if end])
    return Gist(answer, legs, _surcharges(route, currency))


def _surcharges(route: Route, currency: str) -> list[str]:
    parts = [
        f"{one.name} {'included' if one.amount is None else phrases.money(one.amount, currency)}"
        for one in price_parts(route, 0)[1:]
    ]
    said = [f"Travel includes these surcharges: {'; '.join(parts)}."] if parts else []
    return said + exchange_sentences([route], currency)


def _priced_steps(route: Route, currency: str) -> Table:
    steps = step_tables.legs_table({"": route}, currency)
    times = ("Service", "Closes", "Slack") if any(one.closes_h is not None for one in route.timed_boardings) else ()
    return steps.only("From", "To", "Mode", *times, "Starts", "Ends", "Cost", "CO2 (", *steps.headers("Calls"))


def least_cost_document(result: LeastCost) -> Document:
    route, price = result.route, result.price_per_tonne
    return head_document(result.study, result.solving.measure, result.found.engine, result.complete) | {
        "order": order_document(result.order),
        "confidence": result.confidence,
        "carbon_price_per_tonne": general_price(result.study, price),
        "emission_cap_kg": result.cap_kg,
        "route": route_document(route, timeline=True),
        **direct_document(result.direct),
        **saving_document(route, result.direct, price),
        "carbon_charge": route.carbon_charge(price),
        "total_cost": route.total_cost(price),
        **risk_document(result.at_risk, result.safer, result.solving.least_on_time),
        **advice_document(result.if_missed, result.later_start),
        "warnings": [*cause_words.incomplete(result.stop), *loading_warnings(result.study)],
    }
