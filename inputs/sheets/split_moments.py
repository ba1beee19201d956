"""A date in one column and its time of day in another, joined into one column."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any

from ..cells.dates import readings
from ..cells.numerals import CellError
from ..cells.values import Unreadable
from ..cells.words import keyword, quoted, text_of
from ..schema import Table
from .headers import Found, split_brackets

_BARE_TIME = re.compile(r"(time|localtime|timeofday|hour|at|uhrzeit|zeit|tijd|heure|ora|hora)\d*")
_ANY_DAY = date(2001, 1, 1)


def with_times_joined(found: Sequence[Found], table: Table) -> list[Found]:
    """The joined column takes the place of the date's, and an empty one that of the time's."""
    columns = list(found)
    for name in (column.name for column in table.columns if column.kind == "moment"):
        if pair := _date_and_time(columns, name):
            (label, header, days), (time_label, time_header, clocks) = (columns[at] for at in pair)
            assert header is not None
            notes = dict.fromkeys(f"{header.note} {split_brackets(time_label)[1]}".split())
            header = header._replace(
                note=" ".join(notes), exact=header.exact or bool(time_header and time_header.exact)
            )
            keys = list(map(repr, zip(days, clocks, strict=True)))
            distinct = dict(zip(keys, zip(days, clocks, strict=True), strict=True))
            joined = {key: _joined(day, clock) for key, (day, clock) in distinct.items()}
            cells = [joined[key] for key in keys]
            columns[pair[0]] = (f"{label} and {time_label}", header, cells)
            columns[pair[1]] = ("", None, [""] * len(cells))
    return columns


def _date_and_time(columns: Sequence[Found], name: str) -> tuple[int, int] | None:
    """Both headers name the moment, or the second is just "time" and stands right after the first."""
    named = [at for at, (_, header, _) in enumerate(columns) if header and header.name == name]
    if len(named) == 1 and named[0] + 1 < len(columns):
        label, header, cells = columns[named[0] + 1]
        is_time = header is None and _BARE_TIME.fullmatch(keyword(split_brackets(label)[0]))
        if is_time and any(map(text_of, cells)) and not any(map(_has_time, _distinct(columns[named[0]][2]))):
            return named[0], named[0] + 1
    if len(named) != 2:
        return None
    for day, clock in (named, named[::-1]):
        label, _, cells = columns[clock]
        filled = _distinct(cells)
        called_time = re.search("time|hour", keyword(label)) and not any(map(_is_date, filled))
        if called_time or any(map(_clock, filled)):
            return day, clock
    return None


def _distinct(cells: Sequence[Any]) -> list[Any]:
    return [cell for cell in {repr(cell): cell for cell in cells}.values() if text_of(cell)]


def _is_date(cell: Any) -> bool:
    try:
        return bool(readings(cell, None))
    except CellError:
        return False


def _has_time(cell: Any) -> bool:
    """Midnight does not count, since pandas and databases give it to every date."""
    with suppress(CellError):
        return any(moment.at.time() != time() for moment in readings(cell, None).values())
    return False


def _clock(cell: Any) -> str | None:
    """A time of day in a form that can follow a date; None if the cell holds none."""
    if isinstance(cell, datetime):  # A spreadsheet's time is a date at the start of its calendar.
        cell = cell.time() if cell.date() <= date(1899, 12, 31) else None
    if isinstance(cell, timedelta):
        seconds = round(cell.total_seconds())
        text = f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    elif isinstance(cell, time):
        text = (datetime.combine(_ANY_DAY, cell) + timedelta(seconds=0.5)).timetz().isoformat("seconds")
    elif isinstance(cell, str) or (isinstance(cell, int | float) and cell % 1 == 0):
        text = re.sub(r"^(\d\d?)\.?(\d\d)(?![\d:.])", r"\1:\2", text_of(cell))
    else:
        return None
    with suppress(CellError):
        return text if text[:1].isdigit() and readings(f"{_ANY_DAY} {text}", None)["ymd"].has_time else None
    return None


def _joined(day: Any, cell: Any) -> Any:
    if isinstance(day, datetime) and day.time() == time() and day.tzinfo is None:
        day = day.date()
    elif isinstance(day, str) and not _has_time(day):
        day = re.sub(r"[ T]0?0:00(:00(\.0+)?)?$", "", day.strip())
    if isinstance(day, Unreadable) or not text_of(cell):
        return day
    if isinstance(cell, Unreadable):
        return cell
    clock, both = _clock(cell), f"{text_of(day)} {text_of(cell)}".strip()
    if clock is None:
        return Unreadable(both, f"has {quoted(cell)} for its time of day; write that like 07:00")
    if not text_of(day):
        return Unreadable(both, "is a time of day, but its date is empty")
    moment = readings(f"{_ANY_DAY} {clock}", None)["ymd"].at
    if _has_time(day):
        own = next(iter(readings(day, None).values())).at
        agree = own.time() == moment.time() and (moment.tzinfo is None or own.utcoffset() == moment.utcoffset())
        return day if agree else Unreadable(both, "gives two different times of day; keep one")
    if isinstance(day, date) and moment.tzinfo is None:  # It stays a real date, which a spreadsheet may have swapped.
        since_midnight = moment - datetime.combine(_ANY_DAY, time())
        return datetime.combine(day, time(), getattr(day, "tzinfo", None)) + since_midnight
    return f"{day:%Y-%m-%d} {clock}" if isinstance(day, date) else f"{text_of(day)} {clock}"
