"""What a reader must know before trusting a figure. It stands on the first screen of every report."""

from collections.abc import Mapping, Sequence

from ....model.route import Route
from ....model.study import Study
from ..language.speaking import marked, number, say
from . import change_words
from .door_words import about_orders
from .phrases import some
from .scenario_words import scenario_sentences
from .time_words import ON_DEMAND

LOW_CHANCE = 0.8
LESS_BOOKED = marked("Space that is already booked has been taken off the capacity of departures.")


def assumptions(study: Study, routes: Sequence[Route], options: Mapping[str, Route] | None = None) -> list[str]:
    """`options` are the routes that are shown, where only some are."""
    said = [*scenario_sentences(study), *about_orders(study.network, (route.shipment.order for route in routes))]
    if study.changes:
        said += change_words.of_routes(routes) if options is None else change_words.of_options(options)
    if not study.network.timetable:
        said.append(say(ON_DEMAND))
    if study.network.is_less_booked:
        said.append(say(LESS_BOOKED))
    if booked := [name for name, order in study.orders.items() if order.booked] if study.sold else []:
        said.append(
            say("These orders are booked, and stay on their routes at their prices: {orders}.", orders=some(booked))
        )
    if any(route.has_estimated_distance for route in routes):
        said.append(say("Some distances are estimated from coordinates, and so are the figures that depend on them."))
    if study.has_factors_per_tonne:
        tonnes = number(f"{study.settings.tonnes_per_teu:g}")
        said.append(say("CO2 factors per tonne of cargo are converted at {tonnes} tonnes per TEU.", tonnes=tonnes))
    return said
