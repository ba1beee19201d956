"""What a statement's page, workbook and terminal text hold."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ...planning.statement import HANDLING, Statement, Step, Sums
from ..kit.contents import Contents, Digest, Fold, Heading, Labelled, Note, Section
from ..kit.language.speaking import number, say
from ..kit.tables.kinds import MOMENT, TENTHS, TEXT, WHOLE, Kind
from ..kit.tables.table import Table, tabulate, tabulate_named
from ..kit.wording import phrases
from ..kit.wording.mode_words import mode_name
from . import words

_NUMBER = Kind(lambda value: number(f"{round(value, 3):,.12g}"), "General")
_ON_THE_PAGE = ("Shipment", "From", "To", "By", "Distance (", "CO2", "In use", "Factor from", "Distance from")


def statement_contents(statement: Statement) -> Contents:
    asked, modes, shipments, legs = statement.asked, _modes(statement), _shipments(statement), _legs(statement)
    verdict, split, assumed = words.verdict(statement), words.split(statement), words.assumed(statement)
    rounding = Note(say("Each figure is rounded by itself, so a total may differ a little from the sum of its rows."))
    listed = shipments.only("Shipment", "From", "To", "Arrives", "TEU", "Mass", "CO2", "In use", "Tonne-km")
    each = Fold(say("Every leg and handling, and where its figures come from"), [legs.only(*_ON_THE_PAGE)])
    sections = [
        Section("modes", say("By mode"), [modes, rounding]),
        Section("shipments", say("Your shipments"), [listed, each]),
    ]
    return Contents(
        study=replace(statement.study, warnings=()),  # They are the operator's business.
        name="statement",
        title=say("CO2 statement, as planned") if statement.is_planned else say("CO2 statement"),
        facts=[
            (say("Customer"), asked.customer),
            (say("Arrivals from"), phrases.day(asked.first_day)),
            (say("Arrivals up to"), phrases.day(asked.last_day)),
        ],
        verdict=verdict,
        sentences=split,
        warnings=words.cautions(statement),
        assumptions=assumed,
        headline=_headline(statement.total) if statement.shipments else (),
        sections=sections if statement.shipments else (),
        method=words.notes(statement),
        sheets={"Shipments": shipments, "Legs": legs},
        digest=Digest([*split, *assumed, Heading(say("By mode")), modes], widths=[22] + [19] * 5),
        terminal=[verdict, *split, *assumed, *([modes, listed.first(20)] if statement.shipments else [])],
    )


def _headline(total: Sums) -> Labelled:
    grams = total.grams_per_tonne_km
    return [
        (say("CO2 in all"), number(f"{total.emissions_kg:,.0f} kg")),
        (say("In use"), number(f"{total.in_use_kg:,.0f} kg")),
        (say("Fuel supply"), number(f"{total.fuel_supply_kg:,.0f} kg")),
        (say("Tonne-km"), number(f"{total.tonne_km:,.0f}")),
        *([] if grams is None else [(say("CO2 per tonne-km"), number(f"{grams:,.1f} g"))]),
    ]


def _figures(sums_of: Callable[[Any], Sums]) -> list[tuple[str, Kind, Callable[[Any], float | None]]]:
    return [
        ("CO2 (kg)", WHOLE, lambda row: sums_of(row).emissions_kg),
        ("In use (kg)", WHOLE, lambda row: sums_of(row).in_use_kg),
        ("Fuel supply (kg)", WHOLE, lambda row: sums_of(row).fuel_supply_kg),
        ("Tonne-km", WHOLE, lambda row: sums_of(row).tonne_km),
        ("Grams per tonne-km", TENTHS, lambda row: sums_of(row).grams_per_tonne_km),
    ]


def _modes(statement: Statement) -> Table:
    rows = [
        (say("handling") if mode == HANDLING else mode_name(mode), sums) for mode, sums in statement.by_mode.items()
    ]
    return tabulate_named("Mode", [*rows, (say("Total"), statement.total)], *_figures(lambda sums: sums))


def _shipments(statement: Statement) -> Table:
    return tabulate_named(
        "Shipment",
        statement.shipments.items(),
        ("From", TEXT, lambda steps: steps[0].element.start),
        ("To", TEXT, lambda steps: steps[-1].element.end),
        ("Arrives", MOMENT, lambda steps: steps[0].shipment.arrival),
        ("TEU", _NUMBER, lambda steps: steps[0].shipment.footprint.teu),
        ("Mass (t)", _NUMBER, lambda steps: steps[0].shipment.footprint.mass_t),
        *_figures(Sums.of),
        ("Source of mass", TEXT, lambda steps: words.mass_source(steps[0])),
    )


def _legs(statement: Statement) -> Table:
    return tabulate(
        statement.steps,
        ("Shipment", TEXT, lambda step: step.shipment.name),
        ("From", TEXT, lambda step: step.element.start),
        ("To", TEXT, lambda step: step.element.end if step.element.kind == "leg" else say("(handling)")),
        ("By", TEXT, lambda step: words.step_name(step.element)),
        ("Service", TEXT, lambda step: step.element.service),
        ("Starts", MOMENT, lambda step: step.element.starts),
        ("Ends", MOMENT, lambda step: step.element.ends),
        ("TEU", _NUMBER, lambda step: step.shipment.footprint.teu),
        ("Mass (t)", _NUMBER, lambda step: step.shipment.footprint.mass_t),
        ("Distance (km)", WHOLE, lambda step: step.km if step.element.kind == "leg" else None),
        *_figures(lambda step: Sums.of([step])),
        ("Factor (kg per TEU·km)", _NUMBER, _factor),
        ("Factor from", TEXT, lambda step: say(words.FACTOR_SOURCES[step.element.factor_source])),
        ("Distance from", TEXT, lambda step: words.distance_source(step.element)),
        ("Source of mass", TEXT, words.mass_source),
    )


def _factor(step: Step) -> float | None:
    return round(step.element.emissions_kg / step.km / step.shipment.footprint.teu, 6) if step.km else None
