"""What each job gives, as a JSON object."""

from dataclasses import asdict
from typing import Any

from ...mcdm.topsis import Topsis
from ...model.spaces import leaves_at
from ...planning.abatement import PriceStep, price_steps
from ...planning.book import Book
from ...planning.book_totals import Booking
from ...planning.carbon import Carbon
from ...planning.decision import Decision
from ...planning.fronts import Front, Fronts
from ...planning.least_cost import LeastCost
from ...planning.quoting.plan import Plan
from ...planning.solving import engines_of
from ..wording import carbon_words, cause_words, decision_words, phrases, plan_words
from ..wording.books import book_words
from ..wording.books.book_words import INDEPENDENCE
from .faults import FORMAT_VERSION, no_route_document
from .legs import legs_json
from .parts import (
    Document,
    advice_document,
    boxes_document,
    dumps,
    general_price,
    head_document,
    iso,
    known,
    order_document,
    route_document,
)


def _front(front: Front) -> Document:
    step = {} if front.confidence_from is None else {"confidence_from": front.confidence_from}
    return {"confidence": front.confidence, **step, "complete": front.found.complete, "engine": front.found.engine}


def fronts_document(result: Fronts) -> Document:
    routes = {route: route_document(route) for route in {r for front in result.fronts for r in result.shown(front)}}

    def described(front: Front) -> Document:
        ranges = {route: list(span) for route, span in front.lambda_ranges.items()}
        ends = {"least_cost": front.trade_off[:1], "least_emissions": front.trade_off[-1:]}
        return _front(front) | {
            "routes": [
                routes[r]
                | {"supported": r in ranges, "lambda_range": ranges.get(r), "dodges_storage": r in front.dodgers}
                for r in result.shown(front)
            ],
            "payoff": {
                name: {"cost": r.cost, "emissions_kg": r.emissions_kg} for name, end in ends.items() for r in end
            },
        }

    engine = engines_of(*(front.found for front in result.fronts))
    return head_document(result.study, result.solving.measure, engine, result.complete) | {
        "order": order_document(result.order),
        "method": result.method,
        "with_time": result.solving.with_time,
        "lambda": result.weight_on_cost,
        "fronts": list(map(described, result.fronts)),
        "no_route": result.no_route and no_route_document(cause_words.no_route_error(result.no_route, "")),
        "warnings": list(cause_words.incomplete(result.stop)),
    }


def least_cost_document(result: LeastCost) -> Document:
    route, price = result.route, result.price_per_tonne
    return head_document(result.study, result.solving.measure, result.found.engine, result.complete) | {
        "order": order_document(result.order),
        "confidence": result.confidence,
        "carbon_price_per_tonne": general_price(result.study, price),
        "emission_cap_kg": result.cap_kg,
        "route": route_document(route, timeline=True),
        "carbon_charge": route.carbon_charge(price),
        "total_cost": route.total_cost(price),
        **advice_document(result.if_missed, result.later_start),
        "warnings": list(cause_words.incomplete(result.stop)),
    }


def _price_step(step: PriceStep) -> Document:
    return {
        "from_price_per_tonne": step.from_price_per_tonne,
        "to_price_per_tonne": step.to_price_per_tonne,
        "saved_kg": step.saved_kg,
        "extra_cost": step.extra_cost,
        "carbon_charge": step.charge,
    }


def carbon_document(result: Carbon) -> Document:
    question = result.question
    engine = engines_of(result.found, *(front.found for front in result.levels))
    return head_document(result.study, result.solving.measure, engine, result.complete) | {
        "order": order_document(result.order),
        "confidence": question.confidence,
        "carbon_price_per_tonne": general_price(result.study, question.price_per_tonne),
        "verdict": carbon_words.carbon_verdict(result),
        "steps": [_price_step(step) | {"route": route_document(step.route)} for step in result.steps],
        "unreachable": list(map(route_document, result.unreachable)),
        "prices": [
            {
                "price_per_tonne": price,
                "total_cost": route.total_cost(price),
                "cost": route.cost,
                "margin_amount": route.margin_amount,
                "carbon_charge": route.carbon_charge(price),
                "emissions_kg": route.emissions_kg,
            }
            for price, route in result.routes_by_price
        ],
        "target": result.target and asdict(result.target),
        "policies": [
            {
                "policy": policy.name,
                "limit_kg": policy.limit_kg,
                "route": policy.route and route_document(policy.route),
                "carbon_payment": policy.route and policy.payment,
            }
            for policy in result.policies
        ],
        "by_confidence": [
            _front(front) | {"switch_prices_per_tonne": [s.from_price_per_tonne for s in price_steps(front.routes)[1:]]}
            for front in result.levels
        ],
        "notes": list(carbon_words.notes(result)),
        "warnings": list(cause_words.incomplete(result.stop)),
    }


def decision_document(decision: Decision) -> Document:
    ranking, firm, judged = decision.ranking, decision.firmness, decision.priorities
    table, working = ranking.table, ranking.working

    def by_criterion(values: Any) -> dict[str, float]:
        return dict(zip(table.criteria, values.tolist(), strict=True))

    rows = [
        {
            "name": table.names[row],
            "score": float(ranking.scores[row]),
            "rank": ranking.ranks[row],
            "first_place_share": float(firm.first_place_share[row]),
            "values": by_criterion(table.values[row]),
            "normalised": by_criterion(working.normalised[row]),
        }
        for row in ranking.order
    ]
    ideals = {}
    if isinstance(working, Topsis):
        near, far = working.distances(ranking.weights)
        for entry, row in zip(rows, ranking.order, strict=True):
            entry |= {"distance_to_ideal": float(near[row]), "distance_to_anti_ideal": float(far[row])}
        ideals = {
            "normalisation": ranking.normalisation,
            "ideal": by_criterion(ranking.weights * working.ideal),
            "anti_ideal": by_criterion(ranking.weights * working.anti_ideal),
        }
    return {
        "format_version": FORMAT_VERSION,
        "method": ranking.method,
        "weights": by_criterion(ranking.weights),
        "weights_from": decision.source,
        "maximize": [name for name, rising in zip(table.criteria, table.maximize, strict=True) if rising],
        "consistency_ratio": judged and judged.consistency_ratio,
        "worst_judgment": judged and judged.disagreement and asdict(judged.disagreement),
        "ranking": rows,
        **ideals,
        "firmness": {
            "weight_ranges": list(map(asdict, firm.ranges)),
            "other_method": firm.other_method,
            "other_winner": firm.other_winner,
            "methods_agree": firm.other_winner and firm.other_winner == decision.winner,
            "losers_dropped": firm.losers_dropped,
            "reversals": [{"dropped": dropped, "winner": winner} for dropped, winner in firm.reversals],
        },
        "notes": list(decision_words.notes(decision)),
        "warnings": list(decision_words.warnings(decision)),
    }


def plan_json(plan: Plan) -> bytes:
    """The text of `plan_document`, in half the time that its objects would take."""
    # No name can be taken for the gap: within a JSON string, a quotation mark follows a backslash.
    first, *others = dumps(plan_document(plan, legs=False)).split(', "legs": []')
    filled = zip(legs_json(plan.study.network, plan.names), others, strict=True)
    return b"".join([first.encode(), *(f', "legs": {legs}{rest}'.encode() for legs, rest in filled)])


def plan_document(plan: Plan, legs: bool = True) -> Document:
    """Each route stands once, under `routes`; all else names it."""
    names, wishes, price = plan.names, plan.wishes, plan.wishes.price_per_tonne
    supported, candidates = {step.route for step in plan.price_steps}, set(plan.candidates)

    def sensitivity(step: Front) -> Document:
        route = plan.least_total_of(step)
        return {
            "confidence_from": step.confidence_from,
            "confidence": step.confidence,
            "route": route and names[route],
            "total_cost": route and route.total_cost(price),
            "emissions_kg": route and route.emissions_kg,
        }

    return (
        head_document(plan.study, plan.solving.measure, plan.pool.engine, plan.complete)
        | decision_document(plan.decision)
        | {
            "fingerprint": plan.study.fingerprint,
            "order": order_document(plan.order),
            "confidence": wishes.confidence,
            "carbon_price_per_tonne": general_price(plan.study, price),
            "budget": wishes.budget,
            "emission_cap_kg": wishes.cap_kg,
            "recommendation": plan_words.recommendation(plan),
            "with_time": plan.solving.with_time,
            **advice_document(plan.if_missed, plan.later_start),
            "options": [
                {
                    "name": o.name,
                    "labels": list(o.labels),
                    "sentence": plan_words.option_sentence(plan, o),
                    "route": route_document(o.route, True),
                }
                for o in plan.options
            ],
            "routes": [
                {"name": name, "candidate": route in candidates, "dodges_storage": route in plan.pool.dodgers}
                | route_document(route, legs=legs)
                for route, name in names.items()
            ],
            "fronts": [
                _front(step)
                | {"routes": [names[r] for r in step.routes], "supported": [names[r] for r in step.lambda_ranges]}
                for step in plan.steps
            ],
            "sensitivity": list(map(sensitivity, plan.steps)),
            "carbon": {
                "verdict": plan_words.carbon_verdict(plan),
                "steps": [_price_step(step) | {"route": names[step.route]} for step in plan.price_steps],
                "unreachable": [names[route] for route in plan.front if route not in supported],
            },
            "notes": list(plan_words.notes(plan)),
            "warnings": list(plan_words.warnings(plan)),
        }
    )


def _booking(booking: Booking, price: float) -> Document:
    step = booking.chosen
    return {
        "order": booking.name,
        "customer": booking.order and booking.order.customer,
        "teu": booking.order and booking.order.teu,
        **boxes_document(booking.order),
        "status": booking.status,
        "reason": book_words.reason(booking) or None,
        "route": step and route_document(step.route),
        "carbon_charge": step and step.route.carbon_charge(price),
        "switched": step and step.from_price_per_tonne > 0,
        "saved_kg": step and step.saved_kg,
        "extra_cost": step and step.extra_cost,
        "switch_prices_per_tonne": [later.from_price_per_tonne for later in booking.steps[1:]],
    }


def _brief(book: Book, order: str) -> Document:
    file, cost = book.briefs.get(order, (None, None))
    return {"brief": file, "brief_cost": cost}


def book_document(book: Book) -> Document:
    modes = book.study.network.modes
    return head_document(book.study, book.solving.measure, book.engine, book.complete) | {
        "fingerprint": book.study.fingerprint,
        "confidence": book.confidence,
        "carbon_price_per_tonne": general_price(book.study, book.price_per_tonne),
        "verdict": book_words.book_verdict(book),
        "orders": [_booking(booking, book.price_per_tonne) | _brief(book, booking.name) for booking in book.bookings],
        "total": asdict(book.total),
        "customers": [{"customer": customer} | asdict(total) for customer, total in book.customers.items()],
        "modes": [
            asdict(total) | {"teu_km": known(total.teu_km), "teu_km_unpriced": known(total.teu_km_unpriced)}
            for total in book.modes
        ],
        "curve": [
            {
                "from_price_per_tonne": point.from_price_per_tonne,
                "cost": point.cost,
                "emissions_kg": point.emissions_kg,
                "revenue": point.revenue,
                "teu_km": dict(zip(modes, map(known, point.teu_km), strict=True)),
                "switching": list(point.switching),
            }
            for point in book.curve
        ],
        "target": book.target and asdict(book.target),
        "overloads": [
            {
                "kind": overload.space.kind,
                "place": phrases.space_name(overload.space, book.study.network),
                "departs": iso(leaves_at(book.study.network, overload.space))
                if overload.space.kind == "departure"
                else None,
                "booked_teu": overload.booked_teu,
                "capacity_teu": overload.capacity_teu,
                "orders": list(overload.orders),
            }
            for overload in book.overloads
        ],
        "notes": [INDEPENDENCE],
        "warnings": list(book_words.warnings(book)),
    }
