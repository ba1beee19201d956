"""The few routes to put before a customer, each with its reason."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..model.route import Route
from ..optimize.pareto import below, corners_of, front_of, switch_price
from . import phrases

RECOMMENDED, CHEAPEST, GREENEST, MOST_RELIABLE, BEST_VALUE = (
    "recommended",
    "cheapest",
    "greenest",
    "most reliable",
    "best value",
)
ALTERNATIVE = "alternative"

_MOST_SHARED = 0.8
"""A top-up runs at most this share of its distance on the links of any one option."""
_LEAST_GAP = 0.02
"""And it differs from each by this share in cost or emissions, or by this much in reliability."""


@dataclass(frozen=True)
class Option:
    name: str
    route: Route
    labels: tuple[str, ...]
    sentence: str


def short_list(ranked: Sequence[Route], names: Mapping[Route, str], size: int, currency: str) -> tuple[Option, ...]:
    """`ranked` holds the candidates, best first."""
    front = front_of(ranked)
    cheapest = front[0]
    # `max` takes the first of equals, and so the best ranked.
    roles = {RECOMMENDED: ranked[0], CHEAPEST: cheapest, GREENEST: front[-1]}
    roles[MOST_RELIABLE] = max(ranked, key=lambda route: route.reliability)
    if best_value := knee(front):
        roles[BEST_VALUE] = best_value
    chosen = list(dict.fromkeys(roles.values()))[:size]
    for route in ranked:
        if len(chosen) < size and all(_really_differs(route, option) for option in chosen):
            chosen.append(route)
    return tuple(
        Option(
            names[route],
            route,
            tuple(role for role, holder in roles.items() if holder is route) or (ALTERNATIVE,),
            _sentence(route, cheapest, front[-1], len(ranked), currency),
        )
        for route in chosen
    )


def knee(front: Sequence[Route]) -> Route | None:
    """The route furthest below the line from the cheapest to the greenest: the weighted compromise at λ = ½."""
    corners = corners_of(front)
    if len(corners) < 3:
        return None
    price = switch_price(corners[0], corners[-1])
    return min(corners[1:-1], key=lambda route: route.total_cost(price))


def _really_differs(route: Route, option: Route) -> bool:
    km = route.shipment.network.links.distance_km[route.links]
    shared = np.isin(route.links, option.links)
    other_way = (km[shared].sum() / km.sum() if km.any() else shared.mean()) <= _MOST_SHARED
    return bool(other_way) and (
        abs(route.cost - option.cost) > _LEAST_GAP * option.cost
        or abs(route.emissions_kg - option.emissions_kg) > _LEAST_GAP * option.emissions_kg
        or abs(route.reliability - option.reliability) > _LEAST_GAP
    )


def _sentence(route: Route, cheapest: Route, greenest: Route, candidates: int, currency: str) -> str:
    if route is cheapest:
        if candidates == 1:
            return "No other route that qualifies is cheaper, greener or more reliable."
        if route is greenest:
            return "Both the lowest cost and the least CO2 of the routes that qualify."
        saved = phrases.money(greenest.cost - route.cost, currency)
        more = phrases.mass(route.emissions_kg - greenest.emissions_kg)
        return f"The lowest cost: {saved} less than the greenest, for {more} more CO2."
    extra, avoided = route.cost - cheapest.cost, cheapest.emissions_kg - route.emissions_kg
    by = phrases.percent(extra / cheapest.cost) if cheapest.cost else phrases.money(extra, currency)
    dearer = f"{by} dearer than the cheapest" if below(cheapest.cost, route.cost) else "as cheap as the cheapest"
    own, usual = map(phrases.reliability, (route.reliability, cheapest.reliability))
    levels = f"reliability {own} against {usual}" if own != usual else "slightly more reliable"
    if below(route.emissions_kg, cheapest.emissions_kg):
        per_tonne = phrases.money(switch_price(cheapest, route), currency)
        less = phrases.percent(avoided / cheapest.emissions_kg)
        text = f"{dearer} and {less} less CO2, which is {per_tonne} per tonne avoided"
        text += f"; {levels}" * (route.reliability > cheapest.reliability)
    else:
        more = phrases.percent(-avoided / cheapest.emissions_kg) if cheapest.emissions_kg else phrases.mass(-avoided)
        carbon = f"{more} more CO2" if below(cheapest.emissions_kg, route.emissions_kg) else "the same CO2"
        text = f"{dearer} and {carbon}, but {levels}"
    return f"{text[0].upper()}{text[1:]}."
