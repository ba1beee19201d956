"""A shipment's CO2, step by step and with where each figure came from. It is plain data, so a booking can keep it."""

from dataclasses import dataclass
from datetime import datetime
from math import fsum, isnan
from typing import Any, Literal

import numpy as np

from .network import FREE_STAY
from .route import Leg, Route, Transfer

FactorSource = Literal["mode", "link", "whole_link", "transfer"]
"""The mode's factor per TEU and km, the link's own, the link's figure for its whole length, or the transfer's."""


@dataclass(frozen=True)
class Element:
    """A leg or a transfer. Places are as reports call them, and times are local."""

    kind: Literal["leg", "transfer"]
    start: str
    end: str
    mode: str
    """For a transfer, the one that arrives, or origin."""
    next_mode: str
    """For a transfer, the one that leaves, or destination."""
    service: str
    trip: str
    starts: datetime
    ends: datetime
    distance_km: float | None
    """None where it is not known, and 0 for a transfer."""
    is_estimated: bool
    emissions_kg: float
    in_use_kg: float | None
    """None where the study gives no `fuel_supply`."""
    factor_source: FactorSource


@dataclass(frozen=True)
class Footprint:
    teu: float
    mass_t: float
    is_weighed: bool
    """The mass is the order's own, and not that of so many TEU."""
    elements: tuple[Element, ...]

    @property
    def emissions_kg(self) -> float:
        return fsum(one.emissions_kg for one in self.elements)


def footprint_of(route: Route, tonnes_per_teu: float) -> Footprint:
    shipment = route.shipment
    network, order, elements = shipment.network, shipment.order, []
    legs, transfers = iter(route.terms.tolist()), (row for row in route.every_transfer_row.tolist() if row != FREE_STAY)
    for step in route.timeline:
        if isinstance(step, Leg):
            at, ends = next(legs), (step.from_node, step.to_node)
            supply, km = network.terms.fuel_supply, None if isnan(step.distance_km) else step.distance_km
            own = {"kind": "leg", "mode": step.mode, "next_mode": "", "service": step.service, "trip": step.trip}
            source = {"distance_km": km, "is_estimated": step.is_estimated, "factor_source": _source(route, at)}
        elif isinstance(step, Transfer):
            at, ends, supply = next(transfers), (step.node, step.node), network.transfers.fuel_supply
            own = {"kind": "transfer", "mode": step.from_mode, "next_mode": step.to_mode, "service": "", "trip": ""}
            source = {"distance_km": 0.0, "is_estimated": False, "factor_source": "transfer"}
        else:
            continue
        kg, (start, end) = step.emissions_kg.expected, ends
        in_use = kg * (1 - (np.nan if supply is None else supply.item(at))) if kg else 0.0
        fields: dict[str, Any] = {**own, **source, "emissions_kg": kg, "in_use_kg": None if isnan(in_use) else in_use}
        starts = shipment.local_time(network.node_index[start], step.start_h)
        ended = shipment.local_time(network.node_index[end], step.start_h + step.hours)
        elements.append(
            Element(start=network.label(start), end=network.label(end), starts=starts, ends=ended, **fields)
        )
    return Footprint(order.teu, order.weight_t or order.teu * tonnes_per_teu, bool(order.weight_t), tuple(elements))


def _source(route: Route, at: int) -> FactorSource:
    network = route.shipment.network
    terms, usual = network.terms, network.mode_factors
    if terms.emission_kg_per_teu is not None and not np.isnan(terms.emission_kg_per_teu[at]).any():
        return "whole_link"
    is_usual = usual is not None and np.array_equal(terms.emission_kg_per_teu_km[at], usual[terms.mode[at]])
    return "mode" if is_usual else "link"
