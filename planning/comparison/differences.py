"""One scenario against the base: what changes, for whom, and through which cause."""

from collections import defaultdict
from collections.abc import Sequence
from math import fsum
from typing import Literal

from ...model.network import Network
from ...model.pricing import priced_on
from ...model.route import Route
from ...model.scenarios.changing import changed_network
from .result import CustomerShift, Difference, Flow, OrderShift, Outcome, Parts, Shift, summed

_TERMS = ("cost", "handling_cost", "emission")
"""Changes that leave every route possible, so that the scenario's routes can be priced without them."""


def difference(base: Outcome, outcome: Outcome) -> Difference:
    applied = outcome.study.applied
    assert applied
    others = [change for change in applied.scenario.changes if change.subject not in _TERMS]
    old_terms = changed_network(base.study.network, others) if len(others) < len(applied.scenario.changes) else None
    common = dict.fromkeys(name for name in base.carried if base.carries(name) and outcome.carries(name))
    orders = tuple(_order_shift(name, base, outcome, old_terms) for name in common)
    return Difference(
        outcome=outcome,
        before=base.total if len(common) == len(base.carried) else base.figures(common),
        after=outcome.total if len(common) == len(outcome.carried) else outcome.figures(common),
        orders=orders,
        apart=tuple(
            name
            for name in base.study.order_names
            if name not in common and (name in base.carried or name in outcome.carried)
        ),
        shift=summed(one.shift for one in orders),
        customers=_by_customer(orders),
        flows=_flows(orders, base.study.network),
    )


def _order_shift(name: str, base: Outcome, outcome: Outcome, old_terms: Network | None) -> OrderShift:
    before, after, order = base.carried[name], outcome.carried[name], outcome.study.orders[name]
    growth = order.teu / base.study.orders[name].teu
    was, now = _sums(before), _sums(after)
    unchanged = now if old_terms is None else _sums([_at_old_terms(route, old_terms) for route in after])
    charged_before, charged = (
        fsum(route.carbon_charge(one.book.price_per_tonne) for route in one.carried[name]) for one in (base, outcome)
    )
    shift = Shift(
        rerouting=unchanged[0] - growth * was[0],
        rate_changes=now[0] - unchanged[0],
        carbon_charge=charged - growth * charged_before,
        volume=(growth - 1) * (was[0] + charged_before),
        rerouting_kg=unchanged[1] - growth * was[1],
        factors_kg=now[1] - unchanged[1],
        volume_kg=(growth - 1) * was[1],
    )
    return OrderShift(order, before, after, shift, _switch(before, after))


def _sums(routes: Sequence[Route]) -> tuple[float, float]:
    return fsum(route.cost for route in routes), fsum(route.emissions_kg for route in routes)


def _at_old_terms(route: Route, network: Network) -> Route:
    """A rate that the scenario sets can open a link to boxes that had no rate there. No old price exists for that."""
    old = priced_on(network, route)
    return old if old.reliability else route


def _switch(before: Parts, after: Parts) -> Literal["way", "departure"] | None:
    def shares(parts: Parts, by: str) -> dict[bytes, float]:
        teu: dict[bytes, float] = defaultdict(float)
        for route in parts:
            teu[getattr(route, by).tobytes()] += route.shipment.order.teu
        return {key: round(amount / sum(teu.values()), 9) for key, amount in teu.items()}

    if shares(before, "links") != shares(after, "links"):
        return "way"
    return "departure" if shares(before, "rides") != shares(after, "rides") else None


def _by_customer(orders: Sequence[OrderShift]) -> tuple[CustomerShift, ...]:
    groups = defaultdict(list)
    for one in orders:
        groups[one.order.customer].append(one)
    customers = (
        CustomerShift(name, len(own), sum(bool(one.switch) for one in own), summed(one.shift for one in own))
        for name, own in groups.items()
    )
    return tuple(sorted(customers, key=lambda customer: -customer.shift.total_cost))


def _flows(orders: Sequence[OrderShift], network: Network) -> tuple[Flow, ...]:
    teu: dict[tuple[int, int, int], list[float]] = defaultdict(lambda: [0.0, 0.0])
    tails, heads, modes = network.links.tail, network.links.head, network.links.mode
    for one in orders:
        for side, parts in enumerate((one.before, one.after)):
            for route in parts:
                for tail, head, mode in zip(
                    *(column[route.links].tolist() for column in (tails, heads, modes)), strict=True
                ):
                    teu[min(tail, head), max(tail, head), mode][side] += route.shipment.order.teu
    flows = (Flow(*key, before, after) for key, (before, after) in teu.items() if abs(after - before) > 1e-6)
    return tuple(sorted(flows, key=lambda flow: (-abs(flow.change), flow)))
