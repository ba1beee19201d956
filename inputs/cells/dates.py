"""Dates and times as people type them."""

import re
import unicodedata
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from typing import NamedTuple

from .numerals import CellError
from .values import Unreadable
from .weekdays import LANGUAGES, day_named
from .words import text_of
from .zones import split_zone

ORDERS = frozenset(["dmy", "mdy", "ymd"])


class Moment(NamedTuple):
    at: datetime
    has_time: bool
    abbreviation: str = ""
    """Of the time zone that it names, such as CET."""


_MONTH_NAMES = (
    "january januar januari janvier gennaio",
    "february februar februari février febbraio",
    "march märz maart mars marzo mrz mrt",
    "april avril aprile",
    "may mai mei maggio",
    "june juni juin giugno",
    "july juli juillet luglio",
    "august augustus août agosto",
    "september septembre settembre",
    "october oktober octobre ottobre",
    "november novembre",
    "december dezember décembre dicembre",
)
_BETWEEN = r"(?:[ .,]*[-‐–/\\_]? ?'?(?<=[\W_])|(?<=\d)(?=\D)|(?<=\D)(?=\d))"
_CLOCK = re.compile(
    r"(?:^|[ t,]+|(?<=日))(?:at )?(?P<hour>\d{1,2})(?:(?:[:h]|(?<= \d\d)\.(?=\d\d(?: uhr)?$))(?P<minute>\d\d)"
    r"(?::(?P<second>\d\d)(?:[.,]\d+)?)?|(?= ?[ap]\.?m| uhr))"
    r" ?(?P<half>[ap]\.?m\.?|uhr|h)? ?(?P<utc>z|utc|gmt)?(?:(?P<sign>[+-])(?P<hours>\d{1,2}):?(?P<minutes>\d\d)?)?$"
)
_WEEKDAY = re.compile(r"([^\W\d]+)[., ]+(.+)")
_THREE_PARTS = re.compile(_BETWEEN.join([r"(\d+|[^\W\d_]+)"] * 3) + "[ .,]*")
_YEAR_LAST = re.compile(r"^(.+) (\d\d?:\d\d(?::\d\d)? [a-z]{3,4}) (\d{4})$")
"""Mon Mar 01 07:00:00 CET 2027, as Java and Unix print it."""
_ADVICE = "write it like 2027-03-01 07:00"


def readings(cell: object, stated: str | None) -> dict[str, Moment]:
    """What a cell means under each order of day, month and year that can be meant."""
    if isinstance(cell, datetime):
        return dict.fromkeys(ORDERS, Moment(_plain(cell), True))
    if isinstance(cell, date):
        return dict.fromkeys(ORDERS, Moment(_plain(datetime.combine(cell, time())), False))
    if isinstance(cell, Unreadable):
        raise CellError(cell.why)
    text = " ".join(unicodedata.normalize("NFKC", str(cell)).lower().replace("−", "-").split())
    if len(text) > 100:
        raise CellError(f"is not a date; {_ADVICE}")
    text = re.sub(r"^\((.*)\)$", r"\1", text.removeprefix("'"))  # A spreadsheet's mark for text.
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        raise CellError(
            f"is a number, not a date. If it is a spreadsheet's serial date, format it as a date or {_ADVICE}"
        )
    text, named_zone = split_zone(_YEAR_LAST.sub(r"\1 \3 \2", text))
    clock = _CLOCK.search(text)
    if (slot := re.search(r" (\d\d?):\d\d ?- ?(\d\d?):\d\d$", text)) and int(slot[1]) <= int(slot[2]):
        raise CellError("looks like a time slot; give one time or, if it is a UTC offset, write 2027-03-01T07:00-09:00")
    if clock and clock["sign"] and len(clock["hours"]) == 1 and not clock["minutes"]:
        offset = clock["sign"] + clock["hours"]
        raise CellError(f"ends in {offset}, which may be days or a UTC offset; give the day, or write UTC{offset}")
    try:
        since_midnight, zone = _time_of_day(clock) if clock else (timedelta(), None)
    except ValueError:
        raise CellError(f"has no valid time of day; {_ADVICE}") from None
    days = _days_with_weekday(re.sub(r" ?[-–/@|;]$", "", text[: clock.start()]) if clock else text, stated)
    if not days:
        raise CellError(f"is not a date; {_ADVICE}")
    name = named_zone.tzname(None) if isinstance(named_zone, timezone) else ""
    starts = {order: _plain(datetime.combine(day, time())) for order, day in days.items()}
    return {
        order: Moment(_in_zone(start + since_midnight, zone, named_zone), bool(clock), name if name.isalpha() else "")
        for order, start in starts.items()
    }


def is_open_end(cell: object, years: tuple[str, ...]) -> bool:
    """Whether it is a date in one of the years that databases write for "none", such as 9999."""
    if isinstance(cell, date):
        return f"{cell.year:04}" in years
    text, count = re.subn(rf"^({'|'.join(years)})|(?<!\d)({'|'.join(years)})(?!\d)", "2196", text_of(cell), count=1)
    with suppress(CellError):
        return bool(count and readings(text, None))
    return False


def _days_with_weekday(text: str, stated: str | None) -> dict[str, date]:
    """A weekday in front must be the date's own, and so tells 03/04 from 04/03."""
    split = _WEEKDAY.fullmatch(text)
    named = {day_named(split[1], language) for language in LANGUAGES} - {None} if split else set()
    if not split or not named or not (days := _days(split[2], stated)):
        return _days(text, stated)
    if fitting := {order: day for order, day in days.items() if day.weekday() in named}:
        return fitting
    day = days.get(stated or "dmy") or next(iter(days.values()))
    raise CellError(f"names another weekday than its date: {day.day} {day:%B %Y} is a {day:%A}")


def _in_zone(moment: datetime, offset: timezone | None, named: tzinfo | None) -> datetime:
    if named is None:
        return moment.replace(tzinfo=offset)
    offsets = {moment.replace(tzinfo=named, fold=fold).utcoffset() or timedelta() for fold in (0, 1)}
    if offset and offset.utcoffset(None) not in offsets:
        raise CellError("has a UTC offset that is not that of its time zone; keep one")
    if not offset and len(offsets) > 1:
        raise CellError("falls in the hour in which the clocks change; give its UTC offset, as in 02:30+01:00")
    return moment.replace(tzinfo=offset or timezone(offsets.pop()))


def _plain(moment: datetime) -> datetime:
    """To the second, and on a fixed offset, so that subtracting two gives the hours that really pass."""
    if not 1950 <= moment.year <= 2200:
        raise CellError(f"is in the year {moment.year}; {_ADVICE}")
    offset = moment.utcoffset()
    fixed = moment.replace(tzinfo=None if offset is None else timezone(offset))
    return (fixed + timedelta(microseconds=500_000)).replace(microsecond=0)


def _time_of_day(clock: re.Match[str]) -> tuple[timedelta, timezone | None]:
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    half = (clock["half"] or " ")[0]
    if half in "ap":
        if not 1 <= hour <= 12:
            raise ValueError
        hour = hour % 12 + 12 * (half == "p")
    if (hour, minute, second) != (24, 0, 0):
        time(hour, minute, second)
    zone = UTC if clock["utc"] else None
    if clock["sign"]:
        offset = timedelta(hours=int(clock["hours"]), minutes=int(clock["minutes"] or 0))
        zone = timezone(offset if clock["sign"] == "+" else -offset)
    return timedelta(hours=hour, minutes=minute, seconds=second), zone


def _days(text: str, stated: str | None) -> dict[str, date]:
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        text = "-".join(compact.groups())
    whole = _THREE_PARTS.fullmatch(re.sub(r"(?<=\d)((st|nd|rd|th)\b|[年月日])", " ", text))
    if not whole:
        return {}
    parts = whole.groups()
    named = [index for index, part in enumerate(parts) if not part.isdecimal()]
    if len(parts[0]) == 4 and parts[0].isdecimal():
        orders = ["ymd"]
    elif named or re.fullmatch(r"\d+\. ?\d+\. ?\d+\.?", text):
        fits = stated and (not named or named == [stated.index("m")]) and (stated != "ymd" or len(parts[2]) <= 2)
        orders = [stated if stated and fits else "mdy" if named == [0] else "dmy"]
    else:
        year_first = stated == "ymd" or (all(len(part) == 2 for part in parts) and parts[0] >= "20")
        orders = ["dmy", "mdy", "ymd"] if year_first else ["dmy", "mdy"]
    days = {order: day for order in orders if (day := _day(dict(zip(order, parts, strict=True))))}
    # A date that can be read one way by its very form says nothing about the others in its table.
    return dict.fromkeys(ORDERS, days[orders[0]]) if len(orders) == 1 and days else days


def _day(parts: dict[str, str]) -> date | None:
    month = parts["m"]
    numbers = [
        number
        for number, names in enumerate(_MONTH_NAMES, 1)
        if len(month) >= 3 and any(name.startswith(month) for name in names.split())
    ]
    try:
        year = int(parts["y"]) + 2000 * (len(parts["y"]) == 2)
        if len(parts["y"]) not in (2, 4):
            return None
        return date(year, numbers[0] if len(numbers) == 1 else int(month), int(parts["d"]))
    except (ValueError, OverflowError):
        return None
