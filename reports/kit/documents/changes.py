"""A row of `changes` or `scenarios`, and the changes that touch a route."""

from datetime import date, datetime, timedelta
from typing import Any

from ....model.route import Route
from ....model.scenarios.reaching import touches
from ....model.scenarios.scenario import FIRST_DAY, LAST_DAY, Change
from ..wording.change_words import touch_sentence


def change_document(change: Change) -> dict[str, Any]:
    on: date | None = None if change.first_day == FIRST_DAY else date.fromordinal(change.first_day)
    if on and change.leaves_s is not None:
        on = datetime.fromordinal(change.first_day) + timedelta(seconds=change.leaves_s)
    return {
        "change": change.subject,
        "how": change.how,
        "amount": change.amount,
        "mode": change.mode or None,
        "service": change.service or None,
        "from": change.start or None,
        "to": change.end or None,
        "node": change.node or None,
        "two_way": change.two_way,
        "trip": change.trip or None,
        "on": on and on.isoformat(),
        "until": None if change.last_day == LAST_DAY else date.fromordinal(change.last_day).isoformat(),
    }


def touches_document(route: Route) -> dict[str, Any]:
    """Nothing in a study that has no changes."""
    if not (changes := route.shipment.network.changes):
        return {}
    return {
        "changes": [
            change_document(touch.change)
            | {
                "leg": touch.leg,
                "cancelled_departure": touch.cancelled and touch.cancelled.isoformat(),
                "sentence": touch_sentence(route, touch),
            }
            for touch in touches(route, changes)
        ]
    }
