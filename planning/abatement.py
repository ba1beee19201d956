"""What a carbon price does to one front: the prices at which the route switches, and the verdict on one price."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from operator import attrgetter

from ..model.comparing import below, switch_price
from ..model.route import Route
from ..optimize.pareto import corners_of, front_of, least_total


@dataclass(frozen=True)
class PriceStep:
    """From this price up to the next step's, `route` has the least total cost. Changes are from the first step."""

    from_price_per_tonne: float
    to_price_per_tonne: float | None
    route: Route
    saved_kg: float
    extra_cost: float

    @property
    def charge(self) -> float:
        """At the price where the step starts."""
        return self.route.carbon_charge(self.from_price_per_tonne)


@dataclass(frozen=True)
class Target:
    """A cut in emissions, as a share of those at no price, and the least price that brings it about."""

    share: float
    price_per_tonne: float | None
    reached_share: float
    """At that price; where no price will do, the deepest cut there is."""


def price_steps(
    routes: Iterable[Route], charged_kg: Callable[[Route], float] = attrgetter("charged_kg")
) -> tuple[PriceStep, ...]:
    """Where steps pay different carbon prices, all of those move in proportion."""

    def as_charged(route: Route) -> Route:
        return route if charged_kg(route) == route.emissions_kg else replace(route, emissions_kg=charged_kg(route))

    real = {as_charged(route): route for route in sorted(routes, key=attrgetter("emissions_kg"))}
    charged = corners_of(front_of(real))
    corners = [real[route] for route in charged]
    prices = [switch_price(*pair) for pair in pairwise(charged)]
    return tuple(
        PriceStep(start, end, route, corners[0].emissions_kg - route.emissions_kg, route.cost - corners[0].cost)
        for route, start, end in zip(corners, [0.0, *prices], [*prices, None], strict=False)
    )


def step_at(steps: Sequence[PriceStep], price_per_tonne: float) -> PriceStep:
    route = least_total((step.route for step in steps), price_per_tonne)
    return next(step for step in steps if step.route is route)


def reach_target(share: float, curve: Sequence[tuple[float, float]]) -> Target:
    """`curve` holds (price, emissions) from price 0 upwards."""
    start_kg = curve[0][1]
    reaching = ((price, kg) for price, kg in curve if not below((1 - share) * start_kg, kg))
    price, kg = next(reaching, (None, min(kg for _, kg in curve)))
    return Target(share, price if start_kg else None, 1 - kg / start_kg if start_kg else 0.0)
