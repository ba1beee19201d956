"""Which rows of a timetable are one vehicle, and which dated rows cancel a weekly departure."""

from collections.abc import Iterable

import numpy as np

from ....model.arrays import Ints
from ....model.network import Network
from ....model.time.schedule import times_of
from ....model.time.splitting import leaving_at, singled_out, with_cancelled
from ....model.time.timetable import NO_TRIP
from ...cells.words import name_key

_PLACEHOLDERS = frozenset(["", "tbn", "tba", "tbc", "tbd", "na", "none", "9999r"])


def is_placeholder(name: str) -> bool:
    key = "".join(filter(str.isalnum, name_key(name)))
    return key in _PLACEHOLDERS or not key.strip("0")


def numbered(rows: Iterable[tuple[str, str, int, int]]) -> tuple[Ints, tuple[str, ...]]:
    """From each row's trip, voyage, mode and service: its number, and the names. Every line numbers its own voyages."""
    known: dict[tuple[object, ...], tuple[int, str]] = {}
    numbers = []
    for trip, voyage, mode, service in rows:
        name, within = (voyage, (mode, service)) if is_placeholder(trip) else (trip, ())
        key = (name_key(name), *within)
        numbers.append(NO_TRIP if is_placeholder(name) else known.setdefault(key, (len(known), name))[0])
    return np.array(numbers, np.int32), tuple(name for _, name in known.values())


def with_empty_rows_cancelling(network: Network) -> Network:
    """A dated row with capacity 0 cancels the weekly departures of its link at that time."""
    timetable = network.timetable
    if timetable is None:
        return network
    is_empty = timetable.in_utc & (timetable.loading_call < 0) & (network.departure_terms.capacity_teu[:, 2] == 0)
    weekly = np.flatnonzero(~timetable.in_utc)
    link = timetable.link
    pairs = [(row, other) for row in np.flatnonzero(is_empty) for other in weekly[link[weekly] == link[row]]]
    dated, rows = np.array(pairs, np.int32).reshape(-1, 2).T
    days, leaves = leaving_at(network, rows, times_of(network, dated, timetable.first_day[dated])[0])
    if not leaves.any():
        return network
    network, own = singled_out(network, rows[leaves], days[leaves])
    return with_cancelled(network, np.append(own, dated[leaves]))
