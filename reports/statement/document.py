"""The object that `statement --json` prints."""

from collections.abc import Sequence

from ...planning.statement import HANDLING, Statement, Step, Sums
from ..kit.documents.parts import Document, version_document
from . import words


def statement_document(statement: Statement) -> Document:
    asked, applied = statement.asked, statement.study.applied
    return version_document() | {
        "complete": statement.complete,
        "customer": asked.customer,
        "from": asked.first_day.isoformat(),
        "to": asked.last_day.isoformat(),
        "planned": statement.is_planned,
        "scenario": applied and applied.scenario.name,
        "verdict": words.verdict(statement),
        **_sums(statement.total),
        "modes": [
            {"mode": "transfers" if mode == HANDLING else mode} | _sums(sums)
            for mode, sums in statement.by_mode.items()
        ],
        "shipments": list(map(_shipment, statement.shipments.values())),
        "left_out": list(statement.left_out),
    }


def _sums(sums: Sums) -> Document:
    return {
        "emissions_kg": sums.emissions_kg,
        "emissions_in_use_kg": sums.in_use_kg,
        "emissions_fuel_supply_kg": sums.fuel_supply_kg,
        "tonne_km": sums.tonne_km,
        "grams_per_tonne_km": sums.grams_per_tonne_km,
    }


def _shipment(steps: Sequence[Step]) -> Document:
    name, order, arrival, footprint = steps[0].shipment
    return {
        "shipment": name,
        "order": order.name,
        "origin": order.origin,
        "destination": order.destination,
        "arrival": arrival.isoformat(),
        "teu": footprint.teu,
        "weight_t": footprint.mass_t,
        "weight_is_given": footprint.is_weighed,
        **_sums(Sums.of(steps)),
        "elements": list(map(_element, steps)),
    }


def _element(step: Step) -> Document:
    element = step.element
    return {
        "kind": element.kind,
        "from": element.start,
        "to": element.end,
        "mode": element.mode,
        "next_mode": element.next_mode or None,
        "service": element.service or None,
        "distance_km": step.km,
        "distance_estimated": element.is_estimated,
        "factor_source": element.factor_source,
        **_sums(Sums.of([step])),
    }
