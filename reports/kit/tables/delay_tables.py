"""The chances of routes as columns, and the orders that are most at risk."""

from collections.abc import Sequence

from ....model.network import Network
from ....model.route import Route
from ....planning.advice import most_at_risk
from ..contents import Section
from ..wording import delay_words, phrases
from .kinds import MOMENT, SHARE, TEXT, Kind
from .route_tables import order_columns
from .table import Field, tabulate

CHANCE = Kind(delay_words.chance, SHARE.excel_format)
SAFE_ENOUGH = 0.9
_MOST_AT_RISK = 10


def delay_columns(network: Network) -> list[Field[Route]]:
    """None in a study that gives no delays."""
    columns: list[Field[Route]] = [
        ("On time", CHANCE, lambda route: route.on_time_chance),
        ("9 in 10 arrive by", MOMENT, lambda route: route.arrival_90),
        ("All connections made", CHANCE, lambda route: route.outlook and route.outlook.connections_chance),
    ]
    return columns if network.has_delays else []


def delay_parts(network: Network) -> list[str]:
    """Those headers."""
    return [header for header, _, _ in delay_columns(network)]


def _chance_of(route: Route) -> float:
    """Without a deadline, that of keeping to the plan."""
    assert route.outlook
    return route.outlook.connections_chance if route.on_time_chance is None else route.on_time_chance


def riskiest(routes: Sequence[Route]) -> list[Route]:
    """The least likely to be on time come first, and those that are safe enough are left out."""
    return sorted((route for route in routes if route.outlook and _chance_of(route) < SAFE_ENOUGH), key=_chance_of)


def risk_section(network: Network, routes: Sequence[Route]) -> Section | None:
    if not (network.has_delays and routes):
        return None

    def connection(route: Route) -> str | None:
        risk = most_at_risk(route)
        return phrases.step_name(risk.leg, network) if risk else None

    risky, count = riskiest(routes), phrases.counted(len({route.shipment.order.name for route in routes}), "order")
    aim = "being on time"
    if any(route.on_time_chance is None for route in routes):
        aim = "being on time or, with no deadline, of making every connection"
    if not risky:
        return Section("risk", "Orders most at risk", [f"No order has less than a {SAFE_ENOUGH:.0%} chance of {aim}."])
    names = {route.shipment.order.name for route in risky}
    verb = "has" if len(names) == 1 else "have"
    finding = f"{len(names):,} of {count} {verb} less than a {SAFE_ENOUGH:.0%} chance of {aim}."
    if late := {route.shipment.order.name for route in risky if route.hours_late}:
        finding += f" Of those, {len(late):,} {'is' if len(late) == 1 else 'are'} late even as planned."
    if len(risky) > _MOST_AT_RISK:
        finding += f" Here are {_MOST_AT_RISK}, first those that only a delay makes late; the workbook has all."
    table = tabulate(
        sorted(risky, key=lambda route: route.hours_late > 0)[:_MOST_AT_RISK],
        *order_columns(network)[:2],
        ("Planned arrival", MOMENT, lambda route: route.arrival),
        *delay_columns(network),
        ("Connection most at risk", TEXT, connection),
    )
    return Section("risk", "Orders most at risk", [finding, table])
