"""A whole order book against the carbon price."""

from itertools import pairwise
from typing import Any

from ...planning.book import Book
from ..kit.contents import Lines, Plot
from ..kit.figures.prices import FILLED, band, price_range, stairs
from ..kit.figures.style import Figure, Trace, axis, bars, figure, line, marker_at, money_title, rows_axis
from ..kit.palette import BLUE, GREEN, ORANGE, PURPLE, mode_colours
from ..kit.tables.kinds import CENTS, TENTHS, WHOLE, money_in
from ..kit.tables.route_tables import NO_CUSTOMER
from ..kit.tables.table import Table, in_money, table_of
from ..kit.wording import phrases
from .tables import billed_customers, measured_modes

MOST_MODES, _MOST_CUSTOMERS = 7, 12
_SHARE_OF_CUT_SHOWN = 0.9


def price_axis_end(book: Book) -> float:
    """Most of the cut comes at usual prices, and the last of it at absurd ones."""
    target, start, end = (book.target and book.target.price_per_tonne) or 0, book.curve[0], book.curve[-1]
    enough_kg = start.charged_kg - _SHARE_OF_CUT_SHOWN * (start.charged_kg - end.charged_kg)
    switches = [point.from_price_per_tonne for before, point in pairwise(book.curve) if before.charged_kg > enough_kg]
    return price_range(switches, max(book.price_per_tonne, target))


def _price_axis(book: Book, upright: bool = True) -> tuple[dict[str, Any], dict[str, Any]]:
    """With the layout that marks today's price on it."""
    end = price_axis_end(book)
    marker = marker_at(book.price_per_tonne, "today's price", (0, end), upright) if book.price_per_tonne else {}
    return axis(money_title("Carbon price", book.currency, "t"), range=[0, end]), marker


def _against_price(book: Book, traces: list[Trace], title: str) -> Figure:
    x, marker = _price_axis(book)
    return figure(traces, x, axis(title, rangemode="tozero"), 340, **marker)


def abatement(book: Book) -> Figure:
    steps, start = stairs(book, price_axis_end(book)), book.curve[0]
    saved = [round((start.emissions_kg - point.emissions_kg) / 1000, 4) for _, point in steps]
    curve = line(saved, [round(price, 3) for price, _ in steps], GREEN)
    traces = [band(book.ranges.saved_kg_at, price_axis_end(book), True), curve] if book.ranges else [curve | FILLED]
    tonnes, (y, marker) = [*saved, *traces[0]["x"]], _price_axis(book, False)
    x = axis("CO2 avoided (t)", range=[1.02 * min(tonnes), 1.02 * max(tonnes) or 1])
    return figure(traces, x, y, 340, **marker)


def modal_split(book: Book) -> Figure:
    steps, modes = stairs(book, price_axis_end(book)), book.study.network.modes
    colours, prices = mode_colours(modes), [round(price, 3) for price, _ in steps]
    dashes = ("solid", "dash", "dot", "dashdot")
    traces = [
        line(prices, [round(point.teu_km[at]) for _, point in steps], colours[mode], mode, dash=dashes[at % 4])
        for at, mode in enumerate(modes)
        if at in measured_modes(book) and any(point.teu_km[at] for _, point in steps)
    ]
    return _against_price(book, [trace | {"showlegend": True} for trace in traces], "Transport work (TEU·km)")


def money(book: Book) -> Figure:
    steps, start = stairs(book, price_axis_end(book)), book.curve[0]
    prices = [round(price, 3) for price, _ in steps]
    receipts = [round(price * point.charged_kg / 1000, 2) for price, point in steps]
    extra = [round(point.cost - start.cost, 2) for _, point in steps]
    traces = [
        line(prices, receipts, PURPLE, "carbon charge"),
        line(prices, extra, BLUE, "extra cost", dash="dash"),
    ]
    return _against_price(book, traces, money_title("Amount", book.currency))


def customers(book: Book) -> Figure:
    names, totals = list(book.customers)[:_MOST_CUSTOMERS], list(billed_customers(book).values())[:_MOST_CUSTOMERS]
    parts = (
        ("carbon charge", PURPLE, [t.charge for t in totals]),
        ("extra cost of switching", ORANGE, [t.extra_cost for t in totals]),
    )
    rows = list(range(len(names)))
    traces = [
        bars(rows, amounts, colour, name, [phrases.money(amount, book.currency) for amount in amounts])
        for name, colour, amounts in parts
    ]
    x = axis(money_title("Amount", book.currency), rangemode="tozero")
    y = rows_axis([name or NO_CUSTOMER for name in names], 20)
    return figure(traces, x, y, 110 + 30 * len(names), barmode="stack")


def chart_points(book: Book) -> Table:
    """What the workbook's charts are drawn through."""
    start, currency = book.curve[0], book.currency
    rows = (
        (
            price,
            (start.emissions_kg - one.emissions_kg) / 1000,
            price * one.charged_kg / 1000,
            one.billed_cost - start.billed_cost,
            *one.teu_km,
        )
        for price, one in stairs(book, price_axis_end(book))
    )
    return table_of(
        rows,
        (in_money("Carbon price", currency, "t"), CENTS),
        ("CO2 avoided (t)", TENTHS),
        (in_money("Carbon charge", currency), money_in(currency)),
        (in_money("Extra cost", currency), money_in(currency)),
        *((f"By {mode} (TEU·km)", WHOLE) for mode in book.study.network.modes),
    )


def modal_lines(book: Book, points: Table) -> Lines | None:
    modes, start, end = book.study.network.modes, book.curve[0], book.curve[-1]
    busiest = [modes[at] for at in sorted(measured_modes(book), key=lambda at: -start.teu_km[at] - end.teu_km[at])]
    colours = mode_colours(modes)
    plots = [Plot(points, "Carbon price", f"By {mode} (TEU·km)", mode, colours[mode]) for mode in busiest[:MOST_MODES]]
    return Lines("The shift between modes", plots, "Transport work (TEU·km)") if plots else None


def money_lines(book: Book, points: Table) -> Lines:
    plots = [
        Plot(points, "Carbon price", "Carbon charge", "carbon charge", PURPLE),
        Plot(points, "Carbon price", "Extra", "extra cost", BLUE),
    ]
    return Lines("What the carbon charge raises, and rerouting costs", plots, in_money("Amount", book.currency))
