"""Doors, what an order avoids, and what a route saves against going straight there."""

from collections.abc import Iterable, Sequence

from ....model.bill import bill_of
from ....model.comparing import below
from ....model.doors.door import Door
from ....model.doors.reaching import far_off
from ....model.network import Network
from ....model.order import Order
from ....model.route import Route
from ..language.speaking import foreign, marked, number, say
from . import phrases
from .mode_words import mode_name

CREDIT = marked("Towns are from GeoNames (geonames.org), under CC BY 4.0.")


def no_terminal(door: str, reach_km: float, nearest: Sequence[tuple[str, float]]) -> str:
    if not nearest:
        return f"no node has coordinates and serves doors, so nothing leads to or from {door!r}"
    if not reach_km:
        return f"{door!r} is further from the order's other end than `direct_km`, and no mode has a `door_km`"
    return (
        f"no terminal lies within {reach_km:,.6g} km of {door!r} in a straight line, as `door_km` demands. "
        f"The nearest: {_terminals(nearest)}"
    )


def _terminals(nearest: Sequence[tuple[str, float]]) -> str:
    return phrases.listed(f"{label} ({number(f'{km:,.0f}')} km)" for label, km in nearest)


def about_orders(network: Network, orders: Iterable[Order]) -> list[str]:
    """Doors are spelled out for a single order alone. In a book, each order's places name them."""
    distinct = list({order.name: order for order in orders}.values())
    said = [text for door in distinct[0].doors for text in _taken(network, door)] if len(distinct) == 1 else []
    if any(order.doors for order in distinct):
        said.append(say(CREDIT))
    for avoid in dict.fromkeys(order.avoid for order in distinct if any(order.avoid)):
        names = phrases.listed([*map(network.label, avoid.nodes), *map(mode_name, avoid.modes), *avoid.services])
        said.append(say("Every route avoids {names}.", names=names))
    return said


def _taken(network: Network, door: Door) -> list[str]:
    language = foreign()
    country = language.country(door.country_code) if language and door.country_code else door.country
    if door.km_from_town is None:
        point = f"{door.lat:.2f}, {door.lon:.2f}"  # As it would be typed.
        said = [say("{door} is the town at {point} ({country}).", door=door.name, point=point, country=country)]
    else:
        text = marked("The point {door} lies {km} km from {town} ({country}).")
        said = [say(text, door=door.name, km=number(f"{door.km_from_town:,.0f}"), town=door.town, country=country)]
    if (far := far_off(network, door)) and far.reach_km and far.nearest:
        reach, nearest = number(f"{far.reach_km:,.6g}"), _terminals(far.nearest)
        text = marked("No terminal lies within {km} km of {door}. The nearest: {nearest}.")
        said.append(say(text, km=reach, door=door.name, nearest=nearest))
    return said


def saved_against(route: Route, direct: Route, price_per_tonne: float) -> float:
    return round(bill_of(direct, price_per_tonne).to_pay - bill_of(route, price_per_tonne).to_pay, 3)


def against_direct(route: Route, direct: Route | None, price_per_tonne: float, currency: str) -> str:
    """By the total to pay, and from the prices as printed, so that the reader's own subtraction agrees."""
    if direct is None or route.key == direct.key:
        return ""
    saved = saved_against(route, direct, price_per_tonne)
    is_greener = not below(direct.emissions_kg, route.emissions_kg)
    money, co2 = phrases.money(abs(saved), currency), phrases.mass(abs(direct.emissions_kg - route.emissions_kg))
    if saved >= 0 and is_greener:
        text = marked("Against going direct by {mode}, it saves {money} and {co2} of CO2.")
    elif is_greener:
        text = marked("Against going direct by {mode}, it saves {co2} of CO2 and costs {money} more.")
    elif saved > 0:
        text = marked("Against going direct by {mode}, it saves {money} and emits {co2} more CO2.")
    else:
        text = marked("Against going direct by {mode}, it costs {money} more and emits {co2} more CO2.")
    return say(text, mode=mode_name(direct.modes[0]), money=money, co2=co2)
