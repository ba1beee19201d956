"""Tables and facts of an order book."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ...model.comparing import below
from ...model.route import Route
from ...planning.book import Book
from ...planning.book_totals import CurvePoint, Total
from ..kit.tables.route_tables import NO_CUSTOMER, box_columns, figures_of_routes, margin_columns, margin_parts
from ..kit.tables.step_tables import departures_table
from ..kit.tables.table import AMOUNT, MOMENT, MONEY, PRICE, SHARE, TENTHS, TEXT, WHOLE, Kind, Table, in_money, tabulate
from ..kit.wording import phrases
from ..kit.wording.order_words import booking_reason


class ByOrder(NamedTuple):
    """The tables that grow with the book, made once for the page and the workbook."""

    orders: Table
    departures: Table


def by_order(book: Book) -> ByOrder:
    return ByOrder(orders_table(book), booked_departures(book))


def headline_figures(book: Book) -> list[tuple[str, str]]:
    total, currency = book.total, book.currency
    return [
        ("Orders planned", f"{total.orders:,} of {len(book.bookings):,}"),
        ("Activity cost", phrases.money(total.cost, currency)),
        ("CO2", phrases.mass(total.emissions_kg)),
        ("Carbon charge", phrases.money(total.charge, currency)),
        ("Orders that switch", f"{total.switched:,}"),
    ]


def totals_table(book: Book) -> Table:
    return customers_table(book, {"All planned orders": book.total}).only(
        "Orders", "Volume", "Cost", "CO2 (", "Carbon charge", "Switching", "CO2 saved", "Extra cost"
    )


def margin_table(book: Book) -> Table:
    return customers_table(book, {"": book.total}).only("Freight price", *margin_parts(book.study.network))


def orders_table(book: Book) -> Table:
    """The orders that are in the totals."""
    network, currency = book.study.network, book.currency
    planned = {booking.chosen.route: (booking, booking.chosen) for booking in book.bookings if booking.chosen}

    def quoted_in_brief(route: Route) -> float | None:
        brief = book.briefs.get(route.shipment.order.name)
        return brief.cost if brief else None

    def next_switch(route: Route) -> float | None:
        return planned[route][1].to_price_per_tonne

    return tabulate(
        planned,
        [
            ("Order", TEXT, lambda route: route.shipment.order.name),
            ("Customer", TEXT, lambda route: route.shipment.order.customer or NO_CUSTOMER),
            ("From", TEXT, lambda route: network.label(route.shipment.order.origin)),
            ("To", TEXT, lambda route: network.label(route.shipment.order.destination)),
            ("Volume (TEU)", AMOUNT, lambda route: route.shipment.order.teu),
            ("Boxes", TEXT, lambda route: phrases.boxes(route.shipment.order) or None),
            ("Cargo ready", MOMENT, lambda route: route.shipment.order.departure),
            ("Hand in by", MOMENT, lambda route: route.hand_in),
            ("Delivery window", TEXT, lambda route: phrases.window_text(route.shipment.order, network)),
            ("Switches", TEXT, lambda route: "yes" if planned[route][1].from_price_per_tonne else "no"),
            ("CO2 saved (kg)", WHOLE, lambda route: planned[route][1].saved_kg),
            (in_money("Extra cost", currency), MONEY, lambda route: planned[route][1].extra_cost),
            (in_money("Next switch", currency, "t"), PRICE, next_switch),
            *figures_of_routes(currency, book.price_per_tonne),
            *margin_columns(network, currency),
            *box_columns(book.study.orders.values(), currency),
            *([(in_money("Brief's route costs", currency), MONEY, quoted_in_brief)] if book.briefs else []),
        ],
    ).without_empty("Boxes", "Distance is")


def booked_departures(book: Book) -> Table:
    return departures_table((booking.name, booking.chosen.route) for booking in book.bookings if booking.chosen)


def left_out_table(book: Book) -> Table:
    return tabulate(
        book.left_out,
        [
            ("Order", TEXT, lambda booking: booking.name),
            ("Status", TEXT, lambda booking: booking.status.replace("_", " ")),
            ("Reason", TEXT, lambda booking: booking_reason(booking)),
        ],
    )


def customers_table(book: Book, totals: dict[str, Total] | None = None) -> Table:
    currency = book.currency
    earned: list[tuple[str, Kind, Callable[[tuple[str, Total]], float]]] = [
        (in_money("Own cost", currency), MONEY, lambda row: row[1].freight_price - row[1].margin_amount),
        (in_money("Margin", currency), MONEY, lambda row: row[1].margin_amount),
    ]
    return tabulate(
        (totals or book.customers).items(),
        [
            ("Customer", TEXT, lambda row: row[0] or NO_CUSTOMER),
            ("Orders", WHOLE, lambda row: row[1].orders),
            ("Volume (TEU)", AMOUNT, lambda row: row[1].teu),
            (in_money("Freight price", currency), MONEY, lambda row: row[1].freight_price),
            *(earned if book.study.network.margin else []),
            (in_money("Cost", currency), MONEY, lambda row: row[1].cost),
            ("CO2 (kg)", WHOLE, lambda row: row[1].emissions_kg),
            (in_money("Carbon charge", currency), MONEY, lambda row: row[1].charge),
            ("Switching orders", WHOLE, lambda row: row[1].switched),
            ("CO2 saved (kg)", WHOLE, lambda row: row[1].saved_kg),
            (in_money("Extra cost", currency), MONEY, lambda row: row[1].extra_cost),
        ],
    )


def modes_table(book: Book) -> Table:
    now, before = sum(mode.teu_km for mode in book.modes), sum(mode.teu_km_unpriced for mode in book.modes)
    return tabulate(
        book.modes,
        [
            ("Mode", TEXT, lambda total: total.mode or "transfers, waiting, storage and penalties"),
            ("Work (TEU·km)", WHOLE, lambda total: total.teu_km if total.mode else None),
            ("Share", SHARE, lambda total: total.teu_km / now if total.mode and now else None),
            (
                "Share at no price",
                SHARE,
                lambda total: total.teu_km_unpriced / before if total.mode and before else None,
            ),
            (in_money("Cost", book.currency), MONEY, lambda total: total.cost),
            ("CO2 (kg)", WHOLE, lambda total: total.emissions_kg),
        ],
    )


def curve_table(book: Book, points: Sequence[CurvePoint]) -> Table:
    start, currency, today = book.curve[0], book.currency, _in_force(points, book.price_per_tonne)

    def work(at: int) -> Callable[[CurvePoint], float]:
        return lambda point: point.teu_km[at]

    columns: list[tuple[str, Kind, Callable[[CurvePoint], Any]]] = [
        (in_money("From price", currency, "t"), PRICE, lambda point: point.from_price_per_tonne),
        ("CO2 (t)", TENTHS, lambda point: point.emissions_kg / 1000),
        ("CO2 saved (t)", TENTHS, lambda point: (start.emissions_kg - point.emissions_kg) / 1000),
        ("Cut", SHARE, lambda point: 1 - point.emissions_kg / start.emissions_kg if start.emissions_kg else 0.0),
        (in_money("Activity cost", currency), MONEY, lambda point: point.cost),
        (in_money("Carbon receipts at that price", currency), MONEY, lambda point: point.revenue),
        ("Note", TEXT, lambda point: "today's price" if point is today else ""),
        ("Orders switching here", TEXT, lambda point: ", ".join(point.switching) or None),
        *((f"By {mode} (TEU·km)", WHOLE, work(at)) for at, mode in enumerate(book.study.network.modes)),
    ]
    return tabulate(points, columns)


def _in_force(points: Sequence[CurvePoint], price_per_tonne: float) -> CurvePoint:
    return next(point for point in reversed(points) if not below(price_per_tonne, point.from_price_per_tonne))


def with_todays_price(book: Book, points: Sequence[CurvePoint]) -> list[CurvePoint]:
    """These points of the curve, and among them one with the headline's figures."""
    price, total = book.price_per_tonne, book.total
    step = _in_force(book.curve, price)
    switching = () if below(step.from_price_per_tonne, price) else step.switching
    charged_kg = 1000 * total.charge / price if price else step.charged_kg
    today = CurvePoint(price, total.cost, total.emissions_kg, step.teu_km, switching, charged_kg)
    before = [point for point in points if below(point.from_price_per_tonne, price)]
    return [*before, today, *(point for point in points if below(price, point.from_price_per_tonne))]


def measured_modes(book: Book) -> list[int]:
    """Those whose transport work is known all along the curve."""
    return [at for at, work in enumerate(book.curve[-1].teu_km) if work == work]


def overloads_table(book: Book) -> Table:
    return tabulate(
        book.overloads,
        [
            ("Kind", TEXT, lambda overload: overload.space.kind),
            ("Where", TEXT, lambda overload: phrases.space_name(overload.space, book.study.network)),
            ("Booked (TEU)", TENTHS, lambda overload: overload.booked_teu),
            ("Capacity (TEU)", TENTHS, lambda overload: overload.capacity_teu),
            ("Number of orders", WHOLE, lambda overload: len(overload.orders)),
            ("Orders", TEXT, lambda overload: ", ".join(overload.orders)),
        ],
    )
