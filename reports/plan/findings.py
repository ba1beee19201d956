"""The sentence that opens each section of a brief."""

from ...model.fuzzy import least_reliability
from ...planning.quoting.plan import Plan
from ..kit.wording import phrases


def trade_off(plan: Plan) -> str:
    cheapest, greenest = plan.front[0], plan.front[-1]
    if cheapest is greenest:
        return (
            f"There is nothing to trade: at your confidence, {plan.names[cheapest]} is both the cheapest "
            "and the greenest."
        )
    extra, saved = greenest.cost - cheapest.cost, cheapest.emissions_kg - greenest.emissions_kg
    return (
        f"At your confidence, {len(plan.front):,} routes trade cost against CO2. Going from the cheapest to "
        "the greenest "
        f"costs {phrases.money(extra, plan.currency)} more and saves {phrases.mass(saved)} "
        f"({phrases.percent(saved / cheapest.emissions_kg)})."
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
    price = plan.wishes.price_per_tonne
    steps = [step for step in plan.steps if step.confidence >= least_reliability(plan.wishes.confidence)]
    chosen = [route for step in steps if (route := plan.least_total_of(step))]
    if "nsga2" in plan.pool.engine:
        return "The levels below show the best routes found, which are not proven to be the best there are."
    if not plan.complete:
        return "The search was cut short, so only the levels below are known."
    loose, sure = chosen[0], chosen[-1]
    charged = ", carbon charge included" if price else ""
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
    premium = phrases.money(sure.total_cost(price) - loose.total_cost(price), plan.currency)
    return (
        f"Reliability {highest}, on {plan.names[sure]}, costs {premium} more{charged}{',' if price else ''} than "
        f"{plan.names[loose]}, the least-cost route at your confidence, which has "
        f"{phrases.reliability(loose.reliability)}.{ceiling}"
    )
