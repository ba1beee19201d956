"""How amounts are written in sentences, the same in every output."""

from collections.abc import Iterable
from datetime import datetime
from itertools import groupby
from math import ceil, floor

from ...model.network import Network
from ...model.order import Order
from ...model.route import Leg, Route, Transfer


def with_currency(number: str, currency: str) -> str:
    return f"{number} {currency}".strip()


def money(amount: float, currency: str) -> str:
    if 1e-6 < amount < 0.005:
        return with_currency("under 0.01", currency)
    digits = 0 if abs(amount) >= 100 or abs(amount - round(amount)) < 0.005 else 2
    return with_currency(f"{round(amount, digits) + 0.0:,.{digits}f}", currency)


def price_number(per_tonne: float) -> str:
    """Rounded up to the cent, so that the price as printed does what is said of it."""
    cents = ceil(round(per_tonne * 100, 6))
    return f"{cents / 100:,.2f}".removesuffix(".00")


def price(per_tonne: float, currency: str) -> str:
    return with_currency(price_number(per_tonne), currency) + " per tonne"


def mass(kg: float) -> str:
    if abs(kg) >= 1000:
        return f"{kg / 1000:,.{1 if abs(kg) >= 10_000 else 2}f} t"
    return f"{kg:.0f} kg" if abs(kg) >= 10 else f"{kg:.2g} kg"


def percent(share: float) -> str:
    """Never 0% or 100% unless it is."""
    if 0 < share < 0.001:
        return "under 0.1%"
    if 0.999 < share < 1 - 1e-12:
        return "over 99.9%"
    return f"{share:.1%}".replace(".0%", "%") if share < 0.095 or 0.99 < share < 1 else f"{share:,.0%}"


def rounded_down(amount: float, digits: int = 3) -> str:
    """For a limit that is offered to the user, who may type it back."""
    return f"{floor(amount * 10**digits + 1e-7) / 10**digits:.10g}"


def reliability(level: float) -> str:
    """Rounded down, so that no route seems to reach a confidence that it misses."""
    return f"{floor(level * 100 + 1e-7) / 100:.2f}" if level >= 0.01 else rounded_down(level, 6)


def duration(hours: float) -> str:
    return f"{max(1, round(hours * 60))} min" if hours < 1 else f"{hours:,.1f} h".replace(".0 ", " ")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def punctuality(route: Route) -> str:
    if route.hours_late:
        return f"{duration(route.hours_late)} late"
    if route.hours_early:
        return f"{duration(route.hours_early)} early"
    return "in the window" if route.shipment.order.has_window else "no window"


def link_name(mode: str, service: str, start: str, end: str) -> str:
    return f"{mode}{f' ({service})' if service else ''} from {start} to {end}"


def transfer_name(from_mode: str, to_mode: str, place: str) -> str:
    return f"{from_mode} to {to_mode} at {place}" if from_mode != to_mode else f"staying on {to_mode} at {place}"


def step_name(step: Leg | Transfer, network: Network) -> str:
    if isinstance(step, Transfer):
        return transfer_name(step.from_mode, step.to_mode, network.label(step.node))
    return link_name(step.mode, step.service, network.label(step.from_node), network.label(step.to_node))


def itinerary(route: Route) -> str:
    """Such as "barge (liner) to Basel, then rail via Chiasso to Milan"."""
    network, links = route.shipment.network, route.shipment.network.links
    legs = zip(*(column[route.links].tolist() for column in (links.mode, links.service, links.head)), strict=True)
    parts = []
    for mode, run in groupby(legs, key=lambda leg: leg[0]):
        _, services, heads = zip(*run, strict=True)
        named = [network.services[service] for service in dict.fromkeys(services) if network.services[service]]
        *stops, end = (network.node_labels[head] for head in heads)
        by = f" ({', '.join(named)})" if 0 < len(named) <= 2 else ""
        via = f" in {len(heads)} legs" if len(stops) > 2 else f" via {listed(stops)}" if stops else ""
        parts.append(f"{network.modes[mode]}{by}{via} to {end}")
    return ", then ".join(parts)


def spoken(criterion: str) -> str:
    return criterion.replace("_", " ")


def long_moment(moment: datetime) -> str:
    return f"{moment:%a} {moment.day} {moment:%b %Y, %H:%M}" + (f" {moment.tzname()}" if moment.tzinfo else "")


def window_text(order: Order) -> str:
    """In the departure's time zone, as the arrivals are."""
    zone, edges = order.departure.tzinfo, (order.window_start, order.window_end)
    start, end = (edge and long_moment(edge.astimezone(zone) if zone else edge) for edge in edges)
    return f"{start} to {end}" if start and end else f"from {start}" if start else f"by {end}" if end else "none"
