"""Routes on the network by coordinates, or as a schematic where a node has none. No tiles are fetched."""

from math import cos, radians
from typing import Any

import numpy as np

from ...model.arrays import Floats
from ...model.network import Network
from ...planning.plan import Plan
from ...planning.shortlist import Option
from ..palette import INK, mode_colours
from ..tables.stages import stages_of
from .style import Figure, Trace, axis, figure, label, line, rows_axis

_BACKGROUND_LINKS = 2500
"""Shared between the maps of one page."""


def has_coordinates(plan: Plan) -> bool:
    return bool(np.isfinite(_route_points(plan)).all())


def is_wide(plan: Plan) -> bool:
    (west, east), (south, north) = _frame(plan)
    return (east - west) * cos(radians((south + north) / 2)) > 1.2 * (north - south)


def _route_points(plan: Plan) -> Floats:
    links = plan.study.network.links
    used = np.concatenate([option.route.links for option in plan.options])
    return _lon_lat(plan.study.network).take(np.concatenate([links.tail[used], links.head[used]]), axis=0)


def _lon_lat(network: Network) -> Floats:
    """A network that straddles the date line is drawn in one piece."""
    points = network.lat_lon[:, ::-1].copy()
    known = points[np.isfinite(points[:, 0]), 0]
    if len(known) and np.ptp(known % 360) < np.ptp(known) - 1e-6:
        points[:, 0] %= 360
    return points.round(3)


def _frame(plan: Plan) -> tuple[list[float], list[float]]:
    points = _route_points(plan)
    low, high = points.min(axis=0), points.max(axis=0)
    margin = 0.1 * max((high - low).max(), 0.01)
    (west, south), (east, north) = (low - margin).tolist(), (high + margin).tolist()
    return [west, east], [south, north]


def route_map(plan: Plan, option: Option) -> Figure:
    network, (across, up) = plan.study.network, _frame(plan)
    points, stages = _lon_lat(network), [stage for stage in stages_of(option.route, merged=True) if stage.mode]
    colours, traces = mode_colours(network.modes), _background(network, points, across, up, len(plan.options))

    def places(nodes: list[str] | tuple[str, ...]) -> list[list[float]]:
        return list(points[[network.node_index[node] for node in nodes]].T.tolist())

    for at, stage in enumerate(stages):
        first_of_mode = all(other.mode != stage.mode for other in stages[:at])
        x, y = places(stage.nodes)
        trace = line(x, y, colours[stage.mode or ""], (stage.mode or "") * first_of_mode, width=4)
        traces.append(trace | {"hovertext": [label(network.label(node)) for node in stage.nodes], "hoverinfo": "text"})
    stops = [stages[0].nodes[0], *(stage.nodes[-1] for stage in stages)]
    x, y = places(stops)
    traces.append(_stops(x, y, [network.label(node) for node in stops]))
    notes = [
        {
            "x": x[at],
            "y": y[at],
            "text": label(network.label(stops[at]), 22),
            "showarrow": False,
            "font": {"size": 10.5},
        }
        | {"xanchor": "right" if x[at] > sum(across) / 2 else "left", "bgcolor": "rgba(255,255,255,.8)", "borderpad": 0}
        | {"yshift": 12 if y[at] >= y[at - 1 if at else 1] else -12}
        for at in _uncrowded(np.column_stack([x, y]) / [across[1] - across[0], up[1] - up[0]], [0.6, 0.07])
    ]
    stretch = 1 / max(cos(radians(sum(up) / 2)), 0.1)
    hidden = {"visible": False, "fixedrange": True}
    y_axis = {**hidden, "range": up, "scaleanchor": "x", "scaleratio": stretch}
    margin = {"l": 2, "r": 2, "t": 26, "b": 2}
    return figure(
        traces,
        {**hidden, "range": across},
        y_axis,
        280 if is_wide(plan) else 350,
        annotations=notes,
        margin=margin,
        showlegend=True,
    )


def _background(network: Network, points: Floats, across: list[float], up: list[float], maps: int) -> list[Trace]:
    """The nodes and links around the routes. Where there are too many, the modes with most links are left out."""
    centre, reach = np.mean([across, up], axis=1), max(across[1] - across[0], up[1] - up[0])
    near = (np.abs(points - centre) <= reach).all(axis=1)
    tail, head = network.links.tail.astype(np.int64), network.links.head.astype(np.int64)
    shown, budget, traces = near[tail] & near[head], _BACKGROUND_LINKS // maps, []
    joined, mode = np.minimum(tail, head) * len(points) + np.maximum(tail, head), network.links.mode
    while len(pairs := np.unique(joined[shown])) > budget:
        shown &= mode != np.bincount(mode[shown]).argmax()
    if len(pairs):
        ends = points[np.column_stack(np.divmod(pairs, len(points)))]
        x, y = ([value for pair in ends[:, :, side].tolist() for value in (*pair, None)] for side in (0, 1))
        traces.append(line(x, y, "#e3e8ec", width=1) | {"hoverinfo": "skip"})
    x, y = points[np.random.default_rng(0).permutation(np.flatnonzero(near))[: 2 * budget]].T.tolist()
    dots = {"mode": "markers", "marker": {"color": "#c5cdd4", "size": 4 if len(x) < 200 else 2.5}, "hoverinfo": "skip"}
    return [*traces, {"type": "scatter", "x": x, "y": y, "showlegend": False, **dots}]


def _stops(x: list[Any], y: list[Any], names: list[str]) -> Trace:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": x,
        "y": y,
        "showlegend": False,
        "marker": {"color": "#fff", "size": 9, "line": {"color": INK, "width": 2}},
        "hovertext": list(map(label, names)),
        "hoverinfo": "text",
        "cliponaxis": False,
    }


def _uncrowded(places: Floats, room: list[float]) -> list[int]:
    """The stops to name: both ends, and those between that have room. The rest show their names on hover."""
    named = [0, len(places) - 1]
    for at in range(1, len(places) - 1):
        if (np.abs(places[named] - places[at]) > room).any(axis=1).all():
            named.append(at)
    return named


def schematic(plan: Plan) -> Figure:
    """One line per option, with its stops placed by distance or, where that is not known, by travel time."""
    network, colours = plan.study.network, mode_colours(plan.study.network.modes)
    by_km = all(np.isfinite(option.route.distance_km) for option in plan.options)
    legs = [[stage for stage in stages_of(option.route) if stage.mode] for option in plan.options]
    places = [np.cumsum([0, *(stage.distance_km if by_km else stage.hours for stage in stages)]) for stages in legs]
    longest = float(max(along[-1] for along in places)) or 1
    traces, dots, notes, seen = [], [], [], set()
    for row, (stages, km) in enumerate(zip(legs, places, strict=True)):
        names = [network.label(node) for node in (stages[0].nodes[0], *(stage.nodes[-1] for stage in stages))]
        for at, stage in enumerate(stages):
            mode = stage.mode or ""
            trace = line(km[at : at + 2].tolist(), [row, row], colours[mode], mode * (mode not in seen), width=6)
            traces.append(trace | {"hoverinfo": "skip"})
            seen.add(mode)
        dots.append(_stops(km.tolist(), [row] * len(km), names))
        room = min(max(map(len, names)), 14) * 0.012 + 0.01
        for turn, at in enumerate(sorted(_uncrowded(km[:, None] / longest, [room]))):
            anchor = "left" if at == 0 else "right" if km[at] > 0.9 * longest else "center"
            note = {
                "x": float(km[at]),
                "y": row,
                "text": label(names[at], 14),
                "showarrow": False,
                "font": {"size": 11},
            }
            notes.append(note | {"xanchor": anchor, "yshift": -15 if turn % 2 else 15})
    x = axis("Distance (km)" if by_km else "Travel time (h)", range=[-0.015 * longest, 1.015 * longest], showgrid=False)
    y = rows_axis([option.name for option in plan.options])
    return figure([*traces, *dots], x, y, 100 + 66 * len(plan.options), annotations=notes, showlegend=True)
