"""What a statement says. Each sentence is whole, since a customer reads it."""

from collections.abc import Sequence

from ...model.footprint import Element, FactorSource
from ...planning.statement import Statement, Step
from ..kit.language.speaking import marked, number, say, say_counted
from ..kit.wording import phrases
from ..kit.wording.mode_words import mode_name

FACTOR_SOURCES: dict[FactorSource, str] = {
    "mode": marked("the mode"),
    "link": marked("this link, per km"),
    "whole_link": marked("this link, whole"),
    "transfer": marked("the handling"),
}


def verdict(statement: Statement) -> str:
    count, mass = len(statement.shipments), phrases.mass(statement.total.emissions_kg)
    first, last = phrases.day(statement.asked.first_day), phrases.day(statement.asked.last_day)
    if not count and statement.is_planned:
        return say("No shipment of yours is planned to arrive from {first} to {last}.", first=first, last=last)
    if not count:
        return say("No booking of yours arrives from {first} to {last}.", first=first, last=last)
    if statement.is_planned:
        return say_counted(
            "Your shipment planned to arrive from {first} to {last} will cause about {mass} of CO2.",
            "Your {count} shipments planned to arrive from {first} to {last} will cause about {mass} of CO2.",
            count,
            first=first,
            last=last,
            mass=mass,
        )
    return say_counted(
        "Your booked shipment that arrives from {first} to {last} causes {mass} of CO2.",
        "Your {count} booked shipments that arrive from {first} to {last} cause {mass} of CO2.",
        count,
        first=first,
        last=last,
        mass=mass,
    )


def split(statement: Statement) -> list[str]:
    in_use, supply = phrases.mass(statement.total.in_use_kg), phrases.mass(statement.total.fuel_supply_kg)
    text = marked(
        "Of this, {in_use} comes from fuel burnt on the way, and {supply} from making the fuel and the power."
    )
    return [say(text, in_use=in_use, supply=supply)] if statement.shipments else []


def cautions(statement: Statement) -> list[str]:
    said, orders = [], phrases.some(statement.left_out)
    if statement.left_out:
        said.append(say("These orders have no route yet, and are in none of the figures: {orders}.", orders=orders))
    if not statement.complete:
        said.append(say("The planning was not finished, so routes and figures may still change."))
    return said


def assumed(statement: Statement) -> list[str]:
    said = [say("These routes are planned, not booked, and may change.")] if statement.is_planned else []
    if applied := statement.study.applied:
        name = applied.scenario.name
        said.append(say("They are planned for the scenario “{name}”, and not for things as they stand.", name=name))
    return said


def step_name(element: Element) -> str:
    if element.kind == "leg":
        return mode_name(element.mode)
    if element.mode == "origin":
        return say("loading")
    if element.next_mode == "destination":
        return say("unloading")
    return say("handling, {mode} to {next_mode}", mode=mode_name(element.mode), next_mode=mode_name(element.next_mode))


def distance_source(element: Element) -> str:
    if element.kind == "transfer":
        return ""
    return say("estimate") if element.is_estimated else say("network")


def mass_source(step: Step) -> str:
    footprint = step.shipment.footprint
    tonnes = f"{footprint.mass_t / footprint.teu:.4g}"
    return "as in your order" if footprint.is_weighed else f"assumed, {tonnes} t per TEU"


def notes(statement: Statement) -> dict[str, str]:
    covered = (
        say("The statement covers your orders that are planned to arrive in these days, local time.")
        if statement.is_planned
        else say(
            "The statement covers your bookings that are due to arrive in these days, local time. Each keeps the "
            "route and the figures with which it was booked, or last rebooked."
        )
    )
    only = say("Only the legs and the handling that are listed are counted.")
    later = " " + say("Where a booking was made without this split, today's shares are used.")
    return {
        say("What is covered"): f"{covered} {only}",
        say("What the figures are"): say(
            "They are calculated from emission factors per container (TEU), and not measured from "
            "fuel used. Where a factor is known as a range, its expected value is taken. They have not been audited, "
            "and no conformity with ISO 14083 or the GLEC Framework is claimed."
        ),
        say("In use and fuel supply"): say(
            "In use is the CO2 of the fuel burnt by vehicles and cranes (tank to wheel). Fuel "
            "supply is that of making and delivering the fuel or the power (well to tank). An electric train has "
            "only the latter. Together they are the total (well to wheel)."
        )
        + (later if statement.has_later_shares else ""),
        say("Factors"): _factors(statement.steps),
        say("Distances"): _distances(statement.steps),
        say("Mass"): _masses(statement),
        say("iLEAP file"): say(
            "The file ileap.json has the same figures, for your own systems. Its fields for CO2e hold the "
            "CO2 figures of this statement, with nothing added for other gases."
        ),
    }


def _factors(steps: Sequence[Step]) -> str:
    legs = [step.element for step in steps if step.element.kind == "leg"]
    return say(
        "The factors are the operator's own. Legs with the general figure for their mode: {part}. "
        "Any others have a figure for their very connection.",
        part=_part(sum(leg.factor_source == "mode" for leg in legs), len(legs)),
    )


def _part(some: int, every: int) -> str:
    return say("{some} of {every}", some=number(f"{some:,}"), every=number(f"{every:,}"))


def _distances(steps: Sequence[Step]) -> str:
    legs = [step.element for step in steps if step.element.kind == "leg"]
    if not (estimated := sum(leg.is_estimated for leg in legs)):
        return say("Each distance is the length of the connection in the operator's network.")
    return say(
        "Legs whose distance is estimated from coordinates: {part}. "
        "Any others have the length of the connection in the operator's network.",
        part=_part(estimated, len(legs)),
    )


def _masses(statement: Statement) -> str:
    guessed = sum(not steps[0].shipment.footprint.is_weighed for steps in statement.shipments.values())
    text = marked("Shipments whose mass is assumed from their TEU, as the order gave none: {part}.")
    source = (
        say(text, part=_part(guessed, len(statement.shipments))) if guessed else say("Each mass is that of your order.")
    )
    return f"{source} {say('The mass sets the tonne-km and the grams per tonne-km, and does not change the CO2.')}"
