"""What puts a route, or a book, at risk."""

from collections.abc import Sequence

from ....model.route import Route
from ....planning.advice import AtRisk
from ....planning.quoting.punctual import Safer
from ..tables.delay_tables import riskiest
from .parts import Document, route_document


def risk_document(risk: AtRisk | None, safer: Safer | None, least_on_time: float) -> Document:
    leg = risk and risk.leg
    return {
        "least_on_time_chance": least_on_time or None,
        "most_at_risk": risk
        and leg
        and {
            "leg": {"from": leg.from_node, "to": leg.to_node, "mode": leg.mode, "service": leg.service},
            "slack_hours": leg.slack_h,
            "miss_chance": risk.miss_chance,
        },
        "next_safer": safer
        and {
            "least_on_time_chance": safer.least_chance,
            "complete": safer.is_proven,
            "route": safer.route and route_document(safer.route),
        },
    }


def orders_at_risk(routes: Sequence[Route]) -> list[str]:
    return list(dict.fromkeys(route.shipment.order.name for route in riskiest(routes)))
