"""What the jobs' objects are made of: their head, an order and a route."""

import json
from datetime import datetime
from importlib.metadata import version
from typing import Any

from ...model.order import Order
from ...model.route import Leg, Route, Transfer
from ...model.study import Study
from .faults import FORMAT_VERSION

Document = dict[str, Any]


def dumps(document: Document) -> str:
    return json.dumps(document, allow_nan=False) + "\n"


def head_document(study: Study, measure: str, engine: str, complete: bool) -> Document:
    return {
        "format_version": FORMAT_VERSION,
        "product_version": version("freightfront"),
        "currency": study.settings.currency,
        "measure": measure,
        "engine": engine,
        "complete": complete,
    }


def iso(moment: datetime | None) -> str | None:
    return moment.isoformat() if moment else None


def order_document(order: Order) -> Document:
    return {
        "order": order.name,
        "customer": order.customer,
        "origin": order.origin,
        "destination": order.destination,
        "teu": order.teu,
        "departure": iso(order.departure),
        "window_start": iso(order.window_start),
        "window_end": iso(order.window_end),
    }


def _place(step: Leg | Transfer) -> Document:
    if isinstance(step, Leg):
        return {"from": step.from_node, "to": step.to_node, "mode": step.mode, "service": step.service}
    return {"node": step.node, "from_mode": step.from_mode, "to_mode": step.to_mode}


def _step(step: Leg | Transfer) -> Document:
    return _place(step) | {
        "kind": "leg" if isinstance(step, Leg) else "transfer",
        "start_h": step.start_h,
        "hours": step.hours,
        "distance_km": step.distance_km if isinstance(step, Leg) else 0.0,
        "cost": step.cost,
        "emissions_kg": step.emissions_kg.expected,
        "reliability": step.reliability,
    }


def route_document(route: Route, timeline: bool = False) -> Document:
    network = route.shipment.network
    links, nodes = network.links, network.nodes
    columns = (column[route.links].tolist() for column in (links.tail, links.head, links.mode, links.service))
    limit = route.limited_by
    document = {
        "cost": route.cost,
        "emissions_kg": route.emissions_kg,
        "reliability": route.reliability,
        "arrival": iso(route.arrival),
        "legs": [
            {"from": nodes[tail], "to": nodes[head], "mode": network.modes[mode], "service": network.services[service]}
            for tail, head, mode, service in zip(*columns, strict=True)
        ],
        "cost_breakdown": {
            "travel": route.travel_cost,
            "transfer": route.transfer_cost,
            "storage": route.storage_cost,
            "penalty": route.penalty_cost,
        },
        "emissions_range_kg": route.emissions_range_kg._asdict(),
        "transit_hours": route.hours,
        "hours_early": route.hours_early,
        "hours_late": route.hours_late,
        "transfers": route.transfer_count,
        "distance_km": route.distance_km,
        "chance": route.chance,
        "limited_by": limit and _place(limit),
    }
    return document | {"timeline": list(map(_step, route.timeline))} if timeline else document
