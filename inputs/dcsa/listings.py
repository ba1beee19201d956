"""What one service schedule says of each vessel. Unknown fields and codes are passed over; a wrong shape is a fault."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from ...model.errors import Fault, InputError
from ..cells.words import keyword, quoted, text_of
from ..files.grid import refusal
from ..tables.timetable.trips import is_placeholder
from .documents import Json

CERTAINTY = ("PLN", "EST", "ACT")
"""From the least sure time to the surest."""
_NO_CARGO = {"OMIT", "BLNK", "DRYD", "BUNK", "OOSV"}
"""Omitted, blanked, in dry dock, for bunkers, out of service. At the other codes the vessel works cargo."""
_NO_SHIP = re.compile(r"\b(tb[nad]|dummy|to be (named|nominated|advised|announced|confirmed))(\b|\d)", re.IGNORECASE)
_LONGEST_NAME = 100


@dataclass
class Mention:
    """One transport call, as one list has it."""

    file: str
    number: int
    node: str
    terminal: str
    reference: str
    """Empty unless it tells this call from the list's others."""
    voyage: str
    voyages: frozenset[str]
    times: dict[tuple[str, str], datetime]
    """By ARRI or DEPA, and by PLN, EST or ACT."""
    cutoffs: dict[str, datetime]
    omitted: bool | None
    """None where it has no status, as in every Commercial Schedule."""

    def surest(self, event: str) -> datetime | None:
        return next(filter(None, (self.times.get((event, kind)) for kind in reversed(CERTAINTY))), None)


@dataclass
class Listing:
    file: str
    service: str
    name: str
    number: str
    """IMO, else MMSI; empty for a dummy, whose number is made up."""
    is_dummy: bool
    calls: list[Mention]


class _ShapeError(Exception):
    pass


def listings(schedule: Json, file: str) -> Iterator[Listing]:
    service = _text(schedule, "carrierServiceCode", "carrierServiceName")
    if not service:
        raise refusal(file, "has a vessel schedule with no carrierServiceCode, so no link can be matched to it")
    place = f"service {service}"
    try:
        entries = _objects(schedule, "vesselSchedules") if "vesselSchedules" in schedule else [schedule]
        for entry in entries or [{}]:  # So that a service with no vessel is not passed over.
            vessel = entry | next(iter(_objects(entry, "vessel")), {})
            name = _text(vessel, "vesselName", "name")
            number = _number(vessel, "vesselIMONumber", "IMO") or _number(vessel, "MMSINumber", "MMSI")
            is_dummy = _text(vessel, "isDummyVessel").lower() in ("true", "1") or bool(_NO_SHIP.search(name))
            is_dummy = is_dummy or (not number and (not name or is_placeholder(name)))
            listing = Listing(file, service, name, "" if is_dummy else number, is_dummy, [])
            place = of_vessel = f"service {service}, vessel {name or number or 'TBN'}"
            for count, call in enumerate(_objects(entry, "transportCalls"), 1):
                place = f"{of_vessel}, call {count}"
                listing.calls.append(_mention(call, file, count))
            place = f"service {service}"
            uses = Counter((call.reference, call.node, call.voyages) for call in listing.calls)
            for mention in listing.calls:
                if uses[mention.reference, mention.node, mention.voyages] > 1 or mention.reference == mention.node:
                    mention.reference = ""
            yield listing
    except _ShapeError as error:
        raise InputError([Fault(str(error), f"{file}, {place}")]) from None


def _mention(call: Json, file: str, number: int) -> Mention:
    place = call | next(iter(_objects(call, "location")), {})
    address = place.get("address")
    terminal = _text(place, "facilitySMDGCode")
    node = (
        _text(place, "UNLocationCode", "unLocationCode").upper().replace(" ", "")
        or _text(place, "locationName")
        or _text(address if isinstance(address, dict) else {}, "city", "name")
        or terminal
        or "an unnamed port"
    )
    numbers = (_text(call, f"carrier{way}VoyageNumber") for way in ("Export", "Import"))
    voyages = [voyage for voyage in numbers if voyage and not is_placeholder(voyage)]
    times = {}
    for stamp in _objects(call, "timestamps"):  # A stamp bears no date of its own, so the last of a kind is the latest.
        event, kind = _text(stamp, "eventTypeCode").upper(), _text(stamp, "eventClassifierCode").upper()
        if event in ("ARRI", "DEPA") and kind in CERTAINTY and (moment := _moment(stamp, "eventDateTime")):
            times[event, kind] = moment
    cutoffs = {}
    for cutoff in _objects(call, "cutOffTimes"):
        code = _text(cutoff, "cutOffDateTimeCode").upper()
        if code in ("FCO", "PCO") and (moment := _moment(cutoff, "cutOffDateTime")):
            cutoffs[code] = moment
    status = call.get("statusCodes") or call.get("statusCode")
    stated = status if isinstance(status, list) else [status]
    codes = {code.strip().upper() for code in stated if isinstance(code, str)}
    omitted = bool(codes & _NO_CARGO) if any(codes) else None
    reference = _text(call, "transportCallReference")
    voyage = voyages[0] if voyages else ""
    return Mention(file, number, node, terminal, reference, voyage, frozenset(voyages), times, cutoffs, omitted)


def _objects(one: Json, key: str) -> list[Json]:
    value = one.get(key)
    items = value if isinstance(value, list) else [value]
    if not all(item is None or isinstance(item, dict) for item in items):
        raise _ShapeError(f"is damaged: {key} holds plain text, a number or a list where DCSA has an object")
    return [item for item in items if item is not None]


def _text(one: Json, *keys: str) -> str:
    """The first that is given."""
    for key in keys:
        if isinstance(value := one.get(key), str | int | float) and (text := text_of(value)):
            return text[:_LONGEST_NAME].encode(errors="replace").decode()  # JSON can hold half a character.
    return ""


def _number(vessel: Json, key: str, register: str) -> str:
    digits = keyword(_text(vessel, key)).removeprefix("imo")
    return f"{register} {digits}" if digits.isdecimal() and len(set(digits)) > 1 else ""


def _moment(one: Json, key: str) -> datetime | None:
    value: Any = one.get(key)
    if value is None or value == "":
        return None
    try:
        if not isinstance(value, str) or ":" not in value:
            raise ValueError
        moment = datetime.fromisoformat(value.strip().upper())
    except ValueError:
        shown = quoted(_text(one, key))
        raise _ShapeError(f"{key} {shown} is no date and time such as 2027-03-01T18:00:00+01:00") from None
    # Some systems write the first or last day of their calendar for a time that is not known.
    return moment.replace(microsecond=0) if 1970 < moment.year < 9999 else None
