"""Tables and facts of an allocation."""

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from ...model.network import Network
from ...model.order import Order
from ...model.spaces import TIMED, Space, call_of, leaves_at, vehicle_of
from ...planning.allocation.result import Allocation, BookFront, Load, Placement
from ..kit.tables.delay_tables import delay_columns
from ..kit.tables.kinds import AMOUNT, LEVEL, MOMENT, PRICE, SHARE, TENTHS, TEXT, WHOLE, Kind
from ..kit.tables.route_tables import (
    NO_CUSTOMER,
    box_columns,
    figures_of_routes,
    hand_in_columns,
    margin_columns,
    order_columns,
)
from ..kit.tables.table import Field, Table, in_money, money_field, tabulate
from ..kit.wording import phrases
from ..kit.wording.order_words import gap_text, lost_to, placement_reason

GAP = Kind(gap_text, "0.000%")
DAY = Kind(lambda day: f"{day.day} {day:%b %Y}", "d mmm yyyy")


def headline_figures(found: Allocation) -> list[tuple[str, str]]:
    return [
        ("Carried", phrases.teu(found.carried_teu)),
        ("Not carried", phrases.teu(found.unserved_teu)),
        ("Total cost", phrases.money(found.billed_total, found.currency)),
        ("Cost of sharing", phrases.money(found.sharing_cost, found.currency)),
        ("CO2", phrases.mass(found.emissions_kg)),
    ]


def totals_table(found: Allocation) -> Table:
    currency = found.currency
    return tabulate(
        [found],
        ("Carried (TEU)", AMOUNT, lambda one: one.carried_teu),
        money_field("Cost", currency, lambda one: one.bill.cost),
        money_field("Of which margin", currency, lambda one: one.bill.margin or None),
        money_field("Carbon charge", currency, lambda one: one.bill.charge),
        money_field("Unserved cost", currency, lambda one: one.billed_unserved or None),
        money_field("Total cost", currency, lambda one: one.billed_total),
        money_field(
            "Lower bound",
            currency,
            lambda one: one.billed_total if one.gap == 0 else min(one.lower_bound, one.billed_total),
        ),
        ("CO2 (kg)", WHOLE, lambda one: one.emissions_kg),
    ).without_empty("Of which", "Unserved")


def orders_table(found: Allocation) -> Table:
    """A row for each part that travels. A route's own reliability is left out: the whole load decides that."""
    network, currency = found.study.network, found.currency
    parts = {
        route: f"{at} of {len(placement.parts)}" if len(placement.parts) > 1 else None
        for placement in found.placements
        for at, route in enumerate(placement.parts, 1)
    }
    figures = figures_of_routes(currency, found.request.price_per_tonne)
    name, *cargo = order_columns(network)
    return tabulate(
        parts,
        name,
        ("Part", TEXT, parts.get),
        *cargo,
        *hand_in_columns(found.study.orders.values()),
        *((header, kind, value) for header, kind, value in figures if header not in ("Reliability", "Chance")),
        *delay_columns(network),
        *margin_columns(network, currency),
        *box_columns(found.study.orders.values(), currency),
    ).without_empty("Part", "Boxes", "Distance is")


def not_carried_table(found: Allocation) -> Table:
    return tabulate(
        (placement for placement in found.placements if placement.status != "carried"),
        ("Order", TEXT, lambda one: one.name),
        ("Status", TEXT, lambda one: one.status.replace("_", " ")),
        ("Not carried (TEU)", AMOUNT, lambda one: one.unserved_teu if one.order else None),
        money_field("Unserved cost", found.currency, lambda one: one.unserved_cost or None),
        ("Reason", TEXT, lambda one: placement_reason(one, found)),
    )


def displaced_table(found: Allocation) -> Table:
    """Those that lose most come first."""

    def extra_cost(one: Placement) -> float | None:
        return None if one.stranded_teu and not one.extra_cost else one.extra_cost

    def instead(one: Placement) -> str:
        ways = [phrases.part(route) if found.request.split else phrases.itinerary(route) for route in one.parts]
        return "; ".join([*ways, f"{phrases.teu(one.unserved_teu)} not carried"] if one.unserved_teu else ways)

    return tabulate(
        sorted((one for one in found.placements if one.displaced_teu), key=lambda one: -one.extra_cost),
        ("Order", TEXT, lambda one: one.name),
        ("Moved (TEU)", AMOUNT, lambda one: one.displaced_teu),
        money_field("Extra cost", found.currency, extra_cost),
        ("First choice", TEXT, lambda one: one.first_choice and phrases.itinerary(one.first_choice)),
        ("Why not", TEXT, lambda one: lost_to(one, found)),
        ("Instead", TEXT, instead),
    )


def _space_columns(network: Network) -> list[Field["Load | _Stowed"]]:
    def where(space: Space) -> str:
        return phrases.space_way(space, network) if space.kind in TIMED else phrases.space_name(space, network)

    def trip(space: Space) -> str | None:
        return phrases.vessel_name(*vehicle_of(network, space)) or None if space.kind in TIMED else None

    return [
        ("Where", TEXT, lambda row: where(row.space)),
        ("Trip", TEXT, lambda row: trip(row.space)),
        ("Departs", MOMENT, lambda row: leaves_at(network, row.space) if row.space.kind in TIMED else None),
    ]


def loads_table(found: Allocation, loads: Iterable[Load] | None = None) -> Table:
    return tabulate(
        found.loads if loads is None else loads,
        *_space_columns(found.study.network),
        ("Load (TEU)", AMOUNT, lambda load: load.teu),
        ("Room (TEU)", TENTHS, lambda load: load.room_teu if load.room_teu < inf else None),
        ("Full", SHARE, lambda load: min(1.0, load.teu / load.room_teu) if load.room_teu < inf else None),
        ("Reliability", LEVEL, lambda load: load.reliability),
        money_field("More room saves", found.currency, lambda load: load.worth_per_teu or None, per="TEU"),
        ("With so many more (TEU)", TENTHS, lambda load: (load.worth and load.worth.more_teu) or None),
        ("Strands (TEU)", TENTHS, lambda load: load.strands_teu or None),
        ("Orders (TEU)", TEXT, lambda load: ", ".join(f"{name} ({n:g})" for name, n in load.teu_by_order.items())),
    ).without_empty("Trip", "Departs", "With so many", "Strands")


def worth_table(found: Allocation) -> Table:
    scarce = [load for load in found.loads if load.worth_per_teu or load.strands_teu]
    table = loads_table(found, sorted(scarce, key=lambda load: (-load.strands_teu, -(load.worth_per_teu or 0))))
    wanted = ("Where", "Departs", "Load", "Room", "More room", "With so many", "Strands")
    return table.only(*table.headers(*wanted))


class _Stowed(NamedTuple):
    space: Space
    order: Order
    on: str | None
    off: str | None
    """On a stretch: the calls at which the cargo comes aboard and is taken off."""


def _stowed(found: Allocation) -> Iterable[_Stowed]:
    """A stretch has a load for each capacity that is sold on it, but only one list."""
    network, rows = found.study.network, dict[object, _Stowed]()
    for load in found.loads:
        call = call_of(network, load.space) if load.space.kind == "stretch" else None
        for route in load.cargo:
            legs = [at for at in route.terms.tolist() if call in network.calls_of(at)[:-1]]
            ends = [network.node_labels[end[at]] for at in legs[:1] for end in (network.terms.tail, network.terms.head)]
            on, off = ends or (None, None)
            key = load.space if call is None else call, route
            rows.setdefault(key, _Stowed(load.space, route.shipment.order, on, off))
    return rows.values()


def loading_lists(found: Allocation) -> Table:
    """A row for each order on each space."""
    network = found.study.network
    return tabulate(
        _stowed(found),
        *_space_columns(network),
        ("Order", TEXT, lambda row: row.order.name),
        ("Customer", TEXT, lambda row: row.order.customer or NO_CUSTOMER),
        ("Volume (TEU)", AMOUNT, lambda row: row.order.teu),
        ("Boxes", TEXT, lambda row: phrases.boxes(row.order) or None),
        ("Loaded at", TEXT, lambda row: row.on),
        ("Taken off at", TEXT, lambda row: row.off),
        ("Origin", TEXT, lambda row: network.label(row.order.origin)),
        ("Destination", TEXT, lambda row: network.label(row.order.destination)),
    ).without_empty("Trip", "Departs", "Boxes", "Loaded at", "Taken off at")


def weeks_table(found: Allocation) -> Table:
    return tabulate(
        found.weeks,
        ("Service", TEXT, lambda week: phrases.service_name(found.study.network, week.link)),
        ("Week from", DAY, lambda week: week.monday),
        ("Departures", WHOLE, lambda week: week.departures),
        ("Load (TEU)", AMOUNT, lambda week: week.teu),
        ("Room (TEU)", TENTHS, lambda week: week.room_teu),
        ("Full", SHARE, lambda week: min(1.0, week.teu / week.room_teu)),
    )


def front_table(front: BookFront, found: Allocation) -> Table:
    currency, own = found.currency, found.cost
    start = front.points[0].emissions_kg
    return tabulate(
        front.points,
        ("CO2 (t)", TENTHS, lambda point: point.emissions_kg / 1000),
        ("Cut", SHARE, lambda point: 1 - point.emissions_kg / start if start else 0.0),
        money_field("Cost", currency, lambda point: found.bill.cost if abs(point.cost - own) < 1e-6 else point.cost),
        money_field("Per tonne avoided", currency, lambda point: point.cost_per_tonne),
        money_field("Per tonne of this step", currency, lambda point: point.step_per_tonne),
        ("Gap", GAP, lambda point: point.gap),
    )


def alone_table(front: BookFront, currency: str) -> Table:
    return tabulate(
        front.alone,
        ("CO2 (t)", TENTHS, lambda point: point.emissions_kg / 1000),
        money_field("Cost", currency, lambda point: point.billed_cost),
        (in_money("From price", currency, "t"), PRICE, lambda point: point.from_price_per_tonne),
    )
