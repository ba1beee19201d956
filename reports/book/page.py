"""summary.html, for the whole order book."""

from collections.abc import Mapping

from ...planning.book import Book
from ..kit.figures.prices import milestones
from ..kit.page import render
from ..kit.wording import carbon_words
from ..kit.wording.assumptions import assumptions
from ..kit.wording.order_words import INDEPENDENCE
from ..kit.wording.scenario_words import carbon_price, what_varies
from . import findings, tables, words
from .charts import book_figures, price_axis_end
from .method import book_notes

_MOST_ROWS = 200
_ORDER_COLUMNS = (
    "Order",
    "Customer",
    "To",
    "Volume",
    "Modes",
    "Freight price",
    "Cost",
    "CO2 (",
    "Carbon charge",
    "Switches",
    "Window",
    "Chance",
)
_CUSTOMER_COLUMNS = ("Customer", "Orders", "Volume", "Cost", "CO2 (", "Carbon", "Switching", "CO2 saved", "Extra cost")


def summary_page(book: Book, by_order: tables.ByOrder, overrides: dict[str, str], briefs: Mapping[str, str]) -> bytes:
    """`briefs` gives the address of each order's brief, where it has one."""
    orders = by_order.orders.first(_MOST_ROWS)
    curve = tables.curve_table(book, tables.with_todays_price(book, milestones(book, 10)))
    return render(
        "summary.html",
        book.study.settings,
        overrides,
        title="What a carbon price does to the order book",
        facts=[
            ("Carbon price", carbon_price(book.study, book.price_per_tonne)),
            ("Confidence", f"{book.confidence:g}"),
        ],
        verdict=words.book_verdict(book),
        target=book.target and carbon_words.target_sentence(book.target, book.currency),
        warnings=words.warnings(book),
        grave=words.incomplete(book),
        assumption=[*assumptions(book.study, book.routes), *what_varies(book.study)],
        headline=tables.headline_figures(book),
        findings={
            "abatement": findings.deepest_cut(book, price_axis_end(book)),
            "competition": findings.competition(book),
            "modal_split": findings.modal_shift(book),
            "customers": findings.who_pays(book),
        },
        against_plan=words.AGAINST_PLAN,
        independence=INDEPENDENCE,
        tables={
            "curve": curve.only(
                "From price", "CO2 (t)", "CO2 saved", "Cut", "Activity cost", "Carbon receipts", "Note"
            ),
            "modes": tables.modes_table(book),
            "customers": tables.customers_table(book).only(*_CUSTOMER_COLUMNS).first(_MOST_ROWS),
            "orders": orders.only(
                *_ORDER_COLUMNS,
                *(one.header for one in orders.columns if one.header.startswith(("Boxes", "Per "))),
                *(["Brief's route"] if book.briefs else []),
            ),
            "departures": by_order.departures.first(_MOST_ROWS),
            "left_out": tables.left_out_table(book).first(_MOST_ROWS),
            "overloads": tables.overloads_table(book).only("Where", "Booked", "Capacity", "Number").first(25),
        },
        briefs=briefs,
        method=book_notes(book),
        figures=book_figures(book),
    )
