"""What all figures share. A figure is a plain dict in plotly's schema, which is far quicker than its classes."""

from html import escape
from typing import Any

from ..language.speaking import foreign, say
from ..palette import FAINT, INK, MUTED, RULE
from ..tables.table import in_money
from ..text import printable, shortened

Figure = dict[str, Any]
Trace = dict[str, Any]

FONT = "Inter, 'Segoe UI', system-ui, -apple-system, 'Helvetica Neue', Arial, sans-serif"


def label(text: str, most: int = 120) -> str:
    """Plotly reads tags in its labels, so users' text is escaped."""
    return escape(printable(shortened(text, most)), quote=False)


def axis(title: str, **more: Any) -> dict[str, Any]:
    return {
        "title": {"text": label(title), "font": {"size": 12, "color": MUTED}, "standoff": 8},
        "gridcolor": FAINT,
        "linecolor": RULE,
        "zeroline": False,
        "automargin": True,
        "fixedrange": True,
        "exponentformat": "none",
        "separatethousands": True,
        **more,
    }


def money_title(what: str, currency: str, per: str = "") -> str:
    return in_money(what, currency or say("currency units"), per)


def rows_axis(names: list[str], most: int = 28) -> dict[str, Any]:
    """One row per name, from the top. Positions are numbers, so that equal or numeric names stay apart."""
    ticks = {"tickvals": list(range(len(names))), "ticktext": [label(name, most) + " " for name in names]}
    return axis("", range=[len(names) - 0.4, -0.6], showgrid=False, **ticks)


def figure(traces: list[Trace], x: dict[str, Any], y: dict[str, Any], height: int, **layout: Any) -> Figure:
    if language := foreign():
        layout["separators"] = language.decimal_mark + language.group_mark
    return {
        "data": traces,
        "layout": {
            "xaxis": x,
            "yaxis": y,
            "height": height,
            "font": {"family": FONT, "size": 12, "color": INK},
            "paper_bgcolor": "#fff",
            "plot_bgcolor": "#fff",
            "margin": {"l": 8, "r": 14, "t": 30, "b": 8},
            "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "traceorder": "normal"},
            "hovermode": "closest",
            "hoverlabel": {"align": "left"},
            "dragmode": False,
            **layout,
        },
    }


def line(
    x: list[Any],
    y: list[Any],
    colour: str,
    name: str = "",
    shape: str = "linear",
    width: float = 2.5,
    dash: str = "solid",
) -> Trace:
    return {
        "type": "scatter",
        "mode": "lines",
        "x": x,
        "y": y,
        "name": label(name, 40),
        "showlegend": bool(name),
        "line": {"color": colour, "width": width, "shape": shape, "dash": dash},
        "hoverinfo": "x+y",
    }


def markers(x: list[Any], y: list[Any], marker: dict[str, Any], **more: Any) -> Trace:
    return {"type": "scatter", "mode": "markers", "x": x, "y": y, "marker": marker, **more}


def bars(rows: list[int], lengths: list[float], colour: str | list[str], name: str, hover: list[str]) -> Trace:
    return {
        "type": "bar",
        "orientation": "h",
        "y": rows,
        "x": lengths,
        "width": 0.56,
        "name": label(name, 40),
        "showlegend": bool(name),
        "marker": {"color": colour, "line": {"color": "#fff", "width": 1}},
        "hovertext": list(map(label, hover)),
        "hoverinfo": "text",
    }


def marker_at(position: float, text: str, span: tuple[float, float], upright: bool = True) -> dict[str, Any]:
    """Layout for a dotted line with a word on it, such as the study's own carbon price."""
    along, across = ("x", "y") if upright else ("y", "x")
    shape = {f"{along}0": position, f"{along}1": position, f"{across}0": 0, f"{across}1": 1, f"{across}ref": "paper"}
    note = {
        along: position,
        across: 1 if upright else 0,
        f"{across}ref": "paper",
        "text": label(text),
        "showarrow": False,
    }
    flipped = upright and position > (span[0] + span[1]) / 2
    anchors = {"xanchor": "right" if flipped else "left", "yanchor": "top" if upright else "bottom"}
    return {
        "shapes": [{"type": "line", "line": {"color": MUTED, "width": 1, "dash": "dot"}, **shape}],
        "annotations": [{**note, **anchors, "font": {"size": 11, "color": MUTED}, "bgcolor": "rgba(255,255,255,.8)"}],
    }
