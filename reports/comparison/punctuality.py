"""How the chance of being on time differs between the scenarios."""

from math import fsum

from ...planning.comparison.result import Comparison, Outcome
from ..kit.contents import Section
from ..kit.tables.delay_tables import riskiest
from ..kit.tables.kinds import SHARE, TEXT, WHOLE
from ..kit.tables.table import tabulate

_MEANING = (
    "The share of the TEU with a deadline that can be expected on time, and the orders with less than a 90% chance. "
    "Delays change no order's route here, since each takes its least cost."
)


def on_time_share(outcome: Outcome) -> float | None:
    """None with no delays, or no order that has a deadline."""
    parts = [route for routes in outcome.carried.values() for route in routes if route.on_time_chance is not None]
    on_time = fsum(route.shipment.order.teu * (route.on_time_chance or 0.0) for route in parts)
    return on_time / fsum(route.shipment.order.teu for route in parts) if parts else None


def on_time_section(found: Comparison) -> Section | None:
    def at_risk(outcome: Outcome) -> int | None:
        has_delays = outcome.study.network.has_delays
        return sum(bool(riskiest(parts)) for parts in outcome.carried.values()) if has_delays else None

    if not any(outcome.study.network.has_delays for outcome in found.outcomes):
        return None
    table = tabulate(
        found.outcomes,
        ("Scenario", TEXT, lambda outcome: outcome.name),
        ("Expected on time", SHARE, on_time_share),
        ("Orders at risk", WHOLE, at_risk),
    )
    return Section("on-time", "The chance of being on time", [_MEANING, table])
