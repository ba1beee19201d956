"""Warnings about a timetable that is legal but probably not what was meant."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta

import numpy as np

from ....model.network import Network
from ....model.time.timetable import DAY_S, day_of, instant_s, on_clock_of, weekday_bit
from ...sheets.sheet import Sheet
from ..orders import OrderBook
from .departures import Row
from .whole import Typed


def doubt_run_out(network: Network, typed: Typed, orders: OrderBook, sheet: Sheet) -> None:
    """Against the orders and not against today, so that a study checks the same on any day."""
    timetable, rows = typed.network.timetable, typed.rows
    if not (timetable and network.timetable and len(network.timetable) and orders.sound):
        return
    days = {name: day_of(instant_s(order.departure.replace(tzinfo=None))) for name, order in orders.sound.items()}
    end = int(network.timetable.last_day.max())
    for name in (name for name, day in days.items() if day > end):
        message = f"the timetable has run out by then: its last day is {date.fromordinal(end)}"
        sheet.warn(orders.place[name], "departure", message)
    last_row = {timetable.link.item(at): at for at in np.argsort(timetable.last_day, kind="stable").tolist()}
    first_order, last_order = min(days.values()), min(max(days.values()), end)
    for row in (rows[at] for at in sorted(last_row.values())):
        # A single departure is meant to pass. A weekly row that ends among the orders may have been forgotten.
        if row.when.last_day < min(first_order if row.when.in_utc else last_order, end):
            which = "any order" if row.when.last_day < first_order else "some orders"
            ends = date.fromordinal(row.when.last_day)
            row.sheet.warn(row.place, None, f"the timetable of this link runs out on {ends}, before {which} can use it")


def doubt_twins(network: Network, rows: Sequence[Row]) -> None:
    """Two rows that give one link two departures at one time."""
    timetable, terms = network.timetable, network.departure_terms
    assert timetable
    values = np.column_stack([timetable.trip, timetable.cutoff_h, timetable.closes_s, *terms.figures().values()])
    earlier: dict[tuple[int, float, int], list[int]] = defaultdict(list)
    for at, row in sorted(enumerate(rows), key=lambda item: item[1].when.in_utc):  # Weekly rows first.
        when, link = row.when, timetable.link.item(at)
        dated = when.first_day if when.in_utc else 0
        if dated and network.zones:  # Back on the clock that weekly rows keep.
            leaves = datetime.fromordinal(dated).replace(tzinfo=UTC) + timedelta(seconds=when.departs_s)
            shown_s = instant_s(on_clock_of(leaves, network.zones[network.links.tail[link]]).replace(tzinfo=None))
            day = day_of(shown_s)
            when = when._replace(first_day=day, last_day=day, weekdays=weekday_bit(day), departs_s=shown_s % DAY_S)
        key = link, when.departs_s
        cancels = dated and not terms.capacity_teu[at, 2]
        for other in earlier[*key, 0] + (earlier[*key, dated] if dated else []):
            before = rows[other].when
            overlap = max(before.first_day, when.first_day) <= min(before.last_day, when.last_day)
            if before.in_utc or (overlap and before.weekdays & when.weekdays):
                number = rows[other].sheet.rows[rows[other].place]
                if np.array_equal(values[at], values[other], equal_nan=True):
                    row.sheet.warn(row.place, None, f"repeats a departure of row {number}, which is counted once")
                elif timetable.trip[at] == timetable.trip[other] and not cancels:
                    said = "on other terms, and both are offered; if it is to replace that, end the one with valid_to"
                    row.sheet.warn(row.place, None, f"leaves at the same time as row {number} {said}", bears=True)
                break
        earlier[*key, dated].append(at)
