"""The one function that prices routes. Every figure that leaves the product comes from here."""

from collections.abc import Sequence

import numpy as np

from .amounts import link_amounts, transfer_amounts
from .arrays import Ints
from .network import FREE_STAY, NOT_OFFERED
from .route import Route
from .shipment import Shipment


def price_routes(shipment: Shipment, paths: Sequence[Ints]) -> list[Route]:
    """Prices chains of links. A chain that is not a route for this shipment raises ValueError."""
    if not paths:
        return []
    ends = np.cumsum([len(path) for path in paths])
    starts = np.concatenate([[0], ends[:-1]])
    chain = np.concatenate(paths).astype(np.int32)
    rows = _transfer_rows(shipment, chain, starts, ends)
    legs, transfers = link_amounts(shipment, chain), transfer_amounts(shipment, rows)
    totals = zip(
        starts.tolist(),
        ends.tolist(),
        np.add.reduceat(legs.cost, starts).tolist(),
        np.add.reduceat(transfers.cost, starts).tolist(),
        np.add.reduceat(legs.hours + transfers.hours, starts).tolist(),
        np.add.reduceat(legs.expected_kg + transfers.expected_kg, starts).tolist(),
        np.minimum.reduceat(np.minimum(legs.reliability, transfers.reliability), starts).tolist(),
        strict=True,
    )
    teu, window = shipment.order.teu, shipment.order.window
    routes = []
    for start, end, travel, handling, hours, kg, reliability in totals:
        early, late = window.hours_early(hours), window.hours_late(hours)
        storage, penalty = teu * window.storage_per_teu_h * early, teu * window.penalty_per_teu_h * late
        routes.append(
            Route(
                shipment=shipment,
                links=chain[start:end].copy(),
                transfer_rows=rows[start:end].copy(),
                cost=travel + handling + storage + penalty,
                emissions_kg=kg,
                reliability=reliability,
                hours=hours,
                travel_cost=travel,
                transfer_cost=handling,
                storage_cost=storage,
                penalty_cost=penalty,
                hours_early=early,
                hours_late=late,
            )
        )
    return routes


def _transfer_rows(shipment: Shipment, chain: Ints, starts: Ints, ends: Ints) -> Ints:
    """The transfer before each link of routes laid end to end, once they are seen to be routes."""
    network = shipment.network
    tail, head, mode = (column.take(chain) for column in (network.links.tail, network.links.head, network.links.mode))
    before = np.arange(-1, len(chain) - 1)
    arrived_at = head[before]
    arrived_at[starts] = shipment.origin
    if (arrived_at != tail).any() or (head[ends - 1] != shipment.destination).any():
        raise ValueError("the links do not lead from origin to destination")
    visits = np.sort(np.repeat(np.arange(len(starts)), ends - starts) * len(network.nodes) + tail)
    if (visits[1:] == visits[:-1]).any() or (tail == shipment.destination).any():
        raise ValueError("a route visits a node twice")
    rows = network.transfer_at(tail, mode[before], mode)
    rows[starts] = FREE_STAY
    if (rows == NOT_OFFERED).any():
        raise ValueError("a route needs a transfer that is not offered")
    return rows
