"""Time zones: which one each node is in."""

import re
from datetime import datetime, timezone
from functools import cache
from zoneinfo import available_timezones

import numpy as np

from ...model.arrays import Mask
from ...model.time.timetable import clock_of, on_clock_of
from ..cells.dates import Moment
from ..cells.numerals import CellError
from ..cells.words import Names, name_key, quoted, suggestion
from ..cells.zones import utc_offset
from ..sheets.sheet import Sheet


def zone_named(text: str) -> str:
    """Its IANA name, however the letters' case was typed, or its offset as `clock_of` takes it."""
    if name_key(text) not in _zones() and (offset := utc_offset(name_key(text))) is not None:
        return str(timezone(offset))
    key = name_key(text).replace(" ", "_")
    if key not in _zones():
        by_city = [name for name in _zones().values() if name_key(name).endswith(f"/{key}")]
        hint = f"did you mean {quoted(min(by_city))}?" if by_city else suggestion(text, _zones().values(), 0.8)
        raise CellError(f"is no known time zone; {hint or 'write it like Europe/Amsterdam'}")
    return _zones()[key]


def looks_like_zone(text: str) -> bool:
    form = r"(?i)[a-z]{4,}/[a-z_ /-]{3,}|\(?(utc|gmt) ?[-+−] ?[\d:.,]+\)?|[-+]\d\d:\d\d"
    return name_key(text) in _zones() or bool(re.fullmatch(form, text))


def doubt_posix_sign(sheet: Sheet, index: int, column: str, zone: str) -> None:
    if posix := re.fullmatch(r"Etc/GMT([-+])([1-9]\d?)", zone):
        side = "behind" if posix[1] == "+" else "ahead of"
        message = f"{zone} is {posix[2]} h {side} UTC; if the opposite is meant, write UTC{posix[1]}{posix[2]}"
        sheet.warn(index, column, message, bears=True)


def doubt_season(moment: Moment, zone: str) -> str:
    """What is to be said of CET on a day when the node's clocks show summer time, or of CEST when they do not."""
    if not zone or moment.abbreviation in ("", "UTC"):
        return ""
    clock, local = clock_of(zone), on_clock_of(moment.at, zone)
    seasons = {clock.utcoffset(datetime(local.year, month, 15)) for month in (1, 7)}
    if moment.at.utcoffset() == local.utcoffset() or moment.at.utcoffset() not in seasons:
        return ""
    return (
        f"says {moment.abbreviation}, but {zone} is on {local.tzname()} that day, so it is read as {local:%H:%M} "
        f"there; if {moment.at:%H:%M} on the local clock is meant, leave {moment.abbreviation} out"
    )


@cache
def _zones() -> dict[str, str]:
    return {name_key(name): name for name in sorted(available_timezones() - {"localtime", "Factory"})}


def read_zones(nodes: Sheet, names: Names, default: str, used: Mask) -> tuple[str, ...]:
    """Nothing where the study has one clock."""
    zones, named = [default] * len(names.spellings), np.full(len(names.spellings), bool(default))
    for index, (node, text) in enumerate(zip(names.indices(nodes.texts("node")), nodes.texts("timezone"), strict=True)):
        if text and node >= 0:
            named[node] = True
            try:
                zones[node] = zone_named(text)
                doubt_posix_sign(nodes, index, "timezone", zones[node])
            except CellError as error:
                nodes.bad_cell(index, "timezone", str(error))
    if not named.any():
        return ()
    lacking = [quoted(names.spellings[node]) for node in np.flatnonzero(used & ~named).tolist()]
    if lacking:
        listed = ", ".join(lacking[:5]) + (f" and {len(lacking) - 5:,} more" if len(lacking) > 5 else "")
        message = f"some nodes have a time zone, but not {listed}; give each one, or set `timezone` for the rest"
        nodes.reading.fault(message, nodes.title, column=nodes.fields["timezone"].label)
    return tuple(zone or "UTC" for zone in zones)


def zone_in_header(note: str) -> str:
    """What a header's brackets hold besides the form of its dates."""
    return re.sub(r"\b([dmyhstja]+|local|lt|date|time|and|optional|required)\b|[^\w+]", "", name_key(note))


def refuse_zones_in_headers(sheet: Sheet, columns: tuple[str, ...]) -> None:
    """Where nodes have zones, every time is local, whatever its header says."""
    for field in (sheet.fields[column] for column in columns if column in sheet.fields):
        if re.search(r"(?i)\b(utc|gmt|z|[a-z]{1,3}[sdez]t|me?s?z)\b|\w/\w{4}", field.header.note):
            message = (
                "names a time zone, but times are local to the node where they happen; give each time its UTC "
                "offset, or give local times and take the zone out of the header"
            )
            sheet.reading.fault(message, sheet.title, column=field.label)
