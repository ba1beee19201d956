"""The Quote screen's form, to a study and the keywords of `plan`.

With an order of the study, the form holds only what the operator changed, and an empty field takes that away.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime, time, timedelta
from typing import Any

from ...inputs.tables.orders import find_order
from ...keywords import amount
from ...model.errors import Fault, InputError
from ...model.order import Order
from ...model.study import CRITERIA, Preferences
from ...reports.kit.wording import phrases
from ...studies import Study

Form = Mapping[str, str]

_NEEDED = {"origin": "From", "destination": "To", "boxes": "Boxes", "departure": "Cargo ready"}
_MOMENTS = ("departure", "window_start", "window_end")
_AS_TYPED = (
    "order",
    "origin",
    "destination",
    "customer",
    "confidence",
    "budget",
    "emission_cap",
    "on_time",
    "scenario",
    "avoid",
    *_MOMENTS,
)
_FIELDS = frozenset([*_AS_TYPED, "boxes", "strict", "weights"])
_IN_TEU = re.compile(r"(?i)([\d.,]+) *(?:teu)?")


def named_order(study: Study, form: Form) -> Order | None:
    return find_order(study, form["order"]) if form.get("order") else None


def order_fields(study: Study, order: Order) -> dict[str, str]:
    """An order as the form shows it."""

    def edge(at: datetime | None, is_end: bool = False) -> str:
        if at is None:
            return ""
        at = phrases.as_arrivals_are(at, order, study.network)
        return (at.date() - timedelta(1)).isoformat() if is_end and at.time() == time() else _minute(at)

    teu = f"{order.teu:.12g}".replace(".", "," if study.decimal == "comma" else ".")
    return {
        "origin": order.origin,
        "destination": order.destination,
        "boxes": " + ".join(f"{one.number}x{one.kind}" for one in order.boxes) or f"{teu} TEU",
        "departure": _minute(order.departure),
        "window_start": edge(order.window_start),
        "window_end": edge(order.window_end, is_end=True),
        "customer": order.customer,
    }


def _minute(at: datetime) -> str:
    return at.replace(tzinfo=None).isoformat(" ", "minutes")


def asked(study: Study, form: Form) -> tuple[Study, dict[str, Any]]:
    """The study is a copy where the form changes something that no keyword can. It shares the network."""
    if unknown := form.keys() - _FIELDS:
        raise InputError(f"the address holds {', '.join(sorted(unknown))}, which the desk does not know")
    form, order = {name: text.strip() for name, text in form.items()}, named_order(study, form)
    if missing := [label for name, label in _NEEDED.items() if not form.get(name, order)]:
        raise InputError(f"fill in {phrases.listed(f'“{label}”' for label in missing)}")
    keywords: dict[str, Any] = {name: form[name] for name in _AS_TYPED if form.get(name)}
    keywords |= {name: _on_clock(keywords[name], name, study, order) for name in _MOMENTS if name in keywords}
    if boxes := form.get("boxes"):
        keywords |= {"teu": in_teu[1]} if (in_teu := _IN_TEU.fullmatch(boxes)) else {"containers": boxes}
    if order:
        emptied: dict[str, Any] = {"window_start": None, "window_end": None, "customer": ""}
        if gone := {name: nothing for name, nothing in emptied.items() if form.get(name) == ""}:
            order = replace(order, **gone)
            study = replace(study, orders={**study.orders, order.name: order})
    if form.get("strict"):
        keywords["arrive_by"] = keywords.get("window_end") or _deadline(order)
    if weights := form.get("weights"):
        study = replace(study, general_preferences=_preferences(weights), order_preferences={})
    return study, keywords


def _on_clock(text: str, name: str, study: Study, order: Order | None) -> str:
    """The form has no offsets. Where a study without zones needs one, it is the order's, or else that of UTC."""
    if study.network.zones or not (order.departure.tzinfo if order else study.timetable_has_offsets):
        return text
    with_time = text if " " in text else f"{text} {'23:59:59' if name == 'window_end' else '00:00'}"
    return with_time + (order.departure.isoformat(timespec="minutes")[16:] if order else "+00:00")


def _deadline(order: Order | None) -> datetime:
    if order is None or order.window_end is None:
        raise InputError("to leave out late routes, fill in “Deliver by”")
    return min(order.window_end, order.arrive_by or order.window_end)


def _preferences(text: str) -> Preferences:
    """From "cost:50,emissions:30". Naming a time would make it an objective, so what weighs nothing is left out."""
    pairs = [part.partition(":")[::2] for part in text.split(",")]
    if unknown := [name for name, _ in pairs if name not in CRITERIA]:
        raise InputError([Fault(f"weights: there is no criterion {name!r}") for name in unknown])
    weights = {name: weight for name, given in pairs if (weight := amount("weights", given))}
    if not weights:
        raise InputError("every weight is 0; raise at least one")
    return Preferences(weights)
