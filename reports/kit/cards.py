"""An order and its options, as the offer, the brief and the desk all show them."""

from collections.abc import Sequence
from typing import Any

from ...planning.quoting.plan import Plan
from ...planning.quoting.shortlist import Option
from .palette import OPTIONS
from .text import shortened
from .wording import option_words, phrases
from .wording.phrases import as_arrivals_are, closing_moment, long_moment, volume, window_text


def cards(plan: Plan, options: Sequence[Option]) -> list[dict[str, Any]]:
    return [_card(plan, option, options) | {"colour": OPTIONS[at]} for at, option in enumerate(options)]


def _card(plan: Plan, option: Option, options: Sequence[Option]) -> dict[str, Any]:
    route, charge = option.route, option.route.carbon_charge(plan.wishes.price_per_tonne)
    return {
        "name": option.name,
        "is_recommended": route is plan.recommended.route,
        "labels": option_words.labels(plan, option, options),
        "cost": phrases.money(route.freight_cost, plan.currency),
        "per_box": phrases.box_prices(route, route.freight_cost, plan.currency),
        "charge": phrases.money(charge, plan.currency) if charge else None,
        "hand_in": phrases.moment(route.hand_in),
        "arrival": phrases.moment(route.arrival),
        "punctuality": phrases.punctuality(route) if plan.order.has_window else None,
        "late": route.hours_late > 0,
        "transit": phrases.days(route.hours),
        "co2": phrases.mass(route.emissions_kg),
        "saving": option_words.saving(option, options),
        "sentence": option_words.sentence(plan, option, options),
        "space": option_words.space(route),
        "more": [],
    }


def journey(plan: Plan, longest_name: int = 1000) -> str:
    ends = (plan.order.origin, plan.order.destination)
    return "From {} to {}".format(*(shortened(plan.study.network.label(node), longest_name) for node in ends))


def cargo_facts(plan: Plan) -> list[tuple[str, str]]:
    order, network = plan.order, plan.study.network
    facts = [
        ("Volume", volume(order)),
        ("Cargo ready", long_moment(order.departure)),
        ("Delivery window", window_text(order, network) if order.has_window else ""),
        ("Arrive by", closing_moment(as_arrivals_are(order.arrive_by, order, network)) if order.arrive_by else ""),
    ]
    return [(label, value) for label, value in facts if value]
