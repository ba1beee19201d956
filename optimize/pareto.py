"""What the engines share: which routes make a front, and which are its corners."""

from abc import ABC, abstractmethod
from bisect import bisect_left, bisect_right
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
    """The same in cost, emissions and hours; of those with one point, the most reliable."""
    ordered = sorted(routes, key=lambda route: (route.cost, route.emissions_kg, route.hours))
    points = np.array([(route.cost, route.emissions_kg, route.hours) for route in ordered]).reshape(-1, 3)
    margins = ABSOLUTE_RESOLUTION + RELATIVE_RESOLUTION * points
    lows, highs, rank = points - margins, points + margins, np.array([-route.reliability for route in ordered])
    firsts, ends = np.searchsorted(points[:, 0], lows[:, 0]), np.searchsorted(points[:, 0], highs[:, 0], "right")
    cheaper, passed, front = _Staircase(), 0, []
    spans = zip(firsts.tolist(), ends.tolist(), highs.tolist(), strict=True)
    for at, (first, end, (_, most_kg, most_hours)) in enumerate(spans):
        for route in ordered[passed:first]:
            cheaper.add(route.emissions_kg, route.hours)
        passed = first
        if cheaper.covers(most_kg, most_hours):
            continue
        if end - first > 1:  # Others cost the same.
            no_worse = first + np.flatnonzero((points[first:end] <= highs[at]).all(axis=1))
            if no_worse[rank[no_worse].argmin()] != at or (points[no_worse] < lows[at]).any():
                continue
        front.append(ordered[at])
    return tuple(front)


class _Staircase:
    """The points of emissions and hours that no other beats, greenest first."""

    def __init__(self) -> None:
        self._kg: list[float] = []
        self._hours: list[float] = []

    def covers(self, kg: float, hours: float) -> bool:
        place = bisect_right(self._kg, kg)
        return place > 0 and self._hours[place - 1] <= hours

    def add(self, kg: float, hours: float) -> None:
        if not self.covers(kg, hours):
            first = end = bisect_left(self._kg, kg)
            while end < len(self._hours) and self._hours[end] >= hours:
                end += 1
            self._kg[first:end], self._hours[first:end] = [kg], [hours]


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
