"""Who is on each shared space, and how full each service is through the weeks."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from math import fsum, inf

import numpy as np

from ...model.fuzzy import Measure, confidence_that_fits
from ...model.network import Network
from ...model.route import Route
from ...model.spaces import Room, Space, is_shared, leaves_at, spaces_of, terms_at
from ...model.time.schedule import WEEK_S, write_out
from ...model.time.timetable import instant_s
from ...optimize.sharing.worth import Worth
from .result import Load, ServiceWeek


def loads_of(
    network: Network, routes: Iterable[Route], room: Room, measure: Measure, worth: Mapping[Space, Worth] | None
) -> tuple[Load, ...]:
    """Every departure that is used, in order of time. With no timetable: each link and transfer that is used and has a
    capacity, the fullest first."""
    cargo = defaultdict(list)
    for route in routes:
        for space in spaces_of(route):
            if is_shared(network, space) and (space.kind == "departure" or room.of(space) < inf):
                cargo[space].append(route)
    loads = []
    for space, aboard in cargo.items():
        steps, at = (
            (network.transfers, space.number) if space.kind == "transfer" else (network.terms, terms_at(network, space))
        )
        teu = fsum(route.shipment.order.teu for route in aboard)
        reliability = confidence_that_fits(steps.capacity_teu[[at]], teu, measure).item()
        loads.append(
            Load(
                space, room.of(space), reliability, tuple(aboard), None if worth is None else worth.get(space, Worth())
            )
        )
    if network.timetable:
        return tuple(sorted(loads, key=lambda load: (instant_s(leaves_at(network, load.space)), load.space)))
    return tuple(sorted(loads, key=lambda load: (-load.teu / load.room_teu, load.space)))


def service_weeks(network: Network, loads: Sequence[Load], room: Room) -> tuple[ServiceWeek, ...]:
    """For each link that carries something. Its empty departures count too, in every week that the book spans."""
    if not (network.timetable and loads):
        return ()
    teu = {load.space.number: load.teu for load in loads}
    used = network.links_of(np.array(list(teu), np.int64))
    mondays = [_monday(network, load.space) for load in loads]
    first_s, last_s = (instant_s(leaves_at(network, load.space)) for load in (loads[0], loads[-1]))
    schedule, first, last = (
        write_out(network, first_s - 1.3 * WEEK_S, last_s + 1.3 * WEEK_S),
        min(mondays),
        max(mondays),
    )
    weeks = defaultdict(list)
    for place in np.flatnonzero(np.isin(schedule.link, used)).tolist():
        link = schedule.link.item(place)
        space = Space("departure", schedule.ride.item(place), network.links.tail.item(link))
        if 0 < room.of(space) < inf and first <= (monday := _monday(network, space)) <= last:
            weeks[link, monday].append((teu.get(space.number, 0.0), room.of(space)))
    return tuple(
        ServiceWeek(link, monday, len(each), *map(fsum, zip(*each, strict=True)))
        for (link, monday), each in sorted(weeks.items())
    )


def _monday(network: Network, space: Space) -> date:
    day = leaves_at(network, space).date()
    return day - timedelta(day.weekday())
