"""A priced route, and its steps in time."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from itertools import groupby
from math import inf
from typing import Any

from .amounts import link_amounts, transfer_amounts
from .arrays import Ints
from .fuzzy import Range, Triangle, chance_that_fits, least_reliability
from .network import FREE_STAY
from .shipment import Shipment


@dataclass(frozen=True)
class Step:
    """What a leg and a transfer have in common. Amounts are for the whole order."""

    start_h: float
    hours: float
    cost: float
    emissions_kg: Range
    capacity_teu: Triangle | None
    reliability: float


@dataclass(frozen=True)
class Leg(Step):
    from_node: str
    to_node: str
    mode: str
    service: str
    distance_km: float


@dataclass(frozen=True)
class Transfer(Step):
    node: str
    from_mode: str
    to_mode: str


@dataclass(frozen=True, eq=False)
class Route:
    """Made by `pricing.price_routes` alone. Amounts are for the whole order; `cost` holds no carbon charge."""

    shipment: Shipment = field(repr=False)
    links: Ints = field(repr=False)
    transfer_rows: Ints = field(repr=False)
    """The row of `Network.transfers` passed before each link."""
    cost: float
    emissions_kg: float
    reliability: float
    hours: float
    travel_cost: float
    transfer_cost: float
    storage_cost: float
    penalty_cost: float
    hours_early: float
    hours_late: float

    @property
    def key(self) -> bytes:
        """Equal for two routes of one network exactly when they use the same links."""
        return self.links.tobytes()

    @property
    def arrival(self) -> datetime:
        return self.shipment.order.time_after(self.hours)

    @property
    def distance_km(self) -> float:
        return float(self.shipment.network.links.distance_km[self.links].sum())

    @property
    def modes(self) -> tuple[str, ...]:
        """The modes in the order of travel; a run of legs on one mode counts once."""
        network = self.shipment.network
        return tuple(network.modes[mode] for mode, _ in groupby(network.links.mode[self.links].tolist()))

    @property
    def transfer_count(self) -> int:
        """The changes of mode."""
        return len(self.modes) - 1

    @cached_property
    def emissions_range_kg(self) -> Range:
        """With every factor at its least, as expected, and with every factor at its most."""
        least, _, most = (
            link_amounts(self.shipment, self.links).fuzzy_kg
            + transfer_amounts(self.shipment, self.transfer_rows).fuzzy_kg
        ).sum(axis=0)
        return Range(min(float(least), self.emissions_kg), self.emissions_kg, max(float(most), self.emissions_kg))

    @cached_property
    def chance(self) -> float:
        """That every capacity on the route suffices, if capacities are independent and triangular."""
        network, teu = self.shipment.network, self.shipment.order.teu
        links = chance_that_fits(network.links.capacity_teu[self.links], teu)
        transfers = chance_that_fits(network.transfers.capacity_teu[self.transfer_rows], teu)
        return float(links.prod() * transfers.prod())

    def usable_at(self, confidence: float) -> bool:
        return self.reliability >= least_reliability(confidence)

    def carbon_charge(self, price_per_tonne: float) -> float:
        return price_per_tonne * self.emissions_kg / 1000

    def total_cost(self, price_per_tonne: float) -> float:
        return self.cost + self.carbon_charge(price_per_tonne)

    @property
    def limited_by(self) -> Leg | Transfer | None:
        """The first step that holds the reliability down; None where it is 1."""
        if self.reliability == 1:
            return None
        return next(step for step in self._steps() if step.reliability == self.reliability)

    @property
    def timeline(self) -> tuple[Leg | Transfer, ...]:
        """Legs and transfers in order. Staying on a mode shows only where a transfer row covers it."""
        return tuple(self._steps())

    def _steps(self) -> Iterator[Leg | Transfer]:
        network = self.shipment.network
        links, nodes = network.links, network.nodes
        along = zip(*(column.tolist() for column in link_amounts(self.shipment, self.links)), strict=True)
        before = zip(*(column.tolist() for column in transfer_amounts(self.shipment, self.transfer_rows)), strict=True)
        clock, previous_mode = 0.0, ""
        for link, row, leg, transfer in zip(
            self.links.tolist(), self.transfer_rows.tolist(), along, before, strict=True
        ):
            tail, head, mode = nodes[links.tail[link]], nodes[links.head[link]], network.modes[links.mode[link]]
            if row != FREE_STAY:
                yield Transfer(clock, *_step_fields(transfer), tail, previous_mode, mode)
                clock += transfer[0]
            service, km = network.services[links.service[link]], float(links.distance_km[link])
            yield Leg(clock, *_step_fields(leg), tail, head, mode, service, km)
            clock, previous_mode = clock + leg[0], mode


def _step_fields(amounts: tuple[Any, ...]) -> tuple[float, float, Range, Triangle | None, float]:
    hours, cost, kg, (least_kg, _, most_kg), capacity, reliability = amounts
    return hours, cost, Range(least_kg, kg, most_kg), None if capacity[0] == inf else Triangle(*capacity), reliability
