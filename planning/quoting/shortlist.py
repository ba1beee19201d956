"""The few routes to put before a customer, each with the roles that it earns."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...model.comparing import at_one_price, switch_price
from ...model.route import Route
from ...optimize.pareto import corners_of, front_of
from .pool import Pool

Role = Literal[
    "recommended", "cheapest", "greenest", "most reliable", "best value", "fastest", "cheapest on time", "alternative"
]

_MOST_SHARED = 0.8
"""A top-up runs at most this share of its distance on the links of any one option."""
_LEAST_GAP = 0.02
"""And it differs from each by this share in cost or emissions, or by this much in reliability."""


@dataclass(frozen=True)
class Option:
    name: str
    route: Route
    labels: tuple[Role, ...]


def short_list(
    ranked: Sequence[Route], pool: Pool, size: int, with_time: bool, on_time_first: bool
) -> tuple[Option, ...]:
    """`ranked` holds the candidates, best first."""
    ranked = pool.without_dodgers(ranked)
    front = front_of(ranked)
    # `max` takes the first of equals, and so the best ranked.
    roles: dict[Role, Route] = {"recommended": ranked[0]}
    if pool.on_time:
        if on_time_first:
            roles["recommended"] = next(route for route in ranked if not route.hours_late)
        roles["cheapest on time"] = pool.on_time
    roles |= {"cheapest": front[0], "greenest": front[-1]}
    if with_time:
        roles["fastest"] = min(ranked, key=lambda route: round(route.hours, 6))
    roles["most reliable"] = max(ranked, key=lambda route: route.reliability)
    if best_value := knee(front):
        roles["best value"] = best_value
    chosen = list(dict.fromkeys(roles.values()))[:size]
    for route in ranked:
        if len(chosen) < size and all(_really_differs(route, option) for option in chosen):
            chosen.append(route)
    held = {route: tuple(role for role, holder in roles.items() if holder is route) for route in chosen}
    return tuple(Option(pool.names[route], route, held[route] or ("alternative",)) for route in chosen)


def knee(front: Sequence[Route]) -> Route | None:
    """The route furthest below the line from the cheapest to the greenest: the weighted compromise at λ = ½."""
    corners = corners_of(front)
    if len(corners) < 3:
        return None
    price = switch_price(corners[0], corners[-1])
    return min(corners[1:-1], key=lambda route: at_one_price(route, price))


def _really_differs(route: Route, option: Route) -> bool:
    km = route.shipment.network.links.distance_km[route.links]
    shared = np.isin(route.links, option.links)
    other_way = (km[shared].sum() / km.sum() if km.sum() > 0 else shared.mean()) <= _MOST_SHARED
    return bool(other_way) and (
        abs(route.cost - option.cost) > _LEAST_GAP * option.cost
        or abs(route.emissions_kg - option.emissions_kg) > _LEAST_GAP * option.emissions_kg
        or abs(route.reliability - option.reliability) > _LEAST_GAP
    )
