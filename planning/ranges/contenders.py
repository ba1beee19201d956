"""The routes among which an order chooses in the draws."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...model.factor_groups import Linear, factors_of, linear
from ...model.pricing import price_routes
from ...model.route import Route
from ...model.shipment import Shipment
from ...optimize.solver import Solver


class Contenders(NamedTuple):
    lines: Linear
    is_exact: bool
    """Otherwise a route that would win in some draw may be missing."""


def search_record(solver: Solver, confidence: float, known: Sequence[Route]) -> dict[str, Any]:
    """Plain data on the contenders besides those `known`. A booked order has none, nor has any with crisp factors."""
    shipment = solver.shipment
    if shipment.order.booked or not factors_of(shipment.network).groups:
        return {"paths": [], "complete": True}
    found, seen = solver.contenders(confidence), [route.rides.tolist() for route in known]
    paths = [path for path in (rides.tolist() for rides in found.rides) if path not in seen]
    if not shipment.least_on_time:
        return {"paths": paths, "complete": found.complete}
    # A late one may have stood in for a punctual one, so the answer is exact only if none is late.
    punctual = [one.rides.tolist() for one in _priced(shipment, paths) if one.is_on_time_with(shipment.least_on_time)]
    return {"paths": punctual, "complete": found.complete and len(punctual) == len(paths)}


def contenders_of(shipment: Shipment, known: Sequence[Route], record: dict[str, Any] | None) -> Contenders:
    """With no record, there was no search."""
    found = _priced(shipment, record["paths"]) if record else []
    usable = [route for route in found if route.usable_at(shipment.confidence)]
    return Contenders(linear([*known, *usable]), bool(record and record["complete"]))


def _priced(shipment: Shipment, paths: list[list[int]]) -> list[Route]:
    return list(price_routes(shipment, [np.array(path, np.int64) for path in paths])) if paths else []
