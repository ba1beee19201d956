"""The scenarios against the base, and against each other."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate, pairwise

from ...planning.comparison.result import Comparison, Outcome
from ..kit.contents import Bars, Heading, Lines, Part, Plot
from ..kit.figures.prices import stairs
from ..kit.figures.style import Figure, Trace, axis, bars, figure, label, line, markers, money_title, rows_axis
from ..kit.palette import BLUE, GREEN, INK, MUTED, ORANGE, PURPLE, SKY, VERMILION, mode_colours
from ..kit.tables.kinds import CENTS
from ..kit.tables.table import Table, in_money, table_of
from ..kit.wording import phrases
from .tables import fronts_table

_COLOURS = (VERMILION, GREEN, BLUE, ORANGE, PURPLE, SKY)
_CAUSES = (("Rerouting", ORANGE), ("Changed rates", BLUE), ("Carbon charge", PURPLE), ("Volume", MUTED))
_DASHES = ("dash", "dot", "dashdot", "longdash", "solid")
_SHARE_SHOWN = 0.93
"""Of all that the prices cut."""
_FROM_ZERO = {"zeroline": True, "zerolinecolor": INK, "zerolinewidth": 1, "rangemode": "tozero"}


def cause_bars(found: Comparison, causes: Table) -> list[Bars]:
    layers = [(name, colour) for name, colour in _CAUSES if causes.headers(name)]
    return [
        Bars("The change in the total cost", causes, "Scenario", layers, in_money("Change", found.currency)),
        Bars("The change in CO2", causes, "Scenario", [("CO2 (t)", GREEN)], "Change (t)"),
    ]


def overlays(found: Comparison) -> tuple[list[Lines], list[Part]]:
    """For the workbook: all scenarios in one chart, and the points that they are drawn through."""
    end, price = price_axis_end(found), in_money("Carbon price", found.currency, "t")
    curves, fronts, data = list[Plot](), list[Plot](), list[Part]()
    for outcome, colour, _ in looks(found):
        if outcome.book.total.orders:
            points = table_of(_tonnes_by_price(outcome, end), (price, CENTS), ("CO2 (t)", CENTS))
            curves.append(Plot(points, "Carbon price", "CO2", outcome.name, colour))
            data += [Heading(outcome.name), points]
        if outcome.front and outcome.front.routes:
            data.append(points := fronts_table(found, [outcome]).only("Cost", "CO2"))
            fronts.append(Plot(points, "Cost", "CO2", outcome.name, colour, 7 if fronts else 11))
    titled = (("What a carbon price does in each scenario", curves), ("The order's front in each scenario", fronts))
    return [Lines(title, plots, from_zero=False) for title, plots in titled if plots], data


def looks(found: Comparison) -> Iterator[tuple[Outcome, str, str]]:
    """Each with its colour and its dashes. Scenarios often coincide, and the base shows through the gaps."""
    yield found.base, INK, "solid"
    for at, one in enumerate(found.differences):
        yield one.outcome, _COLOURS[at % len(_COLOURS)], _DASHES[at % len(_DASHES)]


def _by_scenario(found: Comparison, traces: list[Trace], title: str) -> Figure:
    names = [one.outcome.name for one in found.differences]
    return figure(traces, axis(title, **_FROM_ZERO), rows_axis(names, 22), 110 + 38 * len(names), barmode="relative")


def bill(found: Comparison) -> Figure:
    shifts, rows = [one.shift for one in found.differences], list(range(len(found.differences)))
    causes = (
        ("rerouting and delay", ORANGE, [shift.rerouting for shift in shifts]),
        ("changed rates", BLUE, [shift.rate_changes for shift in shifts]),
        ("carbon charge", PURPLE, [shift.carbon_charge for shift in shifts]),
        ("changed volume", MUTED, [shift.volume for shift in shifts]),
    )
    traces = [
        bars(rows, amounts, colour, name, [f"{name}: {phrases.signed_money(one, found.currency)}" for one in amounts])
        for name, colour, amounts in causes
        if any(abs(amount) >= 0.005 for amount in amounts)
    ]
    net = _dots([round(shift.total_cost, 2) for shift in shifts], rows, INK, "together", "diamond") | {"hoverinfo": "x"}
    return _by_scenario(found, [*traces, net], money_title("Change in the total cost", found.currency))


def emissions(found: Comparison) -> Figure:
    kg = [one.shift.emissions_kg for one in found.differences]
    hover = [f"{phrases.mass(abs(change))} {'less' if change < 0 else 'more'}" for change in kg]
    colours = [GREEN if change < 0 else VERMILION for change in kg]
    trace = bars(list(range(len(kg))), [round(change / 1000, 6) for change in kg], colours, "", hover)
    return _by_scenario(found, [trace], "Change in CO2 (t)")


def modal_split(found: Comparison) -> Figure:
    modes, outcomes = found.study.network.modes, found.outcomes
    colours, traces = mode_colours(modes), []
    for at, mode in enumerate(modes):
        shares = [share if (share := one.total.modal_split[at]) > 0 else 0.0 for one in outcomes]
        if any(shares):
            hover = [f"{mode}: {share:.1%}" for share in shares]
            traces.append(bars(list(range(len(outcomes))), [100 * one for one in shares], colours[mode], mode, hover))
    x, y = axis("Share of the transport work (%)", range=[0, 100]), rows_axis([one.name for one in outcomes], 22)
    return figure(traces, x, y, 110 + 32 * len(outcomes), barmode="stack")


def price_axis_end(found: Comparison) -> float:
    """The last small cuts come at absurd prices, which would squeeze all the others into a corner."""
    cuts = [
        (point.from_price_per_tonne, abs(before.emissions_kg - point.emissions_kg))
        for one in found.outcomes
        for before, point in pairwise(one.book.curve)
    ]
    cuts.sort()
    reached = list(accumulate(kg for _, kg in cuts))
    most, _ = cuts[bisect_left(reached, _SHARE_SHOWN * reached[-1])] if cuts else (0.0, 0.0)
    return 1.15 * max(most, *(one.book.price_per_tonne for one in found.outcomes)) or 100


def _tonnes_by_price(outcome: Outcome, end: float) -> list[tuple[float, float]]:
    return [(round(price, 3), round(point.emissions_kg / 1000, 5)) for price, point in stairs(outcome.book, end)]


def abatement(found: Comparison) -> Figure:
    end, curves, dots = price_axis_end(found), [], []
    for outcome, colour, dash in looks(found):
        if (book := outcome.book).total.orders:
            prices, tonnes = map(list, zip(*_tonnes_by_price(outcome, end), strict=True))
            curves.append(line(prices, tonnes, colour, outcome.name, width=2.2, dash=dash) | {"hoverinfo": "x+y+name"})
            dots.append(_dots([book.price_per_tonne], [book.total.emissions_kg / 1000], colour))
    x = axis(money_title("Carbon price", found.currency, "t"), range=[0, end])
    return figure([*curves, *dots], x, axis("CO2 (t)"), 400, showlegend=True)


def fronts(found: Comparison) -> Figure:
    assert found.hypervolumes
    traces, (most_cost, most_kg) = [], found.hypervolumes.reference
    for at, (outcome, colour, dash) in enumerate(looks(found)):
        if routes := outcome.front.routes if outcome.front else ():
            cost, tonnes = [round(one.cost, 2) for one in routes], [round(one.emissions_kg / 1000, 5) for one in routes]
            edge = [cost[0], *cost, most_cost], [most_kg / 1000, *tonnes, tonnes[-1]]
            traces.append(line(*edge, colour, outcome.name, "hv", 2, dash) | {"hoverinfo": "skip"})
            hover = [label(f"{outcome.name}: {phrases.itinerary(route)}") for route in routes]
            symbol = "circle-open" if at else "circle"
            traces.append(_dots(cost, tonnes, colour, symbol=symbol) | {"hovertext": hover, "hoverinfo": "x+y+text"})
    traces.append(_dots([most_cost], [most_kg / 1000], MUTED, "reference point", "x"))
    return figure(traces, axis(money_title("Cost", found.currency)), axis("CO2 (t)"), 420)


def _dots(x: list[float], y: list[float] | list[int], colour: str, name: str = "", symbol: str = "circle") -> Trace:
    look = {"color": colour, "size": 10, "symbol": symbol}
    return markers(x, y, look, name=name, showlegend=bool(name), hoverinfo="x+y", cliponaxis=False)
