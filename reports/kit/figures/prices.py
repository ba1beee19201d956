"""Charts against the carbon price: where their axis ends, and which points they are drawn through."""

from collections.abc import Sequence
from itertools import pairwise

from ....planning.abatement import PriceStep
from ....planning.book import Book
from ....planning.book_totals import CurvePoint
from ..language.speaking import say
from ..palette import GREEN
from .style import Figure, axis, figure, line, marker_at, money_title

FILLED = {"fill": "tozeroy", "fillcolor": "rgba(0,158,115,.09)"}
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


def carbon_figure(steps: Sequence[PriceStep], own_price: float, currency: str) -> Figure:
    end = price_range([step.from_price_per_tonne for step in steps[1:]], own_price)
    prices = [step.from_price_per_tonne for step in steps]
    tonnes = [step.route.emissions_kg / 1000 for step in steps]
    curve = line([*prices, max(end, prices[-1])], [*tonnes, tonnes[-1]], GREEN, shape="hv")
    x = axis(money_title(say("Carbon price"), currency, "t"), range=[0, end])
    y = axis(say("CO2 of the least-cost route (t)"), range=[0, 1.15 * max(tonnes) or 1])
    marker = marker_at(own_price, say("today's price"), (0, end)) if own_price else {}
    return figure([curve | FILLED], x, y, 300, **marker)
