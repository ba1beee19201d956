"""A statement as a list of iLEAP ShipmentFootprints. Masses are in kg, distances in km, and activity in tonne-km."""

from collections.abc import Sequence

from ...planning.statement import Statement, Step
from ..kit.documents.parts import Document


def shipment_footprints(statement: Statement) -> list[Document]:
    shipments = statement.shipments.items()
    return [{"shipmentId": name, "mass": _mass(steps[0]), "tces": _elements(steps)} for name, steps in shipments]


def _elements(steps: Sequence[Step]) -> list[Document]:
    names = [f"{step.shipment.name}-{step.number}" for step in steps]
    return [
        {"tceId": names[at], "prevTceIds": names[max(at - 1, 0) : at], **_element(step)}
        for at, step in enumerate(steps)
    ]


def _element(step: Step) -> Document:
    element, shipment = step.element, step.shipment
    if element.kind == "leg":
        operation = {"tocId": "/".join(filter(None, (element.mode, element.service, element.start, element.end)))}
    else:
        operation = {"hocId": f"{element.start}/{element.mode}/{element.next_mode}"}
    times = {"departureAt": element.starts, "arrivalAt": element.ends}
    return {
        **operation,
        "shipmentId": shipment.name,
        "mass": _mass(step),
        "packagingOrTrEqType": "Container-TEU",
        "packagingOrTrEqAmount": _decimal(shipment.footprint.teu),
        "distance": {"sfd" if element.is_estimated else "actual": _decimal(step.km)},
        "transportActivity": _decimal(step.tonne_km),
        # The format knows no time without its offset.
        **{name: moment.isoformat(timespec="seconds") for name, moment in times.items() if moment.tzinfo},
        "co2eWTW": _decimal(element.emissions_kg),
        "co2eTTW": _decimal(step.in_use_kg),
    }


def _mass(step: Step) -> str:
    return _decimal(1000 * step.shipment.footprint.mass_t)


def _decimal(number: float) -> str:
    return f"{number:.9f}".rstrip("0").rstrip(".")
