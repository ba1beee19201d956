"""One order's plan: the recommendation, the reason for each option, and what to beware of."""

from ...model.bill import bill_of
from ...model.comparing import below, switch_price
from ...model.study import DEFAULT_CRITERIA
from ...planning.abatement import step_at
from ...planning.quoting.offer import offered
from ...planning.quoting.plan import TIME_CRITERIA, Plan
from ...planning.quoting.punctual import CHANCES
from ...planning.quoting.shortlist import Option
from ..kit.language.speaking import marked, percentage, say, say_counted
from ..kit.wording import cause_words, decision_words, delay_words, phrases, time_words
from ..kit.wording.assumptions import LOW_CHANCE
from ..kit.wording.carbon_words import order_verdict
from ..kit.wording.option_words import to_pay
from ..kit.wording.scenario_words import what_varies
from ..kit.wording.space_words import space
from ..kit.wording.study_words import option_warnings

_MOST_CHANGES = 4
"""With more, the itinerary would bury the price in the recommendation."""


def recommendation(plan: Plan) -> str:
    route = plan.recommended.route
    timing = f", arriving {phrases.punctuality(route)}" if plan.order.has_window else ""
    lead = "Book" if plan.complete else "The best found so far is"
    bill, kg = bill_of(route, plan.wishes.price_per_tonne), phrases.mass(route.emissions_kg)
    price = phrases.money(bill.freight, plan.currency)
    if plan.order.boxes:
        price += f" ({phrases.per_box(route, route.freight_cost, plan.currency)})"
    way = phrases.itinerary(route)
    if route.transfer_count > _MOST_CHANGES:
        way = f"{phrases.listed(dict.fromkeys(route.modes))} with {route.transfer_count} changes"
    said = f"{lead} route {plan.recommended.name}: {way}, for a freight price of {price}, with {kg} of CO2{timing}."
    total = phrases.money(bill.to_pay, plan.currency)
    return f"{said} With the carbon charge, the total to pay is {total}." if bill.charge else said


def not_offered(plan: Plan) -> str:
    """Where the operator has narrowed the short list, and the brief still weighs all routes."""
    if not plan.set_aside or plan.is_overruled:
        return ""
    names = phrases.listed(option.name for option in plan.options)
    return say("We offer {names}. Other routes are named below only for comparison.", names=names)


def beside_the_price(plan: Plan) -> list[str]:
    """Why routes are compared on another figure than the one that is quoted."""
    if not any(option.route.storage_cost or option.route.penalty_cost for option in plan.options):
        return []
    name, route = plan.recommended.name, plan.recommended.route
    said = say(
        "Routes are compared on their cost: the freight price plus the estimated storage or penalty for lateness."
    )
    bill = bill_of(route)
    if not (own := bill.storage + bill.penalty):
        return [f"{said} {say('{route} has neither.', route=name)}"]
    amount, cost = phrases.money(own, plan.currency), phrases.money(route.cost, plan.currency)
    text = (
        marked("For {route}, storage is {amount}, which makes {cost}.")
        if route.storage_cost
        else marked("For {route}, the penalty is {amount}, which makes {cost}.")
    )
    return [f"{said} {say(text, route=name, amount=amount, cost=cost)}"]


def roles(plan: Plan, option: Option) -> list[str]:
    """For the operator. The route of least cost is not called cheapest beside one with a lower total to pay."""
    least = min(to_pay(plan, one.route) for one in plan.options)
    cheapest = next((one for one in plan.options if "cheapest" in one.labels), None)
    if cheapest is None or not below(least, to_pay(plan, cheapest.route)):
        return list(option.labels)
    said = ["least cost" if role == "cheapest" else role for role in option.labels]
    if below(least, to_pay(plan, option.route)):
        return said
    return [*(role for role in said if role != "alternative"), "least to pay"]


def less_to_pay(plan: Plan) -> list[str]:
    """For the operator: a route that the carbon charge makes cheaper than all on the offer."""
    best = plan.least_with_charge
    if best is None or not below(to_pay(plan, best), min(to_pay(plan, one.route) for one in offered(plan))):
        return []
    total = phrases.money(to_pay(plan, best), plan.currency)
    return [
        f"{plan.names[best]} is not on the offer, although its total to pay, {total}, is lower than any there. "
        "Routes are ranked without the carbon charge."
    ]


def for_the_operator(plan: Plan) -> list[str]:
    """The margin, and why `book` may name another route. Never for the customer's pages."""
    name, route, margin = plan.recommended.name, plan.recommended.route, plan.study.settings.margin
    own, earned = (phrases.money(one, plan.currency) for one in (bill_of(route).own_cost, bill_of(route).margin))
    said = [
        f"Prices and costs include the margin of {100 * margin:g}%. On {name}, own cost is {own} and margin {earned}."
        if margin
        else "No margin is set, so the offer quotes the study's rates as they stand."
    ]
    taken = step_at(plan.price_steps, plan.wishes.price_per_tonne).route
    if taken is not route and plan.complete and not plan.over_limits:
        said.append(
            f"The order book takes the least cost plus carbon charge, whatever the weights. For this order that is "
            f"{plan.names[taken]}, at a cost of {phrases.money(taken.cost, plan.currency)}."
        )
    return said


def carbon_verdict(plan: Plan) -> str:
    """The price acts on a shipper who takes the least total cost, which need not be the recommended route."""
    price, offer = plan.wishes.price_per_tonne, plan.recommended
    verdict = order_verdict(plan.price_steps, price, plan.study, plan.complete)
    varies = "".join(f" {text}" for text in what_varies(plan.study))
    if varies and plan.wishes.cap_kg is not None:
        varies += " " + say("With the emission cap, other prices than today's are tried on the candidates only.")
    taken = step_at(plan.price_steps, price).route
    if not price or taken is offer.route:
        return verdict + varies
    charge = phrases.money(offer.route.carbon_charge(price), plan.currency)
    text = marked("That is for {other}, which has the least total cost; on {route} the charge is {charge}.")
    return f"{verdict} {say(text, other=plan.names[taken], route=offer.name, charge=charge)}{varies}"


def reasoning(plan: Plan) -> str:
    return " ".join([decision_words.basis(plan.decision), *notes(plan)])


def notes(plan: Plan) -> list[str]:
    return [*decision_words.notes(plan.decision), *left_out(plan)]


def left_out(plan: Plan) -> list[str]:
    """Which routes the ranking or the short list lacks, and which was added."""
    ranking, wishes, said = plan.decision.ranking, plan.wishes, []
    if plan.over_limits:
        limits = cause_words.limits(wishes.budget, wishes.cap_kg, plan.currency)
        said.append(
            say_counted(
                "{count} route left out for exceeding {limits}.",
                "{count} routes left out for exceeding {limits}.",
                plan.over_limits,
                limits=limits,
            )
        )
        if wishes.budget is not None and any(route.freight_cost < route.cost for route in plan.names):
            said.append(say("The budget is held against the freight price plus any storage or penalty for lateness."))
    weighed = zip(ranking.table.criteria, ranking.weights, strict=True)
    searched = {*DEFAULT_CRITERIA, "on_time", *(TIME_CRITERIA if plan.solving.with_time else ())}
    if extra := [phrases.spoken(name) for name, weight in weighed if weight and name not in searched]:
        figures = (
            say("cost, emissions, reliability and time")
            if plan.solving.with_time
            else say("cost, emissions and reliability")
        )
        text = marked(
            "Candidates are chosen on {figures} alone; a route that is better only on {others} is not among them."
        )
        said.append(say(text, figures=figures, others=phrases.either(extra)))
    said += delay_words.admitted(plan.solving.least_on_time)
    if "on_time" in ranking.table.criteria:
        sentence = marked("The best routes among those that are on time with a chance of {chances} are candidates too.")
        said.append(say(sentence, chances=phrases.listed(percentage(f"{one:.0%}") for one in CHANCES)))
    if plan.pool.charged:
        said.append(say("Routes that have the least cost plus charge at some carbon price are candidates too."))
    return said + _on_time(plan) + _dodgers(plan)


def _on_time(plan: Plan) -> list[str]:
    if not plan.pool.on_time:
        return []
    if not plan.order.is_late_for_free:
        text = (
            marked("{route} is a candidate as the cheapest route that is on time.")
            if plan.complete
            else marked("{route} is a candidate as the cheapest route found that is on time.")
        )
        return [say(text, route=plan.names[plan.pool.on_time])]
    said = say("The order has no penalty for lateness, so the best route that is on time is recommended.")
    if plan.candidates[plan.decision.ranking.winner].hours_late:
        said += " " + say("{route} ranks first, but it is late.", route=plan.decision.winner)
    return [said]


def _dodgers(plan: Plan) -> list[str]:
    offered = {option.route for option in plan.options}
    names = [plan.names[route] for route in plan.candidates if route in plan.pool.dodgers - offered]
    if not names:
        return []
    said = say_counted(
        "{routes} is left off the short list: only a detour that dodges storage makes it look good.",
        "{routes} are left off the short list: only a detour that dodges storage makes them look good.",
        len(names),
        routes=phrases.listed(names) if len(names) <= 5 else say_counted("{count} route", "{count} routes", len(names)),
    )
    if (winner := plan.decision.winner) in names:
        text = marked("{other} ranks first, and {route} is the best of the others.")
        said += " " + say(text, other=winner, route=plan.recommended.name)
    return [said]


def advice(plan: Plan) -> list[str]:
    return time_words.advice(plan.recommended.route, plan.if_missed, plan.later_start, plan.currency)


def doubts(plan: Plan) -> tuple[str, ...]:
    """Reasons not to trust the ranking itself."""
    return (*cause_words.incomplete(plan.pool.stop), *decision_words.warnings(plan.decision))


def warnings(plan: Plan) -> tuple[str, ...]:
    return (*doubts(plan), *_booked_already(plan), *_over_budget(plan), *_lateness(plan), *_risk(plan.recommended))


def price_warnings(plan: Plan) -> list[str]:
    """For the operator alone."""
    return option_warnings(plan.study, {option.name: option.route for option in plan.options})


def customer_warnings(plan: Plan) -> list[str]:
    """Doubts about the judgments are the operator's to settle, and each option's card speaks of its space."""
    return _lateness(plan)


def _lateness(plan: Plan) -> list[str]:
    offer = plan.recommended
    if not offer.route.hours_late:
        return []
    late = phrases.span(offer.route.hours_late)
    said = say("{route} arrives {time} after the delivery window closes.", route=offer.name, time=late)
    punctual = [route for route in plan.candidates if not route.hours_late]
    if punctual and plan.set_aside:  # The customer is quoted no route that the operator does not offer.
        punctual = [route for route in punctual if any(option.route is route for option in plan.options)]
        if not punctual:
            return [said]
    if punctual:
        cheapest = min(punctual, key=lambda route: to_pay(plan, route))
        price = phrases.money(to_pay(plan, cheapest), plan.currency)
        other = say("{route} is on time, for a total to pay of {amount}.", route=plan.names[cheapest], amount=price)
    elif not plan.complete:
        return [said]
    elif plan.wishes.budget is not None or plan.wishes.cap_kg is not None:
        other = say("No route with enough space and within the limits is on time.")
    else:
        other = say("No route with enough space is on time.")
    return [f"{said} {other}"]


def _booked_already(plan: Plan) -> list[str]:
    if not (plan.study.sold and (reference := plan.study.sold.quoted_is_booked_as)):
        return []
    return [f"Order {plan.order.name} is booked already, as {reference}. This quote counts that space as free."]


def _over_budget(plan: Plan) -> list[str]:
    budget, total = plan.wishes.budget, to_pay(plan, plan.recommended.route)
    if budget is None or not below(budget, total):
        return []
    return [
        f"The total to pay, {phrases.money(total, plan.currency)}, is above "
        f"{cause_words.limits(budget, None, plan.currency)}, which does not count the carbon charge."
    ]


def _risk(option: Option) -> list[str]:
    route = option.route
    if route.chance >= LOW_CHANCE:
        return []
    return [f"Space on {option.name} is tight. {space(route)}"]


def option_sentence(plan: Plan, option: Option) -> str:
    route, cheapest, greenest, currency = option.route, plan.offerable[0], plan.offerable[-1], plan.currency
    if route is cheapest:
        if len(plan.candidates) == 1:
            return "No other route that qualifies is cheaper, greener or more reliable."
        if route is greenest:
            return "Both the lowest cost and the least CO2 of the routes that qualify."
        saved = phrases.money(bill_of(greenest).cost - bill_of(route).cost, currency)
        more = phrases.mass(route.emissions_kg - greenest.emissions_kg)
        return f"The lowest cost: {saved} less than the greenest, for {more} more CO2."
    extra, avoided = route.cost - cheapest.cost, cheapest.emissions_kg - route.emissions_kg
    by = phrases.percent(extra / cheapest.cost) if cheapest.cost else phrases.money(extra, currency)
    dearer = f"{by} dearer than the cheapest" if below(cheapest.cost, route.cost) else "as cheap as the cheapest"
    own, usual = map(phrases.reliability, (route.reliability, cheapest.reliability))
    levels = f"reliability {own} against {usual}" if own != usual else "slightly more reliable"
    gains = [levels] if route.reliability > cheapest.reliability else []
    chance, usual_chance = route.on_time_chance or 0.0, cheapest.on_time_chance or 0.0
    is_safer = chance > usual_chance + 0.01
    if cheapest.hours_late and not route.hours_late:
        gains += [] if is_safer else ["on time"]
    elif plan.solving.with_time and below(route.hours, cheapest.hours):
        gains.append(f"{phrases.span(cheapest.hours - route.hours)} faster")
    if is_safer:
        own, usual = map(delay_words.chance, (chance, usual_chance))
        gains.append(f"on time with a chance of {own} against {usual}")
    if below(route.emissions_kg, cheapest.emissions_kg):
        per_tonne = phrases.with_currency(phrases.price_number(switch_price(cheapest, route)), currency)
        less = phrases.percent(avoided / cheapest.emissions_kg)
        text = f"{dearer} and {less} less CO2, which is {per_tonne} per tonne avoided"
        if gains:
            text += f"; {' and '.join(gains)}"
    else:
        more = phrases.percent(-avoided / cheapest.emissions_kg) if cheapest.emissions_kg else phrases.mass(-avoided)
        carbon = f"{more} more CO2" if below(cheapest.emissions_kg, route.emissions_kg) else "the same CO2"
        text = f"{dearer} and {carbon}" + (f", but {' and '.join(gains)}" if gains else "")
    return f"{text[0].upper()}{text[1:]}."
