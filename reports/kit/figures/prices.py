"""Charts against the carbon price: where their axis ends, and which points they are drawn through."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from ....planning.abatement import PriceStep
from ....planning.book import Book
from ....planning.book_totals import CurvePoint
from ....planning.ranges.summary import Ranges, Span
from ..language.speaking import say
from ..palette import GREEN
from .style import Figure, Trace, axis, figure, line, marker_at, money_title

FILLED = {"fill": "tozeroy", "fillcolor": "rgba(0,158,115,.09)"}
_BAND_STEPS = 80
MOST_POINTS = 600
"""A longer curve is drawn through this many of its points; the workbook and the JSON have them all."""


def milestones(book: Book, count: int) -> list[CurvePoint]:
    """The first points of the curve to reach each of `count` equal parts of the deepest cut."""
    start, end = book.curve[0].charged_kg, book.curve[-1].charged_kg
    points = {
        int(count * (start - point.charged_kg) / (start - end or 1) + 1e-9): point for point in reversed(book.curve)
    }
    return list(book.curve) if len(book.curve) <= count + 1 else [points[part] for part in sorted(points)]


def stairs(book: Book, end: float) -> list[tuple[float, CurvePoint]]:
    """Both ends of each step, up to the price at which the axis ends."""
    points = [point for point in milestones(book, MOST_POINTS) if point.from_price_per_tonne < end]
    prices = [*(point.from_price_per_tonne for point in points), end]
    return [(price, point) for point, step in zip(points, pairwise(prices), strict=True) for price in step]


def price_range(switches: Sequence[float], own_price: float) -> float:
    """Where a price axis ends. A few last switches at absurd prices would squeeze all the others into the corner."""
    usual = sorted(switches)[int(0.8 * (len(switches) - 1))] if switches else 0
    last = max((price for price in switches if price <= 3 * usual), default=0)
    return 1.15 * max(last, own_price) or 100


def band(span_at: Callable[[float], Span], end: float, prices_upright: bool = False) -> Trace:
    """The tonnes of 8 in 10 draws, at each price up to the axis's end."""
    prices = [round(end * step / _BAND_STEPS, 3) for step in range(_BAND_STEPS + 1)]
    spans = list(map(span_at, prices))
    tonnes = [round(kg / 1000, 4) for kg in (*(span.low for span in spans), *(span.high for span in spans[::-1]))]
    x, y = (tonnes, prices + prices[::-1]) if prices_upright else (prices + prices[::-1], tonnes)
    shaded = {"fill": "toself", "fillcolor": "rgba(0,158,115,.18)", "hoverinfo": "skip"}
    return line(x, y, GREEN, "8 of 10 cases", width=0) | shaded


def carbon_figure(steps: Sequence[PriceStep], own_price: float, currency: str, ranges: Ranges | None = None) -> Figure:
    end = price_range([step.from_price_per_tonne for step in steps[1:]], own_price)
    prices = [step.from_price_per_tonne for step in steps]
    tonnes = [step.route.emissions_kg / 1000 for step in steps]
    curve = line([*prices, max(end, prices[-1])], [*tonnes, tonnes[-1]], GREEN, shape="hv")
    x = axis(money_title(say("Carbon price"), currency, "t"), range=[0, end])
    traces = [band(ranges.kg_at, end), curve] if ranges else [curve | FILLED]
    y = axis(say("CO2 of the least-cost route (t)"), range=[0, 1.15 * max(*traces[0]["y"], *tonnes) or 1])
    marker = marker_at(own_price, say("today's price"), (0, end)) if own_price else {}
    return figure(traces, x, y, 300, **marker)
