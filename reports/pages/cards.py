"""The options as the offer and the brief both show them."""

from collections.abc import Sequence
from typing import Any

from ...planning.quoting.plan import Plan
from ...planning.quoting.shortlist import Option
from ..palette import OPTIONS
from ..wording import offer_words, phrases


def cards(plan: Plan, options: Sequence[Option]) -> list[dict[str, Any]]:
    return [_card(plan, option, options) | {"colour": OPTIONS[at]} for at, option in enumerate(options)]


def _card(plan: Plan, option: Option, options: Sequence[Option]) -> dict[str, Any]:
    route, charge = option.route, option.route.carbon_charge(plan.wishes.price_per_tonne)
    return {
        "name": option.name,
        "is_recommended": route is plan.recommended.route,
        "labels": offer_words.labels(plan, option, options),
        "cost": phrases.money(route.freight_cost, plan.currency),
        "per_box": phrases.box_prices(route, route.freight_cost, plan.currency),
        "charge": phrases.money(charge, plan.currency) if charge else None,
        "hand_in": phrases.moment(route.hand_in),
        "arrival": phrases.moment(route.arrival),
        "punctuality": phrases.punctuality(route) if plan.order.has_window else None,
        "late": route.hours_late > 0,
        "transit": phrases.days(route.hours),
        "co2": phrases.mass(route.emissions_kg),
        "saving": offer_words.saving(option, options),
        "sentence": offer_words.sentence(plan, option, options),
        "space": offer_words.space(route),
        "more": [],
    }
