"""summary.html, for the whole order book."""

from collections.abc import Mapping

from ..planning import phrases
from ..planning.book import INDEPENDENCE, Book
from . import book_tables
from .figures.catalogue import book_figures
from .figures.order_book import price_axis_end
from .method import book_notes
from .pages import render

_MOST_ROWS = 200
_ORDER_COLUMNS = (
    "Order",
    "Customer",
    "To",
    "Volume",
    "Modes",
    "Cost",
    "CO2 (",
    "Carbon charge",
    "Switches",
    "Window",
    "Chance",
)


def summary_page(book: Book, overrides: dict[str, str], briefs: Mapping[str, str]) -> bytes:
    """`briefs` gives the address of each order's brief, where it has one."""
    orders = book_tables.orders_table(book).first(_MOST_ROWS)
    curve = book_tables.curve_table(book, book_tables.milestones(book, 10))
    return render(
        "summary.html",
        book.study.settings,
        overrides,
        title="What a carbon price does to the order book",
        facts=[
            ("Carbon price", phrases.price(book.price_per_tonne, book.currency)),
            ("Confidence", f"{book.confidence:g}"),
        ],
        verdict=book.verdict,
        target=book.target and book.target.sentence(book.currency),
        warnings=book.warnings,
        headline=book_tables.headline_figures(book),
        findings={"abatement": _deepest_cut(book), "modal_split": _modal_shift(book), "customers": _who_pays(book)},
        independence=INDEPENDENCE,
        tables={
            "curve": curve.only("From price", "CO2 (t)", "CO2 saved", "Cut", "Activity cost", "Revenue"),
            "modes": book_tables.modes_table(book),
            "customers": book_tables.customers_table(book).first(_MOST_ROWS),
            "orders": orders.only(*_ORDER_COLUMNS, *["Brief quotes"] * bool(book.briefs)),
            "left_out": book_tables.left_out_table(book).first(_MOST_ROWS),
            "overloads": book_tables.overloads_table(book).only("Where", "Booked", "Capacity", "Number").first(25),
        },
        briefs=briefs,
        method=book_notes(book),
        figures=book_figures(book),
    )


def _deepest_cut(book: Book) -> str:
    start, end = book.curve[0], book.curve[-1]
    if start is end:
        return "No price changes any route."
    saved = start.emissions_kg - end.emissions_kg
    axis_end = price_axis_end(book)
    beyond = sum(point.from_price_per_tonne >= axis_end for point in book.curve)
    return (
        f"Rerouting can avoid at most {phrases.mass(saved)} of {phrases.mass(start.emissions_kg)} "
        f"({phrases.percent(saved / start.emissions_kg)}); the last step comes at "
        f"{phrases.price(end.from_price_per_tonne, book.currency)}."
    ) + f" The charts stop short of the last {phrases.counted(beyond, 'step')}." * bool(beyond)


def _modal_shift(book: Book) -> str:
    changes = sorted((total.teu_km - total.teu_km_unpriced, total.mode) for total in book.modes if total.mode)
    (lost, loser), (gained, gainer) = changes[0], changes[-1]
    if lost > -0.5 or gained < 0.5:
        return "At today's price, no work moves from one mode to another."
    return f"At today's price, {loser} loses {-lost:,.0f} TEU·km and {gainer} gains {gained:,.0f}."


def _who_pays(book: Book) -> str:
    total = book.total
    switching = f"{total.switched:,} of {phrases.counted(total.orders, 'order')} change route"
    if not total.charge or len(book.customers) < 2:
        return f"{switching}."
    name, largest = next(iter(book.customers.items()))
    share = phrases.percent(largest.charge / total.charge)
    return f"{switching}. The largest share of the charge, {share}, falls on {name or 'orders with no customer'}."
