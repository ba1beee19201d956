"""A time zone that is named after a time: CET, (MESZ), Europe/Berlin."""

import re
from datetime import timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from .numerals import CellError

_HOURS_EAST = {
    name: hours
    for names, hours in {
        "hst": -10,
        "akst": -9,
        "pst akdt": -8,
        "mst pdt": -7,
        "mdt": -6,
        "est cdt": -5,
        "edt": -4,
        "brt": -3,
        "utc gmt wet wez": 0,
        "cet mez met bst west wesz wat": 1,
        "cest cedt mesz mest eet oez sast cat": 2,
        "eest oesz msk trt eat": 3,
        "pkt": 5,
        "ict wib": 7,
        "sgt hkt myt pht awst": 8,
        "jst kst": 9,
        "acst": 9.5,
        "aest": 10,
        "acdt": 10.5,
        "aedt": 11,
        "nzst": 12,
        "nzdt": 13,
    }.items()
    for name in names.split()
}
_AMBIGUOUS = {
    "cst": "China or in central North America",
    "ist": "India, Ireland or Israel",
    "ast": "Arabia or on the Atlantic",
    "gst": "the Gulf or in South Georgia",
}
_OFFSET = r"(?P<sign>[+-]) ?(?P<hours>\d\d??)(?::?(?P<minutes>\d\d)|[.,](?P<part>5|75))?"
_QUARTERS = {None: 0, "5": 30, "75": 45}
_SPELLED_OUT = re.compile(rf"\(?(?<![a-z/])(?:utc|gmt) ?{_OFFSET}\)?$")
_NAME = re.compile(r"(?<![a-z/_])[ ,]*[(\[]?(?P<name>[a-z_]+(?:/[a-z_-]+){1,2}|local time|[a-z]{2,5})[)\]]?$")


def utc_offset(text: str) -> timedelta | None:
    """Of lower-case text such as gmt+8, utc-5, (utc+05:30) or +08:00. East is positive, unlike in POSIX."""
    match = re.fullmatch(rf"\(?(?:utc|gmt)? ?{_OFFSET}\)?", text)
    if not match or text.count("(") != text.count(")"):
        return None
    minutes = int(match["minutes"] or 0) + _QUARTERS[match["part"]]
    if minutes % 15 or minutes > 45 or int(match["hours"]) > 14:
        raise CellError("has a UTC offset that no place has")
    return timedelta(hours=int(match["hours"]), minutes=minutes) * (-1 if match["sign"] == "-" else 1)


def split_zone(text: str) -> tuple[str, tzinfo | None]:
    """Lower-case text without the zone at its end, and that zone. An abbreviation is a fixed offset all year, and
    gives the zone its name."""
    if text.count("(") != text.count(")"):
        return text, None
    if spelled_out := _SPELLED_OUT.search(text):
        return text[: spelled_out.start()].rstrip(" ,"), timezone(utc_offset(spelled_out[0]) or timedelta())
    match = _NAME.search(text)
    if not match:
        return text, None
    name, rest = match["name"], text[: match.start()].rstrip(" ,")
    if name in _AMBIGUOUS:
        raise CellError(
            f"names {name.upper()}, which can be the time in {_AMBIGUOUS[name]}; "
            "give the UTC offset instead, as in 2027-03-01 07:00+08:00"
        )
    if name in _HOURS_EAST:
        return rest, timezone(timedelta(hours=_HOURS_EAST[name]), name.upper())
    if "/" in name and name in _places():
        return rest, ZoneInfo(_places()[name])
    return (rest if name in ("lt", "local", "local time") else text), None


@cache
def _places() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones()}
