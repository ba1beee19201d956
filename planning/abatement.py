"""What a carbon price does to one front: the prices at which the route switches, and the verdict on one price."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ..model.route import Route
from ..optimize.pareto import below, corners_of, least_total, switch_price
from . import phrases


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

    def sentence(self, currency: str) -> str:
        wanted, reached = f"{100 * self.share:.10g}%", phrases.percent(self.reached_share)
        if self.price_per_tonne is None:
            return f"No price cuts emissions by {wanted}; the deepest possible cut is {reached}."
        return f"A cut of {wanted} needs {phrases.price(self.price_per_tonne, currency)}, which cuts {reached}."


def price_steps(front: Sequence[Route]) -> tuple[PriceStep, ...]:
    corners = corners_of(front)
    prices = [switch_price(*pair) for pair in pairwise(corners)]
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
    price, kg = next(
        ((price, kg) for price, kg in curve if not below((1 - share) * start_kg, kg)), (None, curve[-1][1])
    )
    return Target(share, price if start_kg else None, 1 - kg / start_kg if start_kg else 0.0)


def verdict(
    price_per_tonne: float,
    charge: float,
    saved_kg: float,
    start_kg: float,
    extra_cost: float,
    first_cut: float | None,
    currency: str,
) -> str:
    """`first_cut` is the lowest price that changes any route."""
    level, paid = phrases.price(price_per_tonne, currency), phrases.money(charge, currency)
    if first_cut is None:
        cost = f" At {level}, this charge costs {paid}." * bool(price_per_tonne)
        return f"No price cuts anything: the cheapest choice is already the greenest.{cost}"
    first = f"the first cut comes at {phrases.price(first_cut, currency)}"
    if not price_per_tonne:
        return f"No carbon price is set; {first}."
    if not saved_kg:
        return f"At {level}, this charge costs {paid} and cuts nothing; {first}."
    return (
        f"At {level}, this charge cuts {phrases.mass(saved_kg)} of CO2 ({phrases.percent(saved_kg / start_kg)}). "
        f"Rerouting adds {phrases.money(extra_cost, currency)}, and {paid} is paid on what is still emitted."
    )


def order_verdict(steps: Sequence[PriceStep], price_per_tonne: float, currency: str, complete: bool) -> str:
    step, first = step_at(steps, price_per_tonne), steps[0]
    charge, start_kg = step.route.carbon_charge(price_per_tonne), first.route.emissions_kg
    text = verdict(
        price_per_tonne, charge, step.saved_kg, start_kg, step.extra_cost, first.to_price_per_tonne, currency
    )
    return hedged(text, complete)


def hedged(sentence: str, complete: bool) -> str:
    return sentence if complete else f"Among the routes found so far, {sentence[0].lower()}{sentence[1:]}"
