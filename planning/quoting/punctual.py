"""Routes that lie off the front of cost and CO2, and are worth a look for their chance of being on time."""

from dataclasses import dataclass, replace
from math import floor

from ...model.comparing import same_point
from ...model.pricing import price_routes
from ...model.route import Route
from ...optimize.limits import Limits
from ...optimize.punctual.engine import cheapest_with
from ...optimize.solver import Solver
from ..causes import Stop
from .pool import Pool

CHANCES = (0.5, 0.8, 0.9, 0.95, 0.99)
"""Where `on_time` is a criterion, the front at each of these joins the candidates."""
_MOST_LABELS = 1_000_000
"""For a piece of advice, which must not hold up a quote."""


@dataclass(frozen=True)
class Safer:
    least_chance: float
    """The next whole percent that is at least a point better."""
    route: Route | None
    """The cheapest with that chance, if there is one."""
    is_proven: bool


def next_safer(route: Route, limits: Limits) -> Safer | None:
    if route.on_time_chance is None or route.is_on_time_with(CHANCES[-1]):
        return None
    least, shipment = min(floor(100 * route.on_time_chance + 2) / 100, CHANCES[-1] + 0.005), route.shipment
    fewer = replace(limits, labels=min(limits.labels, _MOST_LABELS))
    found = cheapest_with(shipment, shipment.confidence, least, fewer)
    return Safer(least, next(iter(found.routes), None), found.complete)


def with_punctual_routes(pool: Pool, solver: Solver, confidence: float) -> Pool:
    """They come from the search, whichever engine found the others."""
    routes, is_complete = list(pool.routes), True
    for least in (one for one in CHANCES if one > solver.shipment.least_on_time):
        found = solver.of(replace(solver.shipment, least_on_time=least), solver.with_time).front(confidence)
        for route in price_routes(solver.shipment, [one.rides for one in found.routes]):
            twins = (one for one in routes if same_point(route, one) and one.reliability >= route.reliability)
            if not any(twin.is_on_time_with(route.on_time_chance or 0.0) for twin in twins):
                routes.append(route)
        is_complete &= found.complete
        if not found.routes:
            break
    engine = pool.engine if "search" in pool.engine else f"search+{pool.engine}"
    stop = None if is_complete else Stop(None if solver.limits.expired else solver.limits.labels)
    return replace(pool, routes=tuple(routes), engine=engine, stop=pool.stop or stop)
