"""What the engines share: which routes make a front, and which are its corners."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..model.comparing import ABSOLUTE_RESOLUTION, RELATIVE_RESOLUTION, at_one_price, below, same_point, switch_price
from ..model.route import Route

EngineName = Literal["search", "milp", "nsga2", "search+milp+nsga2"]


@dataclass(frozen=True)
class Found:
    """An engine's answer, cheapest first. Unless `complete`, routes may be missing and those given may be beaten."""

    routes: tuple[Route, ...]
    complete: bool
    engine: EngineName
    same_room_to: float = 1.0
    """Past this confidence, cargo that misses a departure may have less to fall back on."""

    @property
    def is_heuristic(self) -> bool:
        """Never complete, yet meant as a whole front, from which a sweep can go on to the next level."""
        return self.engine.endswith("nsga2")


def front_of(routes: Iterable[Route]) -> tuple[Route, ...]:
    """The routes that no other beats, cheapest first; of those with one point, the one that `_preferred` picks."""
    front: list[Route] = []
    for route in sorted(routes, key=lambda route: (route.cost, route.emissions_kg)):
        if not front or below(route.emissions_kg, front[-1].emissions_kg):
            while front and not below(front[-1].cost, route.cost):
                front.pop()
            front.append(route)
        elif same_point(route, front[-1]) and _preferred(route, front[-1]):
            front[-1] = route
    return tuple(front)


def front_with_time(routes: Iterable[Route]) -> tuple[Route, ...]:
    """The same in cost, emissions and hours."""
    ordered = sorted(routes, key=lambda route: (-route.reliability, route.cost, route.emissions_kg, route.hours))
    points = np.array([(route.cost, route.emissions_kg, route.hours) for route in ordered]).reshape(-1, 3)
    front = []
    for at, (route, point) in enumerate(zip(ordered, points, strict=True)):
        margin = ABSOLUTE_RESOLUTION + RELATIVE_RESOLUTION * point
        no_worse = np.flatnonzero((points <= point + margin).all(axis=1))
        if no_worse[0] == at and not (points[no_worse] < point - margin).any():
            front.append(route)
    return tuple(sorted(front, key=lambda route: (route.cost, route.emissions_kg, route.hours)))


def _preferred(route: Route, twin: Route) -> bool:
    """The more reliable and, where time counts, then the earlier."""
    if route.reliability != twin.reliability:
        return route.reliability > twin.reliability
    return route.shipment.is_timed and below(route.hours, twin.hours)


def corners_of(front: Sequence[Route]) -> tuple[Route, ...]:
    """The corners of a front's convex hull. A route on the straight line between two others is none."""
    corners: list[Route] = []
    for route in front:
        while len(corners) > 1 and not beats_chord(corners[-1], corners[-2], route):
            corners.pop()
        corners.append(route)
    return tuple(corners)


def beats_chord(route: Route, cheaper: Route, greener: Route) -> bool:
    price = switch_price(cheaper, greener)
    return below(at_one_price(route, price), at_one_price(cheaper, price))


def within_cap(route: Route, cap_kg: float | None) -> bool:
    return cap_kg is None or not below(cap_kg, route.emissions_kg)


def least_total(front: Iterable[Route], price_per_tonne: float, cap_kg: float | None = None) -> Route | None:
    """The front's route of least total cost within the cap; of equals, the greener."""
    allowed = [route for route in front if within_cap(route, cap_kg)]
    least = min((route.total_cost(price_per_tonne) for route in allowed), default=0.0)
    equals = (route for route in allowed if not below(least, route.total_cost(price_per_tonne)))
    return min(equals, key=lambda route: route.emissions_kg, default=None)


class FrontEngine(ABC):
    """An engine that finds whole fronts, and reads every other answer off them."""

    @abstractmethod
    def front(self, confidence: float) -> Found: ...

    def corners(self, confidence: float) -> Found:
        found = self.front(confidence)
        return replace(found, routes=corners_of(found.routes))

    def best(self, confidence: float, price_per_tonne: float, cap_kg: float | None) -> Found:
        found = self.front(confidence)
        route = least_total(found.routes, price_per_tonne, cap_kg)
        return replace(found, routes=(route,) if route else ())
