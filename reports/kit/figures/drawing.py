"""A report's charts as plotly figures."""

from typing import Any

from ..contents import Bars, Contents, Drawing, Lines
from ..tables.table import Table
from .style import Figure, axis, bars, figure, line, rows_axis


def figures_in(contents: Contents) -> dict[str, Figure]:
    """`Lines` and `Bars` go by their titles."""
    figures = {}
    for part in contents.everything():
        if isinstance(part, Drawing):
            figures[part.name] = part.figure
        elif isinstance(part, Lines | Bars):
            figures[part.title] = _lines(part) if isinstance(part, Lines) else _bars(part)
    return figures


def _known(table: Table, header: str) -> list[Any]:
    """JSON has no NaN, and plotly leaves a gap for None."""
    return [value if value == value else None for value in table.values(header)]


def _lines(chart: Lines) -> Figure:
    traces = [
        line(_known(plot.table, plot.x), _known(plot.table, plot.y), plot.colour, plot.name)
        | ({"mode": "markers", "marker": {"size": plot.marker_size}} if plot.marker_size else {})
        for plot in chart.plots
    ]
    x, y = (axis(title, rangemode="tozero" if chart.from_zero else "normal") for title in chart.axis_titles)
    return figure(traces, x | {"range": chart.x_range} if chart.x_range else x, y, 340)


def _bars(chart: Bars) -> Figure:
    table, rows = chart.table, list(range(len(chart.table.rows)))
    traces = [
        bars(rows, _known(table, name), colour, name, [text for (text,) in table.only(name).shown])
        for name, colour in chart.layers
    ]
    y = rows_axis([text for (text,) in table.only(chart.names).shown])
    return figure(traces, axis(chart.amount_title), y, 110 + 30 * len(rows), barmode="relative")
