"""What only the brief says: the recommendation and its reason in the customer's words, and the terms for space."""

from ...planning.quoting.plan import Plan
from ..kit.language.speaking import marked, number, say
from ..kit.wording import phrases
from ..kit.wording.method import CHANCE_MEANING, Notes, reliability_meaning
from ..kit.wording.option_words import to_pay

_PLAIN = {"emissions": "CO2", "reliability": marked("sure space")}


def recommendation(plan: Plan, via: str) -> str:
    route = plan.recommended.route
    text = (
        marked("We recommend option {option} ({via}): {total} to pay, {mass} of CO2, arriving {arrival}.")
        if plan.complete
        else marked(
            "The best found so far is option {option} ({via}): {total} to pay, {mass} of CO2, arriving {arrival}."
        )
    )
    return say(
        text,
        option=plan.recommended.name,
        via=via,
        total=phrases.money(to_pay(plan, route), plan.currency),
        mass=phrases.mass(route.emissions_kg),
        arrival=phrases.joined(
            [phrases.moment(route.arrival), phrases.punctuality(route) if plan.order.has_window else ""]
        ),
    )


def reason(plan: Plan) -> str:
    """It claims first place only for the route that has it."""
    name, ranking = plan.recommended.name, plan.decision.ranking
    if plan.is_overruled:
        return say("Of the options that we offer, {option} fits this order best.", option=name)
    if len(plan.candidates) == 1:
        text = marked("We found no other route with enough space that is cheaper, greener or surer than {option}.")
        return say(text, option=name)
    weights = phrases.listed(
        f"{say(_PLAIN[criterion]) if criterion in _PLAIN else phrases.spoken(criterion)} {phrases.percent(weight)}"
        for criterion, weight in zip(ranking.table.criteria, ranking.weights, strict=True)
        if weight
    )
    weighed = say(
        "We weighed {routes} routes on {weights}.", routes=number(f"{len(plan.candidates):,}"), weights=weights
    )
    if plan.decision.winner == name:
        best = marked("Option {option} does best overall.")
    elif plan.order.is_late_for_free and plan.candidates[ranking.winner].hours_late and plan.pool.on_time:
        best = marked("Option {option} does best of those that are on time.")
    else:
        best = marked("Option {option} does best of those that make no needless detour.")
    return f"{weighed} {say(best, option=name)}"


def space_terms(plan: Plan) -> Notes:
    confidence = say(
        "The least reliability that a route needs to be considered: {level} for this order. It is not a chance "
        "either, so a route can reach it and still have a much lower chance of space.",
        level=number(f"{plan.wishes.confidence:g}"),
    )
    return {
        say("Chance of space"): say(CHANCE_MEANING),
        say("Reliability"): reliability_meaning(plan.solving.measure),
        say("Confidence"): confidence,
    }
