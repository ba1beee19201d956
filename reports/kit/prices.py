"""A price as the trade shows it, and line by line for the operator. Both add up to the route's bill."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ...model.bill import bill_of
from ...model.money import apportioned, rounded
from ...model.price_lines import PriceLine, charges_of, exchange_rates, price_lines
from ...model.route import Leg, Route, Transfer
from .language.speaking import number, say
from .tables.kinds import AMOUNT, TEXT, WHOLE
from .tables.table import Table, money_field, tabulate_named
from .wording import phrases

_PARTS = {"base": "Base rate", "fixed": "Fixed charge", "minimum": "Up to the minimum charge", "waiting": "Waiting"}


class PricePart(NamedTuple):
    name: str
    amount: float | None
    """None where it is included."""


def price_parts(route: Route, price_per_tonne: float) -> list[PricePart]:
    """For the customer: the freight, each surcharge and the carbon charge. Nothing where the freight is all of it."""
    bill, decimals = bill_of(route, price_per_tonne), route.shipment.network.decimals
    parts = [
        PricePart(one.name, None if one.is_included else rounded(one.amount, decimals)) for one in charges_of(route)
    ]
    name = say("Base freight price") if parts else say("Freight price")
    freight = PricePart(name, rounded(bill.freight - sum(one.amount or 0 for one in parts), decimals))
    if bill.charge:
        parts.append(PricePart(say("Carbon charge"), bill.charge))
    return [freight, *parts] if parts else []


def exchange_sentences(routes: Iterable[Route], currency: str) -> list[str]:
    rates = {code: rate for route in routes for code, rate in exchange_rates(route).items()}
    used = [
        f"1 {code} = {phrases.with_currency(number(f'{rate:,.10g}'), currency)}" for code, rate in sorted(rates.items())
    ]
    return [say("Amounts in other currencies are converted at {rates}.", rates=phrases.listed(used))] if used else []


def billed_lines(route: Route) -> list[PriceLine]:
    """Those of a surcharge add up to it, and the others to the rest of the travel, the handling or the waiting."""
    lines, bill, decimals = price_lines(route), bill_of(route), route.shipment.network.decimals
    totals = {("surcharge", one.name): rounded(one.amount, decimals) for one in charges_of(route)}
    totals |= {("leg", ""): bill.travel - sum(totals.values()), ("transfer", ""): bill.handling}
    groups = defaultdict(list)
    for at, line in enumerate(lines):
        kind = "leg" if isinstance(line.step, Leg) else "transfer" if isinstance(line.step, Transfer) else "waiting"
        groups["surcharge" if line.charge else kind, line.charge].append(at)
    for group, places in groups.items():
        amounts = apportioned([lines[at].amount for at in places], totals.get(group, bill.waiting), decimals)
        for at, amount in zip(places, amounts, strict=True):
            lines[at] = lines[at]._replace(amount=amount)
    return lines


def price_lines_table(routes: Mapping[str, Route], currency: str) -> Table:
    """Never for the customer: beside its row, an amount gives the margin away."""
    lines = [(name, (route, line)) for name, route in routes.items() for line in billed_lines(route)]
    steps = {id(line): phrases.step_name(line.step, route.shipment.network) for _, (route, line) in lines}
    return tabulate_named(
        "Route",
        ((name, line) for name, (_, line) in lines),
        ("Step", TEXT, lambda line: steps[id(line)]),
        ("Charge", TEXT, _charge),
        ("Count", AMOUNT, lambda line: line.number),
        ("Of", TEXT, lambda line: line.box or line.per),
        money_field("Amount", currency, lambda line: line.amount),
        ("Sheet", TEXT, lambda line: line.source and line.source.sheet),
        ("Row", WHOLE, lambda line: line.source and line.source.row),
        ("Converted from", TEXT, lambda line: (line.source and line.source.currency) or None),
    ).without_empty("Converted from")


def _charge(line: PriceLine) -> str:
    if line.is_included:
        return f"{line.charge}, included"
    if line.share is not None:
        return f"{line.charge}, {100 * line.share:.10g}%"
    return line.charge or ("Handling" if line.part == "base" and isinstance(line.step, Transfer) else _PARTS[line.part])
