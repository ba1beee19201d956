"""What one order's cost trades against: CO2 and reliability."""

from collections.abc import Sequence

from ...model.route import Route
from ...planning.quoting.plan import Plan
from ..kit.figures.style import Figure, Trace, axis, figure, line, marker_at, markers, money_title
from ..kit.language.speaking import number, say
from ..kit.palette import BLUE, GREEN, INK, MUTED, ORANGE, PURPLE, SKY
from ..kit.wording import phrases

_OTHER_LEVELS = ((SKY, "dot"), (ORANGE, "dash"), (PURPLE, "dashdot"))


def fronts(plan: Plan) -> Figure:
    hover = say("cost {cost}, {tonnes} t CO2", cost="%{x:,.0f}", tonnes="%{y:,.2f}")

    def points(routes: Sequence[Route], name: str, **marker: object) -> Trace:
        return markers(
            [round(route.cost, 2) for route in routes],
            [round(route.emissions_kg / 1000, 5) for route in routes],
            marker,
            name=name,
            showlegend=bool(name),
            hovertext=[
                say(
                    "{route}, reliability {level}",
                    route=plan.names[route],
                    level=phrases.reliability(route.reliability),
                )
                for route in routes
            ],
            hovertemplate=f"%{{hovertext}}<br>{hover}<extra></extra>",
        )

    size = 9 if len(plan.front) < 60 else 5
    traces = []
    for (levels, routes), (colour, dash) in zip(_other_fronts(plan), _OTHER_LEVELS, strict=False):
        trace = points(routes, say("confidence {level}", level=levels), color=colour, size=size - 3)
        stairs = {"color": colour, "width": 1.5, "dash": dash, "shape": "hv"}
        traces.append(trace | {"mode": "lines+markers", "line": stairs})
    own, yours = points(plan.front, ""), say("confidence {level} (yours)", level=_level(plan.wishes.confidence))
    traces.append(line(own["x"], own["y"], INK, yours, "hv", 1.5) | {"hoverinfo": "skip"})
    supported = [step.route for step in plan.price_steps]
    traces.append(points(supported, say("some carbon price picks it"), color=INK, size=size))
    if hidden := [route for route in plan.front if route not in supported]:
        outline = {"color": INK, "width": 1.2}
        traces.append(
            points(hidden, say("no carbon price picks it"), color="#fff", size=size, symbol="diamond", line=outline)
        )
    ring = {"color": GREEN, "size": 19, "symbol": "circle-open", "line": {"width": 2.5}}
    offered = points([option.route for option in plan.options], say("short list"), **ring)
    arrow = {"arrowhead": 0, "arrowwidth": 1, "arrowcolor": MUTED, "standoff": 9, "bgcolor": "rgba(255,255,255,.85)"}
    notes = [
        {"x": x, "y": y, "text": f"<b>{option.name}</b>", "ax": 26, "ay": -20 - 14 * (at % 2), **arrow}
        for at, (option, x, y) in enumerate(zip(plan.options, offered["x"], offered["y"], strict=True))
    ]
    x, y = axis(money_title(say("Cost"), plan.currency)), axis("CO2 (t)")
    if len({route.cost for route in plan.names}) == 1:
        x["range"], y["range"] = ([0, 2 * offered[side][0] or 1] for side in "xy")
    return figure([*traces, offered], x, y, 440, annotations=notes)


def _level(confidence: float) -> str:
    return number(f"{confidence:g}")


def _other_fronts(plan: Plan) -> list[tuple[str, tuple[Route, ...]]]:
    """The study's levels whose front is not the customer's; if there are many, the first, a middle one and the last."""
    levels: dict[tuple[Route, ...], list[float]] = {}
    for level in plan.study.settings.confidence_levels:
        if (routes := plan.front_at(level)) and routes != plan.front:
            levels.setdefault(routes, []).append(level)
    found = []
    for routes, same in levels.items():
        low, high = _level(same[0]), _level(same[-1])
        found.append((say("{low} to {high}", low=low, high=high) if len(same) > 1 else low, routes))
    return found if len(found) <= 3 else [found[0], found[len(found) // 2], found[-1]]


def reliability(plan: Plan) -> Figure:
    price = plan.wishes.price_per_tonne
    chosen = [(step, route) for step in plan.steps if (route := plan.least_total_of(step))]
    levels = [level for step, _ in chosen for level in (step.confidence_from, step.confidence)]
    cost = line(levels, [round(route.total_cost(price), 2) for _, route in chosen for _ in range(2)], BLUE)
    tonnes = line(levels, [round(route.emissions_kg / 1000, 5) for _, route in chosen for _ in range(2)], GREEN)
    x = axis(say("Confidence wanted (0 to 1)"), range=[0, 1.01], anchor="y2")
    y = axis(money_title(say("Cost with charge"), plan.currency), domain=[0.46, 1])
    if len(set(cost["y"])) == 1:
        y["range"] = [0, 1.3 * cost["y"][0] or 1]
    below = axis("CO2 (t)", domain=[0, 0.38], rangemode="tozero")
    yours = marker_at(plan.wishes.confidence, say("yours"), (0, 1))
    return figure([cost, tonnes | {"yaxis": "y2"}], x, y, 380, yaxis2=below, **yours)
