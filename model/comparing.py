"""When two figures are equal, and the carbon price at which two routes are."""

from collections.abc import Iterable

from .route import Route

ABSOLUTE_RESOLUTION = 3e-7
RELATIVE_RESOLUTION = 1e-11


def resolution(amount: float) -> float:
    """Costs or emissions closer than this differ by the rounding of their sums alone, and count as equal."""
    return ABSOLUTE_RESOLUTION + RELATIVE_RESOLUTION * abs(amount)


def below(first: float, second: float) -> bool:
    return first < second - resolution(second)


def same_point(first: Route, second: Route) -> bool:
    return abs(first.cost - second.cost) <= resolution(first.cost) and abs(
        first.emissions_kg - second.emissions_kg
    ) <= resolution(first.emissions_kg)


def with_twins(routes: Iterable[Route], known: Iterable[Route]) -> list[Route]:
    """The routes, each replaced by a known or an earlier one that is as good in every way."""
    seen, found = dict.fromkeys(known), []
    for route in routes:
        twins = (other for other in seen if same_point(route, other) and other.reliability >= route.reliability)
        as_cheap = (twin for twin in twins if not below(route.charged_kg, twin.charged_kg))
        found.append(route if route in seen else next(as_cheap, route))
        seen[found[-1]] = None
    return found


def switch_price(cheaper: Route, greener: Route) -> float:
    """The carbon price per tonne at which two routes have the same total cost."""
    return 1000 * (greener.cost - cheaper.cost) / (cheaper.emissions_kg - greener.emissions_kg)


def at_one_price(route: Route, price_per_tonne: float) -> float:
    """The total if every tonne paid this price: a straight line in the plane of cost and emissions."""
    return route.cost + price_per_tonne * route.emissions_kg / 1000


def same_arrival(first: Route, second: Route) -> bool:
    return abs(first.hours - second.hours) <= resolution(first.hours)


def gap_between(value: float, bound: float) -> float | None:
    """As a share of the bound. None where that is 0 and the value is not."""
    if value - bound <= 2e-4 + 2e-9 * value:
        return 0.0
    return value / bound - 1 if bound > 0 else None
