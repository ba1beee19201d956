"""What one order trades against what: CO2, reliability, the carbon price and the weights."""

from collections.abc import Sequence

from ...model.route import Route
from ...planning.abatement import PriceStep
from ...planning.decision import Decision
from ...planning.quoting.plan import Plan
from ..palette import BLUE, FAINT, GREEN, INK, MUTED, ORANGE, PURPLE, SKY
from ..wording import phrases
from ..wording.phrases import spoken
from .style import Figure, Trace, axis, bars, figure, label, line, marker_at, money_title, rows_axis

_OTHER_LEVELS = ((SKY, "dot"), (ORANGE, "dash"), (PURPLE, "dashdot"))


def fronts(plan: Plan) -> Figure:
    def points(routes: Sequence[Route], name: str, **marker: object) -> Trace:
        return {
            "type": "scatter",
            "mode": "markers",
            "x": [round(route.cost, 2) for route in routes],
            "y": [round(route.emissions_kg / 1000, 5) for route in routes],
            "name": name,
            "showlegend": bool(name),
            "marker": marker,
            "hovertext": [
                f"{plan.names[route]}, reliability {phrases.reliability(route.reliability)}" for route in routes
            ],
            "hovertemplate": "%{hovertext}<br>cost %{x:,.0f}, %{y:,.2f} t CO2<extra></extra>",
        }

    size = 9 if len(plan.front) < 60 else 5
    traces = []
    for (levels, routes), (colour, dash) in zip(_other_fronts(plan), _OTHER_LEVELS, strict=False):
        trace = points(routes, f"confidence {levels}", color=colour, size=size - 3)
        traces.append(
            trace | {"mode": "lines+markers", "line": {"color": colour, "width": 1.5, "dash": dash, "shape": "hv"}}
        )
    own = points(plan.front, "")
    traces.append(
        line(own["x"], own["y"], INK, f"confidence {plan.wishes.confidence:g} (yours)", "hv", 1.5)
        | {"hoverinfo": "skip"}
    )
    supported = [step.route for step in plan.price_steps]
    traces.append(points(supported, "some carbon price picks it", color=INK, size=size))
    if hidden := [route for route in plan.front if route not in supported]:
        outline = {"color": INK, "width": 1.2}
        traces.append(
            points(hidden, "no carbon price picks it", color="#fff", size=size, symbol="diamond", line=outline)
        )
    offered = points(
        [option.route for option in plan.options],
        "short list",
        color=GREEN,
        size=19,
        symbol="circle-open",
        line={"width": 2.5},
    )
    notes = [
        {
            "x": x,
            "y": y,
            "text": f"<b>{option.name}</b>",
            "ax": 26,
            "ay": -20 - 14 * (at % 2),
            "arrowhead": 0,
            "arrowwidth": 1,
        }
        | {"arrowcolor": MUTED, "standoff": 9, "bgcolor": "rgba(255,255,255,.85)"}
        for at, (option, x, y) in enumerate(zip(plan.options, offered["x"], offered["y"], strict=True))
    ]
    x, y = axis(money_title("Cost", plan.currency)), axis("CO2 (t)")
    if len({route.cost for route in plan.names}) == 1:
        x["range"], y["range"] = ([0, 2 * offered[side][0] or 1] for side in "xy")
    return figure([*traces, offered], x, y, 440, annotations=notes)


def _other_fronts(plan: Plan) -> list[tuple[str, tuple[Route, ...]]]:
    """The study's levels whose front is not the customer's; if there are many, the first, a middle one and the last."""
    levels: dict[tuple[Route, ...], list[float]] = {}
    for level in plan.study.settings.confidence_levels:
        if (routes := plan.front_at(level)) and routes != plan.front:
            levels.setdefault(routes, []).append(level)
    found = [(f"{same[0]:g}" + f" to {same[-1]:g}" * (len(same) > 1), routes) for routes, same in levels.items()]
    return found if len(found) <= 3 else [found[0], found[len(found) // 2], found[-1]]


def reliability(plan: Plan) -> Figure:
    price = plan.wishes.price_per_tonne
    chosen = [(step, route) for step in plan.steps if (route := plan.least_total_of(step))]
    levels = [level for step, _ in chosen for level in (step.confidence_from, step.confidence)]
    cost = line(levels, [round(route.total_cost(price), 2) for _, route in chosen for _ in range(2)], BLUE)
    tonnes = line(levels, [round(route.emissions_kg / 1000, 5) for _, route in chosen for _ in range(2)], GREEN)
    x = axis("Confidence wanted (0 to 1)", range=[0, 1.01], anchor="y2")
    y = axis(money_title("Cost with charge", plan.currency), domain=[0.46, 1])
    if len(set(cost["y"])) == 1:
        y["range"] = [0, 1.3 * cost["y"][0] or 1]
    below = axis("CO2 (t)", domain=[0, 0.38], rangemode="tozero")
    yours = marker_at(plan.wishes.confidence, "yours", (0, 1))
    return figure([cost, tonnes | {"yaxis": "y2"}], x, y, 380, yaxis2=below, **yours)


def price_range(switches: Sequence[float], own_price: float) -> float:
    """Where a price axis ends. A few last switches at absurd prices would squeeze all the others into the corner."""
    usual = sorted(switches)[int(0.8 * (len(switches) - 1))] if switches else 0
    last = max((price for price in switches if price <= 3 * usual), default=0)
    return 1.15 * max(last, own_price) or 100


def carbon(steps: Sequence[PriceStep], own_price: float, currency: str) -> Figure:
    end = price_range([step.from_price_per_tonne for step in steps[1:]], own_price)
    prices = [step.from_price_per_tonne for step in steps]
    tonnes = [step.route.emissions_kg / 1000 for step in steps]
    curve = line([*prices, max(end, prices[-1])], [*tonnes, tonnes[-1]], GREEN, shape="hv")
    x = axis(money_title("Carbon price", currency, "t"), range=[0, end])
    y = axis("CO2 of the least-cost route (t)", range=[0, 1.15 * max(tonnes) or 1])
    marker = marker_at(own_price, "today's price", (0, end)) if own_price else {}
    return figure([curve | {"fill": "tozeroy", "fillcolor": "rgba(0,158,115,.09)"}], x, y, 300, **marker)


def firmness(decision: Decision) -> Figure:
    spans = decision.firmness.ranges
    rows = list(range(len(spans)))
    hover = [f"{phrases.percent(span.low)} to {phrases.percent(span.high)}" for span in spans]
    whole = bars(rows, [100] * len(spans), FAINT, "", hover)
    holds = bars(rows, [100 * (span.high - span.low) for span in spans], SKY, f"{decision.winner} stays first", hover)
    now = {
        "type": "scatter",
        "mode": "markers",
        "x": [100 * span.weight for span in spans],
        "y": rows,
        "name": label("weight used"),
        "marker": {"color": INK, "size": 11, "symbol": "diamond"},
        "hoverinfo": "x",
        "cliponaxis": False,
    }
    x, y = axis("Weight (%)", range=[0, 100]), rows_axis([spoken(span.criterion) for span in spans])
    traces = [whole, holds | {"base": [100 * span.low for span in spans]}, now]
    return figure(traces, x, y, 100 + 40 * len(spans), barmode="overlay")
