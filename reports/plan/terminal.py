"""What `plan` prints."""

from collections.abc import Sequence

from ...model.bill import bill_of
from ...planning.quoting.letters import with_both_names
from ...planning.quoting.plan import Plan
from ..kit.tables import route_tables, step_tables
from ..kit.tables.kinds import SHARE, TEXT, WHOLE
from ..kit.tables.table import money_field, tabulate
from ..kit.terminal import Blocks, Gist
from ..kit.wording import delay_words, phrases
from ..kit.wording.assumptions import assumptions
from ..kit.wording.decision_words import firmness_in_full
from ..kit.wording.door_words import against_direct
from ..kit.wording.phrases import order_heading
from . import punctuality, tables, words


def plan_blocks(plan: Plan) -> Blocks:
    plan = with_both_names(plan)
    candidates = phrases.counted(len(plan.candidates), "candidate")
    times: Blocks = [
        f"{plan.recommended.name}, in local time:",
        step_tables.times_table(plan.recommended.route, with_room=True),
    ]
    cost = ["Cost"] if words.beside_the_price(plan) else []
    options, to_pay = tables.options_table(plan), ["Total to pay"] if plan.wishes.price_per_tonne else []
    shown = "Route", "Role", "Freight price", *to_pay, *cost, "CO2 (", *options.headers("Per ")
    return [
        order_heading(plan.order, f"{candidates} at confidence {plan.wishes.confidence:g} ({plan.pool.engine})"),
        "",
        words.recommendation(plan),
        *words.price_warnings(plan),
        *assumptions(plan.study, plan.candidates, plan.shown),
        *words.less_to_pay(plan),
        *words.beside_the_price(plan),
        options.only(*shown, "Reliability", "Chance", "Window", *options.headers("On time")),
        *(
            f"{option.name}, {' > '.join(option.route.modes)}: {words.option_sentence(plan, option)} "
            f"{against_direct(option.route, plan.direct, plan.wishes.price_per_tonne, plan.currency)}".rstrip()
            for option in plan.options
        ),
        "",
        *(times if plan.if_missed else ()),
        *filter(None, [delay_words.outlook(plan.recommended.route)]),
        *punctuality.for_the_clerk(plan),
        *words.advice(plan),
        words.reasoning(plan),
        *firmness_in_full(plan.decision),
        words.carbon_verdict(plan),
        route_tables.CHANCE_ASSUMPTION,
        *delay_words.method_notes(plan.study).values(),
        *words.for_the_operator(plan),
    ]


def plan_gist(plan: Plan, after: Sequence[str]) -> Gist:
    """`after` says what became of the offer."""
    price, currency = plan.wishes.price_per_tonne, plan.currency
    plan = with_both_names(plan)
    in_time = any(option.route.hours_late or option.route.hours_early for option in plan.options)
    table = tabulate(
        plan.options,
        ("Route", TEXT, lambda option: option.name),
        ("Role", TEXT, lambda option: words.roles(plan, option)[0]),
        money_field("Total to pay", currency, lambda option: bill_of(option.route, price).to_pay),
        ("CO2 (kg)", WHOLE, lambda option: option.route.emissions_kg),
        ("Space", SHARE, lambda option: option.route.chance),
        ("Arrival", TEXT, lambda one: phrases.punctuality(one.route) if in_time else phrases.moment(one.route.arrival)),
    )
    answer = [
        order_heading(plan.order, f"ready {phrases.moment(plan.order.departure)}"),
        words.recommendation(plan),
        *words.price_warnings(plan),
    ]
    outlook = filter(None, [delay_words.outlook(plan.recommended.route)])
    more = [*words.less_to_pay(plan), *outlook, *words.beside_the_price(plan)]
    return Gist([*answer, *assumptions(plan.study, plan.candidates, plan.shown), *after], table, more)
