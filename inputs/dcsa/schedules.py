"""A study's schedules as calls, with what is doubtful in them."""

from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from ...model.errors import Bearing, Fault, InputError, LinkName
from ..files.sources import Source
from ..reading import Reading
from ..sheets.sheet import Sheet
from ..tables.timetable.calls import MOST_DAYS_BEFORE, Call
from .documents import service_schedules
from .finding import find_files
from .listings import Listing, Mention, listings
from .merging import Vessel, after, merged

MODE = "sea"
_EARLIEST_CUTOFF = timedelta(days=10)
"""Lines close one to five days before they sail, and seldom more than a week."""


class Schedules(NamedTuple):
    calls: list[Call]
    files: list[Path]
    folders: list[Path]
    """Those beyond the study's own, where a file that is added would be read."""


def read_schedules(source: Source, settings: Sheet) -> Schedules:
    reading, found = settings.reading, find_files(source, settings)
    listed: list[Listing] = []
    files = []
    for path in found.in_order():
        title = found.titles[path]
        try:
            if (services := service_schedules(path, title, path in found.named, reading)) is not None:
                listed += [listing for service in services for listing in listings(service, title)]
                files.append(path)
        except InputError as error:
            reading.faults += error.faults
    calls = []
    _doubt_idle(listed, reading)
    for vessel in merged(listed):
        calls += [_call(vessel, mention, reading) for mention in vessel.calls]
        _doubt_overruled(vessel, reading)
    return Schedules(calls, files, sorted(found.folders))


def _name(vessel: Vessel) -> str:
    return vessel.name or ("TBN" if vessel.hull.startswith("dummy") else vessel.hull)


def _bearing(vessel: Vessel, start: str = "") -> Bearing:
    return Bearing(links=frozenset([LinkName(start, "", MODE, vessel.service)]))


def _call(vessel: Vessel, call: Mention, reading: Reading) -> Call:
    where = f"{call.file}, service {vessel.service}, vessel {_name(vessel)}, call {call.number} at {call.node}"
    departs = call.surest("DEPA")
    closes, doubt = _closing(call, departs) if departs and not call.omitted else (None, "")
    if doubt and ("DEPA", "ACT") not in call.times:
        reading.warn(doubt, where, bearing=_bearing(vessel, call.node))
    if not call.times and not call.omitted:
        reading.warn("has no times, and is left out", where, bearing=_bearing(vessel))
    return Call(
        vessel=_name(vessel),
        hull=vessel.hull,
        mode=MODE,
        service=vessel.service,
        voyage=call.voyage,
        node=call.node,
        arrives=call.surest("ARRI"),
        departs=departs,
        closes=closes,
        omitted=bool(call.omitted),
        capacity=None,
        where=Fault("", where),
    )


def _closing(call: Mention, departs: datetime) -> tuple[datetime | None, str]:
    """A cut-off does not move with a late vessel: only the carrier can grant that."""
    given = [call.cutoffs[code] for code in ("FCO", "PCO") if code in call.cutoffs]
    closes = next((one for one in given if after(departs, one) >= timedelta(0)), None)
    if given and closes != given[0]:
        instead = "at the port's cut-off" if closes else "as it departs"
        return closes, f"has its cut-off after its departure, so it is taken to close {instead}; ask the carrier"
    if closes and _EARLIEST_CUTOFF < (early := after(departs, closes)) <= timedelta(MOST_DAYS_BEFORE):
        return closes, (
            f"closes {early.days} days before it departs. That cut-off is kept, but may be left from an earlier plan; "
            "ask the carrier"
        )
    return closes, ""


def _doubt_idle(listed: list[Listing], reading: Reading) -> None:
    """Only its calls tie a link to a timetable."""
    sailing = {one.service for one in listed if any(call.times for call in one.calls)}
    for file, service in dict.fromkeys((one.file, one.service) for one in listed if one.service not in sailing):
        message = f"has no call with a time for the service {service!r}, so its links are taken to leave on demand"
        reading.warn(message, file, bearing=Bearing(links=frozenset([LinkName("", "", MODE, service)])))


def _doubt_overruled(vessel: Vessel, reading: Reading) -> None:
    for earlier, later in dict.fromkeys((file, call.file) for file, call in vessel.overruled):
        message = (
            f"gives other times for {_name(vessel)} than {earlier!r}, and counts because its name comes later; "
            "remove the older file"
        )
        reading.warn(message, later, bearing=_bearing(vessel))
