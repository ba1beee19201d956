"""What a statement says. Each sentence is whole, since a customer reads it."""

from collections.abc import Sequence

from ...model.footprint import Element, FactorSource
from ...planning.statement import Statement, Step
from ..kit.wording import phrases

FACTOR_SOURCES: dict[FactorSource, str] = {
    "mode": "the mode",
    "link": "this link, per km",
    "whole_link": "this link, whole",
    "transfer": "the handling",
}


def verdict(statement: Statement) -> str:
    count, mass = len(statement.shipments), phrases.mass(statement.total.emissions_kg)
    first, last = phrases.day(statement.asked.first_day), phrases.day(statement.asked.last_day)
    if statement.is_planned:
        said = (
            f"No shipment of yours is planned to arrive from {first} to {last}.",
            f"Your shipment planned to arrive from {first} to {last} will cause about {mass} of CO2.",
            f"Your {count:,} shipments planned to arrive from {first} to {last} will cause about {mass} of CO2.",
        )
    else:
        said = (
            f"No booking of yours arrives from {first} to {last}.",
            f"Your booked shipment that arrives from {first} to {last} causes {mass} of CO2.",
            f"Your {count:,} booked shipments that arrive from {first} to {last} cause {mass} of CO2.",
        )
    return said[min(count, 2)]


def split(statement: Statement) -> list[str]:
    in_use, supply = phrases.mass(statement.total.in_use_kg), phrases.mass(statement.total.fuel_supply_kg)
    said = f"Of this, {in_use} comes from fuel burnt on the way, and {supply} from making the fuel and the power."
    return [said] if statement.shipments else []


def cautions(statement: Statement) -> list[str]:
    said, orders = [], phrases.some(statement.left_out)
    if statement.left_out:
        said.append(f"These orders have no route yet, and are in none of the figures: {orders}.")
    if not statement.complete:
        said.append("The planning was not finished, so routes and figures may still change.")
    return said


def assumed(statement: Statement) -> list[str]:
    said = ["These routes are planned, not booked, and may change."] if statement.is_planned else []
    if applied := statement.study.applied:
        name = applied.scenario.name
        said.append(f"They are planned for the scenario “{name}”, and not for things as they stand.")
    return said


def step_name(element: Element) -> str:
    if element.kind == "leg":
        return element.mode
    if element.mode == "origin":
        return "loading"
    return "unloading" if element.next_mode == "destination" else f"{element.mode} to {element.next_mode}"


def distance_source(element: Element) -> str:
    if element.kind == "transfer":
        return ""
    return "estimate" if element.is_estimated else "network"


def mass_source(step: Step) -> str:
    footprint = step.shipment.footprint
    tonnes = f"{footprint.mass_t / footprint.teu:.4g}"
    return "as in your order" if footprint.is_weighed else f"assumed, {tonnes} t per TEU"


def notes(statement: Statement) -> dict[str, str]:
    covered = (
        "The statement covers your orders that are planned to arrive in these days, local time."
        if statement.is_planned
        else "The statement covers your bookings that are due to arrive in these days, local time. Each keeps the "
        "route and the figures with which it was booked, or last rebooked."
    )
    later = " Where a booking was made without this split, today's shares are used."
    return {
        "What is covered": f"{covered} Only the legs and the handling that are listed are counted.",
        "What the figures are": "They are calculated from emission factors per container (TEU), and not measured from "
        "fuel used. Where a factor is known as a range, its expected value is taken. They have not been audited, and "
        "no conformity with ISO 14083 or the GLEC Framework is claimed.",
        "In use and fuel supply": "In use is the CO2 of the fuel burnt by vehicles and cranes (tank to wheel). Fuel "
        "supply is that of making and delivering the fuel or the power (well to tank). An electric train has only the "
        "latter. Together they are the total (well to wheel)." + (later if statement.has_later_shares else ""),
        "Factors": _factors(statement.steps),
        "Distances": _distances(statement.steps),
        "Mass": _masses(statement),
        "iLEAP file": "The file ileap.json has the same figures, for your own systems. Its fields for CO2e hold the "
        "CO2 figures of this statement, with nothing added for other gases.",
    }


def _factors(steps: Sequence[Step]) -> str:
    legs = [step.element for step in steps if step.element.kind == "leg"]
    count, general = len(legs), sum(leg.factor_source == "mode" for leg in legs)
    if general == count:
        return "Each leg has our general factor for its mode, and each handling our figure for that kind of handling."
    return (
        f"Of {count:,} legs, {general:,} have our general factor for their mode, and the others our figure for that "
        "very link. Each handling has our figure for that kind of handling."
    )


def _distances(steps: Sequence[Step]) -> str:
    legs = [step.element for step in steps if step.element.kind == "leg"]
    count, estimated = len(legs), sum(leg.is_estimated for leg in legs)
    if not estimated:
        return "Each distance is the length of the link in our network."
    return (
        f"Legs whose distance is estimated from coordinates: {estimated:,} of {count:,}. "
        "Any others have the length of the link in our network."
    )


def _masses(statement: Statement) -> str:
    count = len(statement.shipments)
    guessed = sum(not steps[0].shipment.footprint.is_weighed for steps in statement.shipments.values())
    source = f"Shipments whose mass is assumed from their TEU, as the order gave none: {guessed:,} of {count:,}."
    effect = "The mass sets the tonne-km and the grams per tonne-km, and does not change the CO2."
    return f"{source if guessed else 'Each mass is that of your order.'} {effect}"
