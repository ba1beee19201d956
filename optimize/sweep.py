"""Fronts across confidence levels. A front stands until the level passes its least reliable route."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from ..model.comparing import resolution, same_point
from ..model.fuzzy import just_above, least_reliability
from ..model.route import Route
from .pareto import Found

Solve = Callable[[float], Found]


def at_levels(solve: Solve, levels: Iterable[float]) -> Iterator[tuple[float, Found]]:
    """One front per level, in rising order."""
    found = None
    for level in sorted(set(levels)):
        if found is None or not found.complete or holds_up_to(found) < least_reliability(level):
            found = _solved(solve, level, found)
        yield level, found


def steps(solve: Solve, lowest: float = 0.0) -> Iterator[tuple[float, Found]]:
    """Each different front up to level 1, with the level up to which it holds. One that was cut short is the last."""
    found = _solved(solve, lowest, None)
    while (found.complete or found.is_heuristic) and (upper := holds_up_to(found)) < least_reliability(1):
        yield upper, found
        found = _solved(solve, just_above(upper), found)
    yield 1.0, found


def holds_up_to(found: Found) -> float:
    return min([found.same_room_to, *(route.reliability for route in found.routes)])


def _solved(solve: Solve, level: float, previous: Found | None) -> Found:
    """The last level's routes that are still usable stay: in place of their twins, and after a stop at a limit."""
    found = solve(level)
    if previous is None or previous.same_room_to < least_reliability(level):
        return found
    standing = [route for route in previous.routes if route.usable_at(level)]
    if not found.complete or not standing:
        return replace(found, routes=found.routes or tuple(standing))
    costs = [route.cost for route in standing]

    def earlier_twin(route: Route) -> Route:
        margin = resolution(route.cost)
        near = standing[bisect_left(costs, route.cost - margin) : bisect_right(costs, route.cost + margin)]
        return next((twin for twin in near if same_point(route, twin)), route)

    return replace(found, routes=tuple(map(earlier_twin, found.routes)))
