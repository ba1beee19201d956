"""A priced route, and its steps in time."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property, partial
from itertools import groupby, pairwise
from math import inf, isnan
from typing import Any, Literal

import numpy as np

from .amounts import link_amounts, transfer_amounts
from .arrays import Floats, Ints, Rides
from .delays.outlook import TOLERANCE, Outlook, forecast_for
from .fuzzy import Range, Triangle, chance_that_fits, least_reliability
from .network import FREE_STAY
from .rates import rate_per_box
from .shipment import Shipment
from .time.schedule import SLACK_H
from .time.timing import Boarding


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
    boarding: Boarding
    trip: str
    is_estimated: bool
    """Its distance."""
    vessel: str = ""
    voyage: str = ""
    calls: tuple[str, ...] = ()
    """For a leg on a vessel, which `trip` names too: the ports at which it calls on the way."""
    door_role: Literal["pick-up", "delivery", ""] = ""
    """Empty unless it joins a door to a terminal on the way."""

    @property
    def slack_h(self) -> float | None:
        return self.boarding.slack_h


@dataclass(frozen=True)
class Transfer(Step):
    node: str
    from_mode: str
    to_mode: str
    end: Literal["origin", "destination"] | None = None
    """For loading at the one or unloading at the other."""


@dataclass(frozen=True)
class Wait(Step):
    node: str
    aboard: bool


AnyStep = Leg | Transfer | Wait


@dataclass(frozen=True, eq=False)
class Route:
    """Made by `pricing.price_routes` alone. Amounts are for the whole order; `cost` holds no carbon charge."""

    shipment: Shipment = field(repr=False)
    rides: Rides = field(repr=False)
    transfer_rows: Ints = field(repr=False)
    """The row of `Network.transfers` passed before each link."""
    unloading_row: int = field(repr=False)
    timed_boardings: tuple[Boarding, ...] = field(repr=False)
    """Empty unless the shipment is timed; see `boardings`."""
    cost: float
    emissions_kg: float
    reliability: float
    hours: float
    travel_cost: float
    transfer_cost: float
    waiting_cost: float
    storage_cost: float
    penalty_cost: float
    hours_early: float
    hours_late: float

    @property
    def key(self) -> bytes:
        """Equal for two routes of one network exactly when they use the same links on the same departures."""
        return self.rides.tobytes()

    @cached_property
    def links(self) -> Ints:
        return self.shipment.network.links_of(self.rides)

    @property
    def terms(self) -> Ints:
        return self.shipment.network.terms_of(self.rides)

    @property
    def every_transfer_row(self) -> Ints:
        return np.concatenate([self.transfer_rows, np.array([self.unloading_row], np.int32)])

    @property
    def boardings(self) -> tuple[Boarding, ...]:
        """One for each leg."""
        on_demand = () if self.timed_boardings else self.leg_times_h.tolist()
        return self.timed_boardings or tuple(Boarding(departs, departs, arrives) for departs, arrives in on_demand)

    @property
    def leg_times_h(self) -> Floats:
        """For each leg, when it departs and when it arrives."""
        if self.timed_boardings:
            return np.array([(one.departs_h, one.arrives_h) for one in self.timed_boardings])
        hours = np.empty((len(self.rides), 2))
        hours[:, 0] = self.shipment.transfer_hours().take(self.transfer_rows)
        hours[:, 1] = self.shipment.network.terms.hours.take(self.links)
        return hours.cumsum().reshape(-1, 2)

    @property
    def waiting_hours(self) -> float:
        """At terminals; time aboard in port is not counted."""
        return sum(max(0.0, one.departs_h - one.ready_h) for one in self.timed_boardings if not one.aboard)

    @property
    def arrival(self) -> datetime:
        return self.shipment.local_time(self.shipment.destination, self.hours)

    @property
    def distance_km(self) -> float:
        """NaN if a link's is not known."""
        return float(self.shipment.network.links.distance_km[self.links].sum())

    @property
    def has_estimated_distance(self) -> bool:
        estimated = self.shipment.network.links.is_estimated
        return estimated is not None and bool(estimated[self.links].any())

    @property
    def freight_cost(self) -> float:
        """What is paid for the transport itself. Storage and penalties are the customer's own estimates."""
        return self.travel_cost + self.transfer_cost + self.waiting_cost

    @property
    def own_cost(self) -> float:
        """The freight at the operator's own rates."""
        return self.freight_cost / (1 + self.shipment.network.margin)

    @property
    def margin_amount(self) -> float:
        return self.freight_cost - self.own_cost

    @property
    def hand_in(self) -> datetime:
        """The last moment to bring the cargo to the origin: in time to be loaded before the first leg closes or, if
        that leaves on demand, when the order is ready."""
        slack_h = self.timed_boardings[0].slack_h if self.timed_boardings else None
        return self.shipment.local_time(self.shipment.origin, slack_h or 0.0)

    def per_kind(self, amount: float) -> dict[str, float]:
        """`cost` or `freight_cost` for one box of each kind, as the order calls it. Each pays its own rates and
        surcharges, and by its TEU a share of the rest."""
        network, order = self.shipment.network, self.shipment.order
        own = {
            one.kind: float(
                rate_per_box(network, network.terms, order, one.box, self.terms).sum()
                + rate_per_box(network, network.transfers, order, one.box, self.every_transfer_row).sum()
            )
            for one in order.boxes
        }
        rest = amount - sum(one.number * own[one.kind] for one in order.boxes)
        return {one.kind: own[one.kind] + rest * one.teu_each / order.teu for one in order.boxes}

    def per_box(self, amount: float) -> dict[int, float]:
        """The same by length, as the mean where the order has several kinds of one length."""
        order, prices = self.shipment.order, self.per_kind(amount)
        return {
            feet: sum(one.number / order.boxes_of(feet) * prices[one.kind] for one in order.boxes if one.feet == feet)
            for feet in sorted({one.feet for one in order.boxes})
        }

    @cached_property
    def modes(self) -> tuple[str, ...]:
        """The modes in the order of travel; a run of legs on one mode counts once."""
        network = self.shipment.network
        return tuple(network.modes[mode] for mode, _ in groupby(network.links.mode[self.links].tolist()))

    @property
    def transfer_count(self) -> int:
        """The changes of mode, and the changes between departures of one mode."""
        modes = self.shipment.network.links.mode[self.links].tolist() if self.timed_boardings else []
        boardings = zip(self.timed_boardings[1:], pairwise(modes), strict=True)
        return len(self.modes) - 1 + sum(one.closes_h is not None and came == goes for one, (came, goes) in boardings)

    @cached_property
    def emissions_range_kg(self) -> Range:
        """With every factor at its least, as expected, and with every factor at its most."""
        network, teu = self.shipment.network, self.shipment.order.teu
        transfers = teu * network.transfers.emission_kg_per_teu.take(self.every_transfer_row, axis=0)
        least, _, most = (network.terms.fuzzy_kg(self.terms, teu) + transfers[:-1]).sum(axis=0) + transfers[-1]
        return Range(min(float(least), self.emissions_kg), self.emissions_kg, max(float(most), self.emissions_kg))

    @cached_property
    def chance(self) -> float:
        """That every capacity on the route suffices, if capacities are independent and triangular."""
        if booked := self.shipment.order.booked:
            return booked.chance
        network, chance = self.shipment.network, partial(chance_that_fits, teu=self.shipment.order.teu)
        legs = network.terms.least_over_capacities(chance, self.terms)
        return float(legs.prod() * network.transfers.least_over_capacities(chance, self.every_transfer_row).prod())

    @cached_property
    def outlook(self) -> Outlook | None:
        """None in a study that gives no delays."""
        if not self.shipment.network.has_delays:
            return None
        return forecast_for(self.shipment).outlook(self.rides, self.every_transfer_row)

    @cached_property
    def on_time_chance(self) -> float | None:
        """None with no delays, or no deadline."""
        if not (self.shipment.network.has_delays and self.shipment.order.due):
            return None
        return forecast_for(self.shipment).on_time_chance(self.rides, self.every_transfer_row)

    @property
    def arrival_90(self) -> datetime | None:
        hours = self.outlook.hours_90 if self.outlook else None
        return None if hours is None else self.shipment.local_time(self.shipment.destination, hours)

    def is_on_time_with(self, chance: float) -> bool:
        return (self.on_time_chance or 0.0) >= chance - TOLERANCE

    def usable_at(self, confidence: float) -> bool:
        return self.reliability >= least_reliability(confidence)

    @cached_property
    def charged_kg(self) -> float:
        """The emissions, each kg counted by the share of the carbon price that it pays."""
        network = self.shipment.network
        if network.charges_every_kg_alike:
            return self.emissions_kg
        legs = network.terms.charged_kg_per_teu[self.terms].sum()
        return float(
            self.shipment.order.teu * (legs + network.transfers.charged_kg_per_teu[self.every_transfer_row].sum())
        )

    @property
    def emissions_in_use_kg(self) -> float | None:
        """Without those of making the fuel or power. None where a step's share of that is not known."""
        network = self.shipment.network
        if network.terms.fuel_supply is None and network.given_transfers.fuel_supply is None:
            return None if self.emissions_kg else 0.0
        steps = (network.terms, self.terms), (network.transfers, self.every_transfer_row)
        per_teu = sum(float(one.expected_kg_per_teu[at] @ one.in_use_share[at]) for one, at in steps)
        return None if isnan(per_teu) else min(self.shipment.order.teu * per_teu, self.emissions_kg)

    def carbon_charge(self, price_per_tonne: float) -> float:
        return price_per_tonne * self.charged_kg / 1000

    def total_cost(self, price_per_tonne: float) -> float:
        return self.cost + self.carbon_charge(price_per_tonne)

    @property
    def limit_place(self) -> int | None:
        """Where `limited_by` stands, found without making the steps. Leg i has the place 2i + 1; the transfers before
        and after it have 2i and 2i + 2."""
        if self.reliability == 1:
            return None
        shipment = self.shipment
        levels = np.empty(2 * len(self.rides) + 1)
        levels[1::2] = shipment.reliability_of(shipment.network.terms, self.terms)
        levels[::2] = shipment.reliability_of(shipment.network.transfers, self.every_transfer_row)
        return int(levels.argmin())

    @property
    def limited_by(self) -> AnyStep | None:
        """The first step that holds the reliability down; None where it is 1."""
        if self.reliability == 1:
            return None
        return min(self._steps(), key=lambda step: step.reliability)

    @cached_property
    def door_roles(self) -> dict[int, Literal["pick-up", "delivery"]]:
        """By the place of the leg. One that goes all the way is neither."""
        shipment, last = self.shipment, len(self.rides) - 1
        roles: dict[int, Literal["pick-up", "delivery"]] = {}
        if last and shipment.origin >= shipment.network.own_nodes:
            roles[0] = "pick-up"
        if last and shipment.destination >= shipment.network.own_nodes:
            roles[last] = "delivery"
        return roles

    @property
    def timeline(self) -> tuple[AnyStep, ...]:
        """Legs, transfers and waits in order. Staying on a mode shows only where a transfer row covers it."""
        return tuple(self._steps())

    def _steps(self) -> Iterator[AnyStep]:
        network = self.shipment.network
        links, nodes = network.terms, network.nodes
        along = zip(*(column.tolist() for column in link_amounts(self.shipment, self.terms)), strict=True)
        *before, after = zip(
            *(column.tolist() for column in transfer_amounts(self.shipment, self.every_transfer_row)), strict=True
        )
        clock, came_by = 0.0, None
        for at, (link, row, boarding, leg, transfer) in enumerate(
            zip(self.terms.tolist(), self.transfer_rows.tolist(), self.boardings, along, before, strict=True)
        ):
            tail, head, mode = nodes[links.tail[link]], nodes[links.head[link]], network.modes[links.mode[link]]
            if row != FREE_STAY:
                end: Literal["origin"] | None = None if came_by else "origin"
                yield Transfer(clock, *_step_fields(transfer), tail, came_by or "origin", mode, end)
            if (waited := boarding.departs_h - boarding.ready_h) > SLACK_H:
                nothing = Range(0.0, 0.0, 0.0)
                yield Wait(boarding.ready_h, waited, boarding.waiting_cost, nothing, None, 1.0, tail, boarding.aboard)
            if link >= len(network.links):
                leg = (boarding.arrives_h - boarding.departs_h, *leg[1:])
            estimated = links.is_estimated is not None and bool(links.is_estimated[link])
            service, km = network.services[links.service[link]], float(links.distance_km[link])
            yield Leg(
                boarding.departs_h,
                *_step_fields(leg),
                tail,
                head,
                mode,
                service,
                km,
                boarding,
                network.trip_of(link),
                estimated,
                *network.vessel_of(link),
                network.ports_between(link),
                door_role=self.door_roles.get(at, ""),
            )
            clock, came_by = boarding.arrives_h, mode
        if self.unloading_row != FREE_STAY:
            yield Transfer(clock, *_step_fields(after), head, mode, "destination", "destination")


def _step_fields(amounts: tuple[Any, ...]) -> tuple[float, float, Range, Triangle | None, float]:
    hours, cost, kg, (least_kg, _, most_kg), capacity, reliability = amounts
    return hours, cost, Range(least_kg, kg, most_kg), None if capacity[0] == inf else Triangle(*capacity), reliability
