"""The sentence that opens each section of a brief."""

from ...model.fuzzy import least_reliability
from ...model.route import Route
from ...planning.quoting.plan import Plan
from ..kit.wording import phrases
from ..kit.wording.option_words import to_pay


def trade_off(plan: Plan) -> str:
    cheapest, greenest = plan.front[0], plan.front[-1]
    first, last = plan.names[cheapest], plan.names[greenest]
    if cheapest is greenest:
        return f"There is nothing to trade: at your confidence, {first} has both the least cost and the least CO2."
    saved = cheapest.emissions_kg - greenest.emissions_kg
    mass, share = phrases.mass(saved), phrases.percent(saved / cheapest.emissions_kg)
    return (
        f"At your confidence, {len(plan.front):,} routes trade cost against CO2. {first} has the least cost, and "
        f"{last} emits {mass} ({share}) less. {_to_pay_against(plan, greenest, cheapest)}"
    )


def _to_pay_against(plan: Plan, route: Route, other: Route) -> str:
    extra = round(to_pay(plan, route) - to_pay(plan, other), 3)
    name, against, amount = plan.names[route], plan.names[other], phrases.money(abs(extra), plan.currency)
    if extra > 0:
        return f"You pay {amount} more for {name} than for {against}."
    return (
        f"You pay {amount} less for {name} than for {against}."
        if extra
        else f"You pay the same for {name} as for {against}."
    )


def timing(plan: Plan) -> str:
    name, route = plan.recommended.name, plan.recommended.route
    timing = f", {phrases.punctuality(route)}" if plan.order.has_window else ""
    waits = f", of which {phrases.span(route.waiting_hours)} is waiting," if route.waiting_hours > 1e-6 else ""
    return (
        f"{name} takes {phrases.span(route.hours)}{waits} and arrives on {phrases.long_moment(route.arrival)}{timing}."
    )


def cost_parts(plan: Plan) -> str:
    name, route = plan.recommended.name, plan.recommended.route
    parts = {
        "travel": route.travel_cost,
        "handling": route.transfer_cost,
        "waiting": route.waiting_cost,
        "storage": route.storage_cost,
        "penalty": route.penalty_cost,
    }
    shares = [f"{phrases.percent(amount / route.cost)} {part}" for part, amount in parts.items() if amount]
    return (
        f"The cost of {name} is "
        f"{phrases.listed(shares) if len(shares) > 1 else 'all ' + max(parts, key=parts.__getitem__)}."
    )


def emission_range(plan: Plan) -> str:
    name, route = plan.recommended.name, plan.recommended.route
    low, expected, high = map(phrases.mass, route.emissions_range_kg)
    work = plan.order.teu * route.distance_km
    intensity = f", or {route.emissions_kg / work:.3f} kg per TEU·km" if work > 0 else ""
    spread = f" The factors are uncertain: it could be anything from {low} to {high}." if low != high else ""
    return f"{name} is expected to emit {expected}{intensity}.{spread}"


def price_of_reliability(plan: Plan) -> str:
    steps = [step for step in plan.steps if step.confidence >= least_reliability(plan.wishes.confidence)]
    chosen = [route for step in steps if (route := plan.least_total_of(step))]
    if "nsga2" in plan.pool.engine:
        return "The levels below show the best routes found, which are not proven to be the best there are."
    if not plan.complete:
        return "The search was cut short, so only the levels below are known."
    loose, sure = chosen[0], chosen[-1]
    highest = phrases.reliability(sure.reliability)
    ceiling = " No route is more reliable than that." if sure.reliability < 1 else ""
    if not all(map(plan.wishes.within_limits, plan.names)):
        ceiling += " This section leaves your budget and cap aside."
    late = (
        f" {plan.names[route]} arrives {phrases.punctuality(route)}."
        for route in dict.fromkeys([loose, sure])
        if route.hours_late
    )
    ceiling = "".join(late) + ceiling
    if loose is sure:
        return (
            "More reliability costs nothing here: the least-cost route at your confidence already has "
            f"{highest}.{ceiling}"
        )
    return (
        f"{plan.names[sure]} has reliability {highest}, and {plan.names[loose]}, the least-cost route at your "
        f"confidence, has {phrases.reliability(loose.reliability)}. {_to_pay_against(plan, sure, loose)}{ceiling}"
    )
