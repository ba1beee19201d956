"""What the jobs' objects are made of: their head, an order and a route."""

import json
from datetime import datetime
from functools import cache
from importlib.metadata import version
from typing import Any

from ....model.order import Order
from ....model.price_lines import charges_of
from ....model.route import AnyStep, Leg, Route, Transfer, Wait
from ....model.study import Study
from ....planning.abatement import PriceStep
from ....planning.advice import LaterStart, Missed
from ....planning.fronts import Front
from ..wording import scenario_words
from .changes import change_document, touches_document
from .faults import FORMAT_VERSION
from .legs import legs_document, link_document

Document = dict[str, Any]


def dumps(document: Document) -> str:
    return json.dumps(document, allow_nan=False, check_circular=False) + "\n"


@cache
def _product_version() -> str:
    """Looking it up reads files, which would be a tenth of a quote on the desk."""
    return version("freightfront")


def version_document() -> Document:
    return {"format_version": FORMAT_VERSION, "product_version": _product_version()}


def head_document(study: Study, measure: str, engine: str, complete: bool) -> Document:
    return version_document() | {
        "currency": study.settings.currency,
        "measure": measure,
        "engine": engine,
        "complete": complete,
        "margin": study.settings.margin,
        "timetable": study.network.timetable is not None,
        "tonnes_per_teu": study.settings.tonnes_per_teu if study.has_factors_per_tonne else None,
        "scenario": study.applied and scenario_document(study),
    }


def scenario_document(study: Study) -> Document:
    """Of a study in a scenario."""
    applied = study.applied
    assert applied
    changes = zip(applied.scenario.changes, applied.reached, scenario_words.changes(study), strict=True)
    return {
        "name": applied.scenario.name,
        "changes": [
            change_document(change)
            | {
                "matched": {"links": reached.links, "transfers": reached.transfers, "orders": reached.orders},
                "sentence": sentence,
            }
            for change, reached, sentence in changes
        ],
        "carbon_price_by_mode": applied.mode_prices,
        "varied_price": scenario_words.varied(study) or None,
    }


def general_price(study: Study, price_per_tonne: float) -> float:
    """A job's own price is the leading one, which may be a mode's."""
    return study.applied.general_price if study.applied else price_per_tonne


def iso(moment: datetime | None) -> str | None:
    return moment.isoformat() if moment else None


def known(amount: float) -> float | None:
    return None if amount != amount else amount


def boxes_document(order: Order | None) -> Document:
    return {f"boxes_{feet}": order.boxes_of(feet) if order and order.boxes else None for feet in (20, 40)}


def order_document(order: Order) -> Document:
    return {
        "order": order.name,
        "customer": order.customer,
        "origin": order.origin,
        "destination": order.destination,
        "teu": order.teu,
        **boxes_document(order),
        "containers": " + ".join(f"{one.number}x{one.kind}" for one in order.boxes) or None,
        "departure": iso(order.departure),
        "window_start": iso(order.window_start),
        "window_end": iso(order.window_end),
        "arrive_by": iso(order.arrive_by),
        **({"doors": [door._asdict() for door in order.doors]} if order.doors else {}),
        **({"avoid": {kind: list(names) for kind, names in order.avoid._asdict().items()}} if any(order.avoid) else {}),
    }


def direct_document(direct: Route | None) -> Document:
    return {"direct": route_document(direct)} if direct else {}


def saving_document(route: Route, direct: Route | None, price_per_tonne: float) -> Document:
    if direct is None:
        return {}
    money, kg = direct.freight_cost - route.freight_cost, direct.emissions_kg - route.emissions_kg
    charge = direct.carbon_charge(price_per_tonne) - route.carbon_charge(price_per_tonne)
    return {"saving_against_direct": {"freight_price": money, "carbon_charge": charge, "emissions_kg": kg}}


def _place(step: AnyStep) -> Document:
    if isinstance(step, Leg):
        return {"from": step.from_node, "to": step.to_node, "mode": step.mode, "service": step.service}
    if isinstance(step, Wait):
        return {"node": step.node, "stays_aboard": step.aboard}
    return {"node": step.node, "from_mode": step.from_mode, "to_mode": step.to_mode}


def _step(step: AnyStep) -> Document:
    return _place(step) | {
        "kind": "leg" if isinstance(step, Leg) else "transfer" if isinstance(step, Transfer) else "waiting",
        "start_h": step.start_h,
        "hours": step.hours,
        "distance_km": known(step.distance_km) if isinstance(step, Leg) else 0.0,
        "distance_estimated": isinstance(step, Leg) and step.is_estimated,
        "cost": step.cost,
        "emissions_kg": step.emissions_kg.expected,
        "reliability": step.reliability,
        **({"door_role": step.door_role} if isinstance(step, Leg) and step.door_role else {}),
    }


def _limit(route: Route) -> Document | None:
    """What `_place` gives for the route's `limited_by`."""
    if (place := route.limit_place) is None:
        return None
    network, links, (at, is_leg) = route.shipment.network, route.links, divmod(place, 2)
    if is_leg:
        return link_document(network, links.item(at))
    came = link_document(network, links.item(at - 1))["mode"] if at else "origin"
    if at == len(links):
        return {"node": route.shipment.order.destination, "from_mode": came, "to_mode": "destination"}
    goes = link_document(network, links.item(at))
    return {"node": goes["from"], "from_mode": came, "to_mode": goes["mode"]}


def advice_document(missed: Missed | None, later: LaterStart | None) -> Document:
    return {
        "if_missed": missed
        and {
            "leg": _place(missed.leg),
            "slack_hours": missed.leg.slack_h,
            "arrival": missed.instead and iso(missed.instead.arrival),
            "route": missed.instead and route_document(missed.instead),
        },
        "later_start": later
        and {
            "hours": later.hours,
            "departure": iso(later.ready),
            "saving": later.saving,
            "route": route_document(later.route),
        },
    }


def route_document(route: Route, timeline: bool = False, legs: bool = True) -> Document:
    document = {
        "cost": route.cost,
        "margin_amount": route.margin_amount,
        "freight_price": route.freight_cost,
        "emissions_kg": route.emissions_kg,
        "reliability": route.reliability,
        "arrival": iso(route.arrival),
        "legs": legs_document(route) if legs else [],
        "cost_breakdown": {
            "travel": route.travel_cost,
            "transfer": route.transfer_cost,
            "waiting": route.waiting_cost,
            "storage": route.storage_cost,
            "penalty": route.penalty_cost,
        },
        "charges": [{"charge": charge.name, "amount": charge.amount} for charge in charges_of(route)],
        "emissions_in_use_kg": route.emissions_in_use_kg,
        "emissions_range_kg": route.emissions_range_kg._asdict(),
        "transit_hours": route.hours,
        "hours_early": route.hours_early,
        "hours_late": route.hours_late,
        "waiting_hours": route.waiting_hours,
        "transfers": route.transfer_count,
        "distance_km": known(route.distance_km),
        "distance_estimated": route.has_estimated_distance,
        "cost_per_box": {str(feet): cost for feet, cost in route.per_box(route.cost).items()} or None,
        "freight_price_per_box": {str(feet): one for feet, one in route.per_box(route.freight_cost).items()} or None,
        "chance": route.chance,
        "limited_by": _limit(route),
        "connections_chance": route.outlook and route.outlook.connections_chance,
        "on_time_chance": route.on_time_chance,
        "arrival_90": iso(route.arrival_90),
        **touches_document(route),
    }
    return document | {"timeline": list(map(_step, route.timeline))} if timeline else document


def front_head(front: Front) -> Document:
    step = {} if front.confidence_from is None else {"confidence_from": front.confidence_from}
    return {"confidence": front.confidence, **step, "complete": front.found.complete, "engine": front.found.engine}


def price_step_document(step: PriceStep) -> Document:
    return {
        "from_price_per_tonne": step.from_price_per_tonne,
        "to_price_per_tonne": step.to_price_per_tonne,
        "saved_kg": step.saved_kg,
        "extra_cost": step.extra_cost,
        "carbon_charge": step.charge,
    }
