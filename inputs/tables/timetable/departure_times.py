"""When the rows of a timetable leave, close and arrive."""

from collections.abc import Iterator
from datetime import date, datetime
from math import isnan, nan
from typing import NamedTuple

from ....model.time.timetable import DAY_S, day_of, instant_s, weekday_bit
from ...cells.clock_times import ClockTime
from ...cells.dates import Moment
from ...cells.words import text_of
from ...sheets.sheet import Sheet
from .occurrences import Lane, Run
from .time_cells import TIMES, BadCellError, TimeCells, seconds_of

ANY_MONDAY = date(2027, 1, 4).toordinal()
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
    offset_s: float = 0.0


class _Place(NamedTuple):
    """Of one departure among its row's."""

    nth: int
    count_of_days: int
    written_day: int
    """After the row's day: the one from which "+1" counts."""


class TimesReader:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet, self._cells = sheet, TimeCells(sheet)

    def read(self, index: int, lane: Lane) -> list[When]:
        """A row gives several entries where its days differ in their times, and none if it has a fault."""
        try:
            leaves = "departs" if text_of(self._sheet.cells("departs")[index]) else "closes"
            moment = self._cells.dates[leaves][index]
            found = [self._dated(index, leaves, moment, lane)] if moment else list(self._weekly(index, leaves, lane))
        except BadCellError as error:
            filled = text_of(self._sheet.cells(error.column)[index])
            (self._sheet.bad_cell if filled else self._sheet.fault)(index, error.column, error.why)
            return []
        merged: dict[str, When] = {}
        for when in found:
            key = repr(when._replace(weekdays=0))
            merged[key] = when._replace(weekdays=when.weekdays | merged.get(key, when).weekdays)
        return list(merged.values())

    def _weekly(self, index: int, leaves: str, lane: Lane) -> Iterator[When]:
        days, usual = self._cells.running_days(index), self._cells.clock(leaves, index)
        if any(days.values()) and leaves == "closes":
            leaves, usual = "departs", None
        if usual and usual.weekdays and not days:
            days = dict.fromkeys(usual.weekdays)
        if not days:
            if usual:
                raise BadCellError(leaves, "is a time of day alone; give its `days`, such as daily, or its date")
            raise BadCellError("departs", "is empty; give the time at which it leaves, or closes")
        if usual and usual.weekdays and set(usual.weekdays) != days.keys():
            raise BadCellError(leaves, "names other days than `days`; keep one")
        for name in TIMES:
            if self._cells.dates[name][index]:
                raise BadCellError(name, "is one date, but the row runs every week; write it like 06:00 +1")
        for nth, (day, own) in enumerate(days.items()):
            if not (clock := own or usual):
                raise BadCellError("departs", "is empty; give the time at which it leaves, or closes")
            departs = clock.seconds + DAY_S * (clock.letter or clock.days_later or 0)
            if leaves == "closes" and not clock.has_time:
                departs += DAY_S
            if not 0 <= departs <= _MOST_DAYS_BEFORE * DAY_S:
                raise BadCellError(leaves, "does not fall on or soon after its own day")
            first, last = self._cells.validity(index, departs)
            start = first if first > 1 else min(last - 6, ANY_MONDAY)
            run = Run(datetime.fromordinal(start + (day - start + 1) % 7), departs, lane)
            # 24:00 and 25:30 are written on the day before the one on which they fall.
            place = _Place(nth, len(days), clock.letter or clock.days_later or 0)
            closes = nan if leaves == "closes" else self._closing(index, run, place)
            self._check_closing(departs, closes)
            times = self._with_cutoff(index, leaves, departs, closes)
            yield When(first, last, 1 << day, False, *times, self._arrival(index, run, place))

    def _with_cutoff(self, index: int, leaves: str, departs_s: float, closes_s: float) -> tuple[float, float]:
        """The departure and the closing. A row with no `departs` leaves at closing, or its cut-off after that."""
        if leaves == "closes" and self._cells.cutoffs_h[index] > 0:
            return departs_s + 3600 * self._cells.cutoffs_h[index], departs_s
        return departs_s, closes_s

    def _closing(self, index: int, run: Run, place: _Place) -> float:
        """In seconds from the midnight of the row's day."""
        clock = self._cells.clock("closes", index)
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
        clock = self._cells.clock("arrives", index)
        if clock is None:
            return nan
        to_day_end, stated_h = 0 if clock.has_time else DAY_S, run.lane.stated_h
        if clock.weekdays:
            day = _weekday_of("arrives", clock, place) - run.midnight.weekday()
            arrives = run.occurrence(day * DAY_S + clock.seconds, 7 * DAY_S) + to_day_end
            is_same_day = arrives // DAY_S == run.departs_s // DAY_S and isnan(stated_h)
            if is_same_day and (speed := run.lane.limit.broken_by(run.hours_to(arrives))):
                arrives += 7 * DAY_S
                self._sheet.warn(index, "arrives", f"is taken as next week's, or it would be {speed}", bears=True)
        elif clock.is_plain and clock.seconds <= DAY_S:
            arrives = run.occurrence(clock.seconds, DAY_S)
        else:
            return self._on_named_day(index, "arrives", clock, run, place)
        hours = run.hours_to(arrives)
        is_links_time = not text_of(self._sheet.cells("time_h")[index])  # The row's own is compared more closely.
        if is_links_time and not -12 <= hours - stated_h <= 12 + to_day_end / 3600 and not isnan(stated_h):
            since = "the departure" if text_of(self._sheet.cells("departs")[index]) else "closing"
            message = f"is {hours:.4g} h after {since}, though the link takes {stated_h:.4g} h; the arrival is used"
            self._sheet.warn(index, "arrives", message, bears=True)
        return arrives

    def _on_named_day(self, index: int, name: str, clock: ClockTime, run: Run, place: _Place) -> float:
        if clock.letter is not None:
            return clock.letter * DAY_S + clock.seconds
        if clock.days_later and run.departs_s > (place.written_day + 1) * DAY_S:
            message = "counts its days from the row's own day, though the departure is after that day's midnight"
            self._sheet.warn(index, name, message, bears=True)
        return (place.written_day + (clock.days_later or 0)) * DAY_S + clock.seconds

    def _dated(self, index: int, leaves: str, moment: Moment, lane: Lane) -> When:
        days = self._cells.running_days(index)
        if days and (set(days) != {moment.at.weekday()} or any(days.values())):
            raise BadCellError(leaves, "is one date, but the row also has other days of the week; keep one of the two")
        local = self._cells.given(index, leaves, moment, lane.zones[0])
        midnight = datetime.combine(local.date(), datetime.min.time(), None if lane.zones[0] else local.tzinfo)
        run = Run(midnight, seconds_of(local), lane)
        departs = instant_s(local)

        def instant(name: str, zone: str) -> float:
            given = self._cells.dates[name][index]
            if given is None:
                seconds = (self._closing if name == "closes" else self._arrival)(index, run, _Place(0, 1, 0))
                return nan if isnan(seconds) else run.instant_s(seconds, zone)
            if not zone and (given.at.tzinfo is None) != (local.tzinfo is None):
                if given.has_time or given.at.tzinfo:
                    raise BadCellError(name, "and the departure differ: give a UTC offset with all times or with none")
                given = given._replace(at=given.at.replace(tzinfo=local.tzinfo))
            at = instant_s(self._cells.given(index, name, given, zone))
            is_day_of_leaving = name == "closes" and not given.has_time and given.at.date() == local.date()
            return departs if is_day_of_leaving else at

        closes = nan if leaves == "closes" else instant("closes", lane.zones[0])
        arrives = instant("arrives", lane.zones[1])
        self._check_closing(departs, closes)
        first, last = self._cells.validity(index, run.departs_s)
        if not first <= (local if moment.has_time else moment.at).toordinal() <= last:
            raise BadCellError(leaves, "lies outside the row's valid_from and valid_to")
        departs, closes = self._with_cutoff(index, leaves, departs, closes)
        day, start = day_of(departs), departs // DAY_S * DAY_S
        times = departs - start, closes - start, arrives - start
        offset = moment.at.utcoffset()
        return When(
            day, day, weekday_bit(day), True, *times, offset is not None, offset.total_seconds() if offset else 0
        )

    def _check_closing(self, departs_s: float, closes_s: float) -> None:
        if closes_s > departs_s:
            raise BadCellError("closes", "is after the departure")
        if departs_s - closes_s > _MOST_DAYS_BEFORE * DAY_S:
            raise BadCellError("closes", f"is more than {_MOST_DAYS_BEFORE} days before the departure")


def _weekday_of(name: str, clock: ClockTime, place: _Place) -> int:
    if len(clock.weekdays) != place.count_of_days:
        raise BadCellError(name, "does not name one weekday for each day of the row; write it like 06:00 +1")
    return clock.weekdays[place.nth]
