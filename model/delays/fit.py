"""The two figures of a leg's delays, from a record of its trips."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats


class Trip(NamedTuple):
    mode: str
    service: str
    hours_late: float
    """Negative for one that came early."""


@dataclass(frozen=True, eq=False)
class Fit:
    mode: str
    service: str
    """Empty for all trips of the mode."""
    trips: int
    delays_h: Floats
    """Of the trips that were late, least first."""

    @property
    def on_time(self) -> float:
        return 1 - len(self.delays_h) / self.trips

    @property
    def delay_h(self) -> float | None:
        return float(self.delays_h.mean()) if len(self.delays_h) else None

    def later_than(self, hours: Floats) -> Floats:
        """The share of all trips, by the two figures."""
        return np.asarray((1 - self.on_time) * np.exp(-hours / (self.delay_h or 1.0)))

    def seen_later_than(self, hours: Floats) -> Floats:
        return (len(self.delays_h) - np.searchsorted(self.delays_h, hours, "right")) / self.trips

    @property
    def widest_gap(self) -> float:
        """Between the two shares above, at any delay."""
        fitted, after = self.later_than(self.delays_h), self.seen_later_than(self.delays_h)
        before = (len(self.delays_h) - np.searchsorted(self.delays_h, self.delays_h)) / self.trips
        return float(np.maximum(abs(fitted - before), abs(fitted - after)).max(initial=0))


def fits_of(trips: Iterable[Trip], grace_h: float) -> tuple[Fit, ...]:
    """Each mode, and after it each of its services. A trip that is no more than `grace_h` late is on time; the others
    count with their whole delay."""
    groups = defaultdict(list)
    for trip in trips:
        for service in {"", trip.service}:
            groups[trip.mode, service].append(trip.hours_late)
    return tuple(
        Fit(mode, service, len(hours), np.sort([late for late in hours if late > grace_h + 1e-9]))
        for (mode, service), hours in sorted(groups.items())
    )
