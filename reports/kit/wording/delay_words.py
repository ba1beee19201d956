"""The chance of being on time, in words. Each sentence is whole, with named places, so that it can be translated."""

from math import floor

from ....model.money import rounded
from ....model.route import Route
from ....model.study import Study
from ....planning.advice import AtRisk
from ....planning.quoting.punctual import Safer
from ..language.speaking import marked, percentage, say
from . import phrases

ASSUMPTIONS = marked(
    "A leg is on time with its stated chance, and otherwise late by an exponential time with its stated mean. Legs are "
    "independent, and departures leave on time. Cargo that misses a departure takes the first to arrive of those "
    "between the same stops, by the same mode, that have room. Prices and planned times allow for no delay."
)


def method_notes(study: Study) -> dict[str, str]:
    return {say("Delays"): say(ASSUMPTIONS)} if study.network.has_delays else {}


def chance(share: float) -> str:
    """Rounded down, so that no route seems to reach a chance that it misses. None is promised to be certain."""
    whole = floor(100 * share + 1e-5)
    if share > 0.99 + 1e-7:
        return say("over {share}", share=percentage("99%"))
    return percentage(f"{whole}%") if whole else say("under {share}", share=percentage("1%"))


def outlook(route: Route) -> str:
    """Empty in a study that gives no delays."""
    if route.outlook is None:
        return ""
    by, on_time = route.arrival_90, route.on_time_chance
    if by and on_time is not None:
        sentence = marked("Planned {planned}; 9 in 10 arrive by {by}; on time {chance}.")
    elif by:
        sentence = marked("Planned {planned}; 9 in 10 arrive by {by}.")
    elif on_time is not None:
        sentence = marked(
            "Planned {planned}; more than 1 in 10 miss a departure and find no later one; on time {chance}."
        )
    else:
        sentence = marked("Planned {planned}; more than 1 in 10 miss a departure and find no later one.")
    return say(
        sentence, planned=phrases.moment(route.arrival), by=by and phrases.moment(by), chance=chance(on_time or 0.0)
    )


def admitted(least_on_time: float) -> list[str]:
    sentence = marked("Only routes that are on time with a chance of at least {least} are considered.")
    return [say(sentence, least=percentage(f"{100 * least_on_time:g}%"))] if least_on_time else []


def at_risk(route: Route, risk: AtRisk | None) -> list[str]:
    if risk is None or risk.miss_chance < 0.001:
        return []
    network, leg = route.shipment.network, risk.leg
    sentence = "The connection that puts it most at risk is to the {leg}, with {slack} to spare: {missed} miss it."
    slack = phrases.span(leg.slack_h) if leg.slack_h and leg.slack_h > 1e-6 else "no time"
    return [sentence.format(leg=phrases.step_name(leg, network), slack=slack, missed=phrases.percent(risk.miss_chance))]


def next_safer(route: Route, safer: Safer | None, currency: str) -> list[str]:
    """For the clerk."""
    if safer is None:
        return []
    least, other = f"{100 * safer.least_chance:g}%", safer.route
    if other is None:
        if safer.is_proven:
            return [f"No route at this confidence is on time with a chance of {least} or more."]
        return [f"A limit cut short the search for a route that is on time with a chance of {least} or more."]
    decimals = route.shipment.network.decimals
    extra = rounded(other.freight_cost, decimals) - rounded(route.freight_cost, decimals)
    against = f"{phrases.money(abs(extra), currency)} {'more' if extra > 0 else 'less'}" if extra else "the same"
    wanted = f"{max(floor(100 * (other.on_time_chance or 0.0) + 1e-5), 100 * safer.least_chance):g}%"
    return [
        f"The {'next safer route' if safer.is_proven else 'cheapest safer route found'} has a freight price of "
        f"{phrases.money(other.freight_cost, currency)} ({against}) and {phrases.mass(other.emissions_kg)} of CO2, and "
        f"is on time {chance(other.on_time_chance or 0.0)}: {phrases.itinerary(other)}. To offer it, ask for {wanted} "
        "on time."
    ]
