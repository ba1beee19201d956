"""A scenario: rows that change a study's rates, times, capacities, factors, volumes or carbon prices."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Literal, get_args

Subject = Literal[
    "cost", "time", "capacity", "emission", "handling_cost", "volume", "carbon_price", "cancelled", "on_time", "delay"
]
SUBJECTS: tuple[Subject, ...] = get_args(Subject)
FIRST_DAY, LAST_DAY = 0, date.max.toordinal()
BASE = "base"
"""What the study as it stands is called beside its scenarios."""


@dataclass(frozen=True)
class Change:
    """One row. Names are spelled as the network spells them, and an empty one does not narrow the row."""

    subject: Subject
    how: Literal["percent", "add", "set"]
    amount: float
    """With "percent" a share: -0.15 for -15%. Money is before the margin."""
    mode: str = ""
    service: str = ""
    start: str = ""
    end: str = ""
    node: str = ""
    two_way: bool = False
    trip: str = field(default="", repr=False)
    """A trip, a vessel or a voyage."""
    first_day: int = field(default=FIRST_DAY, repr=False)
    last_day: int = field(default=LAST_DAY, repr=False)
    """Local days, as ordinals: on which a departure leaves, or for anything on demand, on which the order is ready."""
    leaves_s: float | None = field(default=None, repr=False)
    """The local time of day of the one departure that is meant."""
    charge: str = field(default="", repr=False)
    """For a cost: the surcharge that alone is changed."""

    @property
    def is_dated(self) -> bool:
        return (self.first_day, self.last_day) != (FIRST_DAY, LAST_DAY)

    @property
    def is_for_departures(self) -> bool:
        """And for nothing that is on demand."""
        return self.subject == "cancelled" or bool(self.trip) or self.leaves_s is not None

    def holds_on(self, day: int) -> bool:
        return self.first_day <= day <= self.last_day

    def of(self, value: Any, unit: Any = 1.0) -> Any:
        """What a number or an array becomes. `unit` turns the row's amount into the value's unit."""
        if self.how == "percent":
            return value * (1 + self.amount)
        return (value if self.how == "add" else 0.0) + self.amount * unit

    @property
    def is_narrowed(self) -> bool:
        return bool(self.mode or self.service or self.start or self.end or self.node or self.trip or self.is_dated)

    @property
    def is_for_a_whole_mode(self) -> bool:
        return bool(self.mode) and not replace(self, mode="").is_narrowed

    def fits_ends(self, start: str, end: str) -> bool:
        def leads(first: str, second: str) -> bool:
            return self.start in ("", first) and self.end in ("", second)

        return (leads(start, end) or (self.two_way and leads(end, start))) and self.node in ("", start, end)


@dataclass(frozen=True)
class Scenario:
    name: str
    changes: tuple[Change, ...]
    """They apply in this order."""


@dataclass(frozen=True)
class Reached:
    """How much of the study one row reached."""

    links: int = 0
    transfers: int = 0
    orders: int = 0
    rounded: int = 0
    """Orders whose new volume was rounded to whole boxes."""
    unlimited: bool = False
    """All that it reached has no limit, of which no part can be taken."""
    overruled: bool = False
    """A flag gave the general carbon price instead."""
    off_days: bool = field(default=False, repr=False)
    """It names departures, but none of them leaves on its days."""


@dataclass(frozen=True)
class Applied:
    """A scenario as it was applied to a study."""

    scenario: Scenario
    reached: tuple[Reached, ...]
    general_price: float
    mode_prices: dict[str, float] = field(default_factory=dict)
    """Those that differ from the general price."""
    highest_price: float | None = field(default=None, repr=False)
    """Only where a price holds for less than a whole mode."""

    @property
    def has_one_price(self) -> bool:
        return not self.mode_prices and self.highest_price is None


class ChangeError(ValueError):
    """A row cannot be applied. The words follow its value."""

    def __init__(self, place: int, why: str) -> None:
        super().__init__(why)
        self.place = place
        """Among the scenario's changes."""
