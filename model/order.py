"""An order, and what it costs to arrive outside its window."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from math import inf
from typing import NamedTuple

from .boxes import Boxes as Boxes
from .doors.door import Door
from .errors import InputError


@dataclass(frozen=True)
class Window:
    """A soft delivery window, in hours after departure. An open end is infinite and its rate is zero."""

    opens_h: float
    closes_h: float
    storage_per_teu_h: float
    penalty_per_teu_h: float

    def hours_early(self, hours: float) -> float:
        return _beyond_rounding(self.opens_h - hours)

    def hours_late(self, hours: float) -> float:
        return _beyond_rounding(hours - self.closes_h)


def _beyond_rounding(hours: float) -> float:
    """Legs that add up to the window's very edge are on time, whichever way their sum was rounded."""
    return hours if hours > 1e-11 else 0.0


class Avoid(NamedTuple):
    """What no route may use, spelled as the network spells it."""

    nodes: tuple[str, ...] = ()
    modes: tuple[str, ...] = ()
    services: tuple[str, ...] = ()


class Booked(NamedTuple):
    """An order's booking, in the numbers of one network. All booked space has been taken off that, its own too."""

    reference: str
    rides: tuple[int, ...]
    freight_price: float
    reliability: float
    chance: float
    """Both are of all that is booked on its departures."""


@dataclass(frozen=True)
class Order:
    """Its times either all carry a UTC offset or none does."""

    name: str
    origin: str
    destination: str
    teu: float
    departure: datetime
    window_start: datetime | None = None
    window_end: datetime | None = None
    storage_cost_per_teu_h: float = 0.0
    penalty_cost_per_teu_h: float = 0.0
    customer: str = ""
    arrive_by: datetime | None = field(default=None, repr=False)
    """Hard, unlike the window."""
    unserved_cost_per_teu: float | None = field(default=None, repr=False)
    """At which it may be left behind where orders share capacity; None if it must go."""
    boxes: tuple[Boxes, ...] = field(default=(), repr=False)
    """They add up to `teu`. Empty for an order that is given in TEU alone."""
    weight_t: float | None = field(default=None, repr=False)
    """Of all its cargo. It changes no emission."""
    language: str = field(default="", repr=False)
    """Of what goes to its customer. Empty for the study's."""
    doors: tuple[Door, ...] = field(default=(), repr=False)
    """Those of its ends that are no node of the study, the origin first."""
    avoid: Avoid = field(default=Avoid(), repr=False)
    booked: Booked | None = field(default=None, repr=False)
    """It then has that one route, at that price."""
    came_by: str = field(default="", repr=False)
    """For cargo that is on its way: the mode on which it reached what is now its origin."""

    @property
    def starts_at_door(self) -> bool:
        """The cargo is then collected, and nobody hands it in."""
        return any(door.name == self.origin for door in self.doors)

    def boxes_of(self, feet: int) -> int:
        return sum(boxes.number for boxes in self.boxes if boxes.feet == feet)

    @property
    def deadline_h(self) -> float:
        return inf if self.arrive_by is None else self._hours_until(self.arrive_by)

    @property
    def due(self) -> datetime | None:
        """By when it must arrive to count as on time."""
        return self.window_end or self.arrive_by

    @property
    def due_h(self) -> float:
        return inf if self.due is None else self._hours_until(self.due)

    @property
    def has_window(self) -> bool:
        return bool(self.window_start or self.window_end)

    @property
    def is_late_for_free(self) -> bool:
        """Its window ends, and no figure tells against a route that misses that."""
        return self.window_end is not None and not self.penalty_cost_per_teu_h

    @property
    def window(self) -> Window:
        start, end = self.window_start, self.window_end
        return Window(
            opens_h=-inf if start is None else self._hours_until(start),
            closes_h=inf if end is None else self._hours_until(end),
            storage_per_teu_h=0.0 if start is None else self.storage_cost_per_teu_h,
            penalty_per_teu_h=0.0 if end is None else self.penalty_cost_per_teu_h,
        )

    def time_after(self, hours: float) -> datetime:
        """The clock time, to the second, this many hours after departure."""
        try:
            return self.departure + timedelta(seconds=round(hours * 3600))
        except OverflowError:
            raise InputError(
                f"order {self.name!r}: a route takes {hours:.3g} hours, which ends past the year 9999; "
                "check the speeds and times"
            ) from None

    def _hours_until(self, moment: datetime) -> float:
        return (moment - self.departure).total_seconds() / 3600
