"""Tables of routes: their figures, their steps, and what a carbon price does to them."""

from collections.abc import Callable, Iterable, Sequence

from ....model.network import Network
from ....model.order import Order
from ....model.route import Route
from ....planning.abatement import PriceStep
from ..wording import phrases
from .kinds import AMOUNT, LEVEL, MOMENT, MONEY, PRICE, SHARE, TENTHS, TEXT, WHOLE
from .table import Field, Table, in_money, tabulate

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
    return [
        (in_money("Freight price", currency), MONEY, lambda route: route.freight_cost),
        (in_money("Cost", currency), MONEY, lambda route: route.cost),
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
        (in_money("Travel", currency), MONEY, lambda route: route.travel_cost),
        (in_money("Handling", currency), MONEY, lambda route: route.transfer_cost),
        (in_money("Waiting", currency), MONEY, lambda route: route.waiting_cost),
        (in_money("Storage", currency), MONEY, lambda route: route.storage_cost),
        (in_money("Penalty", currency), MONEY, lambda route: route.penalty_cost),
        (in_money("Carbon charge", currency), MONEY, lambda route: route.carbon_charge(price_per_tonne)),
        (in_money("With charge", currency), MONEY, lambda route: route.total_cost(price_per_tonne)),
        ("CO2 low (kg)", WHOLE, lambda route: route.emissions_range_kg.min),
        ("CO2 high (kg)", WHOLE, lambda route: route.emissions_range_kg.max),
        ("Modes", TEXT, lambda route: " > ".join(route.modes)),
        ("Itinerary", TEXT, phrases.itinerary),
    ]


def margin_columns(network: Network, currency: str) -> list[Field[Route]]:
    """For management alone; none where there is no margin."""
    columns: list[Field[Route]] = [
        (in_money("Own cost", currency), MONEY, lambda route: route.own_cost),
        (in_money("Margin", currency), MONEY, lambda route: route.margin_amount),
    ]
    return columns if network.margin else []


def margin_parts(network: Network) -> list[str]:
    """The starts of those headers."""
    return [header for header, _, _ in margin_columns(network, "")]


def box_columns(orders: Iterable[Order], currency: str) -> list[Field[Route]]:
    """The freight price of one box, for each size that these orders have."""

    def cost_of(feet: int) -> Callable[[Route], float | None]:
        return lambda route: route.per_box(route.freight_cost).get(feet)

    sizes = sorted({boxes.feet for order in orders for boxes in order.boxes})
    return [(in_money(f"Per {feet} ft box", currency), MONEY, cost_of(feet)) for feet in sizes]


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
        (in_money("Cost", currency), MONEY, lambda step: step.route.cost),
        ("CO2 (kg)", WHOLE, lambda step: step.route.emissions_kg),
        ("CO2 saved (kg)", WHOLE, lambda step: step.saved_kg),
        (in_money("Extra cost", currency), MONEY, lambda step: step.extra_cost),
        (in_money("Charge at that price", currency), MONEY, lambda step: step.charge),
        ("Route", TEXT, lambda step: name(step.route)),
    )
