"""A week of departures as a table, written out by the same rule as the search uses."""

from datetime import UTC, date, datetime, time, timedelta
from typing import Any

import numpy as np

from ...model.errors import InputError
from ...model.network import Network
from ...model.scenarios.reaching import reached_rows
from ...model.scenarios.scenario import Change
from ...model.time.schedule import write_out
from ...model.time.timetable import DAY_S, instant_s, on_clock_of
from ...reports.kit.tables.kinds import AMOUNT, MOMENT, TEXT
from ...reports.kit.tables.table import Table, tabulate
from ...reports.kit.wording.phrases import carrier, vessel_name
from .lookup import folded
from .rendering import fragment

_DAYS = 7
_MOST_ROWS = 1000
_CANCELLED = "cancelled"
_CHANGED = {
    "cost": ("rate", " per TEU"),
    "time": ("time", " h"),
    "capacity": ("space", " TEU"),
    "emission": ("CO2", " kg"),
    "on_time": ("on time", "%"),
    "delay": ("mean delay", " h"),
}


def timetable_part(network: Network, start: date | None, text: str) -> dict[str, Any]:
    """Without a `start` the week begins today, or on the nearest day that the timetable covers."""
    if not (timetable := network.timetable):
        raise InputError("the study has no timetable")
    if start is None and not len(timetable):
        start = date.today()
    if start is None:
        today, last = date.today().toordinal(), int(timetable.last_day.max())
        start = date.fromordinal(max(min(today, last - _DAYS + 1), int(timetable.first_day.min())))
    if not 1900 < start.year < 9000:
        raise InputError("choose a day between the years 1900 and 9000")
    week = departures(network, start, text)
    notes = week.values("Change") if week.headers("Change") else []
    marks = [_CANCELLED if note == _CANCELLED else "changed" if note else "" for note in notes]
    return {"html": fragment("timetable.html", departures=week, marks=marks), "start": str(start)}


def _mark(change: Change) -> str:
    """Such as "time +10 h"."""
    subject, unit = _CHANGED[change.subject]
    amount = 100 * change.amount if change.how == "percent" or unit == "%" else change.amount
    if change.how == "set":
        return f"{subject} set to {amount:,.10g}{unit}"
    return f"{subject} {amount:+,.10g}{'%' if change.how == 'percent' else unit}"


def departures(network: Network, start: date, text: str) -> Table:
    """Those that leave in the week from `start`, by the clock of their own place, and have every word of `text`."""
    from_s, links, words = instant_s(datetime.combine(start, time())), network.links, folded(text).split()
    week = write_out(network, from_s - DAY_S, from_s + (_DAYS + 1) * DAY_S)
    tail, head = links.tail[week.link], links.head[week.link]
    cancelled = network.is_cancelled
    reached = [(_mark(one), reached_rows(network, one)) for one in network.changes if one.subject in _CHANGED]

    def local(at: int, node: int, hours: float = 0) -> datetime:
        moment = datetime.fromtimestamp(0, UTC) + timedelta(seconds=round(week.leaves_s[at] + 3600 * hours))
        return on_clock_of(moment, network.zones[node]) if network.zones else moment.replace(tzinfo=None)

    def service(at: int) -> str:
        terms = week.terms.item(at)
        vehicle = vessel_name(*network.vessel_of(terms)) or network.trip_of(terms)
        return carrier(network.services[links.service[week.link[at]]], vehicle)

    def changes(at: int) -> str:
        if cancelled[week.terms[at]]:
            return _CANCELLED
        return ", ".join(mark for mark, rows in reached if rows[week.terms[at] - len(links)])

    def mode(at: int) -> str:
        return str(network.modes[links.mode[week.link[at]]])

    def is_wanted(at: int) -> bool:
        if not 0 <= (local(at, tail[at]).date() - start).days < _DAYS:
            return False
        ends = [names[node] for names in (network.nodes, network.node_labels) for node in (tail[at], head[at])]
        marks = ["changed", note] if words and (note := changes(at)) else []
        described = folded(" ".join([*ends, mode(at), service(at), *marks])) if words else ""
        return all(word in described for word in words)

    def capacity(at: int) -> float | None:
        likely = float(network.terms.capacity_teu[week.terms[at], 1])
        return likely if np.isfinite(likely) and not cancelled[week.terms[at]] else None

    wanted = list(filter(is_wanted, np.argsort(week.leaves_s, kind="stable").tolist()))
    table = tabulate(
        wanted[:_MOST_ROWS],
        ("From", TEXT, lambda at: network.node_labels[tail[at]]),
        ("To", TEXT, lambda at: network.node_labels[head[at]]),
        ("Mode", TEXT, mode),
        ("Service", TEXT, lambda at: service(at) or None),
        ("Closes", MOMENT, lambda at: local(at, tail[at], -week.cutoff_h[at])),
        ("Departs", MOMENT, lambda at: local(at, tail[at])),
        ("Arrives", MOMENT, lambda at: local(at, head[at], week.hours[at])),
        ("Likely space (TEU)", AMOUNT, capacity),
        ("Change", TEXT, lambda at: changes(at) or None),
    ).without_empty("Service", "Likely space", "Change")
    return Table(table.columns, table.rows, len(wanted) - len(table.rows))
