"""Cargo that misses a departure cannot fall back on one that the plan has filled."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from ...model.fuzzy import TOLERANCE
from ...model.network import Network
from ...model.route import Route
from ...model.spaces import TIMED, Room, Space, spaces_of, takers
from ...model.time.schedule import Schedule
from .result import Placement


def knowing_what_is_full(network: Network, placements: Sequence[Placement], room: Room) -> tuple[Placement, ...]:
    if not (network.has_delays and network.timetable):
        return tuple(placements)
    booked: dict[Space, float] = defaultdict(float)
    for route in (route for placement in placements for route in placement.parts):
        for space in (space for space in spaces_of(route, room.volume) if space.kind in TIMED):
            booked[space] += route.shipment.order.teu

    @cache
    def rides_on(schedule: Schedule, space: Space) -> list[int]:
        return [schedule.ride.item(place) for place in takers(network, schedule, space, room.volume)]

    @cache
    def full_for(schedule: Schedule, teu: float) -> frozenset[int]:
        full = (space for space, load in booked.items() if load + teu > room.of(space) + TOLERANCE)
        return frozenset(ride for space in full for ride in rides_on(schedule, space))

    def knowing(route: Route) -> Route:
        shipment = route.shipment
        return replace(route, shipment=replace(shipment, full=full_for(shipment.schedule, shipment.order.teu)))

    return tuple(replace(placement, parts=tuple(map(knowing, placement.parts))) for placement in placements)
