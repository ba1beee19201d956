"""What is put before the customer: a few of a plan's options, with a date and a reference."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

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

    @property
    def valid_until(self) -> date:
        return self.dated + timedelta(days=self.plan.study.settings.offer_valid_days)


def offered(plan: Plan) -> tuple[Option, ...]:
    """Unless the operator chooses others. The brief opens with the same."""
    return plan.options[:MOST_OPTIONS]


def make_offer(plan: Plan, dated: date, reference: str | None = None, options: Sequence[Option] | None = None) -> Offer:
    chosen = offered(plan) if options is None else tuple(options)
    if not 0 < len(chosen) <= MOST_OPTIONS:
        raise ValueError(f"an offer holds 1 to {MOST_OPTIONS} options")
    return Offer(plan, chosen, dated, reference or _reference(plan, chosen, dated))


def _reference(plan: Plan, options: Sequence[Option], dated: date) -> str:
    """Its end tells one day's offers apart. It is made only of what the customer sees anyway."""
    shown = plan.order, [(option.name, round(option.route.freight_cost), option.route.arrival) for option in options]
    return f"{plan.order.name[:20]}-{dated:%y%m%d}-{hashlib.sha256(ascii(shown).encode()).hexdigest()[:4].upper()}"
