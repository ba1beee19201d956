"""Finds what a booking names in today's network, and counts what bookings take there."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Floats
from ..booked import less_booked
from ..fuzzy import Measure, chance_that_fits, confidence_that_fits, largest_volume, usable
from ..network import Network
from ..order import Order
from ..time.schedule import write_out
from ..time.timetable import DAY_S, instant_s, on_clock_of
from .records import Hold, KeptLeg

LONGEST_REACH_DAYS = 30
"""A departure that has moved further is no longer the same."""
_REACH_S = LONGEST_REACH_DAYS * DAY_S
_Names = tuple[str, ...]


def local(network: Network, node: str, moment: datetime) -> datetime:
    """A kept time, with the name of its zone again."""
    at = network.node_index.get(node)
    return on_clock_of(moment, network.zones[at]) if network.zones and at is not None else moment


def on_todays_clocks(network: Network, order: Order) -> Order:
    """The study may have got its zones since the order was kept."""
    ends = {"window_start": order.window_start, "window_end": order.window_end, "arrive_by": order.arrive_by}
    times: dict[str, Any] = {name: at and local(network, order.destination, at) for name, at in ends.items()}
    return replace(order, departure=local(network, order.origin, order.departure), **times)


class Departures:
    """Those around some moments. A *place* is a departure's index in `schedule`."""

    def __init__(self, network: Network, moments: Iterable[datetime]) -> None:
        instants = list(map(instant_s, moments)) or [0.0]
        self.network = network
        self.schedule = write_out(network, min(instants) - 2 * _REACH_S, max(instants) + 2 * _REACH_S)
        self._leaves_s: list[float] = self.schedule.leaves_s.tolist()
        self._links: dict[_Names, list[int]] = {}
        self._series: dict[_Names, list[int]] = {}
        self._found: dict[Hold, int | None] = {}

    def links_of(self, named: Hold | KeptLeg) -> list[int]:
        if (key := _key(named)) not in self._links:
            links = self.network.links
            wanted = [numbers.get(name, -1) for numbers, name in zip(self._numbers, key, strict=True)]
            same = np.flatnonzero(links.tail == wanted[0])
            for column, number in zip((links.head, links.mode, links.service), wanted[1:], strict=True):
                same = same[column[same] == number]
            self._links[key] = same.tolist()
        return self._links[key]

    def hold_on(self, ride: int, departs: datetime) -> Hold:
        network, place = self.network, self.schedule.places_of(np.array([ride])).item()
        links, link, vehicle = network.links, self.schedule.link.item(place), self.vehicle(place)
        ends = network.nodes[links.tail[link]], network.nodes[links.head[link]]
        hold = Hold(*ends, network.modes[links.mode[link]], network.services[links.service[link]], departs, vehicle)
        leaves_s = self._leaves_s[place]
        others = (at for at in self._near(hold, leaves_s, 2 * _REACH_S) if self._leaves_s[at] != leaves_s)
        gaps = (abs(self._leaves_s[at] - leaves_s) for at in others if vehicle and self.vehicle(at) == vehicle)
        twins = [at for at in self._near(hold, leaves_s, 0) if self.vehicle(at) == vehicle]
        reach_s = min(gaps, default=2 * _REACH_S) / 2 if vehicle else 0.0
        return hold._replace(reach_h=reach_s / 3600, twin=twins.index(place))

    def place_of(self, hold: Hold) -> int | None:
        """Its vessel's call or its trip, or else its link's nearest departure on that local day."""
        if hold not in self._found:
            self._found[hold] = self._search(hold)
        return self._found[hold]

    def vehicle(self, place: int) -> str:
        return self.network.trip_of(self.schedule.terms.item(place))

    def leaves(self, place: int, like: datetime) -> datetime:
        """On the clock of that place. Where nodes have no zones, on that of `like`."""
        moment, network = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=self._leaves_s[place]), self.network
        if network.zones:
            return on_clock_of(moment, network.zones[network.links.tail[self.schedule.link[place]]])
        return moment.astimezone(like.tzinfo) if like.tzinfo else moment.replace(tzinfo=None)

    def is_cancelled(self, place: int) -> bool:
        return not self.network.terms.capacity_teu[self.schedule.terms[place]].any()

    def omits(self, leg: KeptLeg, node: str, around: datetime) -> bool:
        """Whether the leg's vessel leaves out its call at this node that is nearest to this time."""
        calls = self.network.timetable and self.network.timetable.calls
        if not (calls and leg.vessel and node in self.network.node_index):
            return False
        vessels = [at for at, name in enumerate(calls.vessels) if name == leg.vessel]
        there = np.flatnonzero(np.isin(calls.vessel, vessels) & (calls.node == self.network.node_index[node]))
        apart_s = np.nan_to_num(abs(np.fmax(calls.arrives_s, calls.departs_s)[there] - instant_s(around)))
        return bool(len(there) and calls.omitted[there[apart_s.argmin()]] and apart_s.min() < _REACH_S)

    def less(self, held: Mapping[Hold, float]) -> Network:
        """The network without the room that is held."""
        found = [(place, teu) for hold, teu in held.items() if (place := self.place_of(hold)) is not None]
        rides = self.schedule.ride[np.array([place for place, _ in found], np.int64)]
        return less_booked(self.network, rides, np.array([teu for _, teu in found], np.float64))

    def _search(self, hold: Hold) -> int | None:
        booked_s = self._instant(hold)
        near = self._near(hold, booked_s, max(3600 * hold.reach_h, 1.1 * DAY_S))

        def apart_s(place: int) -> float:
            return abs(self._leaves_s[place] - booked_s)

        own = [at for at in near if self.vehicle(at) == hold.vehicle and apart_s(at) <= 3600 * hold.reach_h]
        if not (found := own or [at for at in near if self.leaves(at, hold.departs).date() == hold.departs.date()]):
            return None
        nearest = min(found, key=lambda at: (apart_s(at), self.vehicle(at) != hold.vehicle))
        twins = [at for at in found if self._leaves_s[at] == self._leaves_s[nearest]]
        twins = [at for at in twins if self.vehicle(at) == self.vehicle(nearest)]
        return twins[min(hold.twin, len(twins) - 1)]

    def _instant(self, hold: Hold) -> float:
        """The study may have got its zones since. A time with no offset is then the place's own."""
        return instant_s(hold.departs if hold.departs.tzinfo else local(self.network, hold.start, hold.departs))

    def _near(self, hold: Hold, moment_s: float, reach_s: float) -> list[int]:
        """In an order that does not change when room is taken off."""
        if (key := _key(hold)) not in self._series:
            schedule = self.schedule
            places = np.flatnonzero(np.isin(schedule.link, self.links_of(hold)))
            rate = np.nan_to_num(self.network.terms.cost_per_teu[schedule.terms[places]])
            keys = (
                schedule.terms[places],
                rate,
                *(one[places] for one in (schedule.cutoff_h, schedule.hours, schedule.link)),
            )
            self._series[key] = places[np.lexsort([*keys, schedule.leaves_s[places]])].tolist()
        series, leaves_s = self._series[key], self._leaves_s.__getitem__
        first = bisect_left(series, moment_s - reach_s, key=leaves_s)
        return series[first : bisect_right(series, moment_s + reach_s, key=leaves_s)]

    @cached_property
    def _numbers(self) -> list[dict[str, int]]:
        network = self.network
        nodes, modes, services = (
            {name.casefold(): at for at, name in enumerate(names)}
            for names in (network.nodes, network.modes, network.services)
        )
        return [nodes, nodes, modes, services]


def _key(named: Hold | KeptLeg) -> _Names:
    return tuple(name.casefold() for name in (named.start, named.end, named.mode, named.service))


class Loads:
    """The TEU on each vehicle and each stretch of a vessel's schedule. It leaves the room that `less_booked` does."""

    def __init__(self, departures: Departures, held: Mapping[Hold, float] | None = None) -> None:
        self._departures = departures
        self._teu: dict[tuple[str, int], float] = defaultdict(float)
        self._shared: dict[int, tuple[list[tuple[str, int]], Floats]] = {}
        for hold, teu in (held or {}).items():
            self.add(departures.place_of(hold), teu)

    def add(self, place: int | None, teu: float) -> None:
        for space in () if place is None else self._spaces(place)[0]:
            self._teu[space] += teu

    def fits(self, place: int, teu: float, confidence: float, measure: Measure) -> bool:
        left = self._left(place)
        return bool(left.min() >= teu or usable(confidence_that_fits(left, teu, measure), confidence).all())

    def room(self, place: int, confidence: float, measure: Measure) -> float:
        return float(largest_volume(self._left(place), confidence, measure).min())

    def fullest(self, place: int, confidence: float, measure: Measure) -> tuple[float, float]:
        """The TEU on the space with the least to spare, and what that holds."""
        spaces, capacity = self._spaces(place)
        sizes = largest_volume(capacity, confidence, measure).tolist()
        loads = zip((self._teu[space] for space in spaces), sizes, strict=True)
        return max(loads, key=lambda load: (load[0] - load[1], load[0]))

    def odds(self, places: Iterable[int], measure: Measure) -> tuple[float, float]:
        """The reliability and the chance with which these departures hold all that is on them."""
        reliability = chance = 1.0
        for place in places:
            spaces, capacity = self._spaces(place)
            loads = [(capacity[[at]], self._teu[space]) for at, space in enumerate(spaces)]
            reliability = min(reliability, *(confidence_that_fits(*load, measure).item() for load in loads))
            chance *= min(chance_that_fits(*load).item() for load in loads)
        return reliability, chance

    def _left(self, place: int) -> Floats:
        spaces, capacity = self._spaces(place)
        return np.asarray(np.maximum(capacity - [[self._teu[space]] for space in spaces], 0.0))

    def _spaces(self, place: int) -> tuple[list[tuple[str, int]], Floats]:
        """With the capacity that each has for this departure."""
        if place not in self._shared:
            network, schedule = self._departures.network, self._departures.schedule
            terms, stretches = schedule.terms.item(place), network.timetable and network.timetable.stretches
            if stretches and (entries := list(stretches.of_row(terms - len(network.links)))):
                capacity = stretches.capacity_teu[entries]
                spaces = [("stretch", call) for call in stretches.call[entries].tolist()]
            else:
                capacity, spaces = network.terms.capacity_teu[[terms]], [("vehicle", min(schedule.leaving_with(place)))]
            self._shared[place] = spaces, np.zeros_like(capacity) if self._departures.is_cancelled(place) else capacity
        return self._shared[place]
