"""Tables and facts of an order book."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

from ...model.bill import Bill, summed_bills
from ...model.comparing import below
from ...model.money import apportioned, rounded
from ...model.route import Route
from ...planning.book import Book
from ...planning.book_totals import CurvePoint, Total
from ..kit.tables.delay_tables import delay_columns
from ..kit.tables.kinds import AMOUNT, MOMENT, PRICE, SHARE, TENTHS, TEXT, WHOLE
from ..kit.tables.route_tables import (
    NO_CUSTOMER,
    box_columns,
    figures_of_routes,
    hand_in_columns,
    margin_columns,
    order_columns,
)
from ..kit.tables.table import Field, Table, in_money, money_field, tabulate, tabulate_named
from ..kit.wording import phrases
from ..kit.wording.order_words import booking_reason


def headline_figures(book: Book) -> list[tuple[str, str]]:
    total, currency = book.total, book.currency
    return [
        ("Orders planned", f"{total.orders:,} of {len(book.bookings):,}"),
        ("Cost", phrases.money(book.bill.cost, currency)),
        ("CO2", phrases.mass(total.emissions_kg)),
        ("Carbon charge", phrases.money(book.bill.charge, currency)),
        ("Orders that switch", f"{total.switched:,}"),
    ]


def _extra_costs(book: Book) -> dict[str, float]:
    decimals, planned = book.study.network.decimals, (one for one in book.bookings if one.chosen)
    return {one.name: book.bills[one.name].cost - rounded(one.steps[0].route.cost, decimals) for one in planned}


def _billed(total: Total, bill: Bill, extra: float) -> Total:
    return replace(
        total,
        cost=bill.cost,
        charge=bill.charge,
        extra_cost=extra,
        freight_price=bill.freight,
        margin_amount=bill.margin,
    )


def billed_customers(book: Book) -> dict[str, Total]:
    orders, extra = defaultdict(list), _extra_costs(book)
    for name in book.bills:
        orders[book.study.orders[name].customer].append(name)
    return {
        customer: _billed(
            total,
            summed_bills(book.bills[name] for name in orders[customer]),
            sum(extra[name] for name in orders[customer]),
        )
        for customer, total in book.customers.items()
    }


def totals_table(book: Book) -> Table:
    """With each order's amounts as they are shown."""
    total = _billed(book.total, book.bill, book.bill.cost - book.curve[0].billed_cost)
    return customers_table(book, {"All planned orders": total})


def orders_table(book: Book) -> Table:
    """The orders that are in the totals."""
    network, currency = book.study.network, book.currency
    planned = {booking.chosen.route: booking.chosen for booking in book.bookings if booking.chosen}
    extra = _extra_costs(book)

    def quoted_in_brief(route: Route) -> float | None:
        brief = book.briefs.get(route.shipment.order.name)
        return brief.cost if brief else None

    return tabulate(
        planned,
        *order_columns(network),
        ("Cargo ready", MOMENT, lambda route: route.shipment.order.departure),
        *hand_in_columns(book.study.orders.values()),
        ("Delivery window", TEXT, lambda route: phrases.window_text(route.shipment.order, network)),
        ("Switches", TEXT, lambda route: "yes" if planned[route].from_price_per_tonne else "no"),
        ("CO2 saved (kg)", WHOLE, lambda route: planned[route].saved_kg),
        money_field("Extra cost", currency, lambda route: extra[route.shipment.order.name]),
        (in_money("Next switch", currency, "t"), PRICE, lambda route: planned[route].to_price_per_tonne),
        *figures_of_routes(currency, book.price_per_tonne),
        *delay_columns(network),
        *margin_columns(network, currency),
        *box_columns(book.study.orders.values(), currency),
        *([money_field("Brief's route costs", currency, quoted_in_brief)] if book.briefs else []),
    ).without_empty("Boxes", "Distance is")


def left_out_table(book: Book) -> Table:
    return tabulate(
        book.left_out,
        ("Order", TEXT, lambda booking: booking.name),
        ("Status", TEXT, lambda booking: booking.status.replace("_", " ")),
        ("Reason", TEXT, booking_reason),
    )


def customers_table(book: Book, totals: dict[str, Total] | None = None) -> Table:
    currency = book.currency
    earned: list[Field[Total]] = [
        money_field("Own cost", currency, lambda total: total.freight_price - total.margin_amount),
        money_field("Margin", currency, lambda total: total.margin_amount),
    ]
    return tabulate_named(
        "Customer",
        ((name or NO_CUSTOMER, total) for name, total in (totals or billed_customers(book)).items()),
        ("Orders", WHOLE, lambda total: total.orders),
        ("Volume (TEU)", AMOUNT, lambda total: total.teu),
        money_field("Freight price", currency, lambda total: total.freight_price),
        *(earned if book.study.network.margin else []),
        money_field("Cost", currency, lambda total: total.cost),
        ("CO2 (kg)", WHOLE, lambda total: total.emissions_kg),
        money_field("Carbon charge", currency, lambda total: total.charge),
        ("Switching orders", WHOLE, lambda total: total.switched),
        ("CO2 saved (kg)", WHOLE, lambda total: total.saved_kg),
        money_field("Extra cost", currency, lambda total: total.extra_cost),
    )


def modes_table(book: Book) -> Table:
    now, before = sum(mode.teu_km for mode in book.modes), sum(mode.teu_km_unpriced for mode in book.modes)
    bill, decimals = book.bill, book.study.network.decimals
    *moving, _ = book.modes
    travel = apportioned([one.cost for one in moving], bill.travel, decimals)
    costs = dict(zip((one.mode for one in book.modes), [*travel, bill.cost - bill.travel], strict=True))
    return tabulate(
        book.modes,
        ("Mode", TEXT, lambda one: one.mode or "transfers, waiting, storage and penalties"),
        ("Work (TEU·km)", WHOLE, lambda one: one.teu_km if one.mode else None),
        ("Share", SHARE, lambda one: one.teu_km / now if one.mode and now else None),
        ("Share at no price", SHARE, lambda one: one.teu_km_unpriced / before if one.mode and before else None),
        money_field("Cost", book.currency, lambda one: costs[one.mode]),
        ("CO2 (kg)", WHOLE, lambda one: one.emissions_kg),
    )


def curve_table(book: Book, points: Sequence[CurvePoint]) -> Table:
    points = _with_todays_price(book, points)
    start, currency, today = book.curve[0], book.currency, _in_force(points, book.price_per_tonne)

    def work(at: int) -> Callable[[CurvePoint], float]:
        return lambda point: point.teu_km[at]

    columns: list[Field[CurvePoint]] = [
        (in_money("From price", currency, "t"), PRICE, lambda point: point.from_price_per_tonne),
        ("CO2 (t)", TENTHS, lambda point: point.emissions_kg / 1000),
        ("CO2 saved (t)", TENTHS, lambda point: (start.emissions_kg - point.emissions_kg) / 1000),
        ("Cut", SHARE, lambda point: 1 - point.emissions_kg / start.emissions_kg if start.emissions_kg else 0.0),
        money_field("Cost", currency, lambda point: point.billed_cost),
        money_field("Carbon charge at that price", currency, lambda point: point.revenue),
        ("Note", TEXT, lambda point: "today's price" if point is today else ""),
        ("Orders switching here", TEXT, lambda point: ", ".join(point.switching) or None),
        *((f"By {mode} (TEU·km)", WHOLE, work(at)) for at, mode in enumerate(book.study.network.modes)),
    ]
    return tabulate(points, *columns)


def _in_force(points: Sequence[CurvePoint], price_per_tonne: float) -> CurvePoint:
    return next(point for point in reversed(points) if not below(price_per_tonne, point.from_price_per_tonne))


def _with_todays_price(book: Book, points: Sequence[CurvePoint]) -> list[CurvePoint]:
    """These points of the curve, and among them one with the headline's figures."""
    price, total = book.price_per_tonne, book.total
    step = _in_force(book.curve, price)
    switching = () if below(step.from_price_per_tonne, price) else step.switching
    charged_kg = 1000 * book.bill.charge / price if price else step.charged_kg
    today = CurvePoint(price, total.cost, total.emissions_kg, step.teu_km, switching, charged_kg, book.bill.cost)
    before = [point for point in points if below(point.from_price_per_tonne, price)]
    return [*before, today, *(point for point in points if below(price, point.from_price_per_tonne))]


def measured_modes(book: Book) -> list[int]:
    """Those whose transport work is known all along the curve."""
    return [at for at, work in enumerate(book.curve[-1].teu_km) if work == work]


def overloads_table(book: Book) -> Table:
    return tabulate(
        book.overloads,
        ("Kind", TEXT, lambda overload: overload.space.kind),
        ("Where", TEXT, lambda overload: phrases.space_name(overload.space, book.study.network)),
        ("Booked (TEU)", TENTHS, lambda overload: overload.booked_teu),
        ("Capacity (TEU)", TENTHS, lambda overload: overload.capacity_teu),
        ("Number of orders", WHOLE, lambda overload: len(overload.orders)),
        ("Orders", TEXT, lambda overload: ", ".join(overload.orders)),
    )
