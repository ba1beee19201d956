"""A route step by step: its times, its CO2 and its costs."""

from collections.abc import Iterable, Iterator, Mapping

from ....model.bill import bill_of
from ....model.money import apportioned
from ....model.route import Leg, Route, Transfer, Wait
from ..language.speaking import say
from ..wording import change_words
from ..wording.phrases import carrier, vessel_name
from .kinds import AMOUNT, LEVEL, MOMENT, SPAN, TENTHS, TEXT, THOUSANDTHS, WHOLE
from .stages import Stage, stages_of, transfer_word
from .table import Table, money_field, tabulate, tabulate_named


def _intensity(stage: Stage) -> float | None:
    work = stage.route.shipment.order.teu * stage.distance_km
    return stage.emissions_kg.expected / work if work != 0 else None


def _estimated(stage: Stage) -> str | None:
    return say("estimated") if any(isinstance(step, Leg) and step.is_estimated for step in stage.steps) else None


def _calls(stage: Stage) -> str | None:
    return ", ".join(stage.calls) or None


def times_table(route: Route, with_room: bool = False) -> Table:
    """In local time. Like the next table it has no costs, which would give the tariffs away."""
    return tabulate(
        stages_of(route),
        ("Step", TEXT, lambda stage: stage.name),
        ("Closes", MOMENT, lambda stage: stage.closes),
        ("Slack", SPAN, lambda stage: stage.slack_h),
        ("Departs", MOMENT, lambda stage: stage.starts if stage.mode else None),
        ("Arrives", MOMENT, lambda stage: stage.ends if stage.mode else None),
        ("Time", SPAN, lambda stage: stage.hours),
        ("Calls on the way", TEXT, _calls),
        ("Room left (TEU)", AMOUNT, lambda stage: stage.room_left_teu if with_room else None),
    ).without_empty("Closes", "Slack", "Calls", "Room left")


def emissions_table(route: Route) -> Table:
    return tabulate(
        (stage for stage in stages_of(route) if stage.kind != "waiting"),
        ("Step", TEXT, lambda stage: stage.name),
        ("Distance (km)", WHOLE, lambda stage: stage.distance_km if stage.mode else None),
        ("Distance is", TEXT, _estimated),
        ("CO2 (kg)", WHOLE, lambda stage: stage.emissions_kg.expected),
        ("Low (kg)", WHOLE, lambda stage: stage.emissions_kg.min),
        ("High (kg)", WHOLE, lambda stage: stage.emissions_kg.max),
        ("kg per TEU·km", THOUSANDTHS, _intensity),
        ("Reliability", LEVEL, lambda stage: stage.reliability),
    ).without_empty("Distance is")


def _billed(stages: list[Stage]) -> Iterator[tuple[Stage, float]]:
    """Legs add up to the travel as it is shown, transfers to the handling and waits to the waiting."""
    route = stages[0].route
    bill, decimals = bill_of(route), route.shipment.network.decimals
    for kind, total in (("leg", bill.travel), ("transfer", bill.handling), ("waiting", bill.waiting)):
        own = [stage for stage in stages if stage.kind == kind]
        costs = [sum(step.cost for step in stage.steps) for stage in own]
        yield from zip(own, apportioned(costs, total, decimals), strict=True)


def legs_table(routes: Mapping[str, Route], currency: str) -> Table:
    def label(stage: Stage, end: int) -> str:
        return stage.route.shipment.network.label(stage.nodes[end])

    def mode(stage: Stage) -> str | None:
        step = stage.steps[0]
        return stage.mode or (f"{step.from_mode} to {step.to_mode}" if isinstance(step, Transfer) else None)

    def service(stage: Stage) -> str | None:
        legs, step = [step for step in stage.steps if isinstance(step, Leg)], stage.steps[0]
        if isinstance(step, Transfer):
            return transfer_word(step)
        if not legs:
            return "staying aboard" if isinstance(step, Wait) and step.aboard else stage.kind
        names = (name for leg in legs for name in (leg.service, leg.door_role, vessel_name(leg.trip, leg.voyage)))
        return carrier(*names) or None

    def clocks(stage: Stage) -> str | None:
        if not stage.mode or not stage.route.shipment.network.zones:
            return None
        return " to ".join(dict.fromkeys(at.tzname() or "" for at in (stage.starts, stage.ends)))

    def capacity(stage: Stage) -> float | None:
        return min((step.capacity_teu.likely for step in stage.steps if step.capacity_teu), default=None)

    stages = {name: stages_of(route, merged=False) for name, route in routes.items()}
    costs = {id(stage): cost for own in stages.values() for stage, cost in _billed(own)}
    return tabulate_named(
        "Route",
        ((name, stage) for name, own in stages.items() for stage in own),
        ("From", TEXT, lambda stage: label(stage, 0)),
        ("To", TEXT, lambda stage: label(stage, -1) if stage.mode else None),
        ("Mode", TEXT, mode),
        ("Service", TEXT, service),
        ("Closes", MOMENT, lambda stage: stage.closes),
        ("Slack (h)", TENTHS, lambda stage: stage.slack_h),
        ("Starts", MOMENT, lambda stage: stage.starts),
        ("Ends", MOMENT, lambda stage: stage.ends),
        ("Local time", TEXT, clocks),
        ("Time (h)", TENTHS, lambda stage: stage.hours),
        ("Distance (km)", WHOLE, lambda stage: stage.distance_km if stage.mode else None),
        ("Distance is", TEXT, _estimated),
        money_field("Cost", currency, lambda stage: costs[id(stage)]),
        ("CO2 (kg)", WHOLE, lambda stage: stage.emissions_kg.expected),
        ("CO2 low (kg)", WHOLE, lambda stage: stage.emissions_kg.min),
        ("CO2 high (kg)", WHOLE, lambda stage: stage.emissions_kg.max),
        ("CO2 (kg/TEU·km)", THOUSANDTHS, _intensity),
        ("Likely capacity (TEU)", TENTHS, capacity),
        ("Reliability", LEVEL, lambda stage: stage.reliability),
        ("Calls on the way", TEXT, _calls),
    ).without_empty("Closes", "Slack", "Local time", "Distance is", "Calls")


def departures_table(routes: Iterable[Route]) -> Table:
    """The timetabled legs of many orders."""
    timed = (route for route in routes if any(one.closes_h is not None for one in route.timed_boardings))
    return tabulate(
        (stage for route in timed for stage in stages_of(route, merged=True) if stage.closes),
        ("Order", TEXT, lambda stage: stage.route.shipment.order.name),
        ("Volume (TEU)", AMOUNT, lambda stage: stage.route.shipment.order.teu),
        ("Departure", TEXT, lambda stage: stage.name),
        ("Closes", MOMENT, lambda stage: stage.closes),
        ("Slack (h)", TENTHS, lambda stage: stage.slack_h),
        ("Departs", MOMENT, lambda stage: stage.starts),
        ("Arrives", MOMENT, lambda stage: stage.ends),
        ("Calls on the way", TEXT, _calls),
    ).without_empty("Calls")


def changes_table(routes: Iterable[Route]) -> Table:
    """How the study's changes touch the routes of many orders."""
    said = ((route.shipment.order.name, text) for route in routes for text in change_words.of_route(route))
    return tabulate_named("Order", dict.fromkeys(said), ("Change", TEXT, str))
