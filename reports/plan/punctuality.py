"""What a plan says of being on time: the brief's section and its chart, and the advice to the clerk."""

from collections.abc import Sequence

from ...model.route import Route
from ...planning.quoting.plan import Plan
from ..kit.figures.style import Figure, Trace, axis, figure, markers, money_title
from ..kit.language.speaking import marked, say
from ..kit.palette import GREEN, INK, MUTED, TRANSFER
from ..kit.wording import delay_words, phrases


def for_the_clerk(plan: Plan) -> list[str]:
    route = plan.recommended.route
    return [*delay_words.at_risk(route, plan.at_risk), *delay_words.next_safer(route, plan.safer, plan.currency)]


def finding(plan: Plan) -> str:
    """Empty in a study that gives no delays."""
    name, route = plan.recommended.name, plan.recommended.route
    if route.outlook is None:
        return ""
    if route.on_time_chance is None:
        sentence = marked("On {route}, the chance of making every connection is {chance}.")
        return say(sentence, route=name, chance=delay_words.chance(route.outlook.connections_chance))
    safest = max(plan.options, key=lambda option: option.route.on_time_chance or 0.0)
    own, best = (delay_words.chance(one.on_time_chance or 0.0) for one in (route, safest.route))
    sentence = marked("On {route}, the chance of being on time is {chance}.")
    if own != best:
        sentence = marked(
            "On {route}, the chance of being on time is {chance}; on {safest} it is {best}, for a freight price of "
            "{price}."
        )
    price = phrases.money(safest.route.freight_cost, plan.currency)
    return say(sentence, route=name, chance=own, safest=safest.name, best=best, price=price)


def chart(plan: Plan) -> Figure:
    """The freight price against the chance of being on time."""

    hover = say("on time {chance}, freight price {price}", chance="%{x:.1f}%", price="%{y:,.0f}")

    def points(routes: Sequence[Route], name: str, **marker: object) -> Trace:
        return markers(
            [round(100 * (route.on_time_chance or 0.0), 2) for route in routes],
            [round(route.freight_cost, 2) for route in routes],
            marker,
            name=name,
            hovertext=[plan.names[route] for route in routes],
            hovertemplate=f"%{{hovertext}}<br>{hover}<extra></extra>",
        )

    listed = [option.route for option in plan.options]
    others = [] if plan.is_overruled else [route for route in plan.candidates if route not in listed]
    offered = points(listed, say("short list"), color=GREEN, size=12, line={"color": INK, "width": 1})
    arrow = {"arrowhead": 0, "arrowwidth": 1, "arrowcolor": MUTED, "standoff": 7, "bgcolor": "rgba(255,255,255,.85)"}
    notes = [
        {"x": x, "y": y, "text": f"<b>{option.name}</b>", "ax": -26 - 24 * (at % 2), "ay": -18, **arrow}
        for at, (option, x, y) in enumerate(zip(plan.options, offered["x"], offered["y"], strict=True))
    ]
    traces = [points(others, say("other candidates"), color=TRANSFER, size=7)] if others else []
    lowest = min(x for trace in (*traces, offered) for x in trace["x"])
    margin = max(0.08 * (100 - lowest), 0.5)
    x = axis(say("Chance of being on time (%)"), range=[lowest - margin, 100 + margin / 4])
    return figure([*traces, offered], x, axis(money_title(say("Freight price"), plan.currency)), 360, annotations=notes)
