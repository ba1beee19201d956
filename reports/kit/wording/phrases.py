"""How amounts are written in sentences, the same in every output."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from math import ceil, floor, isfinite

import numpy as np

from ....model.money import decimals_of, rounded
from ....model.network import Network
from ....model.order import Order
from ....model.route import AnyStep, Route, Transfer, Wait
from ....model.spaces import Space, ends_of, leaves_at, terms_at, vehicle_of
from ..language.speaking import say

_VOYAGE = "{vessel} voyage {voyage}"


def with_currency(number: str, currency: str) -> str:
    return f"{number} {currency}".strip()


def money_number(amount: float, currency: str) -> str:
    decimals = decimals_of(currency)
    return f"{rounded(amount, decimals):,.{decimals}f}"


def money(amount: float, currency: str) -> str:
    return with_currency(money_number(amount, currency), currency)


def signed_number(amount: float, currency: str) -> str:
    """A change."""
    return ("+" if rounded(amount, decimals_of(currency)) > 0 else "") + money_number(amount, currency)


def signed_money(amount: float, currency: str) -> str:
    return with_currency(signed_number(amount, currency), currency)


def price_to_type(per_tonne: float) -> float:
    """Rounded up to the cent, so that the price as printed does what is said of it."""
    return ceil(per_tonne * 100 * (1 - 1e-13) - 1e-9) / 100 if isfinite(per_tonne) else per_tonne


def price_number(per_tonne: float) -> str:
    return f"{price_to_type(per_tonne):,.2f}".removesuffix(".00")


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
    return f"{max(int(hours > 1e-9), round(hours * 60))} min" if hours < 1 else f"{hours:,.1f} h".replace(".0 ", " ")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Iterable[str]) -> str:
    *others, last = items
    return (
        say("{others} and {last}", others=say("{one}, {next}", one="", next="").join(others), last=last)
        if others
        else last
    )


def joined(parts: Iterable[str]) -> str:
    """Parts of a sentence, with commas between those that are not empty."""
    return say("{clause}, {next}", clause="", next="").join(filter(None, parts))


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def punctuality(route: Route) -> str:
    if route.hours_late:
        return f"{span(route.hours_late)} late"
    if route.hours_early:
        return f"{span(route.hours_early)} early"
    return "in the window" if route.shipment.order.has_window else "no window"


def link_name(mode: str, service: str, start: str, end: str) -> str:
    return f"{mode}{f' ({service})' if service else ''} from {start} to {end}"


def transfer_name(from_mode: str, to_mode: str, place: str, end: str | None, network: Network) -> str:
    if end:
        return f"loading onto {to_mode} at {place}" if end == "origin" else f"unloading from {from_mode} at {place}"
    if from_mode != to_mode or network.timetable:
        return f"{from_mode} to {to_mode} at {place}"
    return f"staying on {to_mode} at {place}"


def step_name(step: AnyStep, network: Network) -> str:
    if isinstance(step, Wait):
        return f"{'staying aboard' if step.aboard else 'waiting'} at {network.label(step.node)}"
    if isinstance(step, Transfer):
        return transfer_name(step.from_mode, step.to_mode, network.label(step.node), step.end, network)
    service = carrier(step.service, step.door_role, vessel_name(step.vessel, step.voyage))
    return link_name(step.mode, service, network.label(step.from_node), network.label(step.to_node))


def vessel_name(vessel: str, voyage: str) -> str:
    return _VOYAGE.format(vessel=vessel, voyage=voyage) if voyage else vessel


def carrier(*names: str) -> str:
    """A service and its vessel or trip, as far as they have names."""
    return ", ".join(filter(None, dict.fromkeys(names)))


def port_name(port: str, network: Network) -> str:
    """A vessel may call at ports that are no nodes."""
    return network.label(port) if port in network.node_index else port


def service_name(network: Network, at: int) -> str:
    """Of a link, or of any place in the network's terms."""
    terms, labels = network.terms, network.node_labels
    mode, service = network.modes[terms.mode[at]], network.services[terms.service[at]]
    return link_name(mode, service, labels[terms.tail[at]], labels[terms.head[at]])


def space_name(space: Space, network: Network) -> str:
    start, modes = network.node_labels[space.node], network.transfer_modes
    if space.kind == "transfer":
        came, goes = network.transfers.from_mode[space.number], network.transfers.to_mode[space.number]
        end = "origin" if came >= len(network.modes) else "destination" if goes >= len(network.modes) else None
        return transfer_name(modes[came], modes[goes], start, end, network)
    way = space_way(space, network, vessel_name(*vehicle_of(network, space)) if space.kind == "stretch" else "")
    return way if space.kind == "link" else f"{way} on {moment(leaves_at(network, space))}"


def space_way(space: Space, network: Network, vessel: str = "") -> str:
    terms, at = network.terms, terms_at(network, space)
    start, end = (port_name(port, network) for port in ends_of(network, space))
    return link_name(network.modes[terms.mode[at]], carrier(network.services[terms.service[at]], vessel), start, end)


def itinerary(route: Route) -> str:
    """Such as "barge (liner) on Tue 2 Mar 06:00 to Basel, then road via Chiasso to Milan"."""
    shipment, network, links = route.shipment, route.shipment.network, route.shipment.network.links
    modes, boardings = links.mode.take(route.links), route.timed_boardings
    starts_run = np.append(True, modes[1:] != modes[:-1])
    for at, (before, boarding) in enumerate(pairwise(boardings), 1):
        came_on_departure = before.closes_h is not None or before.aboard
        starts_run[at] |= boarding.closes_h is not None or (came_on_departure and not boarding.aboard)
    for at in route.door_roles:
        starts_run[at or 1] = True
    parts = []
    for first, stop in pairwise([*np.flatnonzero(starts_run).tolist(), len(modes)]):
        run, when = route.links[first:stop], ""
        if boardings and boardings[first].closes_h is not None:
            when = f" on {moment(shipment.local_time(links.tail[run[0]], boardings[first].departs_h))}"
        named = [network.services[one] for one in dict.fromkeys(links.service[run].tolist()) if network.services[one]]
        named = [route.door_roles[first]] if first in route.door_roles else named
        *stops, end = (network.node_labels[head] for head in links.head[run[-4:]].tolist())
        if when and (vessel := vessel_name(*network.vessel_of(route.terms.item(first)))):
            named = [carrier(*named, vessel)]
        by = f" ({', '.join(named)})" if 0 < len(named) <= 2 else ""
        via = f" in {len(run)} legs" if len(stops) > 2 else f" via {listed(stops)}" if stops else ""
        parts.append(f"{network.modes[links.mode[run[0]]]}{by}{when}{via} to {end}")
    return ", then ".join(parts)


def moment(at: datetime) -> str:
    """With its zone where that has a name; a bare offset is the order's own."""
    text, zone = f"{at:%a} {at.day} {at:%b %H:%M}", at.tzname()
    return f"{text} {zone}" if zone and not zone.startswith(("UTC+", "UTC-")) else text


def span(hours: float) -> str:
    """In days, where that is easier to picture."""
    return duration(hours) if hours < 48 else f"{hours / 24:,.1f} days".replace(".0 ", " ")


def days(hours: float) -> str:
    """A transit time, as the trade gives it."""
    count = f"{hours / 24:,.1f}".removesuffix(".0")
    return duration(hours) if hours < 24 else f"{count} {'day' if count == '1' else 'days'}"


def day(at: date) -> str:
    return f"{at.day} {at:%b %Y}"


def spoken(criterion: str) -> str:
    return "being on time" if criterion == "on_time" else criterion.replace("_", " ")


def long_moment(at: datetime) -> str:
    return f"{at:%a} {at.day} {at:%b %Y, %H:%M}" + (f" {at.tzname()}" if at.tzinfo else "")


def as_arrivals_are(at: datetime, order: Order, network: Network) -> datetime:
    """With zones, a time at the destination is local already. Without, arrivals are given at the departure's offset."""
    return at.astimezone(order.departure.tzinfo) if at.tzinfo and not network.zones else at


def closing_moment(at: datetime) -> str:
    """What ends at midnight ends with the day before."""
    if at.time() != time():
        return long_moment(at)
    last = at - timedelta(days=1)
    return f"{last:%a} {day(last)}"


def window_text(order: Order, network: Network) -> str:
    opens, closes = (edge and as_arrivals_are(edge, order, network) for edge in (order.window_start, order.window_end))
    start = opens and (f"{opens:%a} {day(opens)}" if opens.time() == time() else long_moment(opens))
    end = closes and closing_moment(closes)
    if opens and closes and closes <= opens:  # A window of one instant.
        return long_moment(opens)
    if start and start == end:
        return start
    return f"{start} to {end}" if start and end else f"from {start}" if start else f"by {end}" if end else "none"


def boxes(order: Order) -> str:
    return " + ".join(f"{one.number:,} × {one.kind}" for one in order.boxes)


def volume(order: Order) -> str:
    return f"{boxes(order)} ({order.teu:,g} TEU)" if order.boxes else f"{order.teu:,g} TEU"


def per_box(route: Route, amount: float, currency: str) -> str:
    """Such as "1,150 EUR per 20DV and 1,900 EUR per 40HC"; for an order in TEU alone, per TEU."""
    return listed(box_prices(route, amount, currency))


def box_prices(route: Route, amount: float, currency: str) -> list[str]:
    order = route.shipment.order
    kinds: dict[tuple[int, str], list[str]] = {}
    each = route.per_kind(amount)
    for one in sorted(order.boxes, key=lambda one: one.feet):
        kinds.setdefault((one.feet, money(each[one.kind], currency)), []).append(one.kind)
    prices = [f"{price} per {' or '.join(names)}" for (_, price), names in kinds.items()]
    return prices or [f"{money(amount / order.teu, currency)} per TEU"]


def teu(amount: float) -> str:
    return f"{round(amount, 6):,.12g} TEU"


def part(route: Route) -> str:
    """Of an order that travels in parts."""
    return f"{teu(route.shipment.order.teu)} by {itinerary(route)}"


def some(names: Sequence[str]) -> str:
    return ", ".join(name[:40] for name in names[:5]) + (f" and {len(names) - 5:,} more" if len(names) > 5 else "")


def order_heading(order: Order, more: str) -> str:
    return f"Order {order.name}: {volume(order)} from {order.origin} to {order.destination}, {more}."
