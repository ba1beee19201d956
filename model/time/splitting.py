"""Cuts weekly rows of a timetable into periods, so that some of their departures can have other terms."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..network import Network
from .timetable import DAY_S, clock_s, day_of, shown_s

_ROW_COLUMNS = (
    *("link", "first_day", "last_day", "weekdays", "in_utc", "departs_s", "closes_s", "cutoff_h", "arrives_s", "trip"),
    *("cancelled", "offset_s"),
)


def local_departs_s(network: Network) -> Floats:
    """By timetable row: when it leaves on the clock of that place, from the midnight of the row's own day."""
    timetable = network.timetable
    assert timetable
    seconds = timetable.departs_s + (0.0 if timetable.offset_s is None else timetable.offset_s)
    zones, zone_of = network.zone_numbers
    if zones:
        local = np.where(timetable.in_utc, zone_of[network.links.tail[timetable.link]], -1)
        for zone in np.unique(local[local >= 0]).tolist():
            days = timetable.first_day[local == zone]
            instants = clock_s(days, timetable.departs_s[local == zone])
            seconds[local == zone] = shown_s(instants, zones[zone]) - clock_s(days, np.zeros(len(days)))
    return np.asarray(seconds)


def local_days(network: Network) -> tuple[Ints, Ints]:
    """By timetable row: the first and the last local day on which it may leave."""
    assert network.timetable
    later = _days_later(network)
    return network.timetable.first_day + later, network.timetable.last_day + later


def runs_between(network: Network, first_day: int, last_day: int) -> Mask:
    """By timetable row: whether it leaves on one of these local days."""
    timetable, later = network.timetable, _days_later(network)
    assert timetable
    first, last = np.maximum(timetable.first_day, first_day - later), np.minimum(timetable.last_day, last_day - later)
    return _has_running_day(timetable.weekdays, first, last)


def split_at(network: Network, rows: Ints, days: Ints) -> Network:
    """Each of these timetable rows is cut so that a new one starts on the local day beside it.

    Rows keep their places and new ones follow, but the numbers of all departures change.
    """
    return _split(network, rows, days)[0]


def _split(network: Network, rows: Ints, days: Ints) -> tuple[Network, Ints]:
    """Also gives the row that each was cut from."""
    timetable = network.timetable
    assert timetable
    rows, starts = np.unique(np.column_stack([rows, days - _days_later(network)[rows]]), axis=0).T
    inside = (starts > timetable.first_day[rows]) & (starts <= timetable.last_day[rows])
    cut = np.unique(rows[inside])
    rows, starts = np.append(cut, rows[inside]), np.append(timetable.first_day[cut], starts[inside])
    order = np.lexsort((starts, rows))
    rows, starts = rows[order], starts[order]
    ends = np.where(np.diff(rows, append=-1) == 0, np.roll(starts, -1) - 1, timetable.last_day[rows])
    runs = _has_running_day(timetable.weekdays[rows], starts, ends)
    rows, starts, ends = rows[runs], starts[runs], ends[runs]
    if not len(rows):
        return network, np.arange(len(timetable), dtype=np.int32)
    is_new = np.diff(rows, prepend=-1) == 0
    every = np.append(np.arange(len(timetable)), rows[is_new])
    columns: dict[str, Any] = {
        name: column[every] for name in _ROW_COLUMNS if (column := getattr(timetable, name)) is not None
    }
    places = np.where(is_new, len(timetable) + np.cumsum(is_new) - 1, rows)
    columns["first_day"][places], columns["last_day"][places] = starts, ends
    links = len(network.links)
    terms = network.terms.take(np.append(np.arange(links), links + every).astype(np.int32))
    return replace(network, timetable=replace(timetable, **columns), terms=terms), every.astype(np.int32)


def leaving_at(network: Network, rows: Ints, leaves_s: Floats) -> tuple[Ints, Mask]:
    """For pairs of a timetable row and an instant: the row's day that would be, and whether it leaves just then."""
    timetable = network.timetable
    assert timetable
    shown, (zones, zone_of) = leaves_s.copy(), network.zone_numbers
    if zones:
        local = np.where(timetable.in_utc[rows], -1, zone_of[network.links.tail[timetable.link[rows]]])
        for zone in np.unique(local[local >= 0]).tolist():
            shown[local == zone] = shown_s(leaves_s[local == zone], zones[zone])
    day, rest = np.divmod(shown - timetable.departs_s[rows], DAY_S)
    days = (day + day_of(0)).astype(np.int32)
    first, last = np.maximum(timetable.first_day[rows], days), np.minimum(timetable.last_day[rows], days)
    return days, (rest == 0) & _has_running_day(timetable.weekdays[rows], first, last)


def singled_out(network: Network, rows: Ints, days: Ints) -> tuple[Network, Ints]:
    """Gives each of these departures, named by its row and that row's day, a row of its own, and says which."""
    local = days + _days_later(network)[rows]
    network, origin = _split(network, np.tile(rows, 2), np.append(local, local + 1))
    assert network.timetable
    keys = origin.astype(np.int64) << 32 | network.timetable.first_day
    order = np.argsort(keys)
    own = order[np.searchsorted(keys[order], rows.astype(np.int64) << 32 | days, "right") - 1]
    return network, own.astype(np.int32)


def with_cancelled(network: Network, rows: Ints | Mask) -> Network:
    """They stay in the timetable with no room, so that cargo on their trip is not taken to stay aboard for a week."""
    timetable = network.timetable
    assert timetable
    cancelled = np.zeros(len(timetable), np.bool_) if timetable.cancelled is None else timetable.cancelled.copy()
    cancelled[rows] = True
    terms = network.terms.with_rows(np.append(np.zeros(len(network.links), np.bool_), cancelled), {"capacity_teu": 0.0})
    return replace(network, terms=terms, timetable=replace(timetable, cancelled=cancelled))


def _days_later(network: Network) -> Ints:
    return (local_departs_s(network) // DAY_S).astype(np.int32)


def _has_running_day(weekdays: Ints, first: Ints, last: Ints) -> Mask:
    two_weeks, days = weekdays | weekdays << 7, np.clip(last - first + 1, 0, 7)
    return np.asarray(two_weeks >> (first - 1) % 7 & (1 << days) - 1 > 0)
