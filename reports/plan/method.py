"""A plan's method and assumptions."""

from ...planning.causes import is_heuristic
from ...planning.quoting.plan import Plan
from ..kit.language.speaking import in_english, marked, number, say
from ..kit.wording import decision_words, delay_words, phrases, time_words
from ..kit.wording.cause_words import incomplete
from ..kit.wording.method import CO2_FIGURES, Notes, figure_notes, management_notes, provenance
from ..kit.wording.scenario_words import carbon_price
from . import words


def plan_notes(plan: Plan) -> Notes:
    """For management."""
    own = _plan_method(plan, words.reasoning(plan), figure_notes(plan.solving.measure))
    return own | management_notes(plan.study, plan.pool.engine)


def customer_notes(plan: Plan) -> Notes:
    """Without the fingerprint, which is computed from the margin too."""
    left_out = (
        [say("The routes on offer were chosen from the candidates.")] if plan.is_overruled else words.left_out(plan)
    )
    ranking = " ".join([decision_words.basis(plan.decision), *left_out])
    notes = _plan_method(plan, ranking if len(plan.candidates) > 1 else "", {"CO2": say(CO2_FIGURES)})
    why_cut = {"Search": " ".join(incomplete(plan.pool.stop))} if in_english() and not plan.complete else {}
    return {**notes, **why_cut, **provenance(plan.pool.engine)}


def _plan_method(plan: Plan, ranking: str, figures: Notes) -> Notes:
    return {
        say("Routes"): _routes(plan),
        say("Timetable"): time_words.timetable_method(plan.study),
        **delay_words.method_notes(plan.study),
        say("Cost"): _cost(plan),
        **figures,
        **({say("Ranking"): ranking} if ranking else {}),
        say("Times"): time_words.clocks(plan.study, plan.order.departure.tzname()),
    }


def _routes(plan: Plan) -> str:
    rule = say(
        "The order travels unsplit and passes no place twice. A route is a candidate if no other is as "
        "good on {figures} and better on one of them.",
        figures=say("cost, CO2, reliability and time") if plan.solving.with_time else say("cost, CO2 and reliability"),
    )
    if plan.complete:
        search = say("The search is exact, so none is missing.")
    elif is_heuristic(plan.pool.stop):
        search = say("They were found by NSGA-II, which proves nothing, so some may be missing.")
    else:
        search = say("The search was cut short, so some may be missing.")
    return " ".join([rule, *delay_words.admitted(plan.solving.least_on_time), search])


def _cost(plan: Plan) -> str:
    window = plan.order.window
    said = [
        say("The freight price is travel, handling and waiting.")
        if plan.study.network.timetable
        else say("The freight price is travel and handling.")
    ]
    if any(rates := (window.storage_per_teu_h, window.penalty_per_teu_h)):
        storage, penalty = (phrases.with_currency(number(f"{rate:,.6g}"), plan.currency) for rate in rates)
        text = marked(
            "A route's cost adds storage at {storage} per TEU and hour before the window, and a penalty of {penalty} "
            "after it."
        )
        said.append(say(text, storage=storage, penalty=penalty))
    if price := plan.wishes.price_per_tonne:
        text = marked("The carbon charge, at {level}, is part of the total to pay, and is not ranked on.")
        said.append(say(text, level=carbon_price(plan.study, price)))
    return " ".join(said)
