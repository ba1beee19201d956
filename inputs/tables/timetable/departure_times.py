"""When the rows of a timetable leave, close and arrive."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, timedelta
from math import nan
from typing import NamedTuple

from ....model.time.timetable import DAY_S, day_of, instant_s, on_clock_of, weekday_bit
from ...cells.clock_times import ClockTime, clock_time, split_clock
from ...cells.dates import Moment
from ...cells.numerals import CellError
from ...cells.weekdays import ENGLISH, languages_of, weekdays
from ...cells.words import name_key, text_of
from ...sheets.sheet import NO, YES, Sheet

TIMES = ("departs", "closes", "arrives")
_MOST_DAYS_BEFORE = 30


class When(NamedTuple):
    """A row's times, as `model.timetable.Timetable` has them."""

    first_day: int
    last_day: int
    weekdays: int
    in_utc: bool
    departs_s: float
    closes_s: float
    arrives_s: float
    has_offset: bool = False


class _BadCellError(Exception):
    def __init__(self, column: str, why: str) -> None:
        self.column, self.why = column, why


def gives_times(sheet: Sheet, index: int) -> bool:
    return any(text_of(sheet.fields[name].cells[index]) for name in sheet.fields.keys() & {*TIMES, "days", *ENGLISH})


def is_timetable(sheet: Sheet) -> bool:
    """Whether some row says at what time it leaves or closes."""
    for name in sheet.fields.keys() & {"departs", "closes", *ENGLISH}:
        if name in TIMES and any(sheet.dates.moments(name, lambda index, why: None)):
            return True
        for cell in sheet.cells(name):
            with suppress(CellError):
                if not isinstance(cell, int | float) or name in TIMES:
                    clock_time(cell)
                    return True
    return False


class TimesReader:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._not_dates: dict[tuple[str, int], str] = {}
        self._dates = {name: self._dates_in(name) for name in (*TIMES, "valid_from", "valid_to")}
        self._day_texts = {name: sheet.texts(f"{name}_day") for name in TIMES[1:]}
        self._days = sheet.texts("days")
        words = {*self._days, *self._day_texts["closes"], *self._day_texts["arrives"]}
        for cell in {cell for name in TIMES for cell in sheet.cells(name) if isinstance(cell, str)}:
            with suppress(CellError):
                words.add(split_clock(cell)[1])
        self._languages = languages_of(text for text in words if not any(map(str.isdigit, text)))

    def _dates_in(self, name: str) -> list[Moment | None]:
        def note(index: int, why: str) -> None:
            self._not_dates[name, index] = why

        return self._sheet.dates.moments(name, note) if name in self._sheet.fields else [None] * len(self._sheet)

    def read(self, index: int, zones: tuple[str, str]) -> list[When]:
        """`zones` are those of the link's two ends. A row gives several entries where its days differ in their times,
        and none if it has a fault."""
        try:
            leaves = "departs" if text_of(self._sheet.cells("departs")[index]) else "closes"
            moment = self._dates[leaves][index]
            found = [self._dated(index, leaves, moment, zones)] if moment else list(self._weekly(index, leaves))
        except _BadCellError as error:
            filled = text_of(self._sheet.cells(error.column)[index])
            (self._sheet.bad_cell if filled else self._sheet.fault)(index, error.column, error.why)
            return []
        merged: dict[str, When] = {}
        for when in found:
            key = repr(when._replace(weekdays=0))
            merged[key] = when._replace(weekdays=when.weekdays | merged.get(key, when).weekdays)
        return list(merged.values())

    def _clock(self, name: str, index: int) -> ClockTime | None:
        cell, day = self._sheet.cells(name)[index], self._day_texts[name][index] if name in self._day_texts else ""
        if not text_of(cell):
            if day:
                raise _BadCellError(name, "is empty, though its day is given")
            return None
        try:
            return clock_time(cell, day, self._languages)
        except CellError as error:
            why = str(error)
            if name == "closes" and text_of(cell).replace(".", "").isdigit():
                why += ", or call the column cutoff_h if these are hours before the departure"
            elif sum(map(str.isdigit, text_of(cell))) > 7 or "ambiguous" in self._not_dates.get((name, index), ""):
                why = self._not_dates.get((name, index), why)
            raise _BadCellError(name, why) from None

    def _running_days(self, index: int) -> dict[int, ClockTime | None]:
        """From `days` or the weekday columns; with its own time where such a column holds one."""
        days: dict[int, ClockTime | None] = {}
        for day, name in enumerate(ENGLISH):
            key = name_key(text_of(self._sheet.cells(name)[index])) if name in self._sheet.fields else ""
            if key not in NO | {"."}:
                days[day] = None if key in YES | {"•", "●", "*", str(day + 1)} else self._clock(name, index)
        try:
            listed = weekdays(self._days[index], self._languages) if self._days[index] else ()
        except CellError as error:
            raise _BadCellError("days", str(error)) from None
        if listed and days and set(listed) != days.keys():
            raise _BadCellError("days", "disagrees with the columns for the days of the week; keep one")
        return days or dict.fromkeys(listed)

    def _weekly(self, index: int, leaves: str) -> Iterator[When]:
        days, usual = self._running_days(index), self._clock(leaves, index)
        if any(days.values()) and leaves == "closes":
            leaves, usual = "departs", None
        if usual and usual.weekdays and not days:
            days = dict.fromkeys(usual.weekdays)
        if not days:
            if usual:
                raise _BadCellError(leaves, "is a time of day alone; give its `days`, such as daily, or its date")
            raise _BadCellError("departs", "is empty; give the time at which it leaves, or closes")
        if usual and usual.weekdays and set(usual.weekdays) != days.keys():
            raise _BadCellError(leaves, "names other days than `days`; keep one")
        for name in TIMES:
            if self._dates[name][index]:
                raise _BadCellError(name, "is one date, but the row runs every week; write it like 06:00 +1")
        first, last = self._validity(index)
        for nth, (day, own) in enumerate(days.items()):
            if not (clock := own or usual):
                raise _BadCellError("departs", "is empty; give the time at which it leaves, or closes")
            departs = clock.seconds + DAY_S * (clock.letter or clock.days_later or 0)
            if not 0 <= departs <= _MOST_DAYS_BEFORE * DAY_S:
                raise _BadCellError(leaves, "does not fall on or soon after its own day")
            closes, arrives = (
                nan if name == leaves else self._beside(name, index, departs, day, nth, len(days)) for name in TIMES[1:]
            )
            self._check_closing(departs, closes)
            yield When(first, last, 1 << day, False, departs, closes, arrives)

    def _beside(self, name: str, index: int, departs_s: float, weekday: int, nth: int, count: int) -> float:
        """Closing or arrival, in seconds from the midnight of the row's day, which is the `nth` of its `count`."""
        clock = self._clock(name, index)
        if clock is None:
            return nan
        own_day, own_time = divmod(departs_s, DAY_S)
        if clock.letter is not None:
            day = float(clock.letter)
        elif clock.weekdays:
            if len(clock.weekdays) != count:
                raise _BadCellError(name, "does not name one weekday for each day of the row; write it like 06:00 +1")
            ahead = (clock.weekdays[nth] - weekday - own_day) % 7
            day = own_day + (ahead - 7 if name == "closes" and ahead else ahead)
        else:
            day = own_day + (clock.days_later or 0) - (name == "closes" and clock.is_plain and clock.seconds > own_time)
        return day * DAY_S + clock.seconds

    def _dated(self, index: int, leaves: str, moment: Moment, zones: tuple[str, str]) -> When:
        days = self._running_days(index)
        if days and set(days) != {moment.at.weekday()}:
            raise _BadCellError(leaves, "is one date, but the row also has other days of the week; keep one of the two")
        if not moment.has_time:
            self._sheet.warn(index, leaves, "has no time of day, so it is taken to leave as that day starts")
        local = on_clock_of(moment.at, zones[0]) if zones[0] else moment.at
        midnight = datetime.combine(local.date(), datetime.min.time(), None if zones[0] else local.tzinfo)
        since_midnight = 3600 * local.hour + 60 * local.minute + local.second

        def instant(name: str, zone: str) -> float:
            if given := self._dates[name][index]:
                if not zone and (given.at.tzinfo is None) != (local.tzinfo is None):
                    raise _BadCellError(name, "and the departure differ: give a UTC offset with all times or with none")
                if not given.has_time and name == "arrives":
                    self._sheet.warn(index, name, "has no time of day, so it is taken to arrive as that day ends")
                at = given.at + timedelta(days=name == "arrives" and not given.has_time)
            elif (seconds := self._beside(name, index, since_midnight, local.weekday(), 0, 1)) == seconds:
                at = midnight + timedelta(seconds=seconds)
            else:
                return nan
            return instant_s(on_clock_of(at, zone) if zone else at)

        departs = instant_s(local)
        closes, arrives = nan if leaves == "closes" else instant("closes", zones[0]), instant("arrives", zones[1])
        self._check_closing(departs, closes)
        first, last = self._validity(index)
        if not first <= local.toordinal() <= last:
            raise _BadCellError(leaves, "lies outside the row's valid_from and valid_to")
        day, start = day_of(departs), departs // DAY_S * DAY_S
        times = departs - start, closes - start, arrives - start
        return When(day, day, weekday_bit(day), True, *times, moment.at.tzinfo is not None)

    def _check_closing(self, departs_s: float, closes_s: float) -> None:
        if closes_s > departs_s:
            raise _BadCellError("closes", "is after the departure")
        if departs_s - closes_s > _MOST_DAYS_BEFORE * DAY_S:
            raise _BadCellError("closes", f"is more than {_MOST_DAYS_BEFORE} days before the departure")

    def _validity(self, index: int) -> tuple[int, int]:
        days = []
        for name, open_end in (("valid_from", date.min), ("valid_to", date.max)):
            if (name, index) in self._not_dates:
                raise _BadCellError(name, self._not_dates[name, index])
            moment = self._dates[name][index]
            days.append((moment.at if moment else open_end).toordinal())
        if days[1] < days[0]:
            raise _BadCellError("valid_to", "is before valid_from")
        return days[0], days[1]
