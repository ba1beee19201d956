"""One scenario against the base: what changes, for whom, and through which cause."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import replace
from math import fsum
from typing import Literal, NamedTuple

from ...model.arrays import Floats
from ...model.network import Network
from ...model.order import Order
from ...model.pricing import price_routes, priced_on
from ...model.route import Route
from ...model.sales.sold import less_held
from ...model.scenarios.changing import changed_network
from ...model.time.timing import InfeasibleError
from ..ranges.draws import curves_of
from ..ranges.summary import Span
from .result import CustomerShift, Difference, Flow, OrderShift, Outcome, Parts, Shift, summed

_TERMS = ("cost", "handling_cost", "emission")
"""Changes that leave every route possible, so that the scenario's routes can be priced without them."""


def difference(base: Outcome, outcome: Outcome) -> Difference:
    applied = outcome.study.applied
    assert applied
    changes = applied.scenario.changes
    # A change by nothing cuts the timetable as the real one does, so that the departures have the same numbers.
    others = tuple(replace(one, how="percent", amount=0.0) if one.subject in _TERMS else one for one in changes)
    sold = base.study.sold
    old_terms = changed_network(sold.whole if sold else base.study.network, others) if others != changes else None
    if sold and old_terms:
        old_terms = less_held(old_terms, sold.held)
    common = dict.fromkeys(name for name in base.carried if base.carries(name) and outcome.carries(name))
    orders = tuple(_order_shift(name, base, outcome, old_terms) for name in common)
    is_uncertain = base.ranges or outcome.ranges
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
        change_kg=Span.of(_drawn_kg(outcome, common) - _drawn_kg(base, common)) if is_uncertain and common else None,
    )


def _drawn_kg(outcome: Outcome, orders: Collection[str]) -> Floats:
    ranges, book = outcome.ranges, outcome.book
    if ranges and len(orders) == len(outcome.carried):
        return ranges.curves.kg_at(book.price_per_tonne)
    lines = (one.contenders.lines for one in book.bookings if one.contenders and one.name in orders)
    return curves_of(lines, book.draws).kg_at(book.price_per_tonne)


def _order_shift(name: str, base: Outcome, outcome: Outcome, old_terms: Network | None) -> OrderShift:
    before, after, order = base.carried[name], outcome.carried[name], outcome.study.orders[name]
    grown = _with_volume(before, base.study.orders[name], order)
    at_old_terms = after if old_terms is None else [_at_old_terms(route, old_terms) for route in after]
    was, more, unchanged = (_sums(routes, base.book.price_per_tonne) for routes in (before, grown, at_old_terms))
    now = _sums(after, outcome.book.price_per_tonne)
    shift = Shift(
        rerouting=unchanged.cost - more.cost,
        rate_changes=now.cost - unchanged.cost,
        carbon_charge=now.charge - more.charge,
        volume=more.cost + more.charge - (was.cost + was.charge),
        rerouting_kg=unchanged.kg - more.kg,
        factors_kg=now.kg - unchanged.kg,
        volume_kg=more.kg - was.kg,
    )
    return OrderShift(order, before, after, shift, _switch(before, after))


class _Sums(NamedTuple):
    cost: float
    charge: float
    kg: float


def _sums(routes: Sequence[Route], price_per_tonne: float) -> _Sums:
    figures = ((route.cost, route.carbon_charge(price_per_tonne), route.emissions_kg) for route in routes)
    return _Sums(*map(fsum, zip(*figures, strict=True)))


def _with_volume(parts: Parts, old: Order, new: Order) -> Sequence[Route]:
    """The same routes with the new volume, which the parts share as they did the old, each kind of box by itself."""
    if new == old:
        return parts
    grown, counts = [], [Counter[str]() for _ in (old, new)]
    for count, order in zip(counts, (old, new), strict=True):
        for boxes in order.boxes:
            count[boxes.kind] += boxes.number
    for route in parts:
        part = route.shipment.order
        kinds = tuple(one._replace(number=one.number * counts[1][one.kind] / counts[0][one.kind]) for one in part.boxes)  # type: ignore[arg-type]
        teu = fsum(one.number * one.teu_each for one in kinds) if kinds else part.teu * new.teu / old.teu
        if teu:
            shipment = replace(route.shipment, order=replace(new, teu=teu, boxes=kinds, arrive_by=None))
            try:
                grown += price_routes(replace(shipment, handled_teu=new.teu), [route.rides])
            except InfeasibleError:  # Longer handling misses a departure. What follows from that is rerouting.
                grown += price_routes(replace(shipment, handled_teu=old.teu), [route.rides])
    return grown


def _at_old_terms(route: Route, network: Network) -> Route:
    """A rate that the scenario sets can open a link to boxes that had no rate there. No old price exists for that."""
    old = priced_on(network, route)
    return old if old.reliability else route


def _switch(before: Parts, after: Parts) -> Literal["way", "departure"] | None:
    def shares(parts: Parts, key: Callable[[Route], Hashable]) -> dict[Hashable, float]:
        teu: dict[Hashable, float] = defaultdict(float)
        for route in parts:
            teu[key(route)] += route.shipment.order.teu
        return {one: round(amount / sum(teu.values()), 9) for one, amount in teu.items()}

    def way(route: Route) -> Hashable:
        return route.links.tobytes()

    def departures(route: Route) -> Hashable:
        timed = zip(route.timed_boardings, (route.rides != route.links).tolist(), strict=False)
        return way(route), *(boarding.departs_h for boarding, has_timetable in timed if has_timetable)

    if shares(before, way) != shares(after, way):
        return "way"
    return "departure" if shares(before, departures) != shares(after, departures) else None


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
                columns = (column[route.links].tolist() for column in (tails, heads, modes))
                for tail, head, mode in zip(*columns, strict=True):
                    teu[min(tail, head), max(tail, head), mode][side] += route.shipment.order.teu
    flows = (Flow(*key, before, after) for key, (before, after) in teu.items() if abs(after - before) > 1e-6)
    return tuple(sorted(flows, key=lambda flow: (-abs(flow.change), flow)))
