"""A time of day in a timetable, with what it says about its day: 06:00 +1, Tue 06:00, B 06:00."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from .numerals import CellError
from .values import Unreadable
from .weekdays import LANGUAGES, Language, weekdays
from .words import name_key, text_of

MOST_DAYS_APART = 300

_CLOCK = re.compile(
    r"(?<![\d:.])(?P<hour>\d{1,2})(?:[:.hu](?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.0+)?)?|(?= ?[ap]\.?m| ?uhr| ?h\b))"
    r"(?![\d:]|\.\d) ?(?:(?P<half>[ap])\.?m\b\.?|(?:uhr|uur|hrs?|h)\b)?"
)
_MILITARY = re.compile(r"(?<![\d:.+-])(?P<hour>\d{1,2})(?P<minute>\d\d)(?![\d:.-])(?P<second>)(?P<half>)")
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
    """From midnight."""
    days_later: int | None = None
    """Than the departure."""
    letter: int | None = None
    """0 for day A, which is the row's own day."""
    weekdays: tuple[int, ...] = ()

    @property
    def is_plain(self) -> bool:
        return self.days_later is None and self.letter is None and not self.weekdays


def clock_time(cell: object, day: str = "", languages: Sequence[Language] = LANGUAGES) -> ClockTime:
    """`day` is what a column of its own says about the day."""
    seconds, rest = split_clock(cell)
    rest = " ".join(filter(None, [rest, name_key(day)]))
    if not rest:
        return ClockTime(seconds)
    if rest in _RELATIVE:
        return ClockTime(seconds, _RELATIVE[rest])
    if later := re.fullmatch(rf"{_DAY_WORD}? ?(?:([+-]) ?(\d{{1,3}})|0) ?{_DAY_WORD}?", rest):
        if int(later[2] or 0) > MOST_DAYS_APART:
            raise CellError(f"is more than {MOST_DAYS_APART} days from the departure")
        return ClockTime(seconds, int((later[1] or "") + (later[2] or "0")))
    if letter := re.fullmatch(r"(?:day |tag |dag |jour )?([a-z])", rest):
        return ClockTime(seconds, letter=ord(letter[1]) - ord("a"))
    if any(map(str.isalpha, rest)) and not any(map(str.isdigit, rest)):
        return ClockTime(seconds, weekdays=weekdays(rest, languages))
    raise CellError("does not say which day is meant; write it like 06:00 +1, Tue 06:00 or B 06:00")


def split_clock(cell: object) -> tuple[int, str]:
    """The seconds from midnight, and the rest of the cell's text."""
    if isinstance(cell, Unreadable):
        raise CellError(cell.why)
    if isinstance(cell, datetime) and cell.date() <= date(1900, 1, 1):  # A spreadsheet's bare time.
        cell = cell.time()
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second, microseconds=cell.microsecond)
    if isinstance(cell, timedelta) and timedelta() <= cell <= timedelta(days=1):
        return round(cell.total_seconds()), ""
    text = name_key(text_of(cell)[:200])
    is_text = isinstance(cell, str) or (isinstance(cell, int | float) and cell % 1 == 0)
    clock = (_CLOCK.search(text) or _MILITARY.search(text)) if is_text else None
    if not clock:
        raise CellError("is no time of day; write it like 18:00")
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    if minute > 59 or second > 59 or (not 1 <= hour <= 12 if clock["half"] else (hour, minute, second) > (24, 0, 0)):
        raise CellError("is no time of day; write it like 18:00")
    if clock["half"]:
        hour = hour % 12 + 12 * (clock["half"] == "p")
    rest = re.sub(r"[()\[\]]|\b(at|um|om)\b", " ", f"{text[: clock.start()]} {text[clock.end() :]}")
    return 3600 * hour + 60 * minute + second, " ".join(rest.split()).strip(" ,;/")
