"""A map as a plotly figure, and the schematic that stands in where a node has no coordinates."""

from typing import Any

import numpy as np

from ...model.arrays import Floats
from ...planning.quoting.plan import Plan
from ..kit.figures.style import Figure, Trace, axis, figure, label, line, markers, rows_axis
from ..kit.language.speaking import say
from ..kit.maps.background import CREDIT, background
from ..kit.maps.routes import Map
from ..kit.palette import INK, MAP, MUTED, mode_colours
from ..kit.tables.stages import stages_of
from ..kit.wording.mode_words import mode_name


def map_figure(content: Map) -> Figure:
    frame, ground = content.frame, background(content.frame)

    def shape(lines: list[Floats], colour: str, end: str = "") -> dict[str, Any]:
        path = "".join("M" + "L".join(f"{x:g},{y:g}" for x, y in one.tolist()) + end for one in lines)
        return {"type": "path", "path": path, "layer": "below", "line": {"color": colour, "width": 0.8}}

    shapes = [
        shape(ground.land, MAP["coast"], "Z") | {"fillcolor": MAP["land"], "fillrule": "evenodd"},
        shape(ground.rivers, MAP["river"]),
        shape(ground.borders, MAP["border"]),
    ]
    traces, seen = [], set()
    for name, colour, pixels, is_at_door in content.lines:
        x, y = pixels.round(1).T.tolist()
        trace = line(x, y, colour, name if name not in seen else "", width=4)
        if is_at_door:
            trace["line"] |= {"dash": "dot"}
        traces.append(trace | {"hoverinfo": "skip"})
        seen.add(name)
    places = [one.place for one in content.labels]
    traces.append(_stops([one.x for one in places], [one.y for one in places], [one.name for one in places]))
    notes = [{"x": one.x, "y": one.y, "text": label(one.place.name), "showarrow": False} for one in content.labels]
    credit = {"x": frame.width, "y": frame.height, "xanchor": "right", "yanchor": "bottom", "showarrow": False}
    hidden = {"visible": False, "fixedrange": True, "constrain": "domain"}
    return figure(
        traces,
        hidden | {"range": [0, frame.width]},
        hidden | {"range": [frame.height, 0], "scaleanchor": "x"},
        frame.height + 110,
        shapes=[one for one in shapes if one["path"]],
        annotations=[*notes, credit | {"text": CREDIT, "font": {"size": 8, "color": MUTED}}],
        plot_bgcolor=MAP["sea"],
        showlegend=True,
    )


def _stops(x: list[Any], y: list[Any], names: list[str]) -> Trace:
    look = {"color": "#fff", "size": 9, "line": {"color": INK, "width": 2}}
    return markers(x, y, look, showlegend=False, hovertext=list(map(label, names)), hoverinfo="text", cliponaxis=False)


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
            name = "" if mode in seen else mode_name(mode)
            trace = line(km[at : at + 2].tolist(), [row, row], colours[mode], name, width=6)
            traces.append(trace | {"hoverinfo": "skip"})
            seen.add(mode)
        dots.append(_stops(km.tolist(), [row] * len(km), names))
        room = min(max(map(len, names)), 14) * 0.012 + 0.01
        for turn, at in enumerate(sorted(_uncrowded(km[:, None] / longest, [room]))):
            anchor = "left" if at == 0 else "right" if km[at] > 0.9 * longest else "center"
            note = {"x": float(km[at]), "y": row, "text": label(names[at], 14), "showarrow": False}
            notes.append(note | {"font": {"size": 11}, "xanchor": anchor, "yshift": -15 if turn % 2 else 15})
    x = axis(
        say("Distance (km)") if by_km else say("Travel time (h)"),
        range=[-0.015 * longest, 1.015 * longest],
        showgrid=False,
    )
    y = rows_axis([option.name for option in plan.options])
    return figure([*traces, *dots], x, y, 100 + 66 * len(plan.options), annotations=notes, showlegend=True)
