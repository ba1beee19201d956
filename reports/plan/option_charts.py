"""The short list in detail: its time, its cost and its CO2."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from ...model.bill import bill_of
from ...model.fuzzy import Range
from ...planning.quoting.plan import Plan
from ..kit.figures.style import Figure, Trace, axis, bars, figure, markers, money_title, rows_axis
from ..kit.language.speaking import say
from ..kit.palette import BLUE, INK, ORANGE, PURPLE, SKY, TRANSFER, VERMILION, WAITING, mode_colours
from ..kit.tables.kinds import MOMENT
from ..kit.tables.stages import Stage, stages_of
from ..kit.wording import phrases
from ..kit.wording.mode_words import mode_name


def _by_mode(plan: Plan, stages: Iterable[tuple[int, Stage]]) -> list[tuple[str, str, list[int], list[Stage]]]:
    """Name, colour, rows and stages of each mode, and last of the transfers and the waiting."""
    colours = mode_colours(plan.study.network.modes)
    groups = defaultdict(list)
    for row, stage in stages:
        groups[stage.kind, stage.mode].append((row, stage))
    return [
        (
            mode_name(mode) if mode else say(kind),
            colours[mode] if mode else WAITING if kind == "waiting" else TRANSFER,
            [row for row, _ in group],
            [stage for _, stage in group],
        )
        for wanted in ("leg", "transfer", "waiting")
        for (kind, mode), group in groups.items()
        if kind == wanted
    ]


def _options_axis(plan: Plan) -> dict[str, Any]:
    return rows_axis([option.name for option in plan.options])


def timeline(plan: Plan) -> Figure:
    window = plan.order.window
    every = [(row, stage) for row, option in enumerate(plan.options) for stage in stages_of(option.route)]
    edges = [edge for edge in (window.opens_h, window.closes_h) if abs(edge) < float("inf")]
    end = 1.04 * max(*edges, *(option.route.hours for option in plan.options), 0.1)
    unit, size = (say("Days after the cargo is ready"), 24) if end > 72 else (say("Hours after the cargo is ready"), 1)
    traces: list[Trace] = []
    for name, colour, rows, stages in _by_mode(plan, every):
        hover = [f"{MOMENT.show(s.starts)}, {phrases.span(s.hours)}: {s.name}" for s in stages]
        starts = [s.start_h / size for s in stages]
        traces.append(bars(rows, [s.hours / size for s in stages], colour, name, hover) | {"base": starts})
    shapes = []
    if edges:
        x0, x1 = max(window.opens_h, 0) / size, max(min(window.closes_h, end), 0) / size
        band = {"type": "rect", "x0": x0, "x1": x1, "y0": 0, "y1": 1, "yref": "paper", "layer": "below"}
        look = {"fillcolor": "rgba(240,228,66,.28)", "line": {"color": ORANGE, "width": 1, "dash": "dot"}}
        shapes.append({"name": say("delivery window"), "showlegend": True, **band, **look})
    x = axis(unit, range=[0, end / size])
    height = 110 + 40 * len(plan.options)
    return figure(traces, x, _options_axis(plan), height, barmode="overlay", shapes=shapes, showlegend=True)


def costs(plan: Plan) -> Figure:
    bills = [bill_of(option.route, plan.wishes.price_per_tonne) for option in plan.options]
    parts = (
        (say("travel"), BLUE, [bill.travel for bill in bills]),
        (say("handling"), SKY, [bill.handling for bill in bills]),
        (say("waiting"), TRANSFER, [bill.waiting for bill in bills]),
        (say("storage"), ORANGE, [bill.storage for bill in bills]),
        (say("penalty"), VERMILION, [bill.penalty for bill in bills]),
        (say("carbon charge"), PURPLE, [bill.charge for bill in bills]),
    )
    rows = list(range(len(bills)))
    traces = [
        bars(rows, amounts, colour, name, [f"{name}: {phrases.money(amount, plan.currency)}" for amount in amounts])
        for name, colour, amounts in parts
        if any(amounts)
    ]
    x = axis(money_title(say("Cost"), plan.currency), rangemode="tozero")
    return figure(traces, x, _options_axis(plan), 110 + 40 * len(bills), barmode="stack", showlegend=True)


def _spread(kg: Range) -> str:
    return say("{low} to {high}", low=phrases.mass(kg.min), high=phrases.mass(kg.max))


def emissions(plan: Plan) -> Figure:
    """Each option's legs and transfers end to end, with the range of their sum."""
    every, starts = [], {}
    for row, option in enumerate(plan.options):
        so_far = 0.0
        for stage in (one for one in stages_of(option.route) if one.kind != "waiting"):
            every.append((row, stage))
            starts[id(stage)], so_far = so_far, so_far + stage.emissions_kg.expected / 1000
    traces: list[Trace] = []
    for name, colour, rows, stages in _by_mode(plan, every):
        hover = [f"{phrases.mass(s.emissions_kg.expected)} ({_spread(s.emissions_kg)}): {s.name}" for s in stages]
        tonnes = [stage.emissions_kg.expected / 1000 for stage in stages]
        traces.append(bars(rows, tonnes, colour, name, hover) | {"base": [starts[id(stage)] for stage in stages]})
    ranges = [option.route.emissions_range_kg for option in plan.options]
    whiskers = markers(
        [kg.expected / 1000 for kg in ranges],
        list(range(len(ranges))),
        {"color": INK, "size": 6},
        name=say("total, low to high"),
        error_x={
            "array": [(kg.max - kg.expected) / 1000 for kg in ranges],
            "arrayminus": [(kg.expected - kg.min) / 1000 for kg in ranges],
            "color": INK,
            "thickness": 1.2,
        },
        hovertext=list(map(_spread, ranges)),
        hoverinfo="text",
    )
    x = axis("CO2 (t)", rangemode="tozero")
    return figure([*traces, whiskers], x, _options_axis(plan), 110 + 40 * len(ranges), barmode="overlay")
