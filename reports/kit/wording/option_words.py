"""What the customer reads of the options. Prices here are totals to pay: storage and penalties are no part of them."""

from collections.abc import Callable, Sequence
from functools import partial

from ....model.bill import bill_of
from ....model.comparing import below
from ....model.route import Route
from ....planning.quoting.plan import Plan
from ....planning.quoting.shortlist import Option
from ..prices import exchange_sentences
from . import phrases
from .assumptions import LOW_CHANCE
from .scenario_words import carbon_price

SPACE = "Subject to confirmation of space."

_LEAST: dict[str, Callable[[Route], float]] = {
    "least CO2": lambda route: route.emissions_kg,
    "fastest": lambda route: route.hours,
}


def to_pay(plan: Plan, route: Route) -> float:
    return bill_of(route, plan.wishes.price_per_tonne).to_pay


def space(route: Route) -> str:
    return SPACE if route.chance < LOW_CHANCE or route.reliability < 1 else ""


def labels(plan: Plan, option: Option, options: Sequence[Option]) -> list[str]:
    """Among the options shown, and by the figures shown."""
    said = ["recommended"] if option.route is plan.recommended.route and len(options) > 1 else []
    for label, figure in ({"lowest price": partial(to_pay, plan)} | _LEAST).items():
        figures = [figure(other.route) for other in options]
        if not below(min(figures), figure(option.route)) and below(min(figures), max(figures)):
            said.append(label)
    return said


def saving(option: Option, options: Sequence[Option]) -> str:
    """Against the option with the most CO2."""
    dirtiest = max(options, key=lambda other: other.route.emissions_kg)
    kg, most = option.route.emissions_kg, dirtiest.route.emissions_kg
    if not below(kg, most):
        return ""
    return f"{phrases.mass(most - kg)} ({phrases.percent(1 - kg / most)}) less than {dirtiest.name}"


def sentence(plan: Plan, option: Option, options: Sequence[Option]) -> str:
    route, first = option.route, options[0]
    modes = list(dict.fromkeys(route.modes))
    way = f"By {phrases.listed(modes)}" if len(modes) <= 3 else f"By {len(modes)} modes"
    if option is first:
        changes = f"with {phrases.counted(route.transfer_count, 'change')} on the way"
        way += f", {changes}" if route.transfer_count else " all the way"
        chosen = route is plan.recommended.route and len(options) > 1
        return f"Our best fit for this order: b{way[1:]}." if chosen else f"{way}."
    gains, losses = _differences(plan, route, first.route)
    if not gains and not losses:
        return f"{way}, and as good as {first.name}."
    lead, *rest = (phrases.listed(part) for part in (gains, losses) if part)
    return f"{way}: against {first.name}, it {lead}{''.join(f', but {text}' for text in rest)}."


def _differences(plan: Plan, route: Route, other: Route) -> tuple[list[str], list[str]]:
    gains: list[str] = []
    losses: list[str] = []
    if extra := round(to_pay(plan, route) - to_pay(plan, other), 3):
        (losses if extra > 0 else gains).append(
            f"costs {phrases.money(abs(extra), plan.currency)} {'more' if extra > 0 else 'less'}"
        )
    if abs(later := route.hours - other.hours) >= 0.5:
        (losses if later > 0 else gains).append(
            f"arrives {phrases.span(abs(later))} {'later' if later > 0 else 'sooner'}"
        )
    if below(route.emissions_kg, other.emissions_kg):
        gains.append("emits less CO2")
    elif below(other.emissions_kg, route.emissions_kg):
        losses.append("emits more CO2")
    if route.chance > other.chance + 0.05 or (not gains and route.reliability > other.reliability):
        gains.append("is surer of space")
    return gains, losses


def small_print(plan: Plan, options: Sequence[Option]) -> list[str]:
    order, routes = plan.order, [option.route for option in options]
    said = [
        "The price covers carriage, handling and waiting for the whole order."
        if plan.study.network.timetable
        else "The price covers carriage and handling for the whole order.",
        "Prices per box are rounded." if order.boxes else "Prices per TEU are rounded.",
    ]
    if any(route.storage_cost or route.penalty_cost for route in routes):
        said.append("Your own costs of an early or late arrival are not part of the price.")
    if price := plan.wishes.price_per_tonne:
        said.append(f"The carbon charge is {carbon_price(plan.study, price, ' of CO2')}.")
    said += exchange_sentences(routes, plan.currency)
    if any(route.door_roles for route in routes):
        said.append("The pick-up and the delivery are included where a route has them, and are dashed on the map.")
    said.append("Transit counts from when the cargo is ready.")
    return said + (["Times are local."] if plan.study.network.zones else [])
