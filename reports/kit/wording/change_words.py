"""How the study's `changes` touch a route. Customers read this too, so no sentence gives a rate or its change."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from ....model.route import Route
from ....model.scenarios.reaching import Touch, touches
from ....model.scenarios.scenario import Change
from ..language.speaking import marked, percentage, say, say_counted
from . import phrases

_MOST_SAID = 4
_CANCELLED = marked("The earlier departure by {link} on {moment} is cancelled.")
_DEPARTURE = marked("{link} on {moment}")
_SOME_ROUTES = "Changes touch {count:,} of these {total:,} routes."
_ON_LEGS = {
    ("time", "up"): marked("A change makes the leg by {leg} take {amount} longer."),
    ("time", "down"): marked("A change makes the leg by {leg} take {amount} less time."),
    ("time", "set"): marked("A change sets the running time of the leg by {leg} to {amount}."),
    ("capacity", "up"): marked("A change gives the leg by {leg} more space than usual."),
    ("capacity", "down"): marked("A change leaves the leg by {leg} less space than usual."),
    ("capacity", "set"): marked("A change sets the space on the leg by {leg}."),
}
_ON_LEGS_EITHER_WAY = {
    "cost": marked("The freight price includes a changed rate for the leg by {leg}."),
    "emission": marked("The CO2 figure includes a changed factor for the leg by {leg}."),
    "on_time": marked("A change alters how often the leg by {leg} is on time."),
    "delay": marked("A change alters how late the leg by {leg} is when it is not on time."),
}
_ON_TRANSFERS = {
    "handling_cost": marked("The freight price includes a changed rate for handling."),
    "capacity": marked("A change alters how much a terminal on the way can handle."),
    "emission": marked("The CO2 figure includes a changed factor for handling."),
}


def touch_sentence(route: Route, touch: Touch) -> str:
    change, network = touch.change, route.shipment.network
    if touch.leg is None:
        return say(_ON_TRANSFERS[change.subject])
    link = route.links.item(touch.leg)
    name = phrases.service_name(network, link)
    if touch.cancelled:
        return say(_CANCELLED, link=name, moment=phrases.moment(touch.cancelled))
    if route.terms[touch.leg] >= len(network.links):
        leaves = route.shipment.local_time(network.links.tail.item(link), route.leg_times_h.item(touch.leg, 0))
        name = say(_DEPARTURE, link=name, moment=phrases.moment(leaves))
    sentence = _ON_LEGS_EITHER_WAY.get(change.subject) or _ON_LEGS[change.subject, _direction(change)]
    size = abs(change.amount)
    return say(
        sentence, leg=name, amount=percentage(f"{100 * size:,.10g}%") if change.how == "percent" else phrases.span(size)
    )


def _direction(change: Change) -> str:
    return "set" if change.how == "set" else "down" if change.amount < 0 else "up"


def of_route(route: Route) -> list[str]:
    changes = route.shipment.network.changes
    return list(dict.fromkeys(touch_sentence(route, touch) for touch in touches(route, changes))) if changes else []


def of_options(options: Mapping[str, Route], most: int = _MOST_SAID) -> list[str]:
    """Each sentence once, after the names of the routes that it is about."""
    about = defaultdict(list)
    for name, route in options.items():
        for sentence in of_route(route):
            about[sentence].append(name)
    return _first(
        [
            say_counted(
                "Option {names}: {sentence}",
                "Options {names}: {sentence}",
                len(names),
                names=phrases.listed(names),
                sentence=sentence,
            )
            for sentence, names in about.items()
        ],
        most,
    )


def of_routes(routes: Iterable[Route]) -> list[str]:
    """Of one route, of one order's routes, or of many orders'."""
    every = list(routes)
    touched = [route for route in every if any(touches(route, route.shipment.network.changes))]
    if not touched or len(every) == 1:
        return _first([sentence for route in touched for sentence in of_route(route)])
    if len({route.shipment.order.name for route in every}) > 1:
        orders = list(dict.fromkeys(route.shipment.order.name for route in touched))
        which = "route of order" if len(orders) == 1 else "routes of orders"
        return [f"Changes touch the {which} {phrases.some(orders)}."]
    sentences = dict.fromkeys(sentence for route in touched for sentence in of_route(route))
    return [_SOME_ROUTES.format(count=len(touched), total=len(every)), *_first(list(sentences))]


def _first(sentences: Sequence[str], most: int = _MOST_SAID) -> list[str]:
    if len(sentences) <= most + 1:
        return list(sentences)
    return [
        *sentences[:most],
        say_counted("There is {count} more change.", "There are {count} more changes.", len(sentences) - most),
    ]
