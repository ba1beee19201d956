"""Time zones: which one each node is in."""

import re
from functools import cache
from zoneinfo import available_timezones

import numpy as np

from ...model.arrays import Mask
from ...model.errors import Fault
from ..cells.numerals import CellError
from ..cells.words import Names, name_key, quoted, suggestion
from ..sheets.sheet import Sheet


def zone_named(text: str) -> str:
    """Its IANA name, however the letters' case was typed."""
    key = name_key(text).replace(" ", "_")
    if key not in _zones():
        by_city = [name for name in _zones().values() if name_key(name).endswith(f"/{key}")]
        hint = f"did you mean {quoted(min(by_city))}?" if by_city else suggestion(text, _zones().values(), 0.8)
        raise CellError(f"is no known time zone; {hint or 'write it like Europe/Amsterdam'}")
    return _zones()[key]


def looks_like_zone(text: str) -> bool:
    return name_key(text) in _zones() or bool(re.fullmatch(r"[A-Za-z]{4,}/[A-Za-z_ /-]{3,}", text))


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
            except CellError as error:
                nodes.bad_cell(index, "timezone", str(error))
    if not named.any():
        return ()
    lacking = [quoted(names.spellings[node]) for node in np.flatnonzero(used & ~named).tolist()]
    if lacking:
        listed = ", ".join(lacking[:5]) + f" and {len(lacking) - 5:,} more" * (len(lacking) > 5)
        message = f"some nodes have a time zone, but not {listed}; give each one, or set `timezone` for the rest"
        nodes.reading.faults.append(Fault(message, nodes.title, column=nodes.fields["timezone"].label))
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
            sheet.reading.faults.append(Fault(message, sheet.title, column=field.label))
