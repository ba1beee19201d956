"""What `carbon` answers."""

from collections.abc import Sequence
from dataclasses import asdict

from ...model.bill import bill_of
from ...model.route import Route
from ...planning.abatement import price_steps
from ...planning.carbon import Carbon
from ...planning.fronts import Front
from ...planning.solving import engines_of
from ..kit.documents.parts import (
    Document,
    front_head,
    general_price,
    head_document,
    order_document,
    price_step_document,
    route_document,
)
from ..kit.documents.ranges import ranges_document
from ..kit.tables import route_tables
from ..kit.tables.kinds import FINE_LEVEL, PRICE, TEXT, WHOLE, money_in
from ..kit.tables.table import Table, in_money, money_field, table_of, tabulate
from ..kit.terminal import Blocks, Gist, opening
from ..kit.wording import carbon_words, cause_words, phrases
from ..kit.wording.assumptions import assumptions
from ..kit.wording.carbon_words import hedged, order_verdict
from ..kit.wording.phrases import order_heading
from ..kit.wording.range_words import range_method, range_sentences
from ..kit.wording.scenario_words import carbon_price, what_varies
from ..kit.wording.study_words import loading_warnings, price_warnings


def prices_table(carbon: Carbon, currency: str) -> Table:
    rows = (
        (price, bill.with_charge, bill.cost, bill.charge, route.emissions_kg)
        for price, route in carbon.routes_by_price
        for bill in [bill_of(route, price)]
    )
    costs = ((in_money(name, currency), money_in(currency)) for name in ("Total cost", "Cost", "Carbon charge"))
    return table_of(rows, (in_money("Price", currency, "t"), PRICE), *costs, ("CO2 (kg)", WHOLE))


def policies_table(carbon: Carbon, currency: str) -> Table:
    return tabulate(
        carbon.policies,
        ("Policy", TEXT, lambda policy: policy.name.replace("_", " ")),
        ("Limit (kg)", WHOLE, lambda policy: policy.limit_kg),
        ("CO2 (kg)", WHOLE, lambda policy: policy.route and policy.route.emissions_kg),
        money_field("Cost", currency, lambda policy: policy.route and policy.route.cost),
        money_field("Carbon payment", currency, lambda policy: policy.route and policy.payment),
        ("Route", TEXT, lambda policy: phrases.itinerary(policy.route) if policy.route else "none keeps to the cap"),
    )


def switch_prices_table(fronts: Sequence[Front], currency: str) -> Table:
    def prices(front: Front) -> str:
        switches = [phrases.price_number(step.from_price_per_tonne) for step in price_steps(front.routes)[1:]]
        text = "; ".join(switches) or ("none" if front.routes else "no route")
        return text if front.found.complete else "incomplete"

    return tabulate(
        fronts,
        ("Confidence", FINE_LEVEL, lambda front: front.confidence),
        (in_money("Switch prices", currency, "t"), TEXT, prices),
    )


def carbon_verdict(carbon: Carbon) -> str:
    return order_verdict(carbon.steps, carbon.question.price_per_tonne, carbon.study, carbon.found.complete)


def notes(carbon: Carbon) -> list[str]:
    said = []
    if carbon.question.cap_kg is None and carbon.question.allowance_kg is None:
        origin = "at the target" if carbon.target else "halfway between the cheapest and the greenest route"
        said.append(
            f"The policies' cap and allowance are set {origin}; change them with --emission-cap and --allowance."
        )
    if not carbon.study.network.charges_every_kg_alike:
        said.append(
            "The cap is on all CO2. Against the allowance, each kg counts by the share of the price that it pays."
        )
    return [*said, *range_method(carbon.ranges)]


def carbon_blocks(result: Carbon) -> Blocks:
    currency = result.study.settings.currency
    blocks: list[str | Table] = [
        order_heading(result.order, f"at confidence {result.question.confidence:g} ({result.found.engine})"),
        *range_sentences(result.ranges, currency),
        carbon_verdict(result),
        *price_warnings(result.study, result.found.routes),
        *assumptions(result.study, result.found.routes),
        *what_varies(result.study),
    ]
    if result.target:
        said = carbon_words.target_sentence(result.target, currency, beside_ranges=bool(result.ranges))
        blocks.append(hedged(said, result.found.complete))
    blocks.append(route_tables.price_steps_table(result.steps, currency, phrases.itinerary))
    if result.unreachable:
        hidden = tabulate(result.unreachable, *route_tables.figures_of_routes(currency))
        blocks += ["Pareto routes that no price selects:", hidden.only("Cost", "CO2 (", "Itinerary").first(10)]
    if result.question.prices:
        blocks += ["At the prices asked for:", prices_table(result, currency)]
    return [
        *blocks,
        f"Policies, at {carbon_price(result.study, result.question.price_per_tonne)}:",
        policies_table(result, currency),
        "How the switch prices move with confidence:",
        switch_prices_table(result.levels, currency),
        *notes(result),
    ]


def carbon_gist(result: Carbon) -> Gist:
    steps = route_tables.price_steps_table(result.steps, result.study.settings.currency, _modes)
    table = steps.only("From price", "Cost", "CO2 (", "Route")
    if result.question.prices:
        table = prices_table(result, result.study.settings.currency)
    return Gist(opening(carbon_blocks(result)), table)


def _modes(route: Route) -> str:
    return " > ".join(route.modes)


def carbon_document(result: Carbon) -> Document:
    question = result.question
    engine = engines_of(result.found, *(front.found for front in result.levels))
    return head_document(result.study, result.solving.measure, engine, result.complete) | {
        "order": order_document(result.order),
        "confidence": question.confidence,
        "carbon_price_per_tonne": general_price(result.study, question.price_per_tonne),
        "verdict": carbon_verdict(result),
        "steps": [price_step_document(step) | {"route": route_document(step.route)} for step in result.steps],
        "unreachable": list(map(route_document, result.unreachable)),
        "prices": [
            {
                "price_per_tonne": price,
                "total_cost": route.total_cost(price),
                "cost": route.cost,
                "margin_amount": route.margin_amount,
                "carbon_charge": route.carbon_charge(price),
                "emissions_kg": route.emissions_kg,
            }
            for price, route in result.routes_by_price
        ],
        "target": result.target and asdict(result.target),
        "ranges": ranges_document(result.ranges, result.study.settings.currency),
        "policies": [
            {
                "policy": policy.name,
                "limit_kg": policy.limit_kg,
                "route": policy.route and route_document(policy.route),
                "carbon_payment": policy.route and policy.payment,
            }
            for policy in result.policies
        ],
        "by_confidence": [
            front_head(front)
            | {"switch_prices_per_tonne": [s.from_price_per_tonne for s in price_steps(front.routes)[1:]]}
            for front in result.levels
        ],
        "notes": list(notes(result)),
        "warnings": [*cause_words.incomplete(result.stop), *loading_warnings(result.study)],
    }
