"""The object that `allocate --json` prints."""

from dataclasses import asdict
from math import inf

from ...model.network import Network
from ...model.spaces import Space, ends_of, leaves_at, terms_at, vehicle_of
from ...planning.allocation.result import Allocation, Load, Placement
from ..kit.documents.delays import orders_at_risk
from ..kit.documents.legs import link_document
from ..kit.documents.parts import Document, boxes_document, general_price, head_document, iso, route_document
from ..kit.wording import phrases
from ..kit.wording.order_words import placement_reason, sharing_rule
from ..kit.wording.study_words import loading_warnings
from . import words


def allocation_document(found: Allocation) -> Document:
    request, front, network = found.request, found.front, found.study.network
    return head_document(found.study, found.solving.measure, "search", found.complete) | {
        "fingerprint": found.study.fingerprint,
        "confidence": request.confidence,
        "carbon_price_per_tonne": general_price(found.study, request.price_per_tonne),
        "split": request.split,
        "shared": "departures" if network.timetable else "links_and_transfers",
        "emission_cap_kg": found.cap_kg,
        "target": found.cut and asdict(found.cut) | {"is_out_of_reach": found.cut.is_out_of_reach},
        "verdict": words.verdict(found),
        "orders": [_placement(placement, found) for placement in found.placements],
        "total_cost": found.total_cost,
        "cost": found.cost,
        "carbon_charge": found.carbon_charge,
        "unserved_cost": found.unserved_cost,
        "sharing_cost": found.sharing_cost,
        "emissions_kg": found.emissions_kg,
        "carried_teu": found.carried_teu,
        "unserved_teu": found.unserved_teu,
        "stranded_teu": found.stranded_teu,
        "fewest_stranded": found.fewest_stranded,
        "lower_bound": found.lower_bound,
        "gap": found.gap,
        "stopped": found.halted and dict(zip(("during", "by"), found.halted, strict=True)),
        "loads": [_load(load, network) for load in found.loads],
        "weeks": [
            link_document(network, week.link)
            | {
                "week_from": week.monday.isoformat(),
                "departures": week.departures,
                "teu": week.teu,
                "capacity_teu": week.room_teu,
            }
            for week in found.weeks
        ],
        "front": list(map(asdict, front.points)) if front else _plan_as_front(found),
        "curve_alone": [
            {"from_price_per_tonne": point.from_price_per_tonne, "cost": point.cost, "emissions_kg": point.emissions_kg}
            for point in (front.alone if front else ())
        ],
        "least_emissions_kg": front and front.least_kg,
        "share_of_cut_allowed": front and front.share_allowed,
        "notes": [words.proof(found), *words.cap_sentences(found), sharing_rule(network)],
        "orders_at_risk": orders_at_risk(found.routes),
        "warnings": [*words.warnings(found), *loading_warnings(found.study)],
    }


def _plan_as_front(found: Allocation) -> list[Document]:
    """With one point asked for, it is the plan."""
    point = {"cost": found.cost, "emissions_kg": found.emissions_kg, "gap": found.gap}
    return [point | {"cost_per_tonne": None, "step_per_tonne": None}] if found.request.points == 1 else []


def _placement(placement: Placement, found: Allocation) -> Document:
    order, network = placement.order, found.study.network
    lost = placement.first_choice if placement.displaced_teu else None
    return {
        "order": placement.name,
        "customer": order and order.customer,
        "teu": order and order.teu,
        "status": placement.status,
        "unserved_teu": order and placement.unserved_teu,
        "unserved_cost": placement.unserved_cost,
        "reason": placement_reason(placement, found) or None,
        "parts": [
            {"teu": route.shipment.order.teu, **boxes_document(route.shipment.order), "route": route_document(route)}
            for route in placement.parts
        ],
        "lost_first_choice": lost
        and {
            "teu": placement.displaced_teu,
            "extra_cost": placement.extra_cost,
            "itinerary": phrases.itinerary(lost),
            "full": [_space(one.space, network) | {"taken_by": list(one.taken_by)} for one in placement.blocked],
        },
    }


def _space(space: Space, network: Network) -> Document:
    document: Document = {"kind": space.kind, "place": phrases.space_name(space, network)}
    if space.kind == "transfer":
        modes, transfers = network.transfer_modes, network.transfers
        ends = {
            "from_mode": modes[transfers.from_mode[space.number]],
            "to_mode": modes[transfers.to_mode[space.number]],
        }
        return document | {"node": network.nodes[space.node], **ends}
    departs = iso(leaves_at(network, space)) if space.kind != "link" else None
    ends = dict(zip(("from", "to"), ends_of(network, space), strict=True))
    name, voyage = vehicle_of(network, space)
    vessel = {"vessel": name, "voyage": voyage or None} if space.kind == "stretch" else {}
    return document | link_document(network, terms_at(network, space)) | ends | vessel | {"departs": departs}


def _load(load: Load, network: Network) -> Document:
    return _space(load.space, network) | {
        "teu": load.teu,
        "capacity_teu": load.room_teu if load.room_teu < inf else None,
        "reliability": load.reliability,
        "estimated_worth_per_teu": load.worth_per_teu,
        "more_room_teu": load.worth and load.worth.more_teu,
        "strands_teu": load.strands_teu,
        "orders": [{"order": name, "teu": teu} for name, teu in load.teu_by_order.items()],
    }
