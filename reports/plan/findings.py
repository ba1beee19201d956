"""The sentence that opens each section of a brief."""

from ...model.fuzzy import least_reliability
from ...model.route import Route
from ...planning.quoting.plan import Plan
from ..kit.language.speaking import marked, number, say
from ..kit.wording import phrases
from ..kit.wording.option_words import to_pay


def trade_off(plan: Plan) -> str:
    cheapest, greenest = plan.front[0], plan.front[-1]
    first, last = plan.names[cheapest], plan.names[greenest]
    if cheapest is greenest:
        text = marked(
            "There is nothing to trade: at your confidence, {route} has both the least cost and the least CO2."
        )
        return say(text, route=first)
    saved = cheapest.emissions_kg - greenest.emissions_kg
    said = say(
        "At your confidence, {routes} routes trade cost against CO2. {route} has the least cost, and "
        "{other} emits {mass} ({share}) less.",
        routes=number(f"{len(plan.front):,}"),
        route=first,
        other=last,
        mass=phrases.mass(saved),
        share=phrases.percent(saved / cheapest.emissions_kg),
    )
    return f"{said} {_to_pay_against(plan, greenest, cheapest)}"


def _to_pay_against(plan: Plan, route: Route, other: Route) -> str:
    extra = round(to_pay(plan, route) - to_pay(plan, other), 3)
    if extra > 0:
        text = marked("You pay {amount} more for {route} than for {other}.")
    elif extra:
        text = marked("You pay {amount} less for {route} than for {other}.")
    else:
        text = marked("You pay the same for {route} as for {other}.")
    return say(text, amount=phrases.money(abs(extra), plan.currency), route=plan.names[route], other=plan.names[other])


def timing(plan: Plan) -> str:
    name, route = plan.recommended.name, plan.recommended.route
    timing = phrases.punctuality(route) if plan.order.has_window else ""
    text = (
        marked("Option {route} takes {time}, of which {waiting} is waiting, and arrives on {arrival}.")
        if route.waiting_hours > 1e-6
        else marked("Option {route} takes {time} and arrives on {arrival}.")
    )
    arrival = phrases.joined([phrases.long_moment(route.arrival), timing])
    return say(
        text, route=name, time=phrases.span(route.hours), waiting=phrases.span(route.waiting_hours), arrival=arrival
    )


def cost_parts(plan: Plan) -> str:
    name, route = plan.recommended.name, plan.recommended.route
    parts = {
        say("travel"): route.travel_cost,
        say("handling"): route.transfer_cost,
        say("waiting"): route.waiting_cost,
        say("storage"): route.storage_cost,
        say("penalty"): route.penalty_cost,
    }
    shares = [f"{phrases.percent(amount / route.cost)} {part}" for part, amount in parts.items() if amount]
    if len(shares) > 1:
        return say("The cost of {route} is {shares}.", route=name, shares=phrases.listed(shares))
    return say("The cost of {route} is all {part}.", route=name, part=max(parts, key=parts.__getitem__))


def emission_range(plan: Plan) -> str:
    name, route = plan.recommended.name, plan.recommended.route
    low, expected, high = map(phrases.mass, route.emissions_range_kg)
    if (work := plan.order.teu * route.distance_km) > 0:
        intensity = number(f"{route.emissions_kg / work:.3f}")
        said = say(
            "{route} is expected to emit {mass}, or {kg} kg per TEU·km.", route=name, mass=expected, kg=intensity
        )
    else:
        said = say("{route} is expected to emit {mass}.", route=name, mass=expected)
    spread = say("The factors are uncertain: it could be anything from {low} to {high}.", low=low, high=high)
    return said if low == high else f"{said} {spread}"


def price_of_reliability(plan: Plan) -> str:
    steps = [step for step in plan.steps if step.confidence >= least_reliability(plan.wishes.confidence)]
    chosen = [route for step in steps if (route := plan.least_total_of(step))]
    if "nsga2" in plan.pool.engine:
        return say("The levels below show the best routes found, which are not proven to be the best there are.")
    if not plan.complete:
        return say("The search was cut short, so only the levels below are known.")
    loose, sure = chosen[0], chosen[-1]
    highest = phrases.reliability(sure.reliability)
    if loose is sure:
        text = marked(
            "More reliability costs nothing here: the least-cost route at your confidence already has {level}."
        )
        said = [say(text, level=highest)]
    else:
        text = marked(
            "{route} has reliability {level}, and {other}, the least-cost route at your confidence, has {lower}."
        )
        lower = phrases.reliability(loose.reliability)
        said = [say(text, route=plan.names[sure], level=highest, other=plan.names[loose], lower=lower)]
        said.append(_to_pay_against(plan, sure, loose))
    said += [
        say("{route} arrives {time} late.", route=plan.names[route], time=phrases.span(route.hours_late))
        for route in dict.fromkeys([loose, sure])
        if route.hours_late
    ]
    if sure.reliability < 1:
        said.append(say("No route is more reliable than that."))
    if not all(map(plan.wishes.within_limits, plan.names)):
        said.append(say("This section leaves your budget and cap aside."))
    return " ".join(said)
