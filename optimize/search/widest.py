"""How far capacity and time let an order through: the highest confidence, the largest volume, the earliest arrival."""

from functools import partial

import numpy as np

from ...model.arrays import Floats, Mask
from ...model.fuzzy import largest_volume, usable
from ...model.pricing import price_routes
from ...model.route import Route
from ...model.shipment import Shipment
from ..limits import Limits, OutOfTimeError
from .labels import Paths, search_paths
from .questions import Asking, Weights

# Each function here raises OutOfTimeError if a limit comes before its answer.


def highest_confidence(shipment: Shipment, limits: Limits) -> float:
    return _widest(shipment, shipment.link_reliability(), shipment.transfer_reliability(), limits)


def largest_order(shipment: Shipment, confidence: float, limits: Limits) -> float:
    """With the order's own handling times, which a smaller one would not exceed."""
    network, volume = shipment.network, partial(largest_volume, confidence=confidence, measure=shipment.measure)
    links, transfers = (
        np.where(shipment.takes(steps), steps.least_over_capacities(volume), 0)
        for steps in (network.terms, network.transfers)
    )
    return _widest(shipment, links, transfers, limits)


def earliest_route(
    shipment: Shipment, confidence: float | None, limits: Limits, last_link: int | None = None
) -> Route | None:
    """With no `confidence`, as if no capacity were limited or closed."""
    links, transfers = (
        np.full(len(steps), shipment.takes(steps))
        if confidence is None
        else usable(shipment.reliability_of(steps), confidence)
        for steps in (shipment.network.terms, shipment.network.transfers)
    )
    network = shipment.network
    links &= ~network.is_cancelled
    if last_link is not None:
        links &= (network.terms.head != shipment.destination) | (network.link_of_terms == last_link)
    paths = _any_paths(shipment, links, transfers, limits)
    if not paths.complete:
        raise OutOfTimeError
    return min(price_routes(shipment, paths.rides), key=lambda route: route.hours, default=None)


def _widest(shipment: Shipment, link_width: Floats, transfer_width: Floats, limits: Limits) -> float:
    """The greatest width that all steps of some route have: 0 if there is no route."""
    widths = np.unique(np.concatenate([[0], link_width, transfer_width]))
    passes, fails = 0, len(widths)
    while fails - passes > 1:
        middle = (passes + fails) // 2
        paths = _any_paths(shipment, link_width >= widths[middle], transfer_width >= widths[middle], limits)
        if paths.rides:
            passes = middle
        elif paths.complete:
            fails = middle
        else:
            raise OutOfTimeError
    return float(widths[passes])


def _any_paths(shipment: Shipment, links: Mask, transfers: Mask, limits: Limits) -> Paths:
    """With no costs the front is one point: the earliest. Where nothing waits, the hours stand in for the emissions."""
    hours = shipment.network.terms.hours, shipment.transfer_hours()
    link_kg, transfer_kg = map(np.zeros_like, hours) if shipment.is_timed else hours
    free = Weights(
        np.zeros(len(links)),
        link_kg,
        links.astype(np.float64),
        np.zeros(len(transfers)),
        transfer_kg,
        transfers.astype(np.float64),
        per_money=0.0,
    )
    return search_paths(Asking(shipment, free).problem(1, limits), limits)
