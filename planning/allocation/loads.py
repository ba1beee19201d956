"""Who is on each shared space, and how full each service is through the weeks."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from math import fsum, inf

import numpy as np

from ...model.fuzzy import Measure, confidence_that_fits
from ...model.network import Network
from ...model.route import Route
from ...model.spaces import Room, Space, capacity_of, is_shared, leaves_at, spaces_at, spaces_of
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
        for space in spaces_of(route, room.volume):
            if is_shared(network, space) and (network.timetable or room.of(space, route.shipment.network) < inf):
                cargo[space].append(route)
    loads = []
    for space, aboard in cargo.items():
        booked = [route for route in aboard if route.shipment.order.booked and network.timetable]
        teu, held = (fsum(route.shipment.order.teu for route in routes) for routes in (aboard, booked))
        on_its_day = aboard[0].shipment.network  # What is booked has been taken off its capacity.
        fits = confidence_that_fits(capacity_of(on_its_day, space), teu - held, measure).item()
        reliability = min([fits, *(route.reliability for route in booked)])
        more_room = None if worth is None else worth.get(space, Worth())
        loads.append(Load(space, room.of(space, on_its_day) + held, reliability, tuple(aboard), more_room))
    if network.timetable:
        return tuple(sorted(loads, key=lambda load: (instant_s(leaves_at(network, load.space)), load.space)))
    return tuple(sorted(loads, key=lambda load: (-load.teu / load.room_teu, load.space)))


def service_weeks(network: Network, loads: Sequence[Load], room: Room) -> tuple[ServiceWeek, ...]:
    """For each link that carries something. Its empty departures count too, in every week that the book spans. One
    that takes several spaces counts with the fullest."""
    if not (network.timetable and loads):
        return ()
    known = {load.space: (load.teu, load.room_teu) for load in loads}
    used = np.concatenate([route.links for load in loads for route in load.cargo])
    mondays = [_monday(network, load.space) for load in loads]
    first_s, last_s = (instant_s(leaves_at(network, load.space)) for load in (loads[0], loads[-1]))
    schedule = write_out(network, first_s - 1.3 * WEEK_S, last_s + 1.3 * WEEK_S)
    first, last, weeks = min(mondays), max(mondays), defaultdict(list)
    for place in np.flatnonzero(np.isin(schedule.link, used) & ~network.is_cancelled[schedule.terms]).tolist():
        spaces = spaces_at(network, schedule, place, room.volume)
        limited = [known.get(space, (0.0, room.of(space))) for space in spaces if room.of(space) < inf]
        if limited and all(size for _, size in limited) and first <= (monday := _monday(network, spaces[0])) <= last:
            weeks[schedule.link.item(place), monday].append(min(limited, key=lambda load: load[1] - load[0]))
    return tuple(
        ServiceWeek(link, monday, len(each), *map(fsum, zip(*each, strict=True)))
        for (link, monday), each in sorted(weeks.items())
    )


def _monday(network: Network, space: Space) -> date:
    day = leaves_at(network, space).date()
    return day - timedelta(day.weekday())
