"""A time of day in a timetable, with what it says about its day: 06:00 +1, Tue 06:00, B 06:00."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from .numerals import CellError
from .values import Unreadable
from .weekdays import Language, names_weekdays, weekdays
from .words import is_date_or_time, name_key, text_of
from .zones import split_zone

MOST_DAYS_APART = 300

_CLOCK = re.compile(
    r"(?<![\d:.])(?P<hour>\d{1,2})(?:[:.hu](?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.0+)?)?|(?= ?[ap]\.?m| ?uhr| ?h\b))"
    r"(?![\d:]|\.\d) ?(?:(?P<half>[ap])\.?m\b\.?|(?:uhr|uur|hrs?|h)\b)?"
)
_MILITARY = re.compile(r"(?<![\d:.+-])(?P<hour>\d{1,2})(?P<minute>\d\d)(?![\d:.-])(?P<second>)(?P<half>)")
_LOCAL = re.compile(
    r"(?<![a-z])(?:lt|l/t|l\.t\b\.?|local(?: time)?|ortszeit|lokale tijd|heure locale|ora locale)(?![a-z])"
)
_ANY_TIME = re.compile(
    r"\d[:hu] ?\d\d|\d ?(?:[ap]\.?m|uhr|uur)\b|^\d\d?(?:[.,]\d\d| ?h)\b|\d[-./]\d\d?[-./]\d|^[012]?\d[0-5]\d(?!\d)|"
    r"\d[ .-]+(?:jan|feb|m[aä]r|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])"
)
_AT = re.compile(r"\b(?:at|um|om|à|alle|ore) $|(?<=[a-z.]) ?- ?$")
_ADVICE = "is no time of day; write it like 18:00"
_DAY_WORD = r"(?:days?|tage?|dag(?:en)?|jours?|d|t|j)"
_RELATIVE = {
    "same day": 0,
    "next day": 1,
    "day after": 1,
    "previous day": -1,
    "day before": -1,
    "vortag": -1,
    "folgetag": 1,
}


class ClockTime(NamedTuple):
    seconds: int
    """From midnight. Timetables count on past the next one: 25:30."""
    days_later: int | None = None
    """Than the departure."""
    letter: int | None = None
    """0 for day A, which is the row's own day."""
    weekdays: tuple[int, ...] = ()
    has_time: bool = True
    """False for a weekday alone."""

    @property
    def is_plain(self) -> bool:
        return self.days_later is None and self.letter is None and not self.weekdays


def clock_time(cell: object, day: str = "", languages: Sequence[Language] = ()) -> ClockTime:
    """`day` is what a column of its own says about the day."""
    if isinstance(cell, str) and not day and names_weekdays(cell):
        return ClockTime(0, weekdays=weekdays(cell, languages), has_time=False)
    seconds, rest = split_clock(cell)
    if rest and day and rest != name_key(day):
        raise CellError(f"says more than a time, though its day is given as {day!r}; keep one")
    rest = rest or name_key(day)
    if not rest:
        return ClockTime(seconds)
    if rest in _RELATIVE:
        return ClockTime(seconds, _RELATIVE[rest])
    # In 06:00+02 and 16:00-18 the number is an offset or an hour.
    if later := re.fullmatch(rf"(?!-\d\d$){_DAY_WORD}? ?(?:([+-]) ?(0|[1-9]\d{{0,2}})|0) ?{_DAY_WORD}?", rest):
        if int(later[2] or 0) > MOST_DAYS_APART:
            raise CellError(f"is more than {MOST_DAYS_APART} days from the departure")
        return ClockTime(seconds, int((later[1] or "") + (later[2] or "0")))
    if letter := re.fullmatch(r"(?:day |tag |dag |jour |giorno )?([a-y])", rest):
        return ClockTime(seconds, letter=ord(letter[1]) - ord("a"))
    if names_weekdays(rest):
        return ClockTime(seconds, weekdays=weekdays(rest, languages))
    if rest == "z" or split_zone(rest)[1]:
        raise CellError("names a time zone, but a time with no date is local to its node; leave the zone out")
    raise CellError("does not say which day is meant, or says more; write it like 06:00 +1, Tue 06:00 or B 06:00")


def split_clock(cell: object) -> tuple[int, str]:
    """The seconds from midnight, and the rest of the cell's text."""
    if isinstance(cell, Unreadable):
        raise CellError(cell.why)
    if isinstance(cell, datetime) and cell.date() <= date(1900, 1, 1):  # A spreadsheet's bare time.
        cell = cell.time()
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second, microseconds=cell.microsecond)
    if isinstance(cell, timedelta) and timedelta() <= cell < timedelta(days=2):
        return round(cell.total_seconds()), ""
    text = name_key(text_of(cell))
    is_text = isinstance(cell, str) or (isinstance(cell, int | float) and cell % 1 == 0)
    clock = (_CLOCK.search(text) or _MILITARY.search(text)) if is_text and len(text) <= 200 else None
    if not clock or re.search(r"(?<![\d:])\d\d?\.(0\d|1[0-2])\.(?!\d)", text_of(cell)):  # 12.03. is a date.
        raise CellError(_ADVICE)
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    latest = (47, 59, 59) if re.match(r"\d\d[:h]\d", clock[0]) else (24, 0, 0)
    if minute > 59 or second > 59 or (not 1 <= hour <= 12 if clock["half"] else (hour, minute, second) > latest):
        raise CellError(_ADVICE)
    if clock["half"]:
        hour = hour % 12 + 12 * (clock["half"] == "p")
    rest = _LOCAL.sub(" ", f"{_AT.sub('', text[: clock.start()])} {text[clock.end() :]}")
    rest = re.sub(r"\(([^()]*)\)|\[([^\[\]]*)\]", r" \1\2 ", rest)
    return 3600 * hour + 60 * minute + second, " ".join(rest.split()).strip(" ,;/")


def mentions_time(cell: object) -> bool:
    """Whether it has a time of day, a date or a weekday in it, however badly written."""
    if is_date_or_time(cell):
        return True
    text = name_key(text_of(cell))[:200]
    return bool(_ANY_TIME.search(text)) or names_weekdays(text)
