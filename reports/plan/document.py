"""The object that `plan --json` prints."""

from ...planning.fronts import Front
from ...planning.quoting.letters import letters_of
from ...planning.quoting.plan import Plan
from ..kit.documents.decision import decision_document
from ..kit.documents.delays import risk_document
from ..kit.documents.legs import legs_json
from ..kit.documents.parts import (
    Document,
    advice_document,
    direct_document,
    dumps,
    front_head,
    general_price,
    head_document,
    order_document,
    price_step_document,
    route_document,
    saving_document,
)
from ..kit.wording.study_words import loading_warnings
from . import words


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
            "recommendation": words.recommendation(plan),
            "with_time": plan.solving.with_time,
            **advice_document(plan.if_missed, plan.later_start),
            **direct_document(plan.direct),
            **risk_document(plan.at_risk, plan.safer, plan.solving.least_on_time),
            "options": [
                {
                    "name": o.name,
                    "letter": letters_of(plan)[o.name],
                    "labels": list(o.labels),
                    "sentence": words.option_sentence(plan, o),
                    "route": route_document(o.route, True),
                    **saving_document(o.route, plan.direct, price),
                }
                for o in plan.options
            ],
            "routes": [
                {"name": name, "candidate": route in candidates, "dodges_storage": route in plan.pool.dodgers}
                | route_document(route, legs=legs)
                for route, name in names.items()
            ],
            "fronts": [
                front_head(step)
                | {"routes": [names[r] for r in step.routes], "supported": [names[r] for r in step.lambda_ranges]}
                for step in plan.steps
            ],
            "sensitivity": list(map(sensitivity, plan.steps)),
            "carbon": {
                "verdict": words.carbon_verdict(plan),
                "steps": [price_step_document(step) | {"route": names[step.route]} for step in plan.price_steps],
                "unreachable": [names[route] for route in plan.front if route not in supported],
            },
            "notes": list(words.notes(plan)),
            "warnings": [*words.warnings(plan), *loading_warnings(plan.study)],
        }
    )
