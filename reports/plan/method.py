"""A plan's method and assumptions."""

from ...planning.causes import is_heuristic
from ...planning.quoting.plan import Plan
from ..kit.wording import decision_words, delay_words, phrases, time_words
from ..kit.wording.method import Notes, figure_notes, management_notes, provenance
from ..kit.wording.scenario_words import carbon_price
from . import words


def plan_notes(plan: Plan) -> Notes:
    """For management."""
    return {**_plan_method(plan, words.reasoning(plan)), **management_notes(plan.study, plan.pool.engine)}


def customer_notes(plan: Plan) -> Notes:
    """Without the fingerprint, which is computed from the margin too."""
    left_out = ["The routes on offer were chosen from the candidates."] if plan.is_overruled else words.left_out(plan)
    ranking = " ".join([decision_words.basis(plan.decision), *left_out])
    return {**_plan_method(plan, ranking if len(plan.candidates) > 1 else ""), **provenance(plan.pool.engine)}


def _plan_method(plan: Plan, ranking: str) -> Notes:
    order, currency, price = plan.order, plan.currency, plan.wishes.price_per_tonne
    rates = order.window.storage_per_teu_h, order.window.penalty_per_teu_h
    storage, penalty = (phrases.with_currency(f"{rate:,.6g}", currency) for rate in rates)
    parts = "travel, handling and waiting" if plan.study.network.timetable else "travel and handling"
    window = (
        f" A route's cost adds storage at {storage} per TEU and hour before the window, and a penalty of {penalty} "
        "after it."
    )
    level = carbon_price(plan.study, price)
    charge = f" The carbon charge, at {level}, is part of the total to pay, and is not ranked on." if price else ""
    figures = "cost, CO2, reliability and time" if plan.solving.with_time else "cost, CO2 and reliability"
    search = (
        "The search is exact, so none is missing."
        if plan.complete
        else "They were found by NSGA-II, which proves nothing, so some may be missing."
        if is_heuristic(plan.pool.stop)
        else "The search was cut short, so some may be missing."
    )
    search = " ".join([*delay_words.admitted(plan.solving.least_on_time), search])
    return {
        "Routes": "The order travels unsplit and passes no place twice. A route is a candidate if no other is as "
        f"good on {figures} and better on one of them. {search}",
        "Timetable": time_words.timetable_method(plan.study),
        **delay_words.method_notes(plan.study),
        "Cost": f"The freight price is {parts}.{window if any(rates) else ''}{charge}",
        **figure_notes(plan.solving.measure),
        **({"Ranking": ranking} if ranking else {}),
        "Times": time_words.clocks(plan.study, order.departure.tzname()),
    }
