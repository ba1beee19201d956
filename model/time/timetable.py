"""The departures table as data, and the instants that its local times stand for."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from functools import cached_property, lru_cache
from zoneinfo import ZoneInfo

import numpy as np

from ..arrays import Floats, Ints, Mask
from .calls import NO_CALL, Calls, Stretches

DAY_S = 86_400
NO_TRIP = -1
_EPOCH = datetime(1970, 1, 1)


@dataclass(frozen=True, eq=False)
class Timetable:
    """One entry per row. A dated row is one that holds on a single day.

    Days are ordinals, as in `date.toordinal`. Times of day are seconds from that day's midnight, on the clock of the
    place where they happen, and may lie in the days before or after.
    """

    link: Ints
    first_day: Ints
    last_day: Ints
    weekdays: Ints
    """A bit per day, Monday the lowest."""
    in_utc: Mask
    """Its times were given with their date, and have been turned into UTC."""
    departs_s: Floats
    closes_s: Floats
    """NaN where `cutoff_h` holds."""
    cutoff_h: Floats
    arrives_s: Floats
    """NaN where the row's hours hold."""
    trip: Ints
    trips: tuple[str, ...]

    scheduled: Mask
    """By link: it leaves only as the rows say. One whose way back alone has rows never leaves."""
    waiting_cost_per_teu_h: Floats
    """By node."""
    free_hours: Floats
    """By node."""
    horizon_h: float

    cancelled: Mask | None = None
    offset_s: Floats | None = None
    """Where times have UTC offsets and nodes have no zones: the offset of each time of leaving."""
    calls: Calls | None = None
    stretches: Stretches | None = None

    def __bool__(self) -> bool:
        """Also with no rows: the links that are `scheduled` then never leave."""
        return True

    @cached_property
    def loading_call(self) -> Ints:
        """By row; NO_CALL for one that was not made from calls."""
        calls = np.full(len(self), NO_CALL, np.int32)
        if stretches := self.stretches:
            firsts = np.flatnonzero(np.diff(stretches.row, prepend=-1))
            calls[stretches.row[firsts]] = stretches.call[firsts]
        return calls

    def __len__(self) -> int:
        return len(self.link)


def instant_s(moment: datetime) -> float:
    """Seconds since 1970. A study with no zones has one clock, which is counted as UTC."""
    return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()


def day_of(seconds: float) -> int:
    return int(seconds // DAY_S) + _EPOCH.toordinal()


@lru_cache(1000)
def clock_of(zone: str) -> tzinfo:
    """A zone is an IANA name, or a fixed offset such as UTC+05:30."""
    if zone.startswith(("UTC+", "UTC-")):
        return timezone(datetime.strptime(zone[3:], "%z").utcoffset() or timedelta())
    return ZoneInfo(zone)


def on_clock_of(moment: datetime, zone: str) -> datetime:
    """A time with no offset is taken as the zone's. The offset is then fixed, so that sums are in real hours."""
    local = moment.astimezone(clock_of(zone)) if moment.tzinfo else moment.replace(tzinfo=clock_of(zone))
    return local.replace(tzinfo=timezone(local.utcoffset() or timedelta(), local.tzname() or zone), fold=0)


def clock_s(days: Ints, seconds: Floats) -> Floats:
    """What a clock shows, counted as if it were in UTC."""
    return (days - _EPOCH.toordinal()) * float(DAY_S) + seconds


def utc_s(shown: Floats, zone: str) -> Floats:
    """The instants at which a zone's clocks show these times. One that is skipped or repeated when the clocks change
    is read with the offset from before the change."""
    days, which = np.unique(shown // DAY_S * DAY_S, return_inverse=True)
    at_start, at_end = (np.array([_offset_s(zone, day + end) for day in days.tolist()]) for end in (0, DAY_S))
    offsets = at_start[which]
    changing = np.flatnonzero((at_start != at_end)[which])
    offsets[changing] = [_offset_s(zone, one) for one in shown[changing].tolist()]
    return np.asarray(shown - offsets)


def shown_s(instants_s: Floats, zone: str) -> Floats:
    """What a zone's clocks show at these instants."""
    distinct, which = np.unique(instants_s, return_inverse=True)
    offsets = [datetime.fromtimestamp(one, clock_of(zone)).utcoffset() or timedelta() for one in distinct.tolist()]
    return np.asarray(instants_s + np.array([offset.total_seconds() for offset in offsets])[which])


@lru_cache(100_000)
def _offset_s(zone: str, shown: float) -> float:
    return (clock_of(zone).utcoffset(_EPOCH + timedelta(seconds=shown)) or timedelta()).total_seconds()


def weekday_bit(day: int) -> int:
    return 1 << date.fromordinal(day).weekday()
