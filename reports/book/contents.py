"""What a book's page, workbook and terminal text hold."""

from ...planning.book import Book
from ..kit.contents import (
    Contents,
    Digest,
    Drawing,
    Fold,
    Heading,
    Layout,
    Lines,
    Linked,
    Note,
    Part,
    Plot,
    Section,
    folded,
)
from ..kit.figures.prices import milestones
from ..kit.palette import GREEN
from ..kit.tables.business import business_table
from ..kit.tables.delay_tables import risk_section
from ..kit.tables.step_tables import changes_table, departures_table
from ..kit.tables.table import Table
from ..kit.wording.assumptions import assumptions
from ..kit.wording.carbon_words import target_sentence
from ..kit.wording.order_words import INDEPENDENCE
from ..kit.wording.phrases import counted
from ..kit.wording.range_words import range_method, range_sentences
from ..kit.wording.scenario_words import carbon_price, what_varies
from ..kit.wording.study_words import price_warnings
from . import charts, findings, tables, words
from .method import book_notes

_CURVE = ("From price", "CO2 (t)", "CO2 saved", "Cut", "Cost", "Carbon charge", "Note")
_CUSTOMER = ("Customer", "Orders", "Volume", "Cost", "CO2 (", "Carbon", "Switching", "CO2 saved", "Extra cost")
_ORDER = ("Order", "Customer", "To", "Volume", "Modes", "Freight price", "Cost", "CO2 (", "Carbon charge", "Switches")


def book_contents(book: Book) -> Contents:
    study, verdict, points = book.study, words.book_verdict(book), charts.chart_points(book)
    target = range_sentences(book.ranges, book.currency)
    target += [target_sentence(book.target, book.currency, beside_ranges=bool(book.ranges))] if book.target else []
    assumed = [*assumptions(study, book.routes), *what_varies(study)]
    orders, departures, left_out = tables.orders_table(book), departures_table(book.routes), tables.left_out_table(book)
    customers, modes, overloads = tables.customers_table(book), tables.modes_table(book), tables.overloads_table(book)
    in_all, margin = tables.totals_table(book), study.settings.margin
    totals = in_all.only(*_CUSTOMER[1:])
    curve = tables.curve_table(book, book.curve)
    abatement: list[Part] = [
        findings.deepest_cut(book, charts.price_axis_end(book)),
        Drawing("abatement", "The marginal abatement cost curve", charts.abatement(book)),
        *(Note(f"The band holds 8 of 10 cases. {text}") for text in range_method(book.ranges)),
        Heading("Along the curve, with today's price; the workbook has every step"),
        tables.curve_table(book, milestones(book, 10)).only(*_CURVE),
    ]
    split = Drawing("modal_split", "Transport work by mode at each carbon price", charts.modal_split(book))
    money = Drawing("money", "The carbon charge and the extra cost at each carbon price", charts.money(book))
    payers = "The carbon charge and the cost of switching, for the customers who pay most"
    who_pays: list[Part] = [
        findings.who_pays(book),
        Drawing("customers", payers, charts.customers(book)),
        customers.only(*_CUSTOMER),
    ]
    crowded = overloads.only("Where", "Booked", "Capacity", "Number").first(25) if overloads.rows else None
    times = Fold("Their departures, in local time", [departures]) if departures.rows else None
    changes = changes_table(book.routes if study.changes else ())
    changed = Fold("How changes touch these routes", [changes]) if changes.rows else None
    planned = f"{book.total.orders:,} of {counted(len(book.bookings), 'order')} planned at confidence"
    risk = risk_section(study.network, book.routes)
    return Contents(
        study=study,
        name="summary",
        title="What a carbon price does to the order book",
        facts=[("Carbon price", carbon_price(study, book.price_per_tonne)), ("Confidence", f"{book.confidence:g}")],
        verdict=verdict,
        sentences=target,
        warnings=words.warnings(book),
        price_warnings=price_warnings(book.study, book.routes),
        grave=words.incomplete(book),
        assumptions=[" ".join(assumed)] if assumed else [],
        headline=tables.headline_figures(book),
        sections=[
            Section("abatement", "What each price avoids", abatement),
            Section("left-out", "Orders left out of every total", [left_out]) if left_out.rows else None,
            Section(
                "capacity",
                "Where the orders compete for space",
                [f"{INDEPENDENCE} {findings.competition(book)}", crowded],
            ),
            *folded(
                Section(
                    "modes",
                    "The shift between modes",
                    [findings.modal_shift(book), split, Heading("At today's price"), modes],
                ),
                Section("money", "What the carbon charge raises, and what rerouting costs", [money]),
                Section("customers", "Who pays and who switches", who_pays),
                risk,
                Section(
                    "orders",
                    "Each order at today's price",
                    [words.AGAINST_PLAN, _with_briefs(book, orders), times, changed],
                ),
            ),
        ],
        method=book_notes(book),
        sheets={
            "Abatement curve": Layout(main=curve, chart=charts.money_lines(book, points)),
            "Orders": orders,
            **({"Departures": departures} if study.network.timetable else {}),
            **({"Changes": changes} if changes.rows else {}),
            "Left out": left_out,
            "Customers": customers,
            "Modes": modes,
            "Over capacity": overloads,
        },
        chart_data=[points],
        digest=Digest(
            [
                business_table(study, book.routes, "Services over capacity", len(book.overloads)),
                Heading("Carbon, at today's price"),
                " ".join([verdict, *target]),
                totals,
                Lines("What each price avoids", [Plot(points, "CO2 avoided", "Carbon price", "price", GREEN)]),
                charts.modal_lines(book, points),
                " ".join(assumed) or None,
            ],
            folded=[
                *range_method(book.ranges),
                words.AGAINST_PLAN,
                Heading(f"The margin of {100 * margin:g}%, which all costs here include") if margin else None,
                in_all.only("Freight price", "Own cost", "Margin") if margin else None,
                Heading("By mode"),
                modes.first(charts.MOST_MODES + 1),
                risk and risk.parts[0],
            ],
            widths=[17] * 8,
            title="The order book",
            verdict=words.business(book),
        ),
        main_table=totals.only("Orders", "Volume", "Cost", "CO2 (", "Carbon charge", "CO2 saved"),
        afterword=[INDEPENDENCE],
        terminal=[
            f"{planned} {book.confidence:g}. {INDEPENDENCE}",
            verdict,
            *assumed,
            *target,
            *range_method(book.ranges),
            totals,
            modes,
            risk,
            Fold("Left out of every total", [left_out.first(20)]) if left_out.rows else None,
        ],
    )


def _with_briefs(book: Book, orders: Table) -> Linked:
    extra = orders.headers("Boxes", "Per ", "Brief's route")
    files = {order: brief.file for order, brief in book.briefs.items()}
    return Linked(orders.only(*_ORDER, "Window", "Chance", *extra), files)
