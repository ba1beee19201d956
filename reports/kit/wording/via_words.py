"""A few words for each option that tell it from the others."""

from collections.abc import Callable, Sequence

from ....model.route import Route
from ..language.speaking import say, say_counted
from ..text import shortened
from . import phrases
from .mode_words import mode_name

_MOST_NAMED = 2
_LONGEST_NAME = 24


def vias(routes: Sequence[Route]) -> list[str]:
    """Such as "Barge and rail via Duisburg". Where that fits several, their services or times follow."""
    stops = list(map(_stops, routes))
    said = [_way(route, own, stops) for route, own in zip(routes, stops, strict=True)]
    details: tuple[Callable[[Route], str], ...] = (_services, _hand_in, _arrival)
    for detail in details:
        alike = [[route for route, other in zip(routes, said, strict=True) if other == text] for text in said]
        said = [
            phrases.joined([text, detail(route)]) if len(set(map(detail, group))) > 1 else text
            for text, route, group in zip(said, routes, alike, strict=True)
        ]
    return said


def _stops(route: Route) -> list[str]:
    network = route.shipment.network
    return [network.node_labels[head] for head in network.links.head[route.links[:-1]].tolist()]


def _way(route: Route, stops: list[str], of_all: list[list[str]]) -> str:
    """Of many stops, it names those that the fewest options share."""
    names = [shortened(mode_name(mode), _LONGEST_NAME) for mode in dict.fromkeys(route.modes)]
    modes = phrases.listed(names) if len(names) <= 3 else say_counted("{count} mode", "{count} modes", len(names))
    if not stops:
        return phrases.capitalised(say("{modes}, direct", modes=modes))
    rarest = sorted(stops, key=lambda stop: sum(stop in others for others in of_all))[:_MOST_NAMED]
    places = phrases.listed(shortened(stop, _LONGEST_NAME) for stop in stops if stop in rarest)
    return phrases.capitalised(say("{modes} via {places}", modes=modes, places=places))


def _services(route: Route) -> str:
    network = route.shipment.network
    names = dict.fromkeys(network.services[one] for one in network.links.service[route.links].tolist())
    return phrases.joined([shortened(name, _LONGEST_NAME) for name in names if name][:_MOST_NAMED])


def _hand_in(route: Route) -> str:
    moment = phrases.moment(route.hand_in)
    if route.shipment.order.starts_at_door:
        return say("ready for pick-up by {moment}", moment=moment)
    return say("hand in by {moment}", moment=moment)


def _arrival(route: Route) -> str:
    return say("arrives {moment}", moment=phrases.moment(route.arrival))
