"""An order and its options, as the offer, the brief and the desk all show them."""

from collections.abc import Sequence
from typing import Any

from ...model.bill import bill_of
from ...model.route import Route
from ...planning.quoting.plan import Plan
from ...planning.quoting.shortlist import Option
from .language.speaking import say
from .palette import OPTIONS
from .prices import price_parts
from .tables.route_tables import hand_in_header
from .text import shortened
from .wording import delay_words, door_words, option_words, phrases
from .wording.phrases import as_arrivals_are, closing_moment, long_moment, volume, window_text
from .wording.space_words import needs_confirming, space
from .wording.via_words import vias


def cards(plan: Plan, options: Sequence[Option]) -> list[dict[str, Any]]:
    """A via tells an option from the whole short list, so that it is the same on every page."""
    via = dict(zip(plan.shown, vias(list(plan.shown.values())), strict=True))
    return [
        _card(plan, option, options) | {"colour": OPTIONS[at], "via": via[option.name]}
        for at, option in enumerate(options)
    ]


def _card(plan: Plan, option: Option, options: Sequence[Option]) -> dict[str, Any]:
    route, bill = option.route, bill_of(option.route, plan.wishes.price_per_tonne)
    return {
        "name": option.name,
        "is_recommended": route is plan.recommended.route,
        "labels": option_words.labels(plan, option, options),
        "cost": phrases.money(route.freight_cost, plan.currency),
        "per_box": phrases.box_prices(route, route.freight_cost, plan.currency),
        "charge": phrases.money(bill.charge, plan.currency) if bill.charge else None,
        "total": phrases.money(bill.to_pay, plan.currency),
        "parts": _parts(plan, route),
        "hand_in_label": say(hand_in_header(plan.order)),
        "hand_in": phrases.moment(route.hand_in),
        "arrival": phrases.moment(route.arrival),
        "punctuality": phrases.punctuality(route) if plan.order.has_window else None,
        "late": route.hours_late > 0,
        "outlook": delay_words.outlook(route),
        "transit": phrases.days(route.hours),
        "co2": phrases.mass(route.emissions_kg),
        "saving": option_words.saving(option, options),
        "sentence": option_words.sentence(plan, option, options),
        "against_direct": door_words.against_direct(route, plan.direct, plan.wishes.price_per_tonne, plan.currency),
        "space": space(route),
        "needs_confirming": needs_confirming(route),
        "more": [],
    }


def _parts(plan: Plan, route: Route) -> list[tuple[str, str]]:
    return [
        (name, say("included") if amount is None else phrases.money_number(amount, plan.currency))
        for name, amount in price_parts(route, plan.wishes.price_per_tonne)
    ]


def journey(plan: Plan, longest_name: int = 1000) -> str:
    ends = (plan.order.origin, plan.order.destination)
    start, end = (shortened(plan.study.network.label(node), longest_name) for node in ends)
    return say("From {start} to {end}", start=start, end=end)


def cargo_facts(plan: Plan) -> list[tuple[str, str]]:
    order, network = plan.order, plan.study.network
    facts = [
        (say("Volume"), volume(order)),
        (say("Cargo ready"), long_moment(order.departure)),
        (say("Delivery window"), window_text(order, network) if order.has_window else ""),
        (say("Arrive by"), closing_moment(as_arrivals_are(order.arrive_by, order, network)) if order.arrive_by else ""),
    ]
    return [(label, value) for label, value in facts if value]
