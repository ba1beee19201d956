"""An allocation: how full the space is, and the book's front of cost and CO2."""

from collections import defaultdict
from math import inf

from ...planning.allocation.result import Allocation, BookFront, ServiceWeek
from ..kit.contents import Bars, Lines, Plot
from ..kit.figures.style import Figure, axis, bars, figure, label, line, money_title, rows_axis
from ..kit.palette import BLUE, GREEN, INK, MUTED, RULE, VERMILION
from ..kit.tables.kinds import TENTHS, TEXT
from ..kit.tables.table import table_of
from ..kit.text import shortened
from ..kit.wording import phrases
from .tables import DAY, alone_table, front_table

MOST_ROWS = 20
_MOST_BARS, _MOST_POINTS = 8, 600


def fullness(found: Allocation) -> Figure | None:
    if found.weeks:
        return _through_the_weeks(found)
    return _fullest(found) if any(load.room_teu < inf for load in found.loads) else None


def fullness_bars(found: Allocation) -> Bars | None:
    if found.weeks:
        peaks = [max(weeks, key=lambda week: week.teu / week.room_teu) for weeks in fullest_services(found).values()]
        loads = [(short_name(found, week.link), week.teu, week.room_teu) for week in peaks[:_MOST_BARS]]
    else:
        limited = [load for load in found.loads if load.room_teu < inf][:_MOST_BARS]
        loads = [(phrases.space_name(load.space, found.study.network), load.teu, load.room_teu) for load in limited]
    rows = ((where, teu, max(0.0, room - teu)) for where, teu, room in loads)
    table = table_of(rows, ("Where", TEXT), ("Load", TENTHS), ("Free", TENTHS))
    title = "The fullest services, each in its fullest week" if found.weeks else "The fullest links and transfers"
    return Bars(title, table, "Where", [("Load", BLUE), ("Free", RULE)], "TEU", lying=True) if loads else None


def front_lines(found: Allocation, front: BookFront) -> Lines:
    own = table_of([(found.emissions_kg / 1000, found.cost)], ("CO2 (t)", TENTHS), ("Cost", TENTHS))
    plots = [
        Plot(front_table(front, found), "CO2", "Cost", "on the space there is", GREEN, 6),
        Plot(own, "CO2", "Cost", "this plan", VERMILION, 9),
        Plot(alone_table(front, found.currency), "CO2", "Cost", "each order alone", MUTED),
    ]
    return Lines("What less CO2 costs", plots, from_zero=False)


def fullest_services(found: Allocation) -> dict[int, list[ServiceWeek]]:
    """By link, the one with the fullest week first."""
    weeks = defaultdict(list)
    for week in found.weeks:
        weeks[week.link].append(week)
    peaks = {link: max(week.teu / week.room_teu for week in own) for link, own in weeks.items()}
    return {link: weeks[link] for link in sorted(weeks, key=lambda link: -peaks[link])}


def short_name(found: Allocation, link: int) -> str:
    network = found.study.network
    links = network.links
    ends = "–".join(shortened(network.node_labels[end[link]], 14) for end in (links.tail, links.head))
    return f"{ends}, {network.modes[links.mode[link]]} {network.services[links.service[link]]}".strip()


def _through_the_weeks(found: Allocation) -> Figure:
    services = dict(list(fullest_services(found).items())[:MOST_ROWS])
    mondays = sorted({week.monday for week in found.weeks})
    grid = [[{week.monday: week for week in weeks}.get(day) for day in mondays] for weeks in services.values()]

    def hover(week: ServiceWeek) -> str:
        return (
            f"{label(phrases.service_name(found.study.network, week.link))}<br>week from {DAY.show(week.monday)}: "
            f"{week.teu:,g} of {week.room_teu:,.0f} TEU on {phrases.counted(week.departures, 'departure')}"
        )

    cells = {
        "type": "heatmap",
        "z": [[week and round(100 * week.teu / week.room_teu) for week in row] for row in grid],
        "text": [[f"{week.teu / week.room_teu:.0%}" if week else "" for week in row] for row in grid],
        "hovertext": [[hover(week) if week else "" for week in row] for row in grid],
        "texttemplate": "%{text}" if len(mondays) <= 16 else "",
        "hoverinfo": "text",
        "hoverongaps": False,
        "colorscale": [[0, "#f1f6fa"], [1, BLUE]],
        "zmin": 0,
        "zmax": 100,
        "xgap": 2,
        "ygap": 2,
        "showscale": len(mondays) > 16,
        "colorbar": {"ticksuffix": "%", "thickness": 10},
    }
    shown = list(range(0, len(mondays), -(-len(mondays) // 12)))
    ticks = [f"{mondays[at].day} {mondays[at]:%b}" for at in shown]
    x = axis("Week from", showgrid=False, tickvals=shown, ticktext=ticks)
    return figure([cells], x, rows_axis([short_name(found, link) for link in services], 44), 100 + 26 * len(services))


def _fullest(found: Allocation) -> Figure:
    loads = sorted((load for load in found.loads if load.room_teu < inf), key=lambda load: -load.teu / load.room_teu)
    loads = loads[:MOST_ROWS]
    names = [phrases.space_name(load.space, found.study.network) for load in loads]
    hover = [f"{name}: {load.teu:,g} of {load.room_teu:,.1f} TEU" for name, load in zip(names, loads, strict=True)]
    shares = [round(100 * load.teu / load.room_teu, 1) for load in loads]
    x = axis("Load as a share of the room", range=[0, 101], ticksuffix="%")
    trace = bars(list(range(len(loads))), shares, BLUE, "", hover)
    return figure([trace], x, rows_axis(names, 38), 100 + 26 * len(loads))


def front_figure(found: Allocation, front: BookFront) -> Figure:
    curve = [*front.alone[: -1 : -(-len(front.alone) // _MOST_POINTS)], front.alone[-1]]
    traces = [
        line([round(one.emissions_kg / 1000, 3) for one in points], [round(one.cost, 2) for one in points], *look)
        | {"mode": "lines+markers" if len(points) < 30 else "lines"}
        for points, look in (
            (curve, (MUTED, "each order alone", "linear", 2, "dash")),
            (front.points, (GREEN, "on the space there is")),
        )
    ]
    marker = {"size": 13, "symbol": "diamond", "color": VERMILION, "line": {"color": INK, "width": 1}}
    plan = line([round(found.emissions_kg / 1000, 3)], [round(found.cost, 2)], VERMILION, "this plan")
    x, y = axis("CO2 (t)"), axis(money_title("Cost", found.currency))
    return figure([*traces, plan | {"mode": "markers", "marker": marker}], x, y, 380)
