"""A timetable written out: every departure of some weeks, as instants."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import ceil
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Floats, Ints, Rides
from ..doors.frames import frame_of
from ..network import Network
from .timetable import DAY_S, NO_TRIP, Timetable, clock_s, day_of, utc_s

SLACK_H = 1e-7
"""Equality counts: cargo that is this little late for a cut-off or a deadline is so by rounding alone."""

WEEK_S = 7 * DAY_S
_DAYS_AROUND = 32
"""A row's times may lie this far from its day, offsets included."""
_WEEKS_KEPT = 16


@dataclass(frozen=True, eq=False)
class Schedule:
    """Departures in *series*: those of one link that differ in nothing but when they leave, earliest first."""

    ride: Rides
    link: Ints
    terms: Ints
    trip: Ints
    leaves_s: Floats
    cutoff_h: Floats
    hours: Floats
    series_start: Ints

    by_trip: Ints
    """The departures that belong to a trip, by trip, node and time."""
    onward: Ints
    """Shape (n, 2): for each departure, the span of `by_trip` on which its cargo stays aboard at the far end."""
    vehicle: Ints
    """Likewise: the span that leaves together with it."""
    steady_from_s: float
    """From here on, each week repeats the one before."""

    def __len__(self) -> int:
        return len(self.ride)

    def places_of(self, rides: Rides) -> Ints:
        """Where these rides stand here; -1 for one that does not."""
        if not len(self):
            return np.full(len(rides), -1, np.int32)
        order, ascending = self._ascending
        at = np.minimum(np.searchsorted(ascending, rides), len(self) - 1)
        return np.where(ascending[at] == rides, order[at], -1).astype(np.int32)

    def stays_aboard(self, came_on: int, leaves_on: int) -> bool:
        first, last = self.onward[came_on].tolist()
        return first < last and leaves_on in self.by_trip[first:last].tolist()

    def leaving_with(self, place: int) -> list[int]:
        """The departures that are one vehicle with this one, itself included: those of its trip, node and time."""
        first, last = self.vehicle[place].tolist()
        return self.by_trip[first:last].tolist() if first < last else [place]

    @cached_property
    def _ascending(self) -> tuple[Rides, Rides]:
        order = np.argsort(self.ride)
        return order, self.ride[order]


_written: WeakKeyDictionary[Network, dict[tuple[float, float], Schedule]] = WeakKeyDictionary()


def schedule_for(network: Network, start_s: float, horizon_h: float) -> Schedule:
    """It covers at least this span. Orders of one week share it."""
    network = frame_of(network)
    kept, key = _written.setdefault(network, {}), (start_s // WEEK_S * WEEK_S, horizon_h)
    if (schedule := kept.get(key)) is None:
        if len(kept) >= _WEEKS_KEPT:
            kept.clear()
        schedule = kept[key] = write_out(network, key[0], key[0] + WEEK_S + ceil(3600 * horizon_h))
    return schedule


def write_out(network: Network, from_s: float, until_s: float) -> Schedule:
    timetable = network.timetable
    if timetable is None:
        return _empty()
    row, day = _running_days(timetable, day_of(from_s) - _DAYS_AROUND, day_of(until_s) + 2)
    leaves, cutoff, hours = times_of(network, row, day)
    # A change of the clocks can put two times of one night in the wrong order.
    cutoff, hours = np.maximum(cutoff, 0), np.maximum(hours, 0)
    kind = _kinds(network)[row]
    order = np.flatnonzero((leaves >= from_s) & (leaves <= until_s))
    order = order[np.lexsort([key[order] for key in (leaves, cutoff, hours, kind, timetable.link[row])])]
    new_series = _differs(kind[order], hours[order], cutoff[order])
    # Two rows may give one departure, but two vessels never do.
    distinct = new_series | _differs(leaves[order], timetable.loading_call[row[order]])
    order, new_series = order[distinct], new_series[distinct]
    row, day, leaves, cutoff, hours = (column[order] for column in (row, day, leaves, cutoff, hours))
    link, trip = timetable.link[row], timetable.trip[row]
    by_trip, onward, vehicle = _through_trips(network, link, trip, leaves, hours)
    return Schedule(
        ride=network.ride(row, day),
        link=link,
        terms=row + len(network.links),
        trip=trip,
        leaves_s=leaves,
        cutoff_h=cutoff,
        hours=hours,
        series_start=np.append(np.flatnonzero(new_series), len(row)).astype(np.int32),
        by_trip=by_trip,
        onward=onward,
        vehicle=vehicle,
        steady_from_s=_steady_from(np.cumsum(new_series), leaves - from_s, until_s - from_s) + from_s,
    )


def times_of(network: Network, row: Ints, day: Ints) -> tuple[Floats, Floats, Floats]:
    """For these rows on these days: the instant of leaving, the cut-off and the running time, in real hours."""
    timetable, links = network.timetable, network.links
    assert timetable
    zones, zone_of = network.zone_numbers

    def instants(seconds: Floats, node: Ints) -> Floats:
        shown = clock_s(day, seconds[row])
        if network.zones:
            local = np.where(timetable.in_utc[row] | np.isnan(shown), -1, zone_of[node[timetable.link[row]]])
            for zone in np.unique(local[local >= 0]).tolist():
                shown[local == zone] = utc_s(shown[local == zone], zones[zone])
        return shown

    leaves = instants(timetable.departs_s, links.tail)
    cutoff = (leaves - instants(timetable.closes_s, links.tail)) / 3600
    hours = (instants(timetable.arrives_s, links.head) - leaves) / 3600
    return (
        leaves,
        np.where(np.isnan(cutoff), timetable.cutoff_h[row], cutoff),
        np.where(np.isnan(hours), network.terms.hours[row + len(links)], hours),
    )


@lru_cache(1)
def _empty() -> Schedule:
    ints, floats = np.empty(0, np.int32), np.empty(0)
    start, onward = np.zeros(1, np.int32), np.empty((0, 2), np.int32)
    return Schedule(np.empty(0, np.int64), ints, ints, ints, floats, floats, floats, start, ints, onward, onward, 0.0)


def _running_days(timetable: Timetable, first_day: int, last_day: int) -> tuple[Ints, Ints]:
    first = np.maximum(timetable.first_day, first_day)
    count = np.maximum(np.minimum(timetable.last_day, last_day) - first + 1, 0)
    row = np.repeat(np.arange(len(timetable), dtype=np.int32), count)
    day = (np.arange(len(row)) + np.repeat(first - (np.cumsum(count) - count), count)).astype(np.int32)
    runs = (timetable.weekdays[row] >> (day - 1) % 7 & 1).astype(np.bool_)
    return row[runs], day[runs]


def _kinds(network: Network) -> Rides:
    """Equal for rows with the same link, trip and terms, their times apart."""
    timetable, terms = network.timetable, network.departure_terms
    assert timetable
    columns = [column for name, column in terms.figures().items() if name != "hours"]
    values = np.nan_to_num(np.column_stack([timetable.link, timetable.trip, *columns]), nan=-1)
    return np.unique(values, axis=0, return_inverse=True)[1].ravel()


def _differs(*columns: np.ndarray) -> np.ndarray:
    """From the entry before, in any column."""
    differs = np.ones(len(columns[0]), np.bool_)
    differs[1:] = np.any([column[1:] != column[:-1] for column in columns], axis=0)
    return differs


def _through_trips(
    network: Network, link: Ints, trip: Ints, leaves_s: Floats, hours: Floats
) -> tuple[Ints, Ints, Ints]:
    """Cargo stays aboard for its trip's first departure from the node at or after its arrival."""
    onward, named = np.zeros((len(link), 2), np.int32), np.flatnonzero(trip != NO_TRIP)
    if not len(named):
        return named.astype(np.int32), onward, onward
    # Complex numbers sort by their real part first: here by trip and node, and then by time.
    call = trip[named].astype(np.float64) * len(network.nodes)
    leaving = call + network.links.tail[link[named]] + 1j * leaves_s[named]
    arriving = call + network.links.head[link[named]] + 1j * (leaves_s[named] + 3600 * (hours[named] - SLACK_H))
    order, vehicle = np.argsort(leaving, kind="stable"), onward.copy()
    vehicle[named] = np.column_stack([np.searchsorted(leaving[order], leaving, side) for side in ("left", "right")])
    leaving = np.append(leaving[order], np.inf)
    first = np.searchsorted(leaving, arriving)
    goes_on = leaving[first].real == arriving.real
    onward[named[goes_on]] = np.column_stack([first, np.searchsorted(leaving, leaving[first], "right")])[goes_on]
    return named[order].astype(np.int32), onward, vehicle


def _steady_from(series: Rides, seconds: Floats, span_s: float) -> float:
    """Just after the last time at which a departure lacks its twin a week later, or a later one its twin then."""
    keys = series * (span_s + 2 * WEEK_S) + seconds

    def lacks_twin(shift: float) -> np.ndarray:
        at = np.minimum(np.searchsorted(keys, keys + shift), len(keys) - 1)
        return np.asarray((keys[at] != keys + shift) & (seconds + shift >= 0) & (seconds + shift <= span_s))

    odd = np.concatenate([seconds[lacks_twin(WEEK_S)], seconds[lacks_twin(-WEEK_S)] - WEEK_S])
    return float(odd.max(initial=-1)) + 1
