"""The object that `compare --json` prints."""

from collections.abc import Sequence

from ...planning.comparison.result import Comparison, Difference, Figures, Outcome, Parts, Shift
from ..kit.documents.parts import (
    Document,
    general_price,
    head_document,
    known,
    order_document,
    route_document,
    scenario_document,
)
from ..kit.documents.ranges import ranges_document
from ..kit.wording.study_words import loading_warnings
from . import words
from .billing import as_billed
from .punctuality import on_time_share


def comparison_document(found: Comparison) -> Document:
    engines = dict.fromkeys(engine for one in found.outcomes for engine in one.book.engine.split("+") if engine)
    volumes, allocation, shown = found.hypervolumes, found.base.allocation, as_billed(found)
    return head_document(found.study, found.solving.measure, "+".join(engines), found.complete) | {
        "fingerprint": found.study.fingerprint,
        "confidence": found.confidence,
        "allocate": allocation is not None,
        "split": bool(allocation and allocation.request.split),
        "order": found.order and order_document(found.order),
        "verdict": words.verdict(shown),
        "scenarios": [
            _scenario(found, found.base, None),
            *(
                _scenario(found, one.outcome, one) | {"finding": words.finding(shown, billed)}
                for one, billed in zip(found.differences, shown.differences, strict=True)
            ),
        ],
        "ranges": ranges_document(found.base.ranges, found.currency),
        "hypervolume_reference": volumes and dict(zip(("cost", "emissions_kg"), volumes.reference, strict=True)),
        "notes": words.assumed(found),
        "warnings": [*words.warnings(found), *loading_warnings(found.study)],
    }


def _scenario(found: Comparison, outcome: Outcome, difference: Difference | None) -> Document:
    study, allocation, volumes = outcome.study, outcome.allocation, found.hypervolumes
    ranges = ranges_document(outcome.ranges, found.currency)
    unchanged: Document = {"name": outcome.name, "changes": [], "carbon_price_by_mode": {}, "varied_price": None}
    return (scenario_document(study) if study.applied else unchanged) | {
        "complete": outcome.complete,
        "fingerprint": study.fingerprint,
        "carbon_price_per_tonne": general_price(study, outcome.book.price_per_tonne),
        **_figures(outcome.total, study.network.modes),
        "total_cost": outcome.total.total_cost + outcome.unserved_cost,
        "on_time_share": on_time_share(outcome),
        "unserved_teu": outcome.unserved_teu,
        "unserved_cost": outcome.unserved_cost,
        "stranded_teu": allocation and allocation.stranded_teu,
        "lower_bound": allocation and allocation.lower_bound,
        "gap": allocation and allocation.gap,
        "finding": None,
        "ranges": ranges and ranges | {"change_kg": difference and difference.change_kg and list(difference.change_kg)},
        "difference": difference and _difference(found, difference),
        **_details(found, difference),
        "orders": [_order(outcome, name) for name in study.order_names],
        "curve": [
            {"from_price_per_tonne": point.from_price_per_tonne, "cost": point.cost, "emissions_kg": point.emissions_kg}
            for point in outcome.book.curve
        ],
        "front": outcome.front and list(map(route_document, outcome.front.routes)),
        "hypervolume": volumes and volumes.areas.get(outcome.name),
    }


def _figures(figures: Figures, modes: Sequence[str]) -> Document:
    return figures._asdict() | {
        "total_cost": figures.total_cost,
        "teu_km": dict(zip(modes, map(known, figures.teu_km), strict=True)),
        "modal_split": dict(zip(modes, map(known, figures.modal_split), strict=True)),
    }


def _difference(found: Comparison, difference: Difference) -> Document:
    def less(after: object, before: object) -> object:
        if isinstance(after, dict) and isinstance(before, dict):
            return {name: less(after[name], before[name]) for name in after}
        return after - before if isinstance(after, int | float) and isinstance(before, int | float) else None

    after, before = (_figures(one, found.study.network.modes) for one in (difference.after, difference.before))
    return {name: less(after[name], before[name]) for name in after} | {
        "unserved_teu": difference.outcome.unserved_teu - found.base.unserved_teu
    }


def _details(found: Comparison, difference: Difference | None) -> Document:
    if difference is None:
        empty = ("common_orders", "causes", "avoided_kg", "cost_per_tonne_avoided")
        return dict.fromkeys(empty) | {name: [] for name in ("switches", "customers", "flows", "not_compared")}
    shift, network = difference.shift, found.study.network
    causes = {name: getattr(shift, name) for name in ("rerouting", "rate_changes", "carbon_charge")}
    return {
        "common_orders": len(difference.orders),
        "causes": _shift(shift),
        "avoided_kg": shift.avoided_kg + 0.0,
        "cost_per_tonne_avoided": {
            name: shift.per_tonne(amount) for name, amount in (causes | {"total": sum(causes.values())}).items()
        },
        "switches": [
            {
                "order": one.order.name,
                "customer": one.order.customer,
                "switch": one.switch,
                "before": words.way(one.before),
                "after": words.way(one.after),
                **_shift(one.shift),
            }
            for one in difference.switches
        ],
        "customers": [
            {"customer": one.customer, "orders": one.orders, "switched": one.switched, **_shift(one.shift)}
            for one in difference.customers
        ],
        "flows": [
            {
                "between": [network.nodes[flow.first], network.nodes[flow.second]],
                "mode": network.modes[flow.mode],
                "base_teu": flow.before,
                "teu": flow.after,
            }
            for flow in difference.flows
        ],
        "not_compared": [
            {"order": name, "base": words.fate(found.base, name), "scenario": words.fate(difference.outcome, name)}
            for name in difference.apart
        ],
    }


def _shift(shift: Shift) -> Document:
    return shift._asdict() | {"total_cost": shift.total_cost, "emissions_kg": shift.emissions_kg}


def _order(outcome: Outcome, name: str) -> Document:
    """In short: `book` and `allocate` give each route in full."""
    parts: Parts = outcome.carried.get(name, ())
    figures = outcome.figures([name]) if parts else None
    return {
        "order": name,
        **{
            one: figures and getattr(figures, one)
            for one in ("teu", "cost", "emissions_kg", "carbon_charge", "hours_late")
        },
        "unserved_teu": outcome.unserved.get(name, 0.0),
        "itinerary": words.way(parts) or None,
        "reason": None if outcome.carries(name) else words.fate(outcome, name),
    }
