"""Tables of routes: their figures, their steps, and what a carbon price does to them."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from ....model.bill import bill_of
from ....model.boxes import Kind
from ....model.network import Network
from ....model.order import Order
from ....model.route import Route
from ....planning.abatement import PriceStep
from ..language.speaking import marked
from ..wording import phrases
from ..wording.mode_words import mode_name
from .kinds import AMOUNT, LEVEL, MOMENT, PRICE, SHARE, TENTHS, TEXT, WHOLE
from .table import Field, Table, in_money, money_field, tabulate

CHANCE_ASSUMPTION = "Chance: that every capacity on the route suffices, if capacities are independent and triangular."
NO_CUSTOMER = "(no customer)"


def order_columns(network: Network) -> list[Field[Route]]:
    return [
        ("Order", TEXT, lambda route: route.shipment.order.name),
        ("Customer", TEXT, lambda route: route.shipment.order.customer or NO_CUSTOMER),
        ("From", TEXT, lambda route: network.label(route.shipment.order.origin)),
        ("To", TEXT, lambda route: network.label(route.shipment.order.destination)),
        ("Volume (TEU)", AMOUNT, lambda route: route.shipment.order.teu),
        ("Boxes", TEXT, lambda route: phrases.boxes(route.shipment.order) or None),
    ]


def figures_of_routes(currency: str, price_per_tonne: float = 0) -> list[Field[Route]]:
    bill = lru_cache(1)(lambda route: bill_of(route, price_per_tonne))
    return [
        money_field("Freight price", currency, lambda route: bill(route).freight),
        money_field("Cost", currency, lambda route: bill(route).cost),
        ("CO2 (kg)", WHOLE, lambda route: route.emissions_kg),
        ("Reliability", LEVEL, lambda route: route.reliability),
        ("Chance", SHARE, lambda route: route.chance),
        ("Arrival", MOMENT, lambda route: route.arrival),
        ("Window", TEXT, phrases.punctuality),
        ("Transit (h)", TENTHS, lambda route: route.hours),
        ("Transit (days)", TENTHS, lambda route: route.hours / 24),
        ("Changes of mode or departure", WHOLE, lambda route: route.transfer_count),
        ("Distance (km)", WHOLE, lambda route: route.distance_km),
        ("Distance is", TEXT, lambda route: "estimated" if route.has_estimated_distance else None),
        money_field("Travel", currency, lambda route: bill(route).travel),
        money_field("Handling", currency, lambda route: bill(route).handling),
        money_field("Waiting", currency, lambda route: bill(route).waiting),
        money_field("Storage", currency, lambda route: bill(route).storage),
        money_field("Penalty", currency, lambda route: bill(route).penalty),
        money_field("Carbon charge", currency, lambda route: bill(route).charge),
        money_field("Total cost", currency, lambda route: bill(route).with_charge),
        money_field("Total to pay", currency, lambda route: bill(route).to_pay),
        ("CO2 low (kg)", WHOLE, lambda route: route.emissions_range_kg.min),
        ("CO2 high (kg)", WHOLE, lambda route: route.emissions_range_kg.max),
        ("Modes", TEXT, lambda route: " > ".join(map(mode_name, route.modes))),
        ("Itinerary", TEXT, phrases.itinerary),
    ]


def margin_columns(network: Network, currency: str) -> list[Field[Route]]:
    """For management alone; none where there is no margin."""
    columns: list[Field[Route]] = [
        money_field("Own cost", currency, lambda route: bill_of(route).own_cost),
        money_field("Margin", currency, lambda route: bill_of(route).margin),
    ]
    return columns if network.margin else []


def hand_in_header(order: Order) -> str:
    return marked("Ready for pick-up by") if order.starts_at_door else marked("Hand in by")


def hand_in_columns(orders: Iterable[Order]) -> list[Field[Route]]:
    """One for the orders that start at a terminal, and one for those at a door."""

    def under(header: str) -> Callable[[Route], object]:
        return lambda route: route.hand_in if hand_in_header(route.shipment.order) == header else None

    return [(header, MOMENT, under(header)) for header in sorted(set(map(hand_in_header, orders)))]


def box_columns(orders: Iterable[Order], currency: str) -> list[Field[Route]]:
    """The freight price of one box, for each kind that these orders have."""

    def price_of(kind: Kind) -> Callable[[Route], float | None]:
        def price(route: Route) -> float | None:
            name = next((one.kind for one in route.shipment.order.boxes if one.box == kind), None)
            return None if name is None else route.per_kind(route.freight_cost)[name]

        return price

    kinds = sorted({boxes.box for order in orders for boxes in order.boxes})
    lengths = [kind.feet for kind in kinds]
    names = [f"{one.feet} ft box" if one.is_ordinary and lengths.count(one.feet) == 1 else str(one) for one in kinds]
    return [money_field(f"Per {name}", currency, price_of(kind)) for name, kind in zip(names, kinds, strict=True)]


def cost_parts(network: Network) -> list[str]:
    """The starts of those headers. Without a timetable nothing waits."""
    return ["Travel", "Handling", *(["Waiting"] if network.timetable else []), "Storage", "Penalty"]


def limit_of(route: Route) -> str | None:
    step = route.limited_by
    return phrases.step_name(step, route.shipment.network) if step else None


def price_steps_table(steps: Sequence[PriceStep], currency: str, name: Callable[[Route], str]) -> Table:
    return tabulate(
        steps,
        (in_money("From price", currency, "t"), PRICE, lambda step: step.from_price_per_tonne),
        money_field("Cost", currency, lambda step: step.route.cost),
        ("CO2 (kg)", WHOLE, lambda step: step.route.emissions_kg),
        ("CO2 saved (kg)", WHOLE, lambda step: step.saved_kg),
        money_field("Extra cost", currency, lambda step: bill_of(step.route).cost - bill_of(steps[0].route).cost),
        money_field(
            "Charge at that price",
            currency,
            lambda step: step.route.carbon_charge(phrases.price_to_type(step.from_price_per_tonne)),
        ),
        ("Route", TEXT, lambda step: name(step.route)),
    )
