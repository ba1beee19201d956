"""What the customer reads of the options. Prices here are totals to pay: storage and penalties are no part of them."""

from collections.abc import Callable, Sequence
from functools import partial

from ....model.bill import bill_of
from ....model.comparing import below
from ....model.price_lines import charges_of
from ....model.route import Route
from ....planning.quoting.plan import Plan
from ....planning.quoting.shortlist import Option
from ..language.speaking import marked, say, say_counted
from ..prices import exchange_sentences
from . import phrases
from .mode_words import mode_name
from .scenario_words import carbon_price

PROVISIONAL = marked("Provisional: the search for routes was INCOMPLETE, so there may be better ones than these.")

_LEAST: dict[str, Callable[[Route], float]] = {
    marked("least CO2"): lambda route: route.emissions_kg,
    marked("fastest"): lambda route: route.hours,
}


def to_pay(plan: Plan, route: Route) -> float:
    return bill_of(route, plan.wishes.price_per_tonne).to_pay


def labels(plan: Plan, option: Option, options: Sequence[Option]) -> list[str]:
    """Among the options shown, and by the figures shown."""
    said = [say("recommended")] if option.route is plan.recommended.route and len(options) > 1 else []
    for label, figure in ({marked("lowest price"): partial(to_pay, plan)} | _LEAST).items():
        figures = [figure(other.route) for other in options]
        if not below(min(figures), figure(option.route)) and below(min(figures), max(figures)):
            said.append(say(label))
    return said


def saving(option: Option, options: Sequence[Option]) -> str:
    """Against the option with the most CO2."""
    dirtiest = max(options, key=lambda other: other.route.emissions_kg)
    kg, most = option.route.emissions_kg, dirtiest.route.emissions_kg
    if not below(kg, most):
        return ""
    mass, share = phrases.mass(most - kg), phrases.percent(1 - kg / most)
    return say("{mass} ({share}) less than {other}", mass=mass, share=share, other=dirtiest.name)


def sentence(plan: Plan, option: Option, options: Sequence[Option]) -> str:
    route, first = option.route, options[0]
    names = list(map(mode_name, dict.fromkeys(route.modes)))
    modes = phrases.listed(names) if len(names) <= 3 else say_counted("{count} mode", "{count} modes", len(names))
    if option is first:
        return _way(route, modes, is_best=route is plan.recommended.route and len(options) > 1)
    lists = [phrases.listed(part) for part in _differences(plan, route, first.route) if part]
    if not lists:
        return say("By {modes}, and as good as {other}.", modes=modes, other=first.name)
    if len(lists) == 1:
        return say("By {modes}: against {other}, it {differs}.", modes=modes, other=first.name, differs=lists[0])
    text = marked("By {modes}: against {other}, it {gains}, but {losses}.")
    return say(text, modes=modes, other=first.name, gains=lists[0], losses=lists[1])


def _way(route: Route, modes: str, is_best: bool) -> str:
    if not (changes := route.transfer_count):
        text = (
            marked("Our best fit for this order: by {modes} all the way.")
            if is_best
            else marked("By {modes} all the way.")
        )
        return say(text, modes=modes)
    if is_best:
        return say_counted(
            "Our best fit for this order: by {modes}, with {count} change on the way.",
            "Our best fit for this order: by {modes}, with {count} changes on the way.",
            changes,
            modes=modes,
        )
    return say_counted(
        "By {modes}, with {count} change on the way.",
        "By {modes}, with {count} changes on the way.",
        changes,
        modes=modes,
    )


def _differences(plan: Plan, route: Route, other: Route) -> tuple[list[str], list[str]]:
    gains: list[str] = []
    losses: list[str] = []
    if extra := round(to_pay(plan, route) - to_pay(plan, other), 3):
        (losses if extra > 0 else gains).append(
            say(
                marked("costs {amount} more") if extra > 0 else marked("costs {amount} less"),
                amount=phrases.money(abs(extra), plan.currency),
            )
        )
    if abs(later := route.hours - other.hours) >= 0.5:
        (losses if later > 0 else gains).append(
            say(
                marked("arrives {time} later") if later > 0 else marked("arrives {time} sooner"),
                time=phrases.span(abs(later)),
            )
        )
    if below(route.emissions_kg, other.emissions_kg):
        gains.append(say("emits less CO2"))
    elif below(other.emissions_kg, route.emissions_kg):
        losses.append(say("emits more CO2"))
    if route.chance > other.chance + 0.05 or (not gains and route.reliability > other.reliability):
        gains.append(say("is surer of space"))
    return gains, losses


def small_print(plan: Plan, options: Sequence[Option]) -> list[str]:
    order, routes = plan.order, [option.route for option in options]
    said = [
        say("The freight price covers carriage, handling and waiting for the whole order.")
        if plan.study.network.timetable
        else say("The freight price covers carriage and handling for the whole order."),
    ]
    if any(map(charges_of, routes)):
        said.append(say("It is the base freight price plus the surcharges that are listed."))
    said.append(say("Prices per box are rounded.") if order.boxes else say("Prices per TEU are rounded."))
    if any(route.storage_cost or route.penalty_cost for route in routes):
        said.append(
            say("Your own storage and penalty, for an early or late arrival, are not part of the total to pay.")
        )
    if price := plan.wishes.price_per_tonne:
        said.append(say("The carbon charge is {level}.", level=carbon_price(plan.study, price, of_co2=True)))
    said += exchange_sentences(routes, plan.currency)
    if any(route.door_roles for route in routes):
        said.append(say("The pick-up and the delivery are included where a route has them, and are dashed on the map."))
    said.append(say("Transit counts from when the cargo is ready."))
    return said + ([say("Times are local.")] if plan.study.network.zones else [])
