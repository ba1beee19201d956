"""What is put before the customer: a few of a plan's options, with a date and a reference."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from ...model.languages import ENGLISH
from .plan import Plan
from .shortlist import Option

MOST_OPTIONS = 3
"""So many stand side by side on one page."""
LONGEST_REFERENCE = 40


@dataclass(frozen=True)
class Offer:
    plan: Plan
    options: tuple[Option, ...]
    """The others are described against the first."""
    dated: date
    reference: str
    language: str = ENGLISH

    @property
    def valid_until(self) -> date:
        return self.dated + timedelta(days=self.plan.study.settings.offer_valid_days)


def offered(plan: Plan) -> tuple[Option, ...]:
    """Unless the operator chooses others. The brief opens with the same."""
    return plan.options[:MOST_OPTIONS]


def make_offer(
    plan: Plan,
    dated: date,
    reference: str | None = None,
    options: Sequence[Option] | None = None,
    language: str | None = None,
) -> Offer:
    """With `options`, the offer's plan has no others, so that a brief of it says the same as the offer."""
    if options is not None:
        if not 0 < len(options) <= MOST_OPTIONS:
            raise ValueError(f"an offer holds 1 to {MOST_OPTIONS} options")
        plan = _narrowed(plan, options)
    language = language or plan.study.language_of(plan.order)
    return Offer(plan, offered(plan), dated, reference or _reference(plan, dated), language)


def by_precedence(plan: Plan) -> list[Option]:
    """Without the recommended route, the best ranked takes its place; a late one only if lateness has a price."""
    ranked = [plan.candidates[row] for row in plan.decision.ranking.order]
    is_free = not plan.order.window.penalty_per_teu_h
    others = (option for option in plan.options if option != plan.recommended)
    by_rank = sorted(others, key=lambda one: (is_free and one.route.hours_late > 0, ranked.index(one.route)))
    return [plan.recommended, *by_rank]


def _narrowed(plan: Plan, chosen: Sequence[Option]) -> Plan:
    best = first = next(option for option in by_precedence(plan) if option in chosen)
    if best != plan.recommended:
        first = replace(best, labels=("recommended", *(role for role in best.labels if role != "alternative")))
    return replace(
        plan,
        options=(first, *(option for option in chosen if option != best)),
        set_aside=tuple(option for option in plan.options if option not in chosen),
    )


def _reference(plan: Plan, dated: date) -> str:
    """Its end tells one day's offers apart. It is made only of what the customer sees anyway."""
    applied, price = plan.study.applied, plan.wishes.price_per_tonne
    shown: list[object] = [plan.order, applied and applied.scenario.name]
    for option in offered(plan):
        route = option.route
        amounts = route.freight_cost, route.carbon_charge(price), route.emissions_kg
        shown += [option.name, route.hand_in, route.arrival, *map(round, amounts)]
    return f"{plan.order.name[:20]}-{dated:%y%m%d}-{hashlib.sha256(ascii(shown).encode()).hexdigest()[:4].upper()}"
