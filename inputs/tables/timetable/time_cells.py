"""The cells in which a timetable gives its days and times, each read on its own."""

import re
from contextlib import suppress
from datetime import date, datetime, timedelta
from math import ceil, floor

from ....model.errors import ANY_PRICE
from ....model.time.timetable import DAY_S, on_clock_of
from ...cells.clock_times import ClockTime, clock_time, mentions_time, split_clock
from ...cells.dates import Moment, is_open_end
from ...cells.numerals import CellError
from ...cells.weekdays import ENGLISH, languages_of, names_weekdays, weekdays
from ...cells.words import name_key, text_of, words_of
from ...schema import OPEN_YEARS
from ...sheets.sheet import NO, YES, Sheet
from ..clocks import doubt_season

TIMES = ("departs", "closes", "arrives")
_LAST_LONE_LETTER = 10
"""K. Later ones more often mean something else: L for local, N for night, X for a footnote."""


class BadCellError(Exception):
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


class TimeCells:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._not_dates: dict[tuple[str, int], str] = {}
        self.dates = {name: self._dates_in(name) for name in (*TIMES, "valid_from", "valid_to")}
        self._day_texts = {name: sheet.texts(f"{name}_day") for name in TIMES[1:]}
        self._days = sheet.texts("days")
        self.cutoffs_h = sheet.numbers("cutoff_h").tolist()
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
            self._sheet.reading.warn(message, self._sheet.title, bearing=ANY_PRICE)

    def _dates_in(self, name: str) -> list[Moment | None]:
        def note(index: int, why: str) -> None:
            self._not_dates[name, index] = why

        return self._sheet.dates.moments(name, note) if name in self._sheet.fields else [None] * len(self._sheet)

    def clock(self, name: str, index: int) -> ClockTime | None:
        cell, day = self._sheet.cells(name)[index], self._day_texts[name][index] if name in self._day_texts else ""
        if not text_of(cell):
            if day:
                raise BadCellError(name, "is empty, though its day is given")
            return None
        try:
            if (key := (repr(cell), day)) not in self._clocks:
                self._clocks[key] = clock_time(cell, day, self._languages)
            clock = self._clocks[key]
        except CellError as error:
            why = str(error)
            if day and self._is_plain_time(cell):
                why = why if names_weekdays(day) else "is no day; write it like Tue, +1 or B"
                raise BadCellError(f"{name}_day", why) from None
            if name == "closes" and text_of(cell).replace(".", "").isdigit():
                why += ", or call the column cutoff_h if these are hours before the departure"
            elif sum(map(str.isdigit, text_of(cell))) > 7 or "ambiguous" in self._not_dates.get((name, index), ""):
                why = self._not_dates.get((name, index), why)
            raise BadCellError(name, why) from None
        if (clock.letter or 0) > _LAST_LONE_LETTER and not self._has_day_letters:
            raise BadCellError(name, "has a letter that is no day, since the table has no day A or B; leave it out")
        if not clock.has_time:
            self._doubt_day_alone(index, name)
        return clock

    def _is_plain_time(self, cell: object) -> bool:
        with suppress(CellError):
            return clock_time(cell, "", self._languages).is_plain
        return False

    def _doubt_day_alone(self, index: int, name: str) -> None:
        """A day of closing ends with its day, as anyone would take it, unless the vehicle leaves then too."""
        taken = {"departs": "leave as that day starts", "arrives": "arrive as that day ends"}
        if not text_of(self._sheet.cells("departs")[index]):
            taken["closes"] = "close and leave as that day ends"
        if name in taken:
            self._sheet.warn(index, name, f"has no time of day, so it is taken to {taken[name]}", bears=True)

    def running_days(self, index: int) -> dict[int, ClockTime | None]:
        """From `days` or the weekday columns; with its own time where such a column holds one."""
        days: dict[int, ClockTime | None] = {}
        for name in self._weekday_columns:
            day, key = ENGLISH.index(name), name_key(text_of(self._sheet.cells(name)[index]))
            if key not in NO | {"."}:
                own = days[day] = None if key in YES | {"•", "●", "*", str(day + 1)} else self.clock(name, index)
                if own and own.weekdays not in ((), (day,)):
                    raise BadCellError(name, "names another day than its column")
        try:
            listed = weekdays(self._days[index], self._languages) if self._days[index] else ()
        except CellError as error:
            raise BadCellError("days", str(error)) from None
        if listed and days and set(listed) != days.keys():
            raise BadCellError("days", "disagrees with the columns for the days of the week; keep one")
        return days or dict.fromkeys(listed)

    def given(self, index: int, name: str, moment: Moment, zone: str) -> datetime:
        """On its node's clock. With no time, a departure is at its day's start, and the others at its end."""
        if day := self._day_texts[name][index] if name in self._day_texts else "":
            with suppress(CellError):
                day = "" if weekdays(day, self._languages) == (moment.at.weekday(),) else day
            if day:
                raise BadCellError(name, f"is a date, but its day is also given as {day!r}; keep one")
        if not moment.has_time:
            self._doubt_day_alone(index, name)
        if doubt := doubt_season(moment, zone):
            self._sheet.warn(index, name, doubt, bears=True)
        at = moment.at + timedelta(days=name != "departs" and not moment.has_time)
        return on_clock_of(at, zone) if zone else at

    def validity(self, index: int, departs_s: float) -> tuple[int, int]:
        """The first and last day on which the row runs. A time of day with either is held against the departure."""
        first, last = (self._limit(index, name) for name in OPEN_YEARS)
        if first and last and last.date() < first.date():
            raise BadCellError("valid_to", "is before valid_from")
        first_day, last_day = (first or date.min).toordinal(), (last or date.max).toordinal()
        if first and (seconds := seconds_of(first)):
            first_day += ceil((seconds - departs_s) / DAY_S)
        if last and 0 < (seconds := seconds_of(last)) < DAY_S - 60:
            last_day += floor((seconds - departs_s) / DAY_S)
        return first_day, last_day

    def _limit(self, index: int, name: str) -> datetime | None:
        cell, moment = self._sheet.cells(name)[index], self.dates[name][index]
        if (name, index) in self._not_dates and not is_open_end(cell, OPEN_YEARS[name]):
            raise BadCellError(name, self._not_dates[name, index])
        if moment and name == "valid_to" and "24:00" in text_of(cell):
            return moment.at - timedelta(seconds=1)
        return moment.at if moment else None


def seconds_of(moment: datetime) -> int:
    return 3600 * moment.hour + 60 * moment.minute + moment.second
