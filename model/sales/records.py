"""An offer as it was made, and what became of it.

The ledger stores these by their fields' names, so a field is never renamed, and a new one needs a default. They name
places and times, never numbers in a network, which change with the study. A time keeps its UTC offset, if it has one.
"""

from dataclasses import dataclass
from datetime import date, datetime
from math import fsum
from typing import Literal, NamedTuple, get_args

from ..footprint import Footprint
from ..fuzzy import Measure
from ..languages import ENGLISH
from ..order import Order

Status = Literal["open", "expired", "booked", "declined", "cancelled"]
STATUSES: tuple[Status, ...] = get_args(Status)
Happening = Literal["kept", "booked", "rebooked", "declined", "cancelled"]


class Hold(NamedTuple):
    """Enough to find a departure again after its times have moved."""

    start: str
    end: str
    mode: str
    service: str
    departs: datetime
    vehicle: str = ""
    """Its vessel or its trip."""
    reach_h: float = 0.0
    """Half the time to that vehicle's nearest other departure on this link. Within that, a departure is this one."""
    twin: int = 0
    """Its place among the link's departures that leave at the very same time."""


@dataclass(frozen=True, kw_only=True)
class KeptLeg:
    start: str
    end: str
    mode: str
    service: str
    departs: datetime
    arrives: datetime
    closes: datetime | None = None
    hold: Hold | None = None
    """None for a leg on demand."""
    trip: str = ""
    vessel: str = ""
    voyage: str = ""
    stays_aboard: bool = False
    not_before: datetime | None = None
    """On the first leg of a way that was planned anew: from when the cargo could be moved."""
    own_cost: float
    """With the transfer and the waiting before it, and on the last leg the unloading."""


@dataclass(frozen=True, kw_only=True)
class Way:
    legs: tuple[KeptLeg, ...]
    footprint: Footprint
    """Its legs and transfers, with their distances and their CO2."""
    arrival: datetime

    @property
    def emissions_kg(self) -> float:
        return self.footprint.emissions_kg

    @property
    def own_cost(self) -> float:
        return fsum(leg.own_cost for leg in self.legs)


@dataclass(frozen=True, kw_only=True)
class KeptOption:
    name: str
    freight_price: float
    carbon_charge: float
    hand_in: datetime
    way: Way


@dataclass(frozen=True, kw_only=True)
class KeptOffer:
    reference: str
    order: Order
    is_of_study: bool
    """It was made for an order of the study, with that order's places and volume."""
    dated: date
    valid_until: date
    currency: str
    confidence: float
    measure: Measure
    scenario: str = ""
    language: str = ENGLISH
    options: tuple[KeptOption, ...]
    """The recommended one first."""

    def option(self, name: str) -> KeptOption:
        return next(option for option in self.options if option.name == name)


@dataclass(frozen=True, kw_only=True)
class Event:
    what: Happening
    at: datetime
    """The moment that counted as the present."""
    option: str = ""
    way: Way | None = None
    """When booked or rebooked: the whole way, from the origin."""
    note: str = ""
    """When rebooked: the notice to the customer."""
    recorded_at: datetime | None = None
    """By the clock. The ledger fills in this and the number."""
    number: int = 0


@dataclass(frozen=True)
class Sale:
    """A booking that stands."""

    offer: KeptOffer
    option: KeptOption
    """As accepted. Its price stands, whatever the way becomes."""
    way: Way
    turn: int
    """The number of its latest event. Where room is short, a later turn gives way."""


class Listed(NamedTuple):
    """One line about an offer. Price and option are the booked one's, or else the recommended one's."""

    reference: str
    customer: str
    status: Status
    freight_price: float
    currency: str
    option: str
    origin: str
    destination: str
    teu: float
    dated: date
    valid_until: date


class Aboard(NamedTuple):
    """A booking on one of its departures."""

    hold: Hold
    reference: str
    customer: str
    teu: float
    destination: str


def status_after(what: Happening, valid_until: date, today: date) -> Status:
    if what == "kept":
        return "expired" if today > valid_until else "open"
    return "booked" if what == "rebooked" else what
