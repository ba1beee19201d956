"""Which day is meant by an arrival that gives only a weekday or a time of day."""

from datetime import datetime, timedelta
from math import floor, isnan
from typing import NamedTuple

from ....model.time.timetable import instant_s, on_clock_of
from .speeds import SpeedLimit

_MOST_HOURS = 24 * 3660


class Lane(NamedTuple):
    """What a row's link says about its times."""

    zones: tuple[str, str]
    stated_h: float
    """The running time that the row or its link states; NaN if neither does."""
    limit: SpeedLimit


class Run(NamedTuple):
    """One departure, with times in seconds from the midnight of its row's day, each on the clock of its own end."""

    midnight: datetime
    departs_s: float
    lane: Lane

    def hours_to(self, arrives_s: float) -> float:
        here, there = self.lane.zones
        return (self.instant_s(arrives_s, there) - self.instant_s(self.departs_s, here)) / 3600

    def instant_s(self, seconds: float, zone: str) -> float:
        shown = self.midnight + timedelta(seconds=seconds)
        return instant_s(on_clock_of(shown, zone) if zone else shown)

    def occurrence(self, any_s: float, every_s: int) -> float:
        """Of a time that comes round `every_s`: the one nearest to the stated running time, else the first after the
        departure."""
        first = any_s - (self.hours_to(any_s) * 3600 // every_s + 1) * every_s
        while self.hours_to(first) <= 0:
            first += every_s
        if not isnan(self.lane.stated_h):
            short_s = 3600 * (min(self.lane.stated_h, _MOST_HOURS) - self.hours_to(first))
            first += max(0, floor(short_s / every_s + 0.5)) * every_s
        return first
