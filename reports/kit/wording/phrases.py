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
from ..language.speaking import foreign, marked, number, percentage, say, say_counted
from .mode_words import mode_name

_DOOR_ROLES = {"pick-up": marked("pick-up"), "delivery": marked("delivery"), "": ""}
_CRITERIA = {
    "cost": marked("cost"),
    "emissions": marked("emissions"),
    "reliability": marked("reliability"),
    "transit_time": marked("transit time"),
    "hours_late": marked("hours late"),
    "transfers": marked("transfers"),
    "on_time": marked("being on time"),
}


def with_currency(amount: str, currency: str) -> str:
    language = foreign()
    return language.money(amount, currency) if language else f"{amount} {currency}".strip()


def money_number(amount: float, currency: str) -> str:
    decimals = decimals_of(currency)
    return number(f"{rounded(amount, decimals):,.{decimals}f}")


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
    return number(f"{price_to_type(per_tonne):,.2f}".removesuffix(".00"))


def price(per_tonne: float, currency: str) -> str:
    return say("{amount} per tonne", amount=with_currency(price_number(per_tonne), currency))


def mass(kg: float) -> str:
    if abs(kg) >= 1000:
        return number(f"{kg / 1000:,.{1 if abs(kg) >= 10_000 else 2}f} t")
    return number(f"{kg:.0f} kg" if abs(kg) >= 10 else f"{kg:.2g} kg")


def percent(share: float) -> str:
    """Never 0% or 100% unless it is."""
    if 0 < share < 0.001:
        return say("under {share}", share=percentage("0.1%"))
    if 0.999 < share < 1 - 1e-12:
        return say("over {share}", share=percentage("99.9%"))
    is_fine = share < 0.095 or 0.99 < share < 1
    return percentage(f"{share:.1%}".replace(".0%", "%") if is_fine else f"{share:,.0%}")


def rounded_down(amount: float, digits: int = 3) -> str:
    """For a limit that is offered to the user, who may type it back."""
    return f"{floor(amount * 10**digits + 1e-7) / 10**digits:.10g}"


def reliability(level: float) -> str:
    """Rounded down, so that no route seems to reach a confidence that it misses."""
    return number(f"{floor(level * 100 + 1e-7) / 100:.2f}" if level >= 0.01 else rounded_down(level, 6))


def duration(hours: float) -> str:
    if hours < 1:
        return say("{minutes} min", minutes=max(int(hours > 1e-9), round(hours * 60)))
    return say("{hours} h", hours=number(f"{hours:,.1f}".removesuffix(".0")))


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
        return say("{time} late", time=span(route.hours_late))
    if route.hours_early:
        return say("{time} early", time=span(route.hours_early))
    return say("in the window") if route.shipment.order.has_window else say("no window")


def link_name(mode: str, service: str, start: str, end: str) -> str:
    return say("{mode} from {start} to {end}", mode=_served(mode, service), start=start, end=end)


def _served(mode: str, service: str) -> str:
    return f"{mode_name(mode)} ({service})" if service else mode_name(mode)


def _door_role(role: str) -> str:
    return role and say(_DOOR_ROLES[role])


def transfer_name(from_mode: str, to_mode: str, place: str, end: str | None, network: Network) -> str:
    if end == "origin":
        text = marked("loading onto {next_mode} at {place}")
    elif end:
        text = marked("unloading from {mode} at {place}")
    elif from_mode != to_mode or network.timetable:
        text = marked("{mode} to {next_mode} at {place}")
    else:
        text = marked("staying on {mode} at {place}")
    return say(text, mode=mode_name(from_mode), next_mode=mode_name(to_mode), place=place)


def step_name(step: AnyStep, network: Network) -> str:
    if isinstance(step, Wait):
        place = network.label(step.node)
        return say("staying aboard at {place}", place=place) if step.aboard else say("waiting at {place}", place=place)
    if isinstance(step, Transfer):
        return transfer_name(step.from_mode, step.to_mode, network.label(step.node), step.end, network)
    service = carrier(step.service, _door_role(step.door_role), vessel_name(step.vessel, step.voyage))
    return link_name(step.mode, service, network.label(step.from_node), network.label(step.to_node))


def vessel_name(vessel: str, voyage: str) -> str:
    return say("{vessel} voyage {voyage}", vessel=vessel, voyage=voyage) if voyage else vessel


def carrier(*names: str) -> str:
    """A service and its vessel or trip, as far as they have names."""
    return ", ".join(filter(None, dict.fromkeys(names)))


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
    start, end = map(network.label, ends_of(network, space))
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
            when = moment(shipment.local_time(links.tail[run[0]], boardings[first].departs_h))
        named = [network.services[one] for one in dict.fromkeys(links.service[run].tolist()) if network.services[one]]
        named = [_door_role(route.door_roles[first])] if first in route.door_roles else named
        *stops, end = (network.node_labels[head] for head in links.head[run[-4:]].tolist())
        if when and (vessel := vessel_name(*network.vessel_of(route.terms.item(first)))):
            named = [carrier(*named, vessel)]
        service = ", ".join(named) if len(named) <= 2 else ""
        parts.append(run_name(network.modes[links.mode[run[0]]], service, when, end, stops, len(run)))
    return in_turn(parts)


def run_name(mode: str, service: str, when: str, end: str, stops: Sequence[str] = (), legs: int = 1) -> str:
    """A part of an itinerary that needs no change of vehicle. `when` is empty if it leaves on demand."""
    if len(stops) > 2:
        timed, untimed = marked("{mode} on {moment} in {legs} legs to {end}"), marked("{mode} in {legs} legs to {end}")
    elif stops:
        timed, untimed = marked("{mode} on {moment} via {stops} to {end}"), marked("{mode} via {stops} to {end}")
    else:
        timed, untimed = marked("{mode} on {moment} to {end}"), marked("{mode} to {end}")
    named = listed(stops) if stops else ""
    return say(timed if when else untimed, mode=_served(mode, service), moment=when, legs=legs, stops=named, end=end)


def in_turn(parts: Iterable[str]) -> str:
    return say("{first}, then {next}", first="", next="").join(parts)


def moment(at: datetime) -> str:
    """With its zone where that has a name; a bare offset is the order's own."""
    language, zone = foreign(), at.tzname()
    text = f"{language.day(at, 'MMMEd')} {at:%H:%M}" if language else f"{at:%a} {at.day} {at:%b %H:%M}"
    return f"{text} {zone}" if zone and not zone.startswith(("UTC+", "UTC-")) else text


def span(hours: float) -> str:
    """In days, where that is easier to picture."""
    return duration(hours) if hours < 48 else days(hours)


def days(hours: float) -> str:
    """A transit time, as the trade gives it."""
    if hours < 24:
        return duration(hours)
    count = f"{hours / 24:,.1f}".removesuffix(".0")
    if count.isdigit():
        return say_counted("{count} day", "{count} days", int(count))
    return say("{fraction} days", fraction=number(count))


def day(at: date) -> str:
    language = foreign()
    return language.day(at, "yMMMd") if language else f"{at.day} {at:%b %Y}"


def weekday_and_day(at: date) -> str:
    language = foreign()
    return language.day(at, "yMMMEd") if language else f"{at:%a} {day(at)}"


def spoken(criterion: str) -> str:
    return say(_CRITERIA[criterion]) if criterion in _CRITERIA else criterion.replace("_", " ")


def long_moment(at: datetime) -> str:
    text = say("{day}, {clock}", day=weekday_and_day(at), clock=f"{at:%H:%M}")
    return f"{text} {at.tzname()}" if at.tzinfo else text


def as_arrivals_are(at: datetime, order: Order, network: Network) -> datetime:
    """With zones, a time at the destination is local already. Without, arrivals are given at the departure's offset."""
    return at.astimezone(order.departure.tzinfo) if at.tzinfo and not network.zones else at


def closing_moment(at: datetime) -> str:
    """What ends at midnight ends with the day before."""
    if at.time() != time():
        return long_moment(at)
    return weekday_and_day(at - timedelta(days=1))


def window_text(order: Order, network: Network) -> str:
    opens, closes = (edge and as_arrivals_are(edge, order, network) for edge in (order.window_start, order.window_end))
    start = opens and (weekday_and_day(opens) if opens.time() == time() else long_moment(opens))
    end = closes and closing_moment(closes)
    if opens and closes and closes <= opens:  # A window of one instant.
        return long_moment(opens)
    if start and start == end:
        return start
    if start and end:
        return say("{first} to {last}", first=start, last=end)
    return say("from {first}", first=start) if start else say("by {last}", last=end) if end else "none"


def boxes(order: Order) -> str:
    return " + ".join(f"{number(f'{one.number:,}')} × {one.kind}" for one in order.boxes)


def volume(order: Order) -> str:
    in_teu = number(f"{order.teu:,g} TEU")
    return f"{boxes(order)} ({in_teu})" if order.boxes else in_teu


def per_box(route: Route, amount: float, currency: str) -> str:
    """Such as "1,150 EUR per 20DV and 1,900 EUR per 40HC"; for an order in TEU alone, per TEU."""
    return listed(box_prices(route, amount, currency))


def box_prices(route: Route, amount: float, currency: str) -> list[str]:
    order = route.shipment.order
    kinds: dict[tuple[int, str], list[str]] = {}
    each = route.per_kind(amount)
    for one in sorted(order.boxes, key=lambda one: one.feet):
        kinds.setdefault((one.feet, money(each[one.kind], currency)), []).append(one.kind)
    prices = [say("{price} per {box}", price=price, box=either(names)) for (_, price), names in kinds.items()]
    return prices or [say("{price} per {box}", price=money(amount / order.teu, currency), box="TEU")]


def either(names: Iterable[str]) -> str:
    return say("{one} or {other}", one="", other="").join(names)


def teu(amount: float) -> str:
    return number(f"{round(amount, 6):,.12g} TEU")


def part(route: Route) -> str:
    """Of an order that travels in parts."""
    return f"{teu(route.shipment.order.teu)} by {itinerary(route)}"


def some(names: Sequence[str]) -> str:
    first = ", ".join(name[:40] for name in names[:5])
    if len(names) <= 5:
        return first
    return say_counted("{names} and {count} more", "{names} and {count} more", len(names) - 5, names=first)


def order_heading(order: Order, more: str) -> str:
    return f"Order {order.name}: {volume(order)} from {order.origin} to {order.destination}, {more}."
