"""The method and assumptions, in the words that pages and workbooks share."""

from importlib.metadata import version

from ...model.study import Study
from ...planning.allocation.result import Allocation
from ...planning.book import Book
from ...planning.causes import is_heuristic
from ...planning.comparison.result import Comparison
from ...planning.quoting.plan import Plan
from . import decision_words, phrases, plan_words, scenario_words, time_words
from .books.allocation_words import sharing_rule
from .books.book_words import AGAINST_PLAN, INDEPENDENCE
from .scenario_words import carbon_price

_ACTIVITY_COST = (
    "Activity cost is travel, handling, waiting, storage and penalties. It never includes the carbon charge."
)

Notes = list[tuple[str, str]]

_MEASURES = {
    "possibility": "1.00 says only that the likely capacity suffices; below that, the order needs more than is likely.",
    "necessity": "1.00 says that even the lowest capacity suffices; 0 that the likely one barely does.",
    "credibility": "0.50 says that the likely capacity suffices, and 1.00 that even the lowest one does.",
}


def reliability_meaning(measure: str) -> str:
    return (
        f"Reliability is the {measure} that the tightest capacity on a route suffices. It is not a probability: "
        f"{_MEASURES[measure]}"
    )


def plan_notes(plan: Plan) -> Notes:
    """For management."""
    return [
        *_plan_method(plan, plan_words.reasoning(plan)),
        *_scenario(plan.study),
        *_margin(plan.study),
        *_provenance(plan.study, plan.pool.engine),
        ("Input fingerprint", plan.study.fingerprint),
    ]


def customer_notes(plan: Plan) -> Notes:
    """Without the fingerprint, which is computed from the margin too."""
    ranking = " ".join([decision_words.basis(plan.decision), *plan_words.left_out(plan)])
    return [*_plan_method(plan, ranking * (len(plan.candidates) > 1)), *_provenance(plan.study, plan.pool.engine)]


def _scenario(study: Study) -> Notes:
    if study.applied is None:
        return []
    return [("Scenario", f"{study.applied.scenario.name}. {' '.join(scenario_words.changes(study))}")]


def _margin(study: Study) -> Notes:
    said = (
        f"Link, transfer and waiting rates are raised by {100 * study.settings.margin:g}%, and every price and cost "
        "includes that. Own cost is the freight price without it. Storage, penalties and the carbon charge carry none."
    )
    return [("Margin", said)] * bool(study.settings.margin)


def _plan_method(plan: Plan, ranking: str) -> Notes:
    order, currency = plan.order, plan.currency
    rates = order.window.storage_per_teu_h, order.window.penalty_per_teu_h
    storage, penalty = (phrases.with_currency(f"{rate:,.6g}", currency) for rate in rates)
    parts = "travel, handling and waiting" if plan.study.network.timetable else "travel and handling"
    window = (
        f" A route's cost adds storage at {storage} per TEU and hour before the window, and a penalty of {penalty} "
        "after it."
    )
    level = carbon_price(plan.study, plan.wishes.price_per_tonne)
    charge = f" The carbon charge, at {level}, comes on top and is not ranked on."
    figures = "cost, CO2, reliability and time" if plan.solving.with_time else "cost, CO2 and reliability"
    search = (
        "The search is exact, so none is missing."
        if plan.complete
        else "They were found by NSGA-II, which proves nothing, so some may be missing."
        if is_heuristic(plan.pool.stop)
        else "The search was cut short, so some may be missing."
    )
    return [
        (
            "Routes",
            "The order travels unsplit and passes no place twice. A route is a candidate if no other is as good on "
            f"{figures} and better on one of them. {search}",
        ),
        ("Timetable", time_words.timetable_method(plan.study)),
        (
            "Cost",
            f"The freight price is {parts}." + window * any(rates) + charge * bool(plan.wishes.price_per_tonne),
        ),
        *_shared(plan.solving.measure),
        *[("Ranking", ranking)] * bool(ranking),
        ("Times", time_words.clocks(plan.study, order.departure.tzname())),
    ]


def book_notes(book: Book) -> Notes:
    level = carbon_price(book.study, book.price_per_tonne)
    return [
        (
            "Routes",
            f"Each order takes its route of least cost plus carbon charge, at {level} and confidence "
            f"{book.confidence:g}. {AGAINST_PLAN}",
        ),
        (
            "Independence",
            f"{INDEPENDENCE} Capacity is not shared out, and volumes and rates do not react to the price.",
        ),
        (
            "Curve",
            "It has a step at each exact price where an order changes route. At that price the greener route is taken.",
        ),
        ("Timetable", time_words.timetable_method(book.study)),
        ("Cost", _ACTIVITY_COST),
        *_shared(book.solving.measure),
        *_scenario(book.study),
        *_margin(book.study),
        *_provenance(book.study, book.engine),
        ("Input fingerprint", book.study.fingerprint),
    ]


def allocation_notes(found: Allocation) -> Notes:
    request, study = found.request, found.study
    parts = (
        "An order may travel in parts of whole TEU or boxes. Each part pays for its own volume, and handling takes the "
        "time of the whole order."
        if request.split
        else "Each order travels whole."
    )
    shared = dict(_shared(found.solving.measure))
    front = (
        "Each point is the cheapest plan found under a cap on the book's CO2, with no carbon price. The caps lie "
        "evenly between the cheapest plan and the greenest. All carry the same cargo as the plan, and each has its "
        "own gap. On a large book the effort for each is bounded, so a point may lie beside its cap."
    )
    return [
        (
            "Aim",
            "First, as few TEU as possible are stranded. Then the total cost is least: activity cost, the carbon "
            f"charge at {carbon_price(study, request.price_per_tonne)}, and the unserved cost of cargo that "
            f"may be left behind. {parts}",
        ),
        (
            "Room",
            f"{sharing_rule(study.network)} The room on each is the largest load with a reliability of "
            f"{request.confidence:g}.",
        ),
        (
            "Proof",
            "Routes are found by column generation. Its prices for scarce space give a cost that no plan can go "
            "below, and the gap is how far the plan lies above that. The same prices estimate what more space is "
            "worth, with the stranded volume held as it is.",
        ),
        *[("Front", front)] * bool(found.front),
        ("Timetable", time_words.timetable_method(study)),
        ("Cost", _ACTIVITY_COST),
        *((name, shared[name]) for name in ("CO2", "Reliability")),
        *_scenario(study),
        *_margin(study),
        *_provenance(study, ""),
        ("Input fingerprint", study.fingerprint),
    ]


def comparison_notes(found: Comparison) -> Notes:
    study, shared = found.study, dict(_shared(found.solving.measure))
    routes = (
        f"In each scenario all orders are planned together, as by `allocate`. {sharing_rule(study.network)}"
        if found.base.allocation
        else f"In each scenario an order takes its route of least cost plus carbon charge. {INDEPENDENCE}"
    )
    return [
        ("Routes", f"{routes} Volumes, rates and timetables change only as the scenario says."),
        (
            "Differences",
            "Each is a scenario less the base, on the orders that both carry whole. Unserved volume is compared on "
            "all orders.",
        ),
        (
            "Causes",
            "The scenario's routes are priced again at the base's rates and CO2 factors. What they then cost more "
            "than the base's routes is rerouting and delay; the rest is due to the changed rates. Where an order's "
            "volume changes, the base's figures are first scaled to it, and less cargo does not count as CO2 avoided.",
        ),
        ("Timetable", time_words.timetable_method(study)),
        ("Cost", _ACTIVITY_COST),
        *((name, shared[name]) for name in ("CO2", "Reliability")),
        *_margin(study),
        *_provenance(study, found.base.book.engine),
        ("Input fingerprint", study.fingerprint),
    ]


def _shared(measure: str) -> Notes:
    return [
        (
            "CO2",
            "Each emission factor is known only as a lowest, likely and highest value. Figures use the expected value, "
            "(lowest + 2 × likely + highest) / 4; a range puts every factor at its lowest or at its highest.",
        ),
        ("Reliability", reliability_meaning(measure)),
        (
            "Chance",
            "The probability that every capacity on a route suffices, assuming that capacities are independent and "
            "follow triangular distributions. It falls with each tight leg, which reliability does not.",
        ),
    ]


def _provenance(study: Study, engine: str) -> Notes:
    return [
        ("Model", "After Li, Sun, Qi and Wang, Axioms 2024, 13(3), 200."),
        ("Made with", f"freightfront {version('freightfront')}" + f", {engine} engine" * bool(engine)),
    ]
