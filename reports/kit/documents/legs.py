"""A route's legs, which are most of a large result: as objects, or straight as JSON text."""

import json
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta, timezone
from functools import cache, lru_cache
from typing import Any

import numpy as np

from ....model.network import Network
from ....model.route import Route


def link_document(network: Network, at: int) -> dict[str, Any]:
    """Of a link, or of any place in the network's terms."""
    terms = network.terms
    return {
        "from": network.nodes[terms.tail.item(at)],
        "to": network.nodes[terms.head.item(at)],
        "mode": network.modes[terms.mode.item(at)],
        "service": network.services[terms.service.item(at)],
    }


def legs_document(route: Route) -> list[dict[str, Any]]:
    shipment, network, links, times = route.shipment, route.shipment.network, route.links.tolist(), _times(route)
    legs = [link_document(network, link) for link in links]
    for leg, departs, arrives in zip(legs, times[::2], times[1::2], strict=True):
        leg["departs"], leg["arrives"] = departs, arrives
    for leg, link, terms, boarding in zip(legs, links, route.terms.tolist(), route.timed_boardings, strict=False):
        if terms >= len(network.links):
            tail, closes_h = network.links.tail.item(link), boarding.closes_h
            leg |= {
                "closes": None if closes_h is None else shipment.local_time(tail, closes_h).isoformat(),
                "slack_hours": boarding.slack_h,
                "trip": network.trip_of(terms),
                "stays_aboard": boarding.aboard,
            }
            if network.is_less_booked:
                room = network.terms.capacity_teu.item(terms, 1)
                leg["room_left_teu"] = room if np.isfinite(room) else None
        if (vessel := network.vessel_of(terms))[0]:
            leg |= {"vessel": vessel[0], "voyage": vessel[1] or None, "calls": list(network.ports_between(terms))}
    return legs


def legs_json(network: Network, routes: Iterable[Route]) -> Iterator[str]:
    """The text of each route's `legs_document`. An order's routes share most links, so each link is encoded once."""

    @cache
    def unclosed(link: int) -> str:
        return json.dumps(link_document(network, link))[:-1]

    for route in routes:
        if route.terms.max() >= len(network.links):
            yield json.dumps(legs_document(route), allow_nan=False)
            continue
        times = _times(route)
        legs = zip(map(unclosed, route.links.tolist()), times[::2], times[1::2], strict=True)
        texts = [f'{link}, "departs": "{departs}", "arrives": "{arrives}"}}' for link, departs, arrives in legs]
        yield f"[{', '.join(texts)}]"


def _times(route: Route) -> list[str]:
    """Each leg's departure and then its arrival, as `Shipment.local_time` gives them, in ISO 8601."""
    shipment, links, hours = route.shipment, route.shipment.network.links, route.leg_times_h.ravel()
    start = shipment.order.departure
    if shipment.network.zones or not isinstance(start.tzinfo, timezone | None):
        nodes = np.column_stack([links.tail[route.links], links.head[route.links]]).ravel()
        moments = list(zip(nodes.tolist(), hours.tolist(), strict=True))
        texts = {moment: shipment.local_time(*moment).isoformat() for moment in set(moments)}
        return [texts[moment] for moment in moments]
    # With one offset throughout, a time is put together from parts that recur; a plan can have a million of them.
    start_s = (start.replace(tzinfo=None) - datetime.min) // timedelta(seconds=1)
    hour, second = np.divmod(start_s + np.rint(3600 * hours).astype(np.int64), 3600)
    within_hour, offset = _minutes_and_seconds(), start.isoformat()[len("2000-01-01T00:00:00") :]
    parts = zip(map(_up_to_minutes, hour.tolist()), second.tolist(), strict=True)
    return [f"{day_and_hour}{within_hour[at]}{offset}" for day_and_hour, at in parts]


@lru_cache(10_000)
def _up_to_minutes(hour: int) -> str:
    return (datetime.min + timedelta(hours=hour)).isoformat(timespec="hours")


@cache
def _minutes_and_seconds() -> list[str]:
    sixty = [f":{count:02}" for count in range(60)]
    return [minute + second for minute in sixty for second in sixty]
