"""Takes what is already sold off the capacity of departures."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from .arrays import Floats, Ints, Rides
from .network import Network
from .time.schedule import times_of
from .time.splitting import leaving_at, singled_out
from .time.timetable import NO_TRIP


def less_booked(network: Network, rides: Rides, teu: Floats) -> Network:
    """So many TEU come off each of these departures, and off all that share its vehicle or one of its stretches. Links
    on demand are passed over. The numbers of departures change."""
    timetable = network.timetable
    days, terms = np.divmod(rides, len(network.terms))
    if timetable is None or not (timed := terms >= len(network.links)).any():
        return network
    rows, days, teu = (terms[timed] - len(network.links)).astype(np.int32), days[timed].astype(np.int32), teu[timed]
    if stretches := timetable.stretches:
        on_row = np.bincount(rows, teu, len(timetable))
        on_stretch = np.bincount(stretches.call, on_row[stretches.row])
        network = network.with_stretch_capacity(_less(stretches.capacity_teu, on_stretch[stretches.call]))
        plain = ~np.isin(rows, stretches.row)
        rows, days, teu = rows[plain], days[plain], teu[plain]
    which, rows, days = _same_vehicle(network, rows, days)
    network, own = singled_out(network, rows, days)
    sold = np.bincount(own + len(network.links), teu[which], len(network.terms))
    return replace(network, terms=replace(network.terms, capacity_teu=_less(network.terms.capacity_teu, sold)))


def _less(capacity_teu: Floats, teu: np.ndarray) -> Floats:
    return np.asarray(np.maximum(capacity_teu - teu[:, None], 0.0))


def _same_vehicle(network: Network, rows: Ints, days: Ints) -> tuple[Ints, Ints, Ints]:
    """Each of these departures and those that leave with it: the place of the first, and the row and day of each."""
    timetable = network.timetable
    assert timetable
    trip, tail = timetable.trip.tolist(), network.links.tail[timetable.link].tolist()
    by_start = defaultdict(list)
    for row in np.flatnonzero(np.isin(timetable.trip, timetable.trip[rows]) & (timetable.trip != NO_TRIP)).tolist():
        by_start[trip[row], tail[row]].append(row)

    def others(row: int) -> Iterable[int]:
        return (other for other in by_start[trip[row], tail[row]] if other != row)

    pairs = [(at, other) for at, row in enumerate(rows.tolist()) for other in others(row)]
    which, other_rows = np.array(pairs, np.int32).reshape(-1, 2).T
    other_days, leaves = leaving_at(network, other_rows, times_of(network, rows, days)[0][which])
    every = np.append(np.arange(len(rows), dtype=np.int32), which[leaves])
    return every, np.append(rows, other_rows[leaves]), np.append(days, other_days[leaves])
