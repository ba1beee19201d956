"""Vessels' calls, from the table or from a schedule file: read, put in order, and checked."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from ....model.arrays import Mask
from ....model.errors import ANY_PRICE, Fault
from ....model.network import Network
from ....model.time.calls import NO_NODE
from ....model.time.timetable import instant_s, on_clock_of
from ...cells.dates import Moment
from ...cells.words import name_key, quoted
from ...reading import Reading
from ...sheets.sheet import Sheet
from ..clocks import doubt_season, refuse_zones_in_headers
from ..vocabulary import MODE_PLACE, Vocabulary
from .time_cells import TIMES
from .trips import is_placeholder

MOST_DAYS_BEFORE = 30


class Call(NamedTuple):
    """As it was given. A time with no UTC offset is local to its node."""

    vessel: str
    hull: str
    """What tells the vessel from others of its service."""
    mode: str
    service: str
    voyage: str
    node: str
    arrives: datetime | None
    departs: datetime | None
    closes: datetime | None
    omitted: bool
    capacity: tuple[float, float, float] | None
    where: Fault
    """With no message. It has a row if the call was typed into a table."""


class Stop(NamedTuple):
    """A call in the network's terms. Times are instants, and NaN where not given."""

    call: Call
    node: int
    arrives_s: float
    departs_s: float
    closes_s: float

    @property
    def span_s(self) -> tuple[float, float]:
        first = self.departs_s if isnan(self.arrives_s) else self.arrives_s
        return first, first if isnan(self.departs_s) else self.departs_s


def read_calls(sheet: Sheet, network: Network, names: Vocabulary) -> list[Call]:
    if not len(sheet):
        return []
    if network.zones:
        refuse_zones_in_headers(sheet, TIMES)
    sheet.indices("mode", names.modes, "mode", MODE_PLACE)
    marked = _take_marks_from_times(sheet)
    texts = zip(*map(sheet.texts, ("vessel", "mode", "service", "voyage", "node")), strict=True)
    moments = zip(*map(sheet.moments, ("arrives", "departs", "closes")), strict=True)
    rows = zip(
        texts, moments, (sheet.flags("omitted") | marked).tolist(), sheet.fuzzy("capacity").tolist(), strict=True
    )
    faulty, calls = {fault.row for fault in sheet.faults}, []
    for index, ((vessel, mode, service, voyage, node), given, omitted, (low, likely, high)) in enumerate(rows):
        if sheet.rows[index] in faulty:
            continue
        if not (given[0] or given[1] or omitted):
            sheet.fault(index, "departs", "is empty, and so is arrives; a call needs one of the two")
        known = names.nodes.index(node)
        if known < 0 and (hint := names.nodes.hint(node)):
            sheet.warn(index, "node", f"no link names {quoted(node)}, so nothing is loaded there; {hint}", bears=True)
        zone = network.zones[known] if network.zones and known >= 0 else ""
        arrives, departs, closes = _times(sheet, index, given, zone)
        voyage = "" if is_placeholder(voyage) else voyage
        hull = name_key(f"{vessel} {voyage}" if is_placeholder(vessel) else vessel)
        if is_placeholder(vessel) and not voyage:
            message = "names no vessel, so all such calls are taken for one; if they are not, give each its voyage"
            sheet.warn(index, "vessel", message, bears=True)
        capacity, where = None if isnan(likely) else (low, likely, high), Fault("", sheet.title, sheet.rows[index])
        calls.append(
            Call(vessel, hull, mode, service, voyage, node, arrives, departs, closes, omitted, capacity, where)
        )
    return calls


def _take_marks_from_times(sheet: Sheet) -> Mask:
    """Lines print a dash where a call has no such time, and OMIT where it is dropped. Gives the latter rows."""
    omitted = np.zeros(len(sheet), np.bool_)
    for name in sheet.fields.keys() & {"arrives", "departs", "closes"}:
        cells = list(sheet.cells(name))
        for index, cell in enumerate(cells):
            if isinstance(cell, str) and (mark := name_key(cell)) in ("-", "--", "omit", "omitted"):
                cells[index] = ""
                omitted[index] |= mark.startswith("omit")
        sheet.fields[name] = sheet.fields[name]._replace(cells=cells)
    return omitted


def _times(sheet: Sheet, index: int, given: Iterable[Moment | None], zone: str) -> list[datetime | None]:
    """With no time of day, a vessel is taken to leave at the day's start and to arrive at its end, but never before it
    has come. A closing date ends with its day."""
    arrives, departs, closes = moments = tuple(given)
    for name, moment in zip(("arrives", "departs", "closes"), moments, strict=True):
        if moment and (doubt := doubt_season(moment, zone)):
            sheet.warn(index, name, doubt, bears=True)
        if moment and not moment.has_time and name != "closes":
            when = "end" if name == "arrives" else "start"
            sheet.warn(index, name, f"has no time of day, so the {when} of that day is taken", bears=True)
    came, goes, last = (one and one.at + timedelta(one is not departs and not one.has_time) for one in moments)
    if departs and arrives and arrives.at.date() == departs.at.date() and not (arrives.has_time and departs.has_time):
        closing = departs.at if closes is None else last
        if arrives.has_time or departs.has_time:
            came = goes = arrives.at if arrives.has_time else departs.at
        else:
            goes = came
        last = closing
    if departs and closes and not closes.has_time and closes.at.date() == departs.at.date():
        last = goes
    return [came, goes, last]


def rotations(calls: Iterable[Call], network: Network, names: Vocabulary, reading: Reading) -> list[list[Stop]]:
    """Each vessel's sound calls, by time."""
    by_vessel = defaultdict(list)
    for call in calls:
        by_vessel[call.hull, name_key(call.mode), name_key(call.service)].append(call)
    found = (_in_order(list(_stops(own, network, names, reading)), reading) for own in by_vessel.values())
    return [stops for stops in found if stops]


def _stops(calls: list[Call], network: Network, names: Vocabulary, reading: Reading) -> Iterator[Stop]:
    """A port that is no node has no zone, and takes that of the call before."""
    nodes = names.nodes.indices([call.node for call in calls])
    zone = network.zones[max(nodes)] if network.zones else ""
    for call, node in zip(calls, nodes, strict=True):
        zone = network.zones[node] if network.zones and node >= 0 else zone
        times = (call.arrives, call.departs, call.closes)
        arrives, departs, closes = (
            nan if one is None else instant_s(on_clock_of(one, zone) if zone else one) for one in times
        )
        if closes > departs or departs - closes > MOST_DAYS_BEFORE * 86_400:
            why = (
                "after the departure" if closes > departs else f"more than {MOST_DAYS_BEFORE} days before the departure"
            )
            report(call, f"closes {why}", "it is taken to close as it leaves", reading)
            closes = nan
        if call.arrives or call.departs:
            yield Stop(call, node if node >= 0 else NO_NODE, arrives, departs, closes)


def _in_order(stops: list[Stop], reading: Reading) -> list[Stop]:
    """An omitted call often keeps its old times, and so says nothing of the others'."""
    sound: list[Stop] = []
    last: Stop | None = None
    for stop in sorted(stops, key=lambda one: one.span_s):
        (first_s, last_s), call = stop.span_s, stop.call
        if call.omitted:
            sound.append(stop)
        elif last_s < first_s:
            _leave_out(call, "departs before it arrives", reading)
        elif last and first_s < last.span_s[1]:
            _leave_out(call, f"arrives before the vessel has left {quoted(last.call.node)}", reading)
        else:
            sound.append(last := stop)
    return sound


def _leave_out(call: Call, why: str, reading: Reading) -> None:
    message = f"the call of {quoted(call.vessel)} at {quoted(call.node)} is out of order and left out: it {why}"
    reading.warnings.append(replace(call.where, message=message, bearing=ANY_PRICE))


def report(call: Call, what: str, instead: str, reading: Reading) -> None:
    """A fault in a table, which its owner can mend. A line's own file is taken as it comes, with a warning."""
    message = f"the call of {quoted(call.vessel)} at {quoted(call.node)} {what}"
    if call.where.row is not None:
        reading.faults.append(replace(call.where, message=message))
    else:
        reading.warnings.append(replace(call.where, message=f"{message}; {instead}", bearing=ANY_PRICE))
