"""report.xlsx for the order book."""

from collections.abc import Callable

from ...planning.book import Book
from ...planning.book_totals import CurvePoint
from ..kit.excel.assumptions import point_to_study_warnings, write_assumptions
from ..kit.excel.charts import Plot, scatter
from ..kit.excel.writer import Block, Report, Sheet
from ..kit.palette import BLUE, GREEN, PURPLE, mode_colours
from ..kit.tables.table import CENTS, MONEY, TENTHS, WHOLE, Table, in_money, tabulate
from ..kit.wording import carbon_words
from ..kit.wording.assumptions import assumptions
from ..kit.wording.scenario_words import carbon_price, what_varies
from . import tables, words
from .charts import stairs
from .method import book_notes

_TITLE = "What a carbon price does to the order book"
_MOST_MODES = 7


def book_workbook(book: Book, by_order: tables.ByOrder) -> bytes:
    settings = book.study.settings
    report = Report(_TITLE, settings.operator_name, settings.accent_colour)
    summary = report.sheet("Summary", [30, 17, 17, 17, 19, 17, 17, 19])
    sheets = {}
    for name, table in (
        ("Abatement curve", tables.curve_table(book, tables.with_todays_price(book, book.curve))),
        ("Orders", by_order.orders),
        *([("Departures", by_order.departures)] if book.study.network.timetable else []),
        ("Left out", tables.left_out_table(book)),
        ("Customers", tables.customers_table(book)),
        ("Modes", tables.modes_table(book)),
        ("Over capacity", tables.overloads_table(book)),
    ):
        sheets[name] = report.sheet(name)
        sheets[name].table(table, main=True)
        if not table.rows:
            sheets[name].say("None.")
    write_assumptions(report, book.study, book_notes(book))
    points = report.sheet("Chart data").table(_chart_points(book), main=True)
    _write_summary(summary, book, points)
    plots = [
        Plot(points, "Carbon price", "Carbon receipts", "carbon receipts", PURPLE),
        Plot(points, "Carbon price", "Extra", "extra activity cost", BLUE),
    ]
    sheets["Abatement curve"].chart_by_table(
        scatter("What the charge raises, and rerouting costs", plots, in_money("Amount", book.currency))
    )
    return report.to_bytes()


def _chart_points(book: Book) -> Table:
    start, currency = book.curve[0], book.currency

    def work(at: int) -> Callable[[tuple[float, CurvePoint]], float]:
        return lambda corner: corner[1].teu_km[at]

    return tabulate(
        stairs(book),
        (in_money("Carbon price", currency, "t"), CENTS, lambda corner: corner[0]),
        ("CO2 avoided (t)", TENTHS, lambda corner: (start.emissions_kg - corner[1].emissions_kg) / 1000),
        (in_money("Carbon receipts", currency), MONEY, lambda corner: corner[0] * corner[1].charged_kg / 1000),
        (in_money("Extra activity cost", currency), MONEY, lambda corner: corner[1].cost - start.cost),
        *((f"By {mode} (TEU·km)", WHOLE, work(at)) for at, mode in enumerate(book.study.network.modes)),
    )


def _write_summary(sheet: Sheet, book: Book, points: Block) -> None:
    sheet.one_page = True
    sheet.say(_TITLE, "title")
    operator = book.study.settings.operator_name
    facts = [f"Carbon price: {carbon_price(book.study, book.price_per_tonne)}", f"Confidence: {book.confidence:g}"]
    sheet.say("  |  ".join(facts + ([f"Prepared by {operator}"] if operator else [])), "note")
    sheet.say(
        " ".join(
            [
                words.book_verdict(book),
                *([carbon_words.target_sentence(book.target, book.currency)] if book.target else []),
            ]
        ),
        "lead",
    )
    for warning in words.warnings(book):
        sheet.say(warning, "warning")
    point_to_study_warnings(sheet, book.study)
    for text in (*assumptions(book.study, book.routes), *what_varies(book.study)):
        sheet.say(text)
    modes = book.study.network.modes
    colours = mode_colours(modes)
    busiest = sorted(tables.measured_modes(book), key=lambda at: -book.curve[0].teu_km[at] - book.curve[-1].teu_km[at])[
        :_MOST_MODES
    ]
    by_mode = [
        Plot(points, "Carbon price", f"By {modes[at]} (TEU·km)", modes[at], colours[modes[at]]) for at in busiest
    ]
    sheet.charts(
        scatter("What each price avoids", [Plot(points, "CO2 avoided", "Carbon price", "price", GREEN)]),
        *([scatter("The shift between modes", by_mode, "Transport work (TEU·km)")] if by_mode else []),
        second_at=5,
        rows=17,
    )
    sheet.say("All planned orders, at today's price", "heading")
    sheet.table(tables.totals_table(book))
    sheet.say(words.AGAINST_PLAN)
    if book.study.settings.margin:
        sheet.say(f"The margin of {100 * book.study.settings.margin:g}%, which all costs here include", "heading")
        sheet.table(tables.margin_table(book))
    sheet.say("By mode", "heading")
    sheet.table(tables.modes_table(book).first(_MOST_MODES + 1))
