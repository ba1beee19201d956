"""One order on one network under one measure: all that is needed to price a route."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple

import numpy as np

from .arrays import Floats, Mask, rows_of
from .barring import barred
from .fuzzy import Measure, confidence_that_fits
from .network import Network, Terms, Transfers
from .order import Order
from .rates import EVERY, Chosen, cost_of, is_per_teu, takes
from .time.schedule import Schedule, schedule_for
from .time.timetable import instant_s, on_clock_of


class Aim(NamedTuple):
    """What the engines take for a step's cost and kg. Routes found under any but the plain aim are priced anew."""

    price_per_tonne: float = 0.0
    """The charge at this carbon price counts as cost."""
    charged_kg: bool = False
    """In place of those emitted."""


PLAIN = Aim()


@dataclass(frozen=True, eq=False)
class Shipment:
    network: Network
    order: Order
    measure: Measure
    own_horizon_h: float | None = None
    """In place of the timetable's, to see what lies beyond that."""
    handled_teu: float | None = None
    """For a part of an order: the whole order's volume, which sets the time that handling takes."""
    aim: Aim = PLAIN
    confidence: float = 1.0
    """Cargo that misses a departure falls back on those that have room at this level."""
    full: frozenset[int] = frozenset()
    """But not on these rides, which other orders have filled."""
    least_on_time: float = 0.0
    """Only routes that are on time with this chance are wanted."""
    on_all_days: Network | None = None
    """Where `network` was given with periods, and has become that of the order's day."""

    def __post_init__(self) -> None:
        if self.network.periods:
            object.__setattr__(self, "on_all_days", self.network)
            object.__setattr__(self, "network", self.network.on_day(self.ready_on))
        if self.order.came_by:
            object.__setattr__(self, "network", self.network.after(self.order.came_by))

    def ready_at(self, moment: datetime) -> "Shipment":
        return replace(self, network=self.on_all_days or self.network, order=replace(self.order, departure=moment))

    @property
    def ready_on(self) -> int:
        """The local day, as an ordinal. It is the day that counts for all that is on demand."""
        return self.order.departure.toordinal()

    @property
    def is_timed(self) -> bool:
        """Whether it needs more than the article's model, in which nothing waits and no arrival is ruled out."""
        return bool(self.network.timetable or self.network.has_end_handling or self.order.arrive_by)

    @property
    def start_s(self) -> float:
        return instant_s(self.order.departure)

    @property
    def horizon_h(self) -> float:
        timetable = self.network.timetable
        return (self.own_horizon_h or timetable.horizon_h) if timetable else 0.0

    @property
    def schedule(self) -> Schedule:
        return schedule_for(self.network, self.start_s, self.horizon_h)

    def local_time(self, node: int, hours: float) -> datetime:
        """What the node's clock shows this many hours after the order's departure."""
        moment, zones = self.order.time_after(hours), self.network.zones
        return on_clock_of(moment, zones[node]) if zones else moment

    @property
    def origin(self) -> int:
        return self.network.node_index[self.order.origin]

    @property
    def destination(self) -> int:
        return self.network.node_index[self.order.destination]

    # Routes keep their shipment alive, so nothing the size of the network is cached here.
    def link_reliability(self) -> Floats:
        """By the network's terms, of which the first are its links'."""
        return self.reliability_of(self.network.terms)

    def transfer_reliability(self) -> Floats:
        return self.reliability_of(self.network.transfers)

    def reliability_of(self, steps: Terms | Transfers, chosen: Chosen = EVERY) -> Floats:
        """0 for a step that the order may not take."""
        teu = self.order.teu
        is_sure = rows_of(steps.sure_teu, chosen) >= teu
        if is_sure.all():
            fits = np.ones(len(is_sure))
        else:
            fits = steps.least_over_capacities(lambda one: confidence_that_fits(one, teu, self.measure), chosen)
        taken = self.takes(steps, chosen)
        return fits if taken is True else fits * taken

    def takes(self, steps: Terms | Transfers, chosen: Chosen = EVERY) -> Mask | bool:
        """Whether a step accepts and prices all of the order's boxes, and is not barred to it."""
        priced, closed = takes(self.network, steps, self.order, chosen), self.barred(steps, chosen)
        return priced if closed is None else priced & ~closed

    def barred(self, steps: Terms | Transfers, chosen: Chosen = EVERY) -> Mask | None:
        return barred(self.network, self.order, steps, chosen) if isinstance(steps, Terms) else None

    def is_per_teu(self, steps: Terms | Transfers) -> bool:
        return is_per_teu(self.network, steps, self.order)

    def cost_of(self, steps: Terms | Transfers, chosen: Chosen = EVERY) -> Floats:
        """For the whole order."""
        cost = cost_of(self.network, steps, self.order, chosen)
        if price := self.aim.price_per_tonne:
            return cost + self.order.teu * price / 1000 * steps.charged_kg_per_teu[chosen]
        return cost

    def cost_per_teu(self, steps: Terms | Transfers) -> Floats:
        """The steps' own column wherever that will do, so that what was prepared from it can serve."""
        is_own = self.is_per_teu(steps) and not self.aim.price_per_tonne
        return steps.cost_per_teu if is_own else self.cost_of(steps) / self.order.teu

    def kg_per_teu(self, steps: Terms | Transfers) -> Floats:
        return steps.charged_kg_per_teu if self.aim.charged_kg else steps.expected_kg_per_teu

    def transfer_hours(self) -> Floats:
        return self.network.transfers.hours(self.handled_teu or self.order.teu)
