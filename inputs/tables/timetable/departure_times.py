"""When the rows of a timetable leave, close and arrive."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, timedelta
from math import ceil, floor, isnan, nan
from typing import NamedTuple

from ....model.errors import ANY_PRICE, Fault
from ....model.time.timetable import DAY_S, day_of, instant_s, on_clock_of, weekday_bit
from ...cells.clock_times import ClockTime, clock_time, mentions_time, split_clock
from ...cells.dates import Moment, is_open_end
from ...cells.numerals import CellError
from ...cells.weekdays import ENGLISH, languages_of, names_weekdays, weekdays
from ...cells.words import name_key, text_of, words_of
from ...sheets.sheet import NO, YES, Sheet
from ..clocks import doubt_season
from .occurrences import Run

TIMES = ("departs", "closes", "arrives")
ANY_MONDAY = date(2027, 1, 4).toordinal()
_MOST_DAYS_BEFORE = 30
_LAST_LONE_LETTER = 10
"""K. Later ones more often mean something else: L for local, N for night, X for a footnote."""
_OPEN_YEARS = {"valid_from": ("0001", "1753", "1899", "1900"), "valid_to": ("9999", "2999")}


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


class _Place(NamedTuple):
    """Of one departure among its row's."""

    nth: int
    count_of_days: int
    written_day: int
    """After the row's day: the one from which "+1" counts."""


class _BadCellError(Exception):
    def __init__(self, column: str, why: str) -> None:
        self.column, self.why = column, why


def gives_times(sheet: Sheet, index: int) -> bool:
    return any(text_of(sheet.fields[name].cells[index]) for name in sheet.fields.keys() & {*TIMES, "days", *ENGLISH})


def is_timetable(sheet: Sheet) -> bool:
    """Whether some row says when it leaves or closes, even if it says so badly."""
    timed = sheet.fields.keys() & {"departs", "closes"}
    if any(mentions_time(cell) for name in timed for cell in set(sheet.cells(name))):
        return True
    in_weekdays = (cell for name in sheet.fields.keys() & ENGLISH for cell in set(sheet.cells(name)))
    if any(mentions_time(cell) for cell in in_weekdays if not isinstance(cell, int | float)):
        return True
    # Days beside an arrival or a day of closing cannot be anything else.
    others = sheet.fields.keys() & {"days", "closes_day", "arrives_day", "arrives"}
    return sum(any(map(mentions_time, set(sheet.cells(name)))) for name in others) > 1


class TimesReader:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._not_dates: dict[tuple[str, int], str] = {}
        self._dates = {name: self._dates_in(name) for name in (*TIMES, "valid_from", "valid_to")}
        self._day_texts = {name: sheet.texts(f"{name}_day") for name in TIMES[1:]}
        self._days = sheet.texts("days")
        self._cutoffs_h = sheet.numbers("cutoff_h").tolist()
        self._weekday_columns = [name for name in sheet.fields if name in ENGLISH]
        """In the order in which they stand."""
        words = {*self._days, *self._day_texts["closes"], *self._day_texts["arrives"]}
        for cell in {cell for name in TIMES for cell in sheet.cells(name) if isinstance(cell, str)}:
            try:
                words.add(split_clock(cell)[1])
            except CellError:
                words.add(cell)
        self._languages = languages_of(text for text in words if not any(map(str.isdigit, text)))
        self._has_day_letters = any(re.search(r"(?i)(^| )[a-f]$", text) for text in words)
        self._clocks: dict[tuple[str, str], ClockTime] = {}
        self._doubt_language(words)

    def _doubt_language(self, words: set[str]) -> None:
        named = {word for text in words for word in words_of(text) if names_weekdays(word)}
        if named == {"ma", "do"}:
            message = "Ma and Do are read as Dutch, for Monday and Thursday; if not, write the names out"
            self._sheet.reading.warnings.append(Fault(message, self._sheet.title, bearing=ANY_PRICE))

    def _dates_in(self, name: str) -> list[Moment | None]:
        def note(index: int, why: str) -> None:
            self._not_dates[name, index] = why

        return self._sheet.dates.moments(name, note) if name in self._sheet.fields else [None] * len(self._sheet)

    def read(self, index: int, zones: tuple[str, str], stated_h: float) -> list[When]:
        """`zones` are those of the link's two ends, and `stated_h` its running time if one was typed. A row gives
        several entries where its days differ in their times, and none if it has a fault."""
        try:
            leaves = "departs" if text_of(self._sheet.cells("departs")[index]) else "closes"
            moment = self._dates[leaves][index]
            if moment:
                found = [self._dated(index, leaves, moment, zones, stated_h)]
            else:
                found = list(self._weekly(index, leaves, zones, stated_h))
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
            if (key := (repr(cell), day)) not in self._clocks:
                self._clocks[key] = clock_time(cell, day, self._languages)
            clock = self._clocks[key]
        except CellError as error:
            why = str(error)
            if name == "closes" and text_of(cell).replace(".", "").isdigit():
                why += ", or call the column cutoff_h if these are hours before the departure"
            elif sum(map(str.isdigit, text_of(cell))) > 7 or "ambiguous" in self._not_dates.get((name, index), ""):
                why = self._not_dates.get((name, index), why)
            raise _BadCellError(name, why) from None
        if (clock.letter or 0) > _LAST_LONE_LETTER and not self._has_day_letters:
            raise _BadCellError(name, "has a letter that is no day, since the table has no day A or B; leave it out")
        if not clock.has_time:
            self._doubt_day_alone(index, name)
        return clock

    def _doubt_day_alone(self, index: int, name: str) -> None:
        """A day of closing ends with its day, as anyone would take it, unless the vehicle leaves then too."""
        taken = {"departs": "leave as that day starts", "arrives": "arrive as that day ends"}
        if not text_of(self._sheet.cells("departs")[index]):
            taken["closes"] = "close and leave as that day ends"
        if name in taken:
            self._sheet.warn(index, name, f"has no time of day, so it is taken to {taken[name]}", bears=True)

    def _running_days(self, index: int) -> dict[int, ClockTime | None]:
        """From `days` or the weekday columns; with its own time where such a column holds one."""
        days: dict[int, ClockTime | None] = {}
        for name in self._weekday_columns:
            day, key = ENGLISH.index(name), name_key(text_of(self._sheet.cells(name)[index]))
            if key not in NO | {"."}:
                own = days[day] = None if key in YES | {"•", "●", "*", str(day + 1)} else self._clock(name, index)
                if own and own.weekdays not in ((), (day,)):
                    raise _BadCellError(name, "names another day than its column")
        try:
            listed = weekdays(self._days[index], self._languages) if self._days[index] else ()
        except CellError as error:
            raise _BadCellError("days", str(error)) from None
        if listed and days and set(listed) != days.keys():
            raise _BadCellError("days", "disagrees with the columns for the days of the week; keep one")
        return days or dict.fromkeys(listed)

    def _weekly(self, index: int, leaves: str, zones: tuple[str, str], stated_h: float) -> Iterator[When]:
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
        for nth, (day, own) in enumerate(days.items()):
            if not (clock := own or usual):
                raise _BadCellError("departs", "is empty; give the time at which it leaves, or closes")
            departs = clock.seconds + DAY_S * (clock.letter or clock.days_later or 0)
            if leaves == "closes" and not clock.has_time:
                departs += DAY_S
            if not 0 <= departs <= _MOST_DAYS_BEFORE * DAY_S:
                raise _BadCellError(leaves, "does not fall on or soon after its own day")
            first, last = self._validity(index, departs)
            start = first if first > 1 else min(last - 6, ANY_MONDAY)
            run = Run(datetime.fromordinal(start + (day - start + 1) % 7), departs, zones, stated_h)
            # 24:00 and 25:30 are written on the day before the one on which they fall.
            place = _Place(nth, len(days), clock.letter or clock.days_later or 0)
            closes = nan if leaves == "closes" else self._closing(index, run, place)
            self._check_closing(departs, closes)
            times = self._with_cutoff(index, leaves, departs, closes)
            yield When(first, last, 1 << day, False, *times, self._arrival(index, run, place))

    def _with_cutoff(self, index: int, leaves: str, departs_s: float, closes_s: float) -> tuple[float, float]:
        """The departure and the closing. A row with no `departs` leaves at closing, or its cut-off after that."""
        if leaves == "closes" and self._cutoffs_h[index] > 0:
            return departs_s + 3600 * self._cutoffs_h[index], departs_s
        return departs_s, closes_s

    def _closing(self, index: int, run: Run, place: _Place) -> float:
        """In seconds from the midnight of the row's day."""
        clock = self._clock("closes", index)
        if clock is None:
            return nan
        if clock.weekdays:
            own_day = run.departs_s // DAY_S
            day = own_day - (run.midnight.weekday() + own_day - _weekday_of("closes", clock, place)) % 7
            return day * DAY_S + clock.seconds if clock.has_time else min((day + 1) * DAY_S, run.departs_s)
        if clock.is_plain and clock.seconds <= DAY_S:
            return run.departs_s - (run.departs_s - clock.seconds) % DAY_S
        return self._on_named_day(index, "closes", clock, run, place)

    def _arrival(self, index: int, run: Run, place: _Place) -> float:
        """Likewise, on the clock of the link's end."""
        clock = self._clock("arrives", index)
        if clock is None:
            return nan
        to_day_end = 0 if clock.has_time else DAY_S
        if clock.weekdays:
            day = _weekday_of("arrives", clock, place) - run.midnight.weekday()
            arrives = run.occurrence(day * DAY_S + clock.seconds, 7 * DAY_S) + to_day_end
        elif clock.is_plain and clock.seconds <= DAY_S:
            arrives = run.occurrence(clock.seconds, DAY_S)
        else:
            return self._on_named_day(index, "arrives", clock, run, place)
        hours = run.hours_to(arrives)
        is_links_time = not text_of(self._sheet.cells("time_h")[index])  # The row's own is compared more closely.
        if is_links_time and not -12 <= hours - run.stated_h <= 12 + to_day_end / 3600 and not isnan(run.stated_h):
            since = "the departure" if text_of(self._sheet.cells("departs")[index]) else "closing"
            message = f"is {hours:.4g} h after {since}, though the link takes {run.stated_h:.4g} h; the arrival is used"
            self._sheet.warn(index, "arrives", message, bears=True)
        return arrives

    def _on_named_day(self, index: int, name: str, clock: ClockTime, run: Run, place: _Place) -> float:
        if clock.letter is not None:
            return clock.letter * DAY_S + clock.seconds
        if clock.days_later and run.departs_s > (place.written_day + 1) * DAY_S:
            message = "counts its days from the row's own day, though the departure is after that day's midnight"
            self._sheet.warn(index, name, message, bears=True)
        return (place.written_day + (clock.days_later or 0)) * DAY_S + clock.seconds

    def _dated(self, index: int, leaves: str, moment: Moment, zones: tuple[str, str], stated_h: float) -> When:
        days = self._running_days(index)
        if days and (set(days) != {moment.at.weekday()} or any(days.values())):
            raise _BadCellError(leaves, "is one date, but the row also has other days of the week; keep one of the two")
        local = self._given(index, leaves, moment, zones[0])
        midnight = datetime.combine(local.date(), datetime.min.time(), None if zones[0] else local.tzinfo)
        run = Run(midnight, _seconds_of(local), zones, stated_h)
        departs = instant_s(local)

        def instant(name: str, zone: str) -> float:
            given = self._dates[name][index]
            if given is None:
                seconds = (self._closing if name == "closes" else self._arrival)(index, run, _Place(0, 1, 0))
                return nan if isnan(seconds) else run.instant_s(seconds, zone)
            if not zone and (given.at.tzinfo is None) != (local.tzinfo is None):
                if given.has_time or given.at.tzinfo:
                    raise _BadCellError(name, "and the departure differ: give a UTC offset with all times or with none")
                given = given._replace(at=given.at.replace(tzinfo=local.tzinfo))
            at = instant_s(self._given(index, name, given, zone))
            is_day_of_leaving = name == "closes" and not given.has_time and given.at.date() == local.date()
            return departs if is_day_of_leaving else at

        closes, arrives = nan if leaves == "closes" else instant("closes", zones[0]), instant("arrives", zones[1])
        self._check_closing(departs, closes)
        first, last = self._validity(index, run.departs_s)
        if not first <= (local if moment.has_time else moment.at).toordinal() <= last:
            raise _BadCellError(leaves, "lies outside the row's valid_from and valid_to")
        departs, closes = self._with_cutoff(index, leaves, departs, closes)
        day, start = day_of(departs), departs // DAY_S * DAY_S
        times = departs - start, closes - start, arrives - start
        return When(day, day, weekday_bit(day), True, *times, moment.at.tzinfo is not None)

    def _given(self, index: int, name: str, moment: Moment, zone: str) -> datetime:
        """On its node's clock. With no time, a departure is at its day's start, and the others at its end."""
        if day := self._day_texts[name][index] if name in self._day_texts else "":
            with suppress(CellError):
                day = "" if weekdays(day, self._languages) == (moment.at.weekday(),) else day
            if day:
                raise _BadCellError(name, f"is a date, but its day is also given as {day!r}; keep one")
        if not moment.has_time:
            self._doubt_day_alone(index, name)
        if doubt := doubt_season(moment, zone):
            self._sheet.warn(index, name, doubt, bears=True)
        at = moment.at + timedelta(days=name != "departs" and not moment.has_time)
        return on_clock_of(at, zone) if zone else at

    def _check_closing(self, departs_s: float, closes_s: float) -> None:
        if closes_s > departs_s:
            raise _BadCellError("closes", "is after the departure")
        if departs_s - closes_s > _MOST_DAYS_BEFORE * DAY_S:
            raise _BadCellError("closes", f"is more than {_MOST_DAYS_BEFORE} days before the departure")

    def _validity(self, index: int, departs_s: float) -> tuple[int, int]:
        """The first and last day on which the row runs. A time of day with either is held against the departure."""
        first, last = (self._limit(index, name) for name in _OPEN_YEARS)
        if first and last and last.date() < first.date():
            raise _BadCellError("valid_to", "is before valid_from")
        first_day, last_day = (first or date.min).toordinal(), (last or date.max).toordinal()
        if first and (seconds := _seconds_of(first)):
            first_day += ceil((seconds - departs_s) / DAY_S)
        if last and 0 < (seconds := _seconds_of(last)) < DAY_S - 60:
            last_day += floor((seconds - departs_s) / DAY_S)
        return first_day, last_day

    def _limit(self, index: int, name: str) -> datetime | None:
        cell, moment = self._sheet.cells(name)[index], self._dates[name][index]
        if (name, index) in self._not_dates and not is_open_end(cell, _OPEN_YEARS[name]):
            raise _BadCellError(name, self._not_dates[name, index])
        if moment and name == "valid_to" and "24:00" in text_of(cell):
            return moment.at - timedelta(seconds=1)
        return moment.at if moment else None


def _seconds_of(moment: datetime) -> int:
    return 3600 * moment.hour + 60 * moment.minute + moment.second


def _weekday_of(name: str, clock: ClockTime, place: _Place) -> int:
    if len(clock.weekdays) != place.count_of_days:
        raise _BadCellError(name, "does not name one weekday for each day of the row; write it like 06:00 +1")
    return clock.weekdays[place.nth]
